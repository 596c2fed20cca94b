/* What C programs do. They declare the routines for themselves. */

#define _GNU_SOURCE
#include <fenv.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void npoptn_(), npopti_(), npoptr_(), npsol_(), e04ucf_(), e04uef_();

/* Only glibc has feenableexcept, and an ARM processor need not trap at all. */
#ifdef __SSE__
#include <xmmintrin.h>
static void trap_division(void) { _mm_setcsr(_mm_getcsr() & ~_MM_MASK_DIV_ZERO); }
static int traps(void) { return ~_mm_getcsr() & _MM_MASK_MASK; }
#elif defined(__GLIBC__)
static void trap_division(void) { feenableexcept(FE_DIVBYZERO); }
static int traps(void) { return fegetexcept(); }
#else
static void trap_division(void) {}
static int traps(void) { return 0; }
#endif

#ifndef _WIN32
extern char **environ;
#endif

static int chosen_traps;

struct target { double x[2]; int calls, rounding, traps; };
static struct target goal = {{3, 4}};

static void funobj(int *mode, int *n, double *x, double *f, double *g, int *nstate) {
    *f = 0;
    for (int j = 0; j < *n; j++) {
        double gap = x[j] - goal.x[j];
        *f += gap * gap * (1 + gap * gap);
        g[j] = gap * (2 + 4 * gap * gap);
    }
}

static void objfun(int *mode, int *n, double *x, double *f, double *g, int *nstate,
                   struct target **iuser, double *ruser) {
    (*iuser)->calls++;
    (*iuser)->rounding = fegetround() == FE_UPWARD;
    (*iuser)->traps = traps() == chosen_traps;
    funobj(mode, n, x, f, g, nstate);
}

static int n = 2, zero = 0, one = 1, leniw = 6, lenw = 40, iter, inform, istate[2], iw[6];
static double bl[] = {-10, -10}, bu[] = {10, 3.5}, x[2], clamda[2], f, g[2], r[4], w[40];

static void *solve(void *label) {
    x[0] = x[1] = 0;
    npsol_(&n, &zero, &zero, &zero, &zero, &n, NULL, bl, bu, NULL, funobj, &inform, &iter, istate,
           NULL, NULL, clamda, &f, g, r, x, iw, &leniw, w, &lenw);
    if (label)
        printf("%s: %d %d %.17g %.17g\n", (char *)label, inform, iter, x[0], x[1]);
    return NULL;
}

static int handlers(void) {
#ifdef _WIN32
    return signal(SIGINT, SIG_DFL) != SIG_DFL;
#else
    struct sigaction action;
    int count = 0;
    for (int number = 1; number < 32; number++)
        count += sigaction(number, NULL, &action) == 0 && action.sa_handler != SIG_DFL;
    return count;
#endif
}

static int variables(void) {
    int count = 0;
    while (environ[count])
        count++;
    return count;
}

static void strings_and_order(void) {
    int limit = 2;
    double step = 1.5;
    printf("first of ours\n");
    npoptn_("Verify Level = -1 and beyond", 17);
    printf("second of ours\n");
    npoptn_("Crash Tolerance = 0.25", sizeof "Crash Tolerance = 0.25");
    /* An int, beside whatever was in the rest of its register. */
    npoptn_("Summary File = 8", 16 + (0x5a5aLL << 32));
    npopti_("Major Iterations Limit", &limit, 22L);
    npoptr_("Step Limit =", &step, 12);
    solve("limited");

    npoptn_("Print File = 0", 14);
    npoptn_("Summary File = 0", 16);
    printf("silence begins\n");
    pthread_t worker;
    npopti_("Major Iterations Limit", &one, 22);
    pthread_create(&worker, NULL, solve, NULL);
    pthread_join(worker, NULL);
    printf("silence ends\nother thread: %d\n", iter);
    npoptn_("Major Iterations Limit = 50", 27);
    solve("solved");
}

static void many_solves(void) {
    int right = 0;
    for (int k = 0; k < 1000; k++) {
        goal.x[0] = k / 200.0;
        solve(NULL);
        right += inform == 0 && x[0] > goal.x[0] - 1e-5 && x[0] < goal.x[0] + 1e-5;
    }
    printf("many: %d\n", right);
    goal.x[0] = 3;
}

static void bad_input(void) {
    lenw--;
    solve("short");
    lenw++;
    npsol_(&n, &zero, &zero, &one, &one, &n, NULL, bl, bu, NULL, NULL, &inform, &iter, istate,
           NULL, NULL, clamda, &f, g, r, x, iw, &leniw, w, &lenw);
    printf("null function: %d\n", inform);
    npsol_(&n, &zero, &zero, &one, &one, &n, NULL, bl, bu, NULL, funobj, &inform, &iter, istate,
           NULL, NULL, clamda, &f, g, r, NULL, iw, &leniw, w, &lenw);
    printf("null array: %d\n", inform);
    npsol_(&n, NULL, &zero, &one, &one, &n, NULL, bl, bu, NULL, funobj, &inform, &iter, istate,
           NULL, NULL, clamda, &f, g, r, x, iw, &leniw, w, &lenw);
    printf("null scalar: %d\n", inform);
    for (n = -1; n != 2; n = n < 0 ? 2147483647 : 2)
        solve(n < 0 ? "negative" : "huge");
    npoptn_(NULL, 5);
    npoptn_("Nolist", -3);
}

static void pointer_in_iuser(void) {
    struct target *iuser = &goal;
    int ifail = -1;
    x[0] = x[1] = 0;
    e04uef_("Print Level = 0", 15);
    e04ucf_(&n, &zero, &zero, &one, &one, &n, "none", bl, bu, "e04udm", objfun, &iter, istate, NULL,
            NULL, clamda, &f, g, r, x, iw, &leniw, w, &lenw, &iuser, NULL, &ifail, 4L, 6L);
    printf("e04ucf: %d %d %.17g %.17g\n", ifail, goal.calls > 0, x[0], x[1]);
}

int main(void) {
    signal(SIGINT, SIG_DFL);
    int handlers_before = handlers(), variables_before = variables();
    fesetround(FE_UPWARD);
    trap_division();
    chosen_traps = traps();
    pointer_in_iuser();
    printf("modes in the callback: %d %d\n", goal.rounding, goal.traps);
    printf("modes after: %d %d\n", fegetround() == FE_UPWARD, traps() == chosen_traps);
    fesetenv(FE_DFL_ENV);

    strings_and_order();
    many_solves();
    bad_input();
    printf("new handlers: %d\n", handlers() - handlers_before);
    printf("locale: %s\n", setlocale(LC_ALL, NULL));
    printf("new variables: %d\n", variables() - variables_before);
    return 0;
}
