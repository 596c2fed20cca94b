/* Powell's quartic by E04JAF, after a first try that its FUNCT1 leaves by a jump. */

#include <math.h>
#include <naglike.h>
#include <setjmp.h>
#include <stdio.h>

static jmp_buf again;
static int calls;

naglike_e04ja_funct1 funct1_;

void funct1_(naglike_int *n, double *x, double *fc) {
    if (++calls == 5)
        longjmp(again, 1);
    *fc = pow(x[0] + 10 * x[1], 2) + 5 * pow(x[2] - x[3], 2) + pow(x[1] - 2 * x[2], 4) +
          10 * pow(x[0] - x[3], 4);
}

int main(void) {
    static naglike_int n = 4, ibound = 0, iw[6], liw = 6, lw = 54, ifail;
    static double bl[] = {1, -2, -1e6, 1}, bu[] = {3, 0, 1e6, 3}, x[] = {3, -1, 0, 1}, f, w[54];
    setjmp(again);
    e04jaf_(&n, &ibound, bl, bu, x, &f, iw, &liw, w, &lw, &ifail);
    printf("minimum: %.17g %.17g %.17g %.17g %.17g\niw:", x[0], x[1], x[2], x[3], f);
    for (int j = 0; j <= n; j++)
        printf(" %d", (int)iw[j]);
    return puts("") < 0;
}
