/* What a C or Fortran program links: it loads the runtime, and passes each call on by its name.

   library.py puts this after system.h and the definition of RUNTIME, the runtime's path, and before
   the routines. NAGLIKE_FORTRAN says that units.f90 is linked too.

   With NAGLIKE_RELAY it is for an archive, and RUNTIME is the path of the shared stub. So whatever
   links the archive needs no Fortran library, and holds nothing that an upgrade could outdate. */

#ifdef NAGLIKE_FORTRAN
int naglike_open(int unit, const char *path, int length, int mode, char *message);
int naglike_close(int unit, char *message);
int naglike_read(int unit, char *line, int length, char *message);
int naglike_write(int unit, const char *text, int length, char *message);
void naglike_await_console(void);

#ifdef _WIN32
enum { PATIENCE = 500 }; /* milliseconds */

static DWORD WINAPI await_console(void *unused) {
    naglike_await_console();
    return 0;
}

/* A statement holds its unit, and here leaves no other sign. So another thread asks for the unit,
   and until it is served the statement is taken to go on. */
static int is_inside_fortran_io(void) {
    static SRWLOCK lock = SRWLOCK_INIT;
    static HANDLE asking;
    AcquireSRWLockExclusive(&lock);
    DWORD wait = asking ? 1 : PATIENCE;
    if (asking && WaitForSingleObject(asking, wait) == WAIT_OBJECT_0) {
        CloseHandle(asking);
        asking = NULL;
        wait = PATIENCE;
    }
    if (!asking)
        asking = CreateThread(NULL, 0, await_console, NULL, 0, NULL);
    int is_inside = !asking || WaitForSingleObject(asking, wait) != WAIT_OBJECT_0;
    ReleaseSRWLockExclusive(&lock);
    return is_inside;
}
#else
#ifdef __APPLE__
#include <xlocale.h>
#endif

/* gfortran gives a thread a locale of its own for as long as a formatted READ or WRITE lasts. */
static int is_inside_fortran_io(void) { return uselocale((locale_t)0) != LC_GLOBAL_LOCALE; }
#endif

#define FORTRAN is_inside_fortran_io, naglike_open, naglike_close, naglike_read, naglike_write
#else
#define FORTRAN NULL
#endif

#ifdef _WIN32 /* There it becomes part of the program. */
#undef EXPORT
#define EXPORT
#elif defined(NAGLIKE_RELAY) /* A program may have its own version of a routine. */
#undef EXPORT
#define EXPORT __attribute__((weak, visibility("default")))
#endif

/* A callback with a fixed name, or null if the program has none. Every such program must still
   link, whatever the order of its flags. */
#ifdef _WIN32
/* Older linkers there refuse a weak reference. A common symbol gives way to the program's
   subroutine, and is otherwise zeros, as no code begins. */
#define DECLARE_OWN(name) volatile int name __attribute__((common))
#define PROGRAMS_OWN(name) (name ? (void *)&name : NULL)
#elif defined(__APPLE__) /* Its linker refuses one that nothing defines. */
#define DECLARE_OWN(name) extern void name(void)
#define PROGRAMS_OWN(name) find_symbol(RTLD_DEFAULT, #name)
#else
#define DECLARE_OWN(name) extern void name(void) __attribute__((weak))
#define PROGRAMS_OWN(name) (void *)name
#endif

/* One of our own callbacks goes on as null, and the solver does its work with no call. Where a
   program can replace ours with its own, of the same name, an alias tells the two apart. */
#ifdef __ELF__
#define DECLARE_BUILT_IN(name, list) static void our_##name list __attribute__((alias(#name)))
#define BUILT_IN(name) (void *)our_##name
#else
#define DECLARE_BUILT_IN(name, list) EXPORT void name list
#define BUILT_IN(name) (void *)name
#endif

static void *runtime;

static void *from_runtime(const char *name) {
    void *symbol = runtime ? find_symbol(runtime, name) : NULL;
    if (!symbol) {
        fprintf(stderr, " ** naglike cannot load %s: %s\n ** " REBUILD "\n", RUNTIME,
                loading_error());
        exit(EXIT_FAILURE);
    }
    return symbol;
}

#ifdef NAGLIKE_RELAY
#ifdef __linux__
extern void _gfortran_st_write(void) __attribute__((weak));

/* The program's units are in its copy of gfortran's library. */
static void check_fortran_library(void) {
    void *its = (void *)_gfortran_st_write, *ours = find_symbol(runtime, "_gfortran_st_write");
    if (its && ours && its != ours)
        fputs(" ** naglike cannot see this program's Fortran units, since it has its own copy of"
              " libgfortran.\n ** Link it with `naglike flags` in place of the archive.\n", stderr);
}
#else
static void check_fortran_library(void) {}
#endif

static void load_runtime(void) {
    if (!find_symbol(RTLD_DEFAULT, "malloc")) {
        fputs(" ** naglike cannot load Python into a static program. Link without -static.\n", stderr);
        exit(EXIT_FAILURE);
    }
    if ((runtime = open_library(RUNTIME)))
        check_fortran_library();
}
#else
static void load_runtime(void) {
    static const struct program program = {write_stream, exit, FORTRAN};
    pinned_module();
    runtime = open_library(RUNTIME);
    ((void (*)(const struct program *))from_runtime("naglike_attach"))(&program);
}
#endif

static void *routine(const char *name) {
    static Once once = NOT_YET;
    do_once(&once, load_runtime);
    return from_runtime(name);
}
