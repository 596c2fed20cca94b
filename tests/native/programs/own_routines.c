/* It has its own version of some of NAG's names, and takes others from the library. */

#include <stdio.h>

double x02ajf_(void), dnrm2_(int *n, double *x, int *step);

double x02amf_(void) { return 7; }
#ifndef _WIN32
double ddot_(void) { return 8; }
void e04udm_(void) {}
#endif

int main(void) {
    int n = 2, one = 1;
    double x[] = {3, 4};
    printf("library's: %.17g %g\nown: %g\n", x02ajf_(), dnrm2_(&n, x, &one), x02amf_());
    return 0;
}
