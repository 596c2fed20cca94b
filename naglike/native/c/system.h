/* What the runtime and the stub share, and what they need of Windows or of POSIX. */

#define _CRT_SECURE_NO_WARNINGS
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* What only the program's own side can do, since its C library may not be the runtime's. Stubs are
   linked into programs, so a member may never move. program.py declares it too. */
struct program {
    void (*write_stream)(int unit, const char *text, int length);
    void (*stop)(int status);
    /* These are null without gfortran. The last four are in units.f90. */
    int (*is_inside_fortran_io)(void);
    int (*open)(int unit, const char *path, int length, int mode, char *message);
    int (*close)(int unit, char *message);
    int (*read)(int unit, char *line, int length, char *message);
    int (*write)(int unit, const char *text, int length, char *message);
};

#define REBUILD "Run `naglike flags` to rebuild its library, and link again if the flags differ."

static void write_stream(int unit, const char *text, int length) {
    FILE *stream = unit ? stdout : stderr;
    fwrite(text, 1, length, stream);
    fflush(stream);
}

#ifdef _WIN32
#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#define EXPORT __declspec(dllexport)
#ifdef _MSC_VER
#define THREAD_LOCAL __declspec(thread)
#else
#define THREAD_LOCAL _Thread_local
#endif

typedef INIT_ONCE Once;
#define NOT_YET INIT_ONCE_STATIC_INIT

static BOOL CALLBACK call_action(Once *once, void *action, void **unused) {
    ((void (*)(void))action)();
    return TRUE;
}

static void do_once(Once *once, void (*action)(void)) {
    InitOnceExecuteOnce(once, call_action, (void *)action, NULL);
}

/* From UTF-8. It is never freed. */
static wchar_t *widened(const char *text) {
    int size = (int)strlen(text) + 1;
    wchar_t *wide = calloc(size, sizeof(wchar_t));
    if (wide)
        MultiByteToWideChar(CP_UTF8, 0, text, size, wide, size);
    return wide;
}

/* The libraries that it needs are sought beside it. */
static void *open_library(const char *path) {
    return LoadLibraryExW(widened(path), NULL, LOAD_WITH_ALTERED_SEARCH_PATH);
}

static void *find_symbol(void *library, const char *name) {
    return (void *)GetProcAddress(library, name);
}

static const char *loading_error(void) {
    static char text[64];
    sprintf(text, "Windows gave error %lu", GetLastError());
    return text;
}

/* The module that this is compiled into, which from now on cannot be unloaded. */
static HMODULE pinned_module(void) {
    static HMODULE module;
    DWORD flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
    GetModuleHandleExW(flags, (const wchar_t *)&module, &module);
    return module;
}

#else
#include <dlfcn.h>
#include <pthread.h>

#define EXPORT __attribute__((visibility("default")))
#define THREAD_LOCAL _Thread_local

typedef pthread_once_t Once;
#define NOT_YET PTHREAD_ONCE_INIT
#define do_once pthread_once
#define find_symbol dlsym
#define loading_error dlerror

static inline void *open_library(const char *path) { return dlopen(path, RTLD_NOW | RTLD_LOCAL); }

/* The path of the library that this is compiled into, which from now on cannot be unloaded. */
static const char *pinned_module(void) {
    Dl_info module;
    if (!dladdr((void *)write_stream, &module))
        return "";
    dlopen(module.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_NODELETE);
    return module.dli_fname;
}
#endif
