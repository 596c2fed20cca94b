"""The double-precision BLAS and LAPACK that programs take from NAG's library.

Each is passed on to the library that SciPy comes with, whose routines SciPy lists with their
addresses and C types. Python is needed only to look an address up.
"""

import re
from collections.abc import Iterator
from ctypes import PYFUNCTYPE, c_char_p, c_void_p, py_object, pythonapi
from typing import Any, NamedTuple

from scipy.linalg import cython_blas, cython_lapack

from ..catalogue import Kind

CAPSULES: dict[str, Any] = vars(cython_blas)["__pyx_capi__"] | vars(cython_lapack)["__pyx_capi__"]
USUAL = re.compile(r"idamax|d(?!la|isnan)\w+|dla(mch|cpy|set|swp|rnv|n(ge|gb|sy|sb|sp|tr))")
"""Most of LAPACK's auxiliary routines are left out, since each name is one that a program loses."""

type_of = PYFUNCTYPE(c_char_p, py_object)(("PyCapsule_GetName", pythonapi))
address_in = PYFUNCTYPE(c_void_p, py_object, c_char_p)(("PyCapsule_GetPointer", pythonapi))

FINDER = """\
#include <stdlib.h>
#include <string.h>

/* A program's own routine wins over one of these. They are hidden, or else a SciPy that uses the
   system's BLAS would call them back. */
#ifdef _WIN32
#define OFFER
#else
#define OFFER __attribute__((weak, visibility("hidden")))
#endif

void naglike_find_blas_(const void *name, void *address, int length);

static void *find(const char *name) {
    void *address = NULL;
    naglike_find_blas_(name, &address, (int)strlen(name));
    if (!address) /* It has said why. */
        exit(EXIT_FAILURE);
    return address;
}
"""


class Routine(NamedTuple):
    name: str
    result: Kind | None
    argument_count: int


def routines() -> Iterator[Routine]:
    for name in sorted(filter(USUAL.fullmatch, CAPSULES)):
        result, _, parameters = type_of(CAPSULES[name]).decode().partition(" (")
        kind = {"void": None, "int": Kind.INTEGER}.get(result, Kind.REAL)
        yield Routine(name, kind, parameters.count(",") + 1)


def find_address(name: str, place: int) -> None:
    if name not in CAPSULES:
        raise LookupError(f"this SciPy has no {name}. Link the program to a LAPACK that has")
    c_void_p.from_address(place).value = address_in(CAPSULES[name], type_of(CAPSULES[name]))


def c_source() -> str:
    def definition(routine: Routine) -> str:
        result = {None: "void", Kind.INTEGER: "int", Kind.REAL: "double"}[routine.result]
        names = [f"a{i}" for i in range(routine.argument_count)]
        parameters = ", ".join(f"void *{name}" for name in names)
        return (
            f"OFFER {result} {routine.name}_({parameters}) {{\n"
            f"    static {result} (*volatile target)({parameters});\n"
            f'    if (!target)\n        target = find("{routine.name}");\n'
            f"    {'return ' * bool(routine.result)}target({', '.join(names)});\n}}\n"
        )

    return FINDER + "".join(map(definition, routines()))
