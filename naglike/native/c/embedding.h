/* Loads and starts whichever Python the settings name, from 3.11 on.

   Nothing is linked, and no header of Python's is read. Once Python runs, only its stable ABI is
   used. That ABI cannot start an isolated Python, so each era's own way is looked up by name. */

#include <signal.h>
#include <stddef.h>
#include <stdint.h>
#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

typedef struct PyObject PyObject;
typedef struct {
    const char *name;
    PyObject *(*function)(PyObject *self, PyObject *arguments);
    int flags;
    const char *doc;
} PyMethodDef;
enum { METH_VARARGS = 1, GIL_WAS_HELD = 0, FILE_INPUT = 257 };

#define STABLE_ABI(X)                                                        \
    X(int, Py_IsInitialized, (void))                                         \
    X(int, PyGILState_Ensure, (void))                                        \
    X(void, PyGILState_Release, (int))                                       \
    X(void *, PyEval_SaveThread, (void))                                     \
    X(void, PyEval_RestoreThread, (void *))                                  \
    X(void, Py_DecRef, (PyObject *))                                         \
    X(PyObject *, Py_BuildValue, (const char *, ...))                        \
    X(int, PyArg_ParseTuple, (PyObject *, const char *, ...))                \
    X(PyObject *, PyCFunction_NewEx, (PyMethodDef *, PyObject *, PyObject *)) \
    X(PyObject *, Py_CompileString, (const char *, const char *, int))       \
    X(PyObject *, PyEval_EvalCode, (PyObject *, PyObject *, PyObject *))     \
    X(PyObject *, PyImport_ImportModule, (const char *))                     \
    X(PyObject *, PyDict_GetItemString, (PyObject *, const char *))          \
    X(PyObject *, PyObject_CallFunction, (PyObject *, const char *, ...))    \
    X(PyObject *, PyObject_Str, (PyObject *))                                \
    X(PyObject *, PyObject_Repr, (PyObject *))                               \
    X(PyObject *, PyIter_Next, (PyObject *))                                 \
    X(long long, PyLong_AsLongLong, (PyObject *))                            \
    X(const char *, PyUnicode_AsUTF8AndSize, (PyObject *, ptrdiff_t *))      \
    X(int, PyErr_ExceptionMatches, (PyObject *))                             \
    X(void, PyErr_Fetch, (PyObject **, PyObject **, PyObject **))            \
    X(void, PyErr_Restore, (PyObject *, PyObject *, PyObject *))             \
    X(void, PyErr_NormalizeException, (PyObject **, PyObject **, PyObject **)) \
    X(void, PyErr_SetInterrupt, (void))

#define DECLARE(result, name, parameters) static result(*name) parameters;
STABLE_ABI(DECLARE)

/* runtime.py writes them to a file beside this library, each ending in a zero byte. */
static struct {
    const char *executable, *libpython, *home, *prelude;
} settings = {"Python"};
static void *libpython;

static void give_up(const char *cause);

#ifdef _WIN32
static FILE *open_settings(void) {
    static wchar_t path[32768 + 16];
    GetModuleFileNameW(pinned_module(), path, 32768);
    return _wfopen(wcscat(path, L".settings"), L"rb");
}

/* A program that is itself Python has its own. */
static void *find_libpython(void) {
    const char *name = strrchr(settings.libpython, '\\');
    void *loaded = name ? GetModuleHandleW(widened(name + 1)) : NULL;
    return loaded ? loaded : open_library(settings.libpython);
}
#else
static FILE *open_settings(void) {
    char path[4096 + 16];
    snprintf(path, sizeof path, "%s.settings", pinned_module());
    return fopen(path, "rb");
}

/* Extension modules look for Python's symbols in the global scope. */
static void *find_libpython(void) {
    void *process = dlopen(NULL, RTLD_NOW);
    if (dlsym(process, "Py_IsInitialized"))
        return process;
    return dlopen(settings.libpython, RTLD_NOW | RTLD_GLOBAL);
}

/* Bytes beyond ASCII become the escapes that Python turns back into them. It is never freed. */
static wchar_t *widened(const char *text) {
    wchar_t *wide = calloc(strlen(text) + 1, sizeof(wchar_t));
    for (size_t i = 0; wide && text[i]; i++)
        wide[i] = (unsigned char)text[i] + (text[i] & 0x80 ? 0xDC00 : 0);
    return wide;
}
#endif

static void read_settings(void) {
    static char text[1 << 17];
    FILE *file = open_settings();
    if (!file)
        give_up("the library's settings cannot be read");
    size_t size = fread(text, 1, sizeof text - 4, file);
    fclose(file);
    if (!size || text[size - 1])
        give_up("the library's settings are damaged");
    settings.executable = text;
    settings.libpython = strchr(settings.executable, 0) + 1;
    settings.home = strchr(settings.libpython, 0) + 1;
    settings.prelude = strchr(settings.home, 0) + 1;
}

static void *required(const char *name) {
    void *symbol = find_symbol(libpython, name);
    if (!symbol)
        give_up("this process holds a Python that naglike cannot use");
    return symbol;
}

static void load_python(void) {
    read_settings();
    if (!(libpython = find_libpython()))
        give_up(loading_error());
#define FIND(result, name, parameters) name = (result(*) parameters)required(#name);
    STABLE_ABI(FIND)
}

#define CALL(result, name, ...) ((result(*)(__VA_ARGS__))required(#name))

/* From 3.14. This configuration is isolated from the start. */
static void initialise_by_name(void) {
    const char *error = "it exited";
    void *config = CALL(void *, PyInitConfig_Create, void)();
    if (!config)
        give_up("out of memory");
    if (CALL(int, PyInitConfig_SetInt, void *, const char *, int64_t)(config, "utf8_mode", 1) ||
        CALL(int, PyInitConfig_SetStr, void *, const char *, const char *)(
            config, "executable", settings.executable) ||
        CALL(int, Py_InitializeFromInitConfig, void *)(config)) {
        CALL(int, PyInitConfig_GetError, void *, const char **)(config, &error);
        give_up(error);
    }
    CALL(void, PyInitConfig_Free, void *)(config);
}

/* Up to 3.13. It cannot be told its executable, so the prelude does that and then runs `site`. */
static void initialise_by_flags(void) {
    char locale[1024];
    snprintf(locale, sizeof locale, "%s", setlocale(LC_CTYPE, NULL));
    *(int *)required("Py_IsolatedFlag") = *(int *)required("Py_IgnoreEnvironmentFlag") = 1;
    *(int *)required("Py_NoUserSiteDirectory") = *(int *)required("Py_NoSiteFlag") = 1;
    *(int *)required("Py_UTF8Mode") = 1;
    CALL(void, Py_SetPythonHome, wchar_t *)(widened(settings.home));
    CALL(void, Py_InitializeEx, int)(0);
    setlocale(LC_CTYPE, locale);
}

/* The first import of _signal takes over SIGINT, whatever the configuration. So import it now, for
   the caller to put the program's handler back. */
static void initialise_python(void) {
    if (find_symbol(libpython, "Py_InitializeFromInitConfig"))
        initialise_by_name();
    else
        initialise_by_flags();
    Py_DecRef(PyImport_ImportModule("_signal"));
    PyEval_SaveThread();
}

#ifdef _WIN32
/* Returns the mode that it had. A program with no console has no such stream. */
static int set_mode(FILE *stream, int mode) {
    if (stream != stdin)
        fflush(stream);
    return _fileno(stream) < 0 ? -1 : _setmode(_fileno(stream), mode);
}

/* Python makes the standard streams binary as it starts, and importing the packages does so again. */
static void keeping_stream_modes(void (*action)(void)) {
    FILE *streams[] = {stdin, stdout, stderr};
    int modes[3];
    for (int k = 0; k < 3; k++)
        modes[k] = set_mode(streams[k], _O_BINARY);
    action();
    for (int k = 0; k < 3; k++)
        if (modes[k] != -1)
            set_mode(streams[k], modes[k]);
}

static void launch_python(void) {
    void (*handler)(int) = signal(SIGINT, SIG_IGN);
    initialise_python();
    signal(SIGINT, handler);
}
#else
static void keeping_stream_modes(void (*action)(void)) { action(); }

static void launch_python(void) {
    sigset_t interrupt, mask;
    struct sigaction handler;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    pthread_sigmask(SIG_BLOCK, &interrupt, &mask);
    sigaction(SIGINT, NULL, &handler);
    initialise_python();
    sigaction(SIGINT, &handler, NULL);
    pthread_sigmask(SIG_SETMASK, &mask, NULL);
}
#endif

/* Clears the exception that is set. */
static const char *describe_exception(PyObject *(*describe)(PyObject *)) {
    PyObject *type, *error, *traceback;
    PyErr_Fetch(&type, &error, &traceback);
    PyErr_NormalizeException(&type, &error, &traceback);
    PyObject *text = error ? describe(error) : NULL;
    const char *cause = text ? PyUnicode_AsUTF8AndSize(text, NULL) : NULL;
    return cause ? cause : "the cause is unknown";
}
