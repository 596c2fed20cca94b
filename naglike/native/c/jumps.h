/* Notices a jump out of a callback that had Python's frames beneath it, as a root finder's has.

   Python's record of the thread then points into stack that is gone, and must never be used again.
   So the frame that calls back is marked. A call that is really nested still has it beneath. */

#include <stdint.h>

typedef volatile uintptr_t Seal;

struct mark {
    Seal *seal; /* in that frame */
    void *returns_to;
};
static THREAD_LOCAL struct mark innermost_mark;
static THREAD_LOCAL int has_lost_frames;

#ifdef __GNUC__
#include <unwind.h>

#define RETURN_ADDRESS __builtin_return_address(0)

static _Unwind_Reason_Code look_past_mark(struct _Unwind_Context *frame, void *is_another) {
    if (_Unwind_GetCFA(frame) <= (uintptr_t)innermost_mark.seal)
        return _URC_NO_REASON;
    *(int *)is_another = _Unwind_GetIP(frame) != (uintptr_t)innermost_mark.returns_to;
    return _URC_END_OF_STACK;
}

/* A seal can survive in a large array that nothing has written. Code with no unwind tables, as from
   a JIT compiler, ends the walk early, and then only the seal can tell. */
static int is_in_another_frame(void) {
    int is_another = 0;
    _Unwind_Backtrace(look_past_mark, &is_another);
    return is_another;
}
#else
#define RETURN_ADDRESS NULL
static int is_in_another_frame(void) { return 0; }
#endif

/* Returns the one to put back afterwards. */
static struct mark set_mark(Seal *seal, void *returns_to) {
    struct mark outer = innermost_mark;
    *seal = ~(uintptr_t)seal;
    innermost_mark = (struct mark){seal, returns_to};
    return outer;
}

/* The stack grows downwards. */
static int is_mark_gone(void) {
    Seal here, *seal = innermost_mark.seal;
    return seal && ((uintptr_t)&here > (uintptr_t)seal || *seal != ~(uintptr_t)seal ||
                    is_in_another_frame());
}

/* Whether this thread has lost frames, now or earlier. The first time is explained. */
static int is_lost(int has_jumped) {
    if (has_jumped && !has_lost_frames) {
        fputs(" ** naglike: a root finder's fcn was left by a jump or an exception, so every later"
              " call in this thread fails.\n ** To stop a root finder, set iflag negative.\n",
              stderr);
        fflush(stderr);
        has_lost_frames = 1;
    }
    return has_lost_frames;
}
