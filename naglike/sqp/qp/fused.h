/* Loops that do the work of several BLAS calls in one pass. A large update is limited by memory,
 * which delivers four rows together half as fast again as one after another.
 *
 * Each element is computed apart from the others, so no result depends on alignment. */

/* Where the loader can choose, add a version for processors with wide vectors. It would choose
 * before a sanitizer is ready. */
#if defined(__x86_64__) && defined(__GLIBC__) && defined(__has_attribute)
#if __has_attribute(target_clones) && !defined(__SANITIZE_ADDRESS__)
#define WIDE __attribute__((target_clones("fma", "default")))
#endif
#endif
#ifndef WIDE
#define WIDE
#endif

#define ROW double *__restrict

/* Rotation k takes rows k and k + 1 to (cos x + sin y, cos y - sin x). */
WIDE static void rotate_five_rows(
    int n, const double *cosines, const double *sines, ROW r0, ROW r1, ROW r2, ROW r3, ROW r4
) {
    const double c0 = cosines[0], c1 = cosines[1], c2 = cosines[2], c3 = cosines[3];
    const double s0 = sines[0], s1 = sines[1], s2 = sines[2], s3 = sines[3];
    for (int j = 0; j < n; j++) {
        double x = r0[j];
        r0[j] = c0 * x + s0 * r1[j], x = c0 * r1[j] - s0 * x;
        r1[j] = c1 * x + s1 * r2[j], x = c1 * r2[j] - s1 * x;
        r2[j] = c2 * x + s2 * r3[j], x = c2 * r3[j] - s2 * x;
        r3[j] = c3 * x + s3 * r4[j], r4[j] = c3 * r4[j] - s3 * x;
    }
}

/* Add a[k] y to row k, and then w[k] times that row to `sum`. */
WIDE static void update_and_combine_four_rows(
    int n, const double *a, const ROW y, const double *w, ROW sum, ROW r0, ROW r1, ROW r2, ROW r3
) {
    const double a0 = a[0], a1 = a[1], a2 = a[2], a3 = a[3];
    const double w0 = w[0], w1 = w[1], w2 = w[2], w3 = w[3];
    for (int j = 0; j < n; j++) {
        r0[j] += a0 * y[j], r1[j] += a1 * y[j], r2[j] += a2 * y[j], r3[j] += a3 * y[j];
        sum[j] += w0 * r0[j] + w1 * r1[j] + w2 * r2[j] + w3 * r3[j];
    }
}

#undef ROW
#undef WIDE
