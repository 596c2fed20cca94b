/* Fletcher's two sums, in lanes that do not wait for each other. */

#pragma once
#include <stddef.h>
#include <stdint.h>
#include <string.h>

enum { LANES = 4 };

/* Where the loader can choose, add a version for wide vectors, as in linalg/rows.h. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__has_attribute)
#if __has_attribute(target_clones) && !defined(__SANITIZE_ADDRESS__)
#define SUMMING __attribute__((target_clones("avx2", "default"))) static void
#endif
#endif
#ifndef SUMMING
#define SUMMING static void
#endif

/* Text formats keep neither the sign of a zero nor the bits of a NaN, so those do not count. */
#define FOR_NAN 0x3FBF9ADD3739635FULL /* the bits of 0.123456789 */

static inline uint64_t word_at(const void *data, ptrdiff_t i, int is_real) {
    uint64_t word;
    if (!is_real)
        return ((const uint64_t *)data)[i];
    double value = ((const double *)data)[i] + 0.0;
    memcpy(&word, &value, sizeof word);
    word = value == value ? word : FOR_NAN;
    return word ^ word >> 32;
}

/* `sums` gets the plain sums of so many rounds of the lanes, and then the weighted ones. */
SUMMING sum_lanes(const void *data, ptrdiff_t rounds, int is_real, uint64_t *sums) {
#ifdef __GNUC__ /* The same as below, which compilers do not vectorize. */
    typedef double Reals __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
    typedef uint64_t Words __attribute__((vector_size(8 * LANES), aligned(8), may_alias));
    Words plain = {0}, weighted = {0};
    for (ptrdiff_t i = 0; i < rounds; i++) {
        Words words = ((const Words *)data)[i];
        if (is_real) {
            Reals values = (Reals)words + 0.0;
            Words is_number = (Words)(values == values);
            words = ((Words)values & is_number) | (~is_number & FOR_NAN);
            words ^= words >> 32;
        }
        plain += words;
        weighted += plain;
    }
#else
    uint64_t plain[LANES] = {0}, weighted[LANES] = {0};
    for (ptrdiff_t i = 0; i < rounds * LANES; i++) {
        plain[i % LANES] += word_at(data, i, is_real);
        weighted[i % LANES] += plain[i % LANES];
    }
#endif
    memcpy(sums, &plain, sizeof plain);
    memcpy(sums + LANES, &weighted, sizeof weighted);
}
