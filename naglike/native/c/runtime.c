/* The crossings between a compiled program and Python, none of which the program should notice.

   This is compiled when naglike is built. C# calls it directly, and C and Fortran through stub.c. */

#include "system.h"

#include <fenv.h>

#include "embedding.h"

enum outcome { CARRY_ON, STOP, INTERRUPT }; /* as in dispatch.py */

static void enter(int routine, void **arguments, int string_length);

/* exports.py writes it: INTERFACE_DIGEST, invoke and every routine. */
#include "routines.h"

static struct program program = {write_stream, exit};

/* A stub calls this before anything else. */
EXPORT void naglike_attach(const struct program *its) { program = *its; }

/* The program's traps, rounding and flags. Python runs in the default environment. */
static THREAD_LOCAL fenv_t program_environment;

#if defined(__MINGW32__) && defined(__SSE__) /* Its fesetenv sets only the x87 unit. */
enum { DEFAULT_SSE = 0x1F80 };
static THREAD_LOCAL unsigned program_sse;

static void leave_sse(void) {
    program_sse = __builtin_ia32_stmxcsr();
    __builtin_ia32_ldmxcsr(DEFAULT_SSE);
}

static void rejoin_sse(void) { __builtin_ia32_ldmxcsr(program_sse); }
#else
static void leave_sse(void) {}
static void rejoin_sse(void) {}
#endif

static void leave_program(void) {
    fegetenv(&program_environment);
    leave_sse();
    fesetenv(FE_DFL_ENV);
}

static void rejoin_program(void) {
    fesetenv(&program_environment);
    rejoin_sse();
}

static THREAD_LOCAL int is_stopping;

static void call_exit(void) {
    is_stopping = 1;
    program.stop(EXIT_FAILURE);
}

/* exit flushes the program's units. It must not run in two threads at once. */
static void stop_program(void) {
    static Once once = NOT_YET;
    if (is_stopping) /* One of its exit handlers has failed too. */
        call_exit();
    do_once(&once, call_exit);
}

static void give_up(const char *cause) {
    fprintf(stderr, " ** naglike cannot start in %s: %s\n ** " REBUILD "\n", settings.executable,
            cause);
    fflush(stderr);
    stop_program();
}

/* A Python extension module calls with the GIL, and so counts on it in its callbacks. An exception
   that one of those leaves set is the module's, and is kept from the solver until that returns. */
struct extension {
    PyObject *type, *error, *traceback;
};
static THREAD_LOCAL struct extension *calling_extension;

static void leave_extension(struct extension *e) {
    PyErr_Fetch(&e->type, &e->error, &e->traceback);
}

static void rejoin_extension(struct extension *e) {
    PyErr_Restore(e->type, e->error, e->traceback);
}

/* Python's call_back(subroutine, arguments, count), of which the first two are addresses. ctypes
   would not do: on Windows it catches the program's own faults. */
static PyObject *call_back(PyObject *self, PyObject *given) {
    unsigned long long subroutine, arguments;
    int count;
    if (!PyArg_ParseTuple(given, "KKi", &subroutine, &arguments, &count))
        return NULL;
    struct extension *extension = calling_extension;
    void *thread = extension ? NULL : PyEval_SaveThread();
    if (extension)
        rejoin_extension(extension);
    rejoin_program();
    invoke((void (*)(void))(uintptr_t)subroutine, (void **)(uintptr_t)arguments, count);
    leave_program();
    if (extension)
        leave_extension(extension);
    else
        PyEval_RestoreThread(thread);
    return Py_BuildValue("");
}

static PyObject *dispatch;

static void connect_to_python(void) {
    static PyMethodDef method = {"call_back", call_back, METH_VARARGS};
    int is_embedded = !Py_IsInitialized();
    if (is_embedded)
        launch_python();
    int gil = PyGILState_Ensure();
    PyObject *names = Py_BuildValue(
        "{sisssKsN}", "is_embedded", is_embedded, "interface", INTERFACE_DIGEST, "program",
        (unsigned long long)(uintptr_t)&program, "call_back", PyCFunction_NewEx(&method, NULL, NULL));
    PyObject *code = names ? Py_CompileString(settings.prelude, "<naglike>", FILE_INPUT) : NULL;
    if (!(code && PyEval_EvalCode(code, names, names)))
        give_up(describe_exception(PyObject_Str));
    if (!(dispatch = PyDict_GetItemString(names, "dispatch")))
        give_up("the library's settings are damaged");
    PyGILState_Release(gil);
}

static void start(void) { keeping_stream_modes(connect_to_python); }

/* A caller that is Python must not hold the GIL while it waits for another thread to start. */
static void start_once(void) {
    static Once loaded = NOT_YET, started = NOT_YET;
    static THREAD_LOCAL int has_started;
    if (has_started)
        return;
    do_once(&loaded, load_python);
    if (Py_IsInitialized()) {
        int gil = PyGILState_Ensure();
        void *thread = PyEval_SaveThread();
        do_once(&started, start);
        PyEval_RestoreThread(thread);
        PyGILState_Release(gil);
    } else {
        do_once(&started, start);
    }
    has_started = 1;
}

static long call_python(int routine, void **arguments, int string_length) {
    unsigned long long address = (uintptr_t)arguments;
    PyObject *result = PyObject_CallFunction(dispatch, "iKi", routine, address, string_length);
    if (!result) {
        const char *cause = describe_exception(PyObject_Repr);
        fprintf(stderr, " ** naglike failed, so the program stops: %s\n", cause);
        fflush(stderr);
        return STOP;
    }
    long outcome = PyLong_AsLong(result);
    Py_DecRef(result);
    return outcome;
}

static void enter(int routine, void **arguments, int string_length) {
    struct extension extension, *outer = calling_extension;
    leave_program();
    start_once();
    int gil = PyGILState_Ensure();
    calling_extension = gil == GIL_WAS_HELD ? &extension : NULL;
    if (calling_extension)
        leave_extension(&extension);
    long outcome = call_python(routine, arguments, string_length);
    if (calling_extension)
        rejoin_extension(&extension);
    calling_extension = outer;
    PyGILState_Release(gil);
    rejoin_program();
    if (outcome == STOP)
        stop_program();
    if (outcome == INTERRUPT)
        PyErr_SetInterrupt();
}
