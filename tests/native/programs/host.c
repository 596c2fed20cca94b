/* The errors of a host such as R, which Fortran raises and never returns from. */

#include <setjmp.h>

static jmp_buf handler;

void raise_error_(void) { longjmp(handler, 1); }

int is_left_(void (*action)(void)) {
    if (setjmp(handler))
        return 1;
    action();
    return 0;
}
