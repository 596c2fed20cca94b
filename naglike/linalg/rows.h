/* Loops over four rows of n elements, `ld` apart, each doing the work of several BLAS calls.
 *
 * A large factor has left the cache by the time it is next needed, and the processor's own
 * prefetching stops at every page. So each loop also asks for the rows `ahead` elements on, which
 * need not exist. No result depends on that, or on alignment. */

#pragma once
#include <stddef.h>
#include <stdint.h>

/* Where the loader can choose, add a version for processors with wide vectors. It would choose
 * before a sanitizer is ready. No other attribute may be added, since clang refuses that. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__has_attribute)
#if __has_attribute(target_clones) && !defined(__SANITIZE_ADDRESS__)
#pragma GCC diagnostic ignored "-Wunused-function"
#define LOOP __attribute__((target_clones("fma", "default"))) static void
#endif
#endif
#ifndef LOOP
#define LOOP static inline void
#endif

#ifdef __GNUC__
typedef double Lanes __attribute__((vector_size(32), aligned(8), may_alias));
#define ZERO {0, 0, 0, 0}
#define TOTAL(v) ((v[0] + v[2]) + (v[1] + v[3]))
#define FETCH(p, ahead) __builtin_prefetch((void *)((uintptr_t)(p) + 8 * (ahead)), 0, 2)
#else
typedef double Lanes;
#define ZERO 0
#define TOTAL(v) v
#define FETCH(p, ahead)
#endif
#define WIDTH (int)(sizeof(Lanes) / sizeof(double))
#define LINE 8 /* elements of a cache line */

/* Run STEP(type, j) over the elements: by lines, then by lanes, and then singly. Counting the
 * last two with i shows the compiler that they are short. */
#define ALONG(STEP)                                                         \
    ptrdiff_t j = 0;                                                        \
    for (; j + LINE <= n; j += LINE) {                                      \
        for (int k = 0; k < 4; k++)                                         \
            FETCH(row + k * ld + j, ahead);                                 \
        for (int i = 0; i < LINE; i += WIDTH)                               \
            STEP(Lanes, j + i)                                              \
    }                                                                       \
    for (int i = WIDTH; i < LINE && j + WIDTH <= n; i += WIDTH, j += WIDTH) \
        STEP(Lanes, j)                                                      \
    for (int i = 1; i < WIDTH && j < n; i++, j++)                           \
        STEP(double, j)

#define AT(type, p) (*(type *)(p))
#define ROW(type, k, j) AT(type, row + (k) * ld + (j))
/* A running sum for each row, in both of the types that a STEP may have. */
#define SUMS(name)                                    \
    Lanes name##_Lanes[4] = {ZERO, ZERO, ZERO, ZERO}; \
    double name##_double[4] = {0, 0, 0, 0}
#define SUM(name, k) (name##_double[k] + TOTAL(name##_Lanes[k]))

/* out[k] += a rows[k] . x */
LOOP dot_four_rows(
    int n, double a, const double *row, ptrdiff_t ld, ptrdiff_t ahead, const double *x, double *out
) {
    SUMS(x);
#define STEP(type, j)           \
    for (int k = 0; k < 4; k++) \
        x_##type[k] += ROW(type, k, j) * AT(type, x + j);
    ALONG(STEP)
#undef STEP
    for (int k = 0; k < 4; k++)
        out[k] += a * SUM(x, k);
}

/* of_x[k] = rows[k] . x, and of_y[k] = rows[k] . y */
LOOP dot_four_rows_twice(
    int n, const double *row, ptrdiff_t ld, ptrdiff_t ahead, const double *x, const double *y,
    double *of_x, double *of_y
) {
    SUMS(x);
    SUMS(y);
#define STEP(type, j)                                     \
    for (int k = 0; k < 4; k++) {                         \
        x_##type[k] += ROW(type, k, j) * AT(type, x + j); \
        y_##type[k] += ROW(type, k, j) * AT(type, y + j); \
    }
    ALONG(STEP)
#undef STEP
    for (int k = 0; k < 4; k++)
        of_x[k] = SUM(x, k), of_y[k] = SUM(y, k);
}

/* out += a sum_k w[k] rows[k] */
LOOP combine_four_rows(
    int n, double a, const double *row, ptrdiff_t ld, ptrdiff_t ahead, const double *w, double *out
) {
    const double v[4] = {a * w[0], a * w[1], a * w[2], a * w[3]};
#define STEP(type, j) {                    \
        type sum = AT(type, out + j);      \
        for (int k = 0; k < 4; k++)        \
            sum += v[k] * ROW(type, k, j); \
        AT(type, out + j) = sum;           \
    }
    ALONG(STEP)
#undef STEP
}

/* rows[k] += a[k] y, and then out += sum_k w[k] rows[k] */
LOOP update_and_combine_four_rows(
    int n, double *row, ptrdiff_t ld, ptrdiff_t ahead, const double *a, const double *y,
    const double *w, double *out
) {
    const double b[4] = {a[0], a[1], a[2], a[3]}, v[4] = {w[0], w[1], w[2], w[3]};
#define STEP(type, j) {                                      \
        type sum = AT(type, out + j), r[4];                  \
        for (int k = 0; k < 4; k++)                          \
            r[k] = ROW(type, k, j) + b[k] * AT(type, y + j); \
        for (int k = 0; k < 4; k++)                          \
            sum += v[k] * (ROW(type, k, j) = r[k]);          \
        AT(type, out + j) = sum;                             \
    }
    ALONG(STEP)
#undef STEP
}

/* Rotation k takes rows k and k + 1 to (cos x + sin y, cos y - sin x). */
LOOP rotate_five_rows(
    int n, double *row, ptrdiff_t ld, ptrdiff_t ahead, const double *cosines, const double *sines
) {
    const double c[4] = {cosines[0], cosines[1], cosines[2], cosines[3]};
    const double s[4] = {sines[0], sines[1], sines[2], sines[3]};
#define STEP(type, j) {                               \
        type x = ROW(type, 0, j), y[4];               \
        for (int k = 0; k < 4; k++)                   \
            y[k] = ROW(type, k + 1, j);               \
        for (int k = 0; k < 4; k++) {                 \
            ROW(type, k, j) = c[k] * x + s[k] * y[k]; \
            x = c[k] * y[k] - s[k] * x;               \
        }                                             \
        ROW(type, 4, j) = x;                          \
    }
    ALONG(STEP)
#undef STEP
}

#undef SUM
#undef SUMS
#undef ROW
#undef AT
#undef ALONG
#undef LINE
#undef WIDTH
#undef FETCH
#undef TOTAL
#undef ZERO
#undef LOOP
