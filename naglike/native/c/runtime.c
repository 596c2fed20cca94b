/* The crossings between a compiled program and Python, none of which the program should notice.

   This is compiled when naglike is built. C# calls it directly, and C and Fortran through stub.c. */

#include "system.h"

#include <fenv.h>

#include "embedding.h"
#include "jumps.h"

enum outcome { CARRY_ON, STOP };              /* as in dispatch.py */
enum status { INTERRUPTED = -1, LOST = -99 }; /* of a call that Python did not finish */

static int enter(int routine, void **arguments, int string_length);
static void abandon(int status, void *irevcm, void *ifail, void *inform);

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

/* One of the program's calls. A Python extension module calls with the GIL, and so counts on it in
   its callbacks. An exception that one of those leaves set is the module's, and is kept from the
   solver until that returns. */
struct call {
    int is_extension;
    PyObject *type, *error, *traceback;
};

static void leave_extension(struct call *c) {
    if (c->is_extension)
        PyErr_Fetch(&c->type, &c->error, &c->traceback);
}

static void rejoin_extension(struct call *c) {
    if (c->is_extension)
        PyErr_Restore(c->type, c->error, c->traceback);
}

/* program.py declares it too. */
struct request {
    void (*subroutine)(void);
    void **arguments;
    int count, has_raised;
};

/* A jump out of it leaves the program its own modes, and the GIL only if it came with that. */
static void meet(struct request *request, struct call *call) {
    void *thread = call->is_extension ? NULL : PyEval_SaveThread();
    rejoin_extension(call);
    rejoin_program();
    invoke(request->subroutine, request->arguments, request->count);
    leave_program();
    leave_extension(call);
    if (thread)
        PyEval_RestoreThread(thread);
    request->has_raised = call->type != NULL;
}

/* The one for which Python is now running. */
static THREAD_LOCAL struct call *current_call;

/* Python's call_back(request), for code that cannot pause. ctypes would not do: on Windows it
   catches the program's own faults. */
static PyObject *call_back(PyObject *self, PyObject *given) {
    unsigned long long request;
    if (!PyArg_ParseTuple(given, "K", &request))
        return NULL;
    struct call *call = current_call;
    Seal seal;
    struct mark outer = set_mark(&seal, RETURN_ADDRESS);
    meet((struct request *)(uintptr_t)request, call);
    if (is_lost(innermost_mark.seal != &seal))
        stop_program(); /* It caught a jump from a deeper callback, and there is no way back. */
    innermost_mark = outer;
    current_call = call;
    return Py_BuildValue("");
}

static PyObject *dispatch, *find_steps;
static int has_wide_integers;

static PyObject *defined(PyObject *names, const char *name) {
    PyObject *value = PyDict_GetItemString(names, name);
    if (!value)
        give_up("the library's settings are damaged");
    return value;
}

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
    dispatch = defined(names, "dispatch");
    find_steps = defined(names, "find_steps");
    has_wide_integers = PyLong_AsLongLong(defined(names, "bits")) == 64;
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

/* The integer that Python returned, or a status. Only a host that is Python is interrupted. */
static long long taken(PyObject *result) {
    if (!result && PyErr_ExceptionMatches(*(PyObject **)required("PyExc_KeyboardInterrupt"))) {
        PyErr_Restore(NULL, NULL, NULL);
        return INTERRUPTED;
    }
    if (!result) {
        const char *cause = describe_exception(PyObject_Repr);
        fprintf(stderr, " ** naglike failed, so the program stops: %s\n", cause);
        fflush(stderr);
        return STOP;
    }
    long long value = PyLong_AsLongLong(result);
    Py_DecRef(result);
    return value;
}

/* An outcome, a status, or a request's address. No reference is kept, for a jump to leak. */
static long long step(long long ticket, struct call *call) {
    current_call = call;
    PyObject *steps = PyObject_CallFunction(find_steps, "L", ticket);
    long long next = taken(steps ? PyIter_Next(steps) : NULL);
    Py_DecRef(steps);
    return next;
}

/* The callbacks run between Python's steps, so they need not return. */
static long long solve(long long ticket, struct call *call) {
    Seal *outer = innermost_mark.seal;
    long long next;
    while ((next = step(ticket, call)) > STOP) {
        meet((struct request *)(uintptr_t)next, call);
        if (is_lost(innermost_mark.seal != outer))
            return LOST;
    }
    return next;
}

/* Returns a status, or 0. */
static int enter(int routine, void **arguments, int string_length) {
    if (is_lost(is_mark_gone()))
        return LOST;
    leave_program();
    start_once();
    int gil = PyGILState_Ensure();
    struct call call = {.is_extension = gil == GIL_WAS_HELD};
    leave_extension(current_call = &call);
    unsigned long long address = (uintptr_t)arguments;
    long long outcome =
        taken(PyObject_CallFunction(dispatch, "iKi", routine, address, string_length));
    if (outcome > STOP)
        outcome = solve(outcome, &call);
    rejoin_extension(&call);
    PyGILState_Release(gil);
    rejoin_program();
    if (outcome == STOP)
        stop_program();
    if (outcome == INTERRUPTED) /* The host gets it back. */
        PyErr_SetInterrupt();
    return (int)outcome;
}

static void set_integer(void *integer, int value) {
    if (integer && has_wide_integers)
        *(int64_t *)integer = value;
    else if (integer)
        *(int32_t *)integer = value;
}

static void abandon(int status, void *irevcm, void *ifail, void *inform) {
    int is_hard = ifail && !(has_wide_integers ? *(int64_t *)ifail : *(int32_t *)ifail);
    if (is_hard && status == LOST)
        stop_program();
    set_integer(irevcm, 0);
    set_integer(ifail, status);
    set_integer(inform, status);
}
