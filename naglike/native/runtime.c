/* The crossings between a compiled program and Python, none of which the program should notice.

   library.py puts this file after cffi's embedding support and the definitions of PYTHON (the
   interpreter's path), PRELUDE (Python that prepares it), naglike_int and SERVICES, and before the
   exports. */

#include <dlfcn.h>
#include <fenv.h>
#include <locale.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPORT __attribute__((visibility("default")))

/* Null where there was no gfortran to compile units.f90. */
#pragma weak naglike_open
#pragma weak naglike_close
#pragma weak naglike_read
#pragma weak naglike_write

static int cffi_start_python(void);
static int naglike_dispatch(int routine, void **arguments, int string_length);
static void invoke(int form, void *subroutine, void **arguments);

/* The program's traps, rounding and flags. Python runs in the default environment. */
static _Thread_local fenv_t program_environment;

static void leave_program(void) {
    fegetenv(&program_environment);
    fesetenv(FE_DFL_ENV);
}

static void rejoin_program(void) { fesetenv(&program_environment); }

/* exit flushes the program's units. It must not run in two threads at once. */
static void stop_program(void) {
    static pthread_mutex_t stopping = PTHREAD_RECURSIVE_MUTEX_INITIALIZER_NP;
    pthread_mutex_lock(&stopping);
    exit(EXIT_FAILURE);
}

static void give_up(const char *cause) {
    fprintf(stderr,
            " ** naglike cannot start in %s: %s\n"
            " ** Run `naglike flags` to rebuild its library, and link again if the flags differ.\n",
            PYTHON, cause);
    stop_program();
}

/* Extension modules look for Python's symbols in the global scope, where Mono does not put them. */
static void publish_python(void) {
    Dl_info library;
    if (dladdr((void *)Py_IsInitialized, &library))
        dlopen(library.dli_fname, RTLD_NOW | RTLD_GLOBAL | RTLD_NOLOAD);
}

/* Isolated, so that it neither reads the environment nor changes the locale or the streams. */
static void initialise_python(void) {
    PyPreConfig preconfig;
    PyPreConfig_InitIsolatedConfig(&preconfig);
    preconfig.utf8_mode = 1;
    PyStatus status = Py_PreInitialize(&preconfig);

    PyConfig config;
    PyConfig_InitIsolatedConfig(&config);
    if (!PyStatus_Exception(status))
        status = PyConfig_SetBytesString(&config, &config.program_name, PYTHON);
    if (!PyStatus_Exception(status))
        status = Py_InitializeFromConfig(&config);
    PyConfig_Clear(&config);
    if (PyStatus_Exception(status))
        give_up(status.err_msg ? status.err_msg : "it exited");
}

/* The first import of _signal takes over SIGINT, whatever the configuration. So import it now, and
   put the program's handler back before a signal can arrive. */
static void launch_python(void) {
    sigset_t interrupt, mask;
    struct sigaction handler;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    pthread_sigmask(SIG_BLOCK, &interrupt, &mask);
    sigaction(SIGINT, NULL, &handler);

    publish_python();
    initialise_python();
    Py_XDECREF(PyImport_ImportModule("_signal"));
    PyEval_SaveThread();

    sigaction(SIGINT, &handler, NULL);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
}

static void run_prelude(int is_embedded) {
    PyGILState_STATE gil = PyGILState_Ensure();
    PyObject *names = Py_BuildValue("{si}", "is_embedded", is_embedded);
    PyObject *result = names ? PyRun_String(PRELUDE, Py_file_input, names, names) : NULL;
    if (!result) {
        PyObject *type, *error, *traceback;
        PyErr_Fetch(&type, &error, &traceback);
        PyObject *text = PyObject_Str(error);
        const char *cause = text ? PyUnicode_AsUTF8(text) : NULL;
        give_up(cause ? cause : "the cause is unknown");
    }
    Py_DECREF(result);
    Py_DECREF(names);
    PyGILState_Release(gil);
}

static atomic_int has_started;

static void start(void) {
    int is_embedded = !Py_IsInitialized();
    const char *release = Py_STRINGIFY(PY_MAJOR_VERSION) "." Py_STRINGIFY(PY_MINOR_VERSION) ".";
    if (strncmp(Py_GetVersion(), release, strlen(release)) != 0)
        give_up("this process already holds another version of Python");
    if (is_embedded)
        launch_python();
    run_prelude(is_embedded);
    if (cffi_start_python() != 0)
        give_up("cffi failed");
    has_started = 1;
}

static int holds_gil(void) { return Py_IsInitialized() && PyGILState_Check(); }

/* A caller that is Python must not hold the GIL while it waits for another thread to start. */
static void start_once(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    PyThreadState *caller = holds_gil() ? PyEval_SaveThread() : NULL;
    pthread_once(&once, start);
    if (caller)
        PyEval_RestoreThread(caller);
}

/* A Python extension module calls with the GIL, and so counts on it in its callbacks. An exception
   that one of those leaves set is the module's, and is kept from the solver until that returns. */
struct extension {
    PyObject *type, *error, *traceback;
};
static _Thread_local struct extension *calling_extension;

static void leave_extension(struct extension *e) {
    PyErr_Fetch(&e->type, &e->error, &e->traceback);
}

static void rejoin_extension(struct extension *e) {
    PyErr_Restore(e->type, e->error, e->traceback);
}

static void enter(int routine, void **arguments, int string_length) {
    struct extension extension, *outer = calling_extension;
    calling_extension = holds_gil() ? &extension : NULL;
    if (calling_extension)
        leave_extension(&extension);
    leave_program();
    if (!has_started)
        start_once();
    int outcome = naglike_dispatch(routine, arguments, string_length);
    rejoin_program();
    if (calling_extension)
        rejoin_extension(&extension);
    calling_extension = outer;
    if (outcome == STOP)
        stop_program();
    if (outcome == INTERRUPTED)
        PyErr_SetInterrupt();
}

void call_back(int form, void *subroutine, void **arguments) {
    struct extension *extension = calling_extension;
    PyGILState_STATE gil = extension ? PyGILState_Ensure() : PyGILState_UNLOCKED;
    if (extension)
        rejoin_extension(extension);
    rejoin_program();
    invoke(form, subroutine, arguments);
    leave_program();
    if (extension) {
        leave_extension(extension);
        PyGILState_Release(gil);
    }
}

void write_stream(int unit, const char *text, int length) {
    FILE *stream = unit ? stdout : stderr;
    fwrite(text, 1, length, stream);
    fflush(stream);
}

int has_fortran(void) { return naglike_write != NULL; }

/* gfortran gives a thread a locale of its own for as long as a formatted READ or WRITE lasts. */
int is_inside_fortran_io(void) { return uselocale((locale_t)0) != LC_GLOBAL_LOCALE; }
