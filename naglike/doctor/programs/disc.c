#include <naglike.h>
#include <stdio.h>

static void funobj(int *mode, int *n, double *x, double *f, double *g, int *nstate) {
    *f = (x[0] - 3) * (x[0] - 3) + (x[1] - 4) * (x[1] - 4);
    g[0] = 2 * (x[0] - 3), g[1] = 2 * (x[1] - 4);
}

static void funcon(int *mode, int *ncnln, int *n, int *ldj, int *needc, double *x, double *c,
                   double *cjac, int *nstate) {
    c[0] = x[0] * x[0] + x[1] * x[1];
    cjac[0] = 2 * x[0], cjac[*ldj] = 2 * x[1];
}

int main(void) {
    int n = 2, zero = 0, one = 1, leniw = 8, lenw = 100, inform, iter, istate[3], iw[8];
    double bl[] = {-9, -9, -9}, bu[] = {9, 9, 1}, x[] = {0, 0};
    double c[1], cjac[2] = {0}, clamda[3], f, g[2], r[4], w[100];
    npsol_(&n, &zero, &one, &one, &one, &n, NULL, bl, bu, funcon, funobj, &inform, &iter, istate, c,
           cjac, clamda, &f, g, r, x, iw, &leniw, w, &lenw);
    printf("x = %.9f %.9f\n", x[0], x[1]);
    return inform;
}
