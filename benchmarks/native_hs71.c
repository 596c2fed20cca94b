/* The compiled side of benchmarks/native.py. For each line of input, which names a routine, it
   solves Hock-Schittkowski 71 and prints the seconds that took and the number of callbacks. */

#include <naglike.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

static int calls;

static void objfun(int *mode, int *n, double *x, double *f, double *g, int *nstate, void *iuser,
                   void *ruser) {
    double total = x[0] + x[1] + x[2];
    calls++;
    *f = x[0] * x[3] * total + x[2];
    g[0] = x[3] * (x[0] + total);
    g[1] = x[0] * x[3];
    g[2] = x[0] * x[3] + 1;
    g[3] = x[0] * total;
}

static void confun(int *mode, int *ncnln, int *n, int *ldcj, int *needc, double *x, double *c,
                   double *cjac, int *nstate, void *iuser, void *ruser) {
    calls++;
    c[0] = x[0] * x[0] + x[1] * x[1] + x[2] * x[2] + x[3] * x[3];
    c[1] = x[0] * x[1] * x[2] * x[3];
    for (int j = 0; j < 4; j++) {
        cjac[2 * j] = 2 * x[j];
        cjac[2 * j + 1] = c[1] / x[j];
    }
}

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec + 1e-9 * time.tv_nsec;
}

static double solve(const char *routine) {
    int n = 4, nclin = 1, ncnln = 2, liwork = 17, lwork = 192, lengths[] = {5, 120, 610, 475};
    int irevcm = 0, ifail = 0, iter, istate[7], needc[2], iwork[17], lwsav[120], iwsav[610];
    double a[] = {1, 1, 1, 1}, x[] = {1, 5, 5, 1}, cjac[8] = {0};
    double bl[] = {1, 1, 1, 1, -1e25, -1e25, 25}, bu[] = {5, 5, 5, 5, 20, 40, 1e25};
    double c[2], clamda[7], objf = 0, g[4], r[16], work[192], rwsav[475];
    char cwsav[5 * 80];

    e04wbf_(routine, cwsav, lengths, lwsav, lengths + 1, iwsav, lengths + 2, rwsav, lengths + 3,
            &ifail, strlen(routine), 80);
    double start = now();
    if (strcmp(routine, "e04uca") == 0) {
        e04uca_(&n, &nclin, &ncnln, &nclin, &ncnln, &n, a, bl, bu, confun, objfun, &iter, istate, c,
                cjac, clamda, &objf, g, r, x, iwork, &liwork, work, &lwork, NULL, NULL, lwsav,
                iwsav, rwsav, &ifail);
        return now() - start;
    }
    for (;;) {
        e04ufa_(&irevcm, &n, &nclin, &ncnln, &nclin, &ncnln, &n, a, bl, bu, &iter, istate, c, cjac,
                clamda, &objf, g, r, x, needc, iwork, &liwork, work, &lwork, cwsav, lwsav, iwsav,
                rwsav, &ifail, 80);
        if (irevcm == 0)
            return now() - start;
        if (irevcm <= 3)
            objfun(NULL, &n, x, &objf, g, NULL, NULL, NULL);
        else
            confun(NULL, &ncnln, &n, &ncnln, needc, x, c, cjac, NULL, NULL, NULL);
    }
}

int main(void) {
    for (char routine[8]; scanf("%7s", routine) == 1; calls = 0) {
        double seconds = solve(routine);
        printf("%.9f %d\n", seconds, calls);
        fflush(stdout);
    }
}
