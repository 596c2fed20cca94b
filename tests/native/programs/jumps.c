/* Callbacks that never return: in C by longjmp, as in R, and in C++ by an exception.
   The argument names the scene. The objective is the sum of 10 x - log x, from 1. */

#include <fenv.h>
#include <math.h>
#include <naglike.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
static void leave() { throw 1; }

static int is_left(void (*action)()) {
    try {
        action();
    } catch (int) {
        return 1;
    }
    return 0;
}
#else
#include <setjmp.h>

static jmp_buf *handler;

static void leave(void) { longjmp(*handler, 1); }

static int is_left(void (*action)(void)) {
    jmp_buf here, *outer = handler;
    volatile int was_left = 1;
    handler = &here;
    if (!setjmp(here)) {
        action();
        was_left = 0;
    }
    handler = outer;
    return was_left;
}
#endif

#ifdef _WIN32
#define PSAPI_VERSION 1
#include <windows.h>

#include <psapi.h>

static long kilobytes(void) {
    PROCESS_MEMORY_COUNTERS memory;
    GetProcessMemoryInfo(GetCurrentProcess(), &memory, sizeof memory);
    return (long)(memory.WorkingSetSize / 1024);
}
#else
#include <sys/resource.h>

static long kilobytes(void) {
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
#ifdef __APPLE__
    return usage.ru_maxrss / 1024;
#else
    return usage.ru_maxrss;
#endif
}
#endif

enum { N = 30, LENW = 4000 };
static int n = N, zero = 0, one = 1, leniw = 600, lenw = LENW;

/* The callback that is `countdown` from now does this. */
static void (*mischief)(void);
static int countdown;

static void plan(void (*action)(void), int calls) { mischief = action, countdown = calls; }

static void tick(void) {
    if (countdown && !--countdown)
        mischief();
}

static void funobj(int *mode, int *count, double *x, double *f, double *g, int *nstate) {
    tick();
    *f = 0;
    for (int j = 0; j < *count; j++) {
        if (x[j] <= 0) {
            *mode = -1;
            return;
        }
        *f += 10 * x[j] - log(x[j]);
        g[j] = 10 - 1 / x[j];
    }
}

static void funcon(int *mode, int *ncnln, int *count, int *ldj, int *needc, double *x, double *c,
                   double *cjac, int *nstate) {
    tick();
    c[0] = x[0] * x[0];
    for (int j = 0; j < *count; j++)
        cjac[j] = j ? 0 : 2 * x[0];
}

static void objfun(int *mode, int *count, double *x, double *f, double *g, int *nstate, void *iuser,
                   void *ruser) {
    funobj(mode, count, x, f, g, nstate);
}

static int status;
static double answer;

/* Its arrays are gone once it has been left. */
static void minimise(int is_npsol) {
    int iter, istate[N + 1], iw[600];
    double bl[N + 1], bu[N + 1], x[N], clamda[N + 1], f, g[N], c, cjac[N], r[N * N], w[LENW];
    for (int j = 0; j <= N; j++)
        bl[j] = -1e20, bu[j] = 100, x[j % N] = 1, cjac[j % N] = 0;
    int ifail = 1;
    if (is_npsol) {
        npsol_(&n, &zero, &one, &one, &one, &n, NULL, bl, bu, funcon, funobj, &ifail, &iter, istate,
               &c, cjac, clamda, &f, g, r, x, iw, &leniw, w, &lenw);
    } else {
        e04wcf_(iw, &leniw, w, &lenw, &ifail);
        ifail = 1;
        e04wdf_(&n, &zero, &zero, &one, &one, &n, NULL, bl, bu, e04wdp_, objfun, &iter, istate, &c,
                cjac, clamda, &f, g, r, x, iw, &leniw, w, &lenw, NULL, NULL, &ifail);
    }
    status = ifail, answer = x[0];
}

static void npsol(void) { minimise(1); }
static void e04wdf(void) { minimise(0); }

static void fcn(int *count, double *x, double *fvec, void *iuser, void *ruser, int *iflag) {
    tick();
    fvec[0] = 100 * x[0] * x[0] - 1;
}

static void c05qbf(void) {
    int ifail = 1;
    double x = 1, fvec, xtol = 1e-10;
    c05qbf_(fcn, &one, &x, &fvec, &xtol, NULL, NULL, &ifail);
    status = ifail, answer = x;
}

static void report(const char *name, void (*solve)(void)) {
    solve();
    printf("%s: %d %.17g\n", name, status, answer);
}

static int abandon(void (*solve)(void), int calls) {
    plan(leave, calls);
    return is_left(solve);
}

static int abandon_at_depth(int depth, int calls) {
    volatile char room[256];
    room[0] = depth ? abandon_at_depth(depth - 1, calls) : abandon(calls % 2 ? npsol : e04wdf, calls);
    return room[0];
}

static void abandon_an_npsol(void) { printf("inner: %d\n", abandon(npsol, 3)); }
static void abandon_a_root(void) { printf("inner: %d\n", abandon(c05qbf, 3)); }
static void leave_two_solves(void) { plan(leave, 3), npsol(); }

static void optimizers(void) {
    report("before", npsol);
    fesetround(FE_UPWARD);
    printf("left: %d", abandon(npsol, 1) + abandon(npsol, 4) + abandon(e04wdf, 2));
    printf("\nrounding: %d\n", fegetround() == FE_UPWARD);
    fesetround(FE_TONEAREST);
    report("npsol", npsol);
    report("e04wdf", e04wdf);
    plan(abandon_an_npsol, 3);
    report("around", npsol);
    plan(leave_two_solves, 3);
    printf("both left: %d\n", is_left(e04wdf));
    report("c05qbf", c05qbf);
}

static void many(void) {
    int left = 0;
    for (int k = 0; k < 100; k++)
        abandon_at_depth(k * 7 % 20, 1 + k % 4);
    long before = kilobytes();
    for (int k = 0; k < 1000; k++)
        left += abandon_at_depth(k * 7 % 20, 1 + k % 4);
    printf("left: %d\ngrowth: %ld\n", left, kilobytes() - before);
    report("npsol", npsol);
}

int main(int count, char **words) {
    const char *scene = words[1];
    npoptn_("Print File = 0", 14);
    if (!strcmp(scene, "optimizers"))
        optimizers();
    if (!strcmp(scene, "many"))
        many();
    if (!strcmp(scene, "within a root finder")) {
        plan(abandon_an_npsol, 2);
        report("around", c05qbf);
    }
    if (!strcmp(scene, "root finder")) {
        abandon(c05qbf, 3);
        report("npsol", npsol);
        report("c05qbf", c05qbf);
    }
    if (!strcmp(scene, "root finder within")) {
        plan(abandon_a_root, 2);
        report("npsol", npsol);
        report("c05qbf", c05qbf);
    }
    if (!strcmp(scene, "root finder within a root finder")) {
        plan(abandon_a_root, 2);
        report("c05qbf", c05qbf);
    }
    return 0;
}
