/* The cheapest can of a given volume, through NPSOL: the container problem of Sandia's Dakota.

       gcc npsol_container.c $(naglike flags) -o container && ./container

   As in the published run, the derivatives that NPSOL is given are central differences. */

#include <math.h>
#include <stdio.h>
#include <string.h>

#include <naglike.h>

enum { N = 2, TOTAL = 3, LENIW = 8, LENW = 73 };

static int points;

static double area(const double *x) { return M_PI * x[1] * (0.644 * x[1] + 1.04 * x[0]); }

static double excess_volume(const double *x) { return M_PI * x[0] * x[1] * x[1] / 4 - 63.525; }

static double slope(double function(const double *), const double *x, int j) {
    double step = 1e-3 * fmax(fabs(x[j]), 0.01), above[N] = {x[0], x[1]}, below[N] = {x[0], x[1]};
    above[j] += step;
    below[j] -= step;
    return (function(above) - function(below)) / (2 * step);
}

static void funobj(int *mode, int *n, double *x, double *f, double *g, int *nstate) {
    points++;
    *f = area(x);
    for (int j = 0; j < *n; j++)
        g[j] = slope(area, x, j);
}

static void funcon(int *mode, int *ncnln, int *n, int *ldj, int *needc, double *x, double *c,
                   double *cjac, int *nstate) {
    c[0] = excess_volume(x);
    for (int j = 0; j < *n; j++)
        cjac[j * *ldj] = slope(excess_volume, x, j);
}

static void set(const char *option) { npoptn_(option, strlen(option)); }

int main(void) {
    int n = N, nclin = 0, ncnln = 1, one = 1, leniw = LENIW, lenw = LENW;
    int inform, iter, istate[TOTAL], iw[LENIW];
    double x[N] = {4.5, 4.5}, bl[TOTAL] = {0, 0, 0}, bu[TOTAL] = {1e20, 1e20, 0};
    double c[1], cjac[N] = {0}, clamda[TOTAL], objf, g[N], r[N * N], w[LENW];

    set("Verify Level = -1");
    set("Function Precision = 1e-10");
    set("Major Iteration Limit = 100");
    set("Optimality Tolerance = 1e-4");
    set("Curvature Check = No"); /* naglike's own option: without it, two more points confirm x */
    npsol_(&n, &nclin, &ncnln, &one, &one, &n, NULL, bl, bu, funcon, funobj, &inform, &iter, istate,
           c, cjac, clamda, &objf, g, r, x, iw, &leniw, w, &lenw);

    printf("\n points %d\n iterations %d\n", points, iter);
    printf(" objective %.12f\n x %.12f %.12f\n", objf, x[0], x[1]);
    return inform;
}
