/* LSSOL as robot controllers call it: with their own prototypes, a short for a string's length,
   no terminator, a leading dimension of 0, and less workspace than they declare. */
#include <math.h>
#include <stdio.h>

/* An int here, to show what a caller may leave in the bits above its short. */
void lsoptn_(const char *option, int length);
void lssol_(int *m, int *n, int *nclin, int *ldc, int *lda, double *c, double *bl, double *bu,
            double *cvec, int *istate, int *kx, double *x, double *a, double *b, int *inform,
            int *iter, double *obj, double *clamda, int *iw, int *leniw, double *w, int *lenw);

int main(void) {
    int m = 2, n = 2, nclin = 0, lda = 2, leniw = 2, lenw = 120, inform, iter, iw[2];
    int istate[2] = {0, 0}, kx[2] = {2, 1};
    double a[] = {2, 77, 0, 1}, cvec[] = {1, -8}, bl[] = {-INFINITY, -1e11}, bu[] = {1e11, 1};
    double x[] = {0, 0}, clamda[2], b[1], w[] = {5}, obj;
    lsoptn_("Nolist!", 6);
    lsoptn_("Print Level = 0123", 15);
    lsoptn_("Problem Type = QP4!", 18);
    lsoptn_("warm start!", 0x7770000 + 10);
    lssol_(&m, &n, &nclin, &nclin, &lda, 0, bl, bu, cvec, istate, kx, x, a, b, &inform, &iter, &obj,
           clamda, iw, &leniw, w, &lenw);
    printf("lssol: %d %g %g %g %g %g\n", inform, x[0], x[1], obj, clamda[1], w[0]);
    return 0;
}
