/* Notices a jump out of a callback that had Python's frames beneath it, as a root finder's has.

   Python's record of the thread then points into stack that is gone, and must never be used again.
   So a seal lies at each end of those frames, and a call that is really nested is beyond both. */

typedef volatile uintptr_t Seal;

struct frames {
    Seal *outermost, *innermost;
};
static THREAD_LOCAL struct frames python_frames;

/* Returns those to put back afterwards. */
static struct frames guard_frames(Seal *outermost, Seal *innermost) {
    struct frames outer = python_frames;
    *outermost = ~(uintptr_t)outermost;
    *innermost = ~(uintptr_t)innermost;
    python_frames = (struct frames){outermost, innermost};
    return outer;
}

/* The stack grows downwards. */
static int is_whole(Seal *seal, Seal *here) {
    return (uintptr_t)here <= (uintptr_t)seal && *seal == ~(uintptr_t)seal;
}

/* `here` is in the caller's frame. The first loss is explained. */
static int has_lost_frames(Seal *here) {
    static THREAD_LOCAL int has_lost;
    struct frames f = python_frames;
    if (has_lost || !f.innermost || (is_whole(f.innermost, here) && is_whole(f.outermost, here)))
        return has_lost;
    fputs(" ** naglike: a root finder's fcn was left by a jump or an exception, so every later call"
          " in this thread fails.\n ** To stop a root finder, set iflag negative and return.\n",
          stderr);
    fflush(stderr);
    return has_lost = 1;
}
