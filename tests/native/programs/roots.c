/* Where a circle, whose radius is in ruser, meets a line. */

#include <naglike.h>
#include <stdio.h>

static void fcn(naglike_int *n, double *x, double *fvec, void *iuser, void *ruser,
                naglike_int *iflag) {
    double radius = *(double *)ruser;
    fvec[0] = x[0] * x[0] + x[1] * x[1] - radius * radius;
    fvec[1] = x[1] - x[0] - 1;
}

int main(void) {
    naglike_int n = 2, ifail[] = {-1, -1, -1};
    double x[] = {1, 1}, fvec[2], xtol = 1e-10, radius = 5;
    c05qbf_(fcn, &n, x, fvec, &xtol, NULL, &radius, ifail);
    printf("root: %d %.17g %.17g\nsize: %d\n", (int)ifail[0], x[0], x[1], (int)sizeof n);
    c05qbf_(NULL, &n, x, fvec, &xtol, NULL, &radius, ifail + 1);
    c05qbf_(fcn, &n, x, NULL, &xtol, NULL, &radius, ifail + 2);
    printf("refused: %d %d\n", (int)ifail[1], (int)ifail[2]);
    return 0;
}
