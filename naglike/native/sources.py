"""Writes the C header and the Fortran module from the catalogue."""

import inspect
import textwrap
from collections.abc import Iterator

from .. import fortran
from ..catalogue import CONSTANTS, FORTRAN, ROWS, Argument, Intent, Kind, Signature
from ..catalogue.arguments import STRING_LENGTH
from ..catalogue.rows import listed
from . import blas, exports

C_TYPES = {
    Kind.INTEGER: "naglike_int",
    Kind.REAL: "double",
    Kind.LOGICAL: "naglike_int",
    Kind.STRING: "char",
    Kind.STRINGS: "char",
    Kind.USER: "void",
}
FORTRAN_TYPES = {
    Kind.INTEGER: "integer",
    Kind.REAL: "real(nag_wp)",
    Kind.LOGICAL: "logical",
    Kind.STRING: "character(*)",
    Kind.STRINGS: f"character({STRING_LENGTH})",
    Kind.USER: "type(*)",
}


def interface_digest() -> str:
    """A library from an earlier release asks for this, and so learns that it must be rebuilt."""
    return exports.interface_digest()


def c_integer(ilp64: bool) -> str:
    """The type of Fortran's default INTEGER and LOGICAL."""
    return f"typedef {'int64_t' if ilp64 else 'int'} naglike_int;"


def c_parameters(signature: Signature, with_const: bool) -> list[str]:
    def parameter(argument: Argument) -> str:
        if argument.form:
            return f"naglike_{argument.form.name} *{argument.name}"
        const = "const " if with_const and argument.intent is Intent.IN else ""
        return f"{const}{C_TYPES[argument.kind]} *{argument.name}"

    return list(map(parameter, signature.passed))


def c_declaration(opening: str, parameters: list[str]) -> str:
    # A placeholder for the blanks, so that no line ends inside a parameter.
    text = f"{opening}({', '.join(p.replace(' ', '~') for p in parameters)})"
    return textwrap.fill(text, 99, subsequent_indent="    ").replace("~", " ")


def c_typedef(form: Signature) -> str:
    return c_declaration(f"typedef void naglike_{form.name}", c_parameters(form, False)) + ";"


def c_header(ilp64: bool) -> str:
    form_names = {f.fortran.arguments: f.name for row in ROWS for f in row.callbacks.values()}

    def prototype(signature: Signature) -> str:
        if form := form_names.get(signature.arguments):  # It is there to be passed as a callback.
            return f"naglike_{form} {signature.name}_;"
        lengths = [f"size_t {a.name}_length" for a in signature.of_kind(Kind.STRING, Kind.STRINGS)]
        parameters = c_parameters(signature, True) + lengths
        return c_declaration(f"void {signature.name}_", parameters) + ";"

    return "\n".join([
        "/* naglike's routines, by Fortran's convention: every argument is a pointer, matrices are",
        "   stored by columns, and each string's length follows the other arguments. */",
        "#ifndef NAGLIKE_H", "#define NAGLIKE_H", "", "#include <stddef.h>", "#include <stdint.h>",
        "", c_integer(ilp64), "",
        "#ifdef __cplusplus", 'extern "C" {', "#endif", "",
        *map(c_typedef, exports.forms_of(list(FORTRAN.values()))), "",
        *map(prototype, FORTRAN.values()),
        *(f"{C_TYPES[kind]} {name}_(void);" for name, kind in CONSTANTS.items()), "",
        "#ifdef __cplusplus", "}", "#endif", "#endif", "",
    ])  # fmt: skip


def c_constant(name: str, ilp64: bool) -> str:
    value = 2**63 - 1 if ilp64 and name == "x02bbf" else getattr(fortran, name)()
    definition = f"{C_TYPES[CONSTANTS[name]]} {name}_(void) {{ return {value!r}; }}"
    return f"#include <stdint.h>\n{c_integer(ilp64)}\n{definition}\n"


def fortran_declarations(argument: Argument) -> Iterator[str]:
    name, kind, intent, dimensions, _ = argument
    if kind is Kind.SUBROUTINE:
        yield f"external :: {name}"
        return
    if kind is Kind.USER:
        yield f"!GCC$ attributes no_arg_check :: {name}"
    attribute = ", intent(in)" if intent is Intent.IN else ""
    shape = "(*)" if dimensions or kind is Kind.USER else ""
    yield f"{FORTRAN_TYPES[kind]}{attribute} :: {name}{shape}"


def fortran_module() -> str:
    lines = ["module nag_library", "implicit none", "integer, parameter :: nag_wp = kind(0d0)"]
    lines.append("interface")
    for signature in FORTRAN.values():
        opening = f"subroutine {signature.name}({listed(signature.passed)})"
        lines += [" &\n".join(textwrap.wrap(opening, 100)), "import :: nag_wp"]
        for argument in signature.passed:
            lines += fortran_declarations(argument)
        lines.append("end subroutine")
    for name, kind in CONSTANTS.items():
        unused = list(inspect.signature(getattr(fortran, name)).parameters)
        lines += [f"pure function {name}({', '.join(unused)})", "import :: nag_wp"]
        lines += [f"real(nag_wp), intent(in), optional :: {argument}" for argument in unused]
        lines += [f"{FORTRAN_TYPES[kind]} :: {name}", "end function"]
    lines.append("end interface")
    for name, result, _ in blas.routines():  # With no interface, any part of an array will do.
        lines.append(f"{FORTRAN_TYPES[result] + ', ' if result else ''}external :: {name}")
    return "\n".join([*lines, "end module", ""])
