"""Writes the routines' C definitions: the runtime's, and the stub's, which call those.

setup.py imports this before naglike is built, so it imports nothing but the catalogue.
"""

import hashlib
from collections.abc import Iterator, Sequence

from ..catalogue import FORTRAN, Argument, Form, Kind, Row, Signature
from ..catalogue.e04wd import SAVED

PROTOCOL = 3
"""Raise it with any change in how runtime.c and Python call each other."""

PRINTER = Form(
    "printer", "integer in: unit, length", "string in: text(length)", fortran="unit text length"
)
INTERNAL = Row(
    "naglike", SAVED,
    "integer in: n", "integer out: answer", "string in: string", "user out: place",
    callbacks={"printer": PRINTER},
    fortran={
        "naglike_serve_csharp": "printer",
        "naglike_uses_h": "n iw rw answer",
        "naglike_find_blas": "string place",
    },
)  # fmt: skip
"""For the C# class and for blas.py. Exported, but in neither the header nor the module."""

EXPORTS = (*FORTRAN.values(), *INTERNAL.fortran)


def forms_of(signatures: Sequence[Signature]) -> list[Signature]:
    """The first of each name among their callbacks."""
    forms: dict[str, Signature] = {}
    for form in (a.form for signature in signatures for a in signature.arguments if a.form):
        forms.setdefault(form.name, form.fortran)
    return list(forms.values())


def interface_digest() -> str:
    """A runtime can serve any release of naglike that has the digest it was built with."""
    return hashlib.sha256("\n".join([str(PROTOCOL), *definitions()]).encode()).hexdigest()


def symbol(signature: Signature) -> str:
    """The runtime's name for it. The stub passes a callback with a fixed name as one more."""
    return f"naglike_{signature.name}_" if signature.fixed else f"{signature.name}_"


def parameters(arguments: Sequence[Argument]) -> str:
    """Only addresses are passed on, so the width of an integer does not matter here."""
    pointers = ", ".join(f"void *a{i}" for i in range(len(arguments)))
    # A length passed as a long has the same value as an int; the converse does not hold.
    return pointers + ", int length" * has_string(arguments)


def has_string(arguments: Sequence[Argument]) -> bool:
    return any(argument.kind is Kind.STRING for argument in arguments)


def addresses(arguments: Sequence[Argument]) -> list[str]:
    return [f"a{i}" for i in range(len(arguments))]


def runtime_exports() -> str:
    return "\n".join([f'#define INTERFACE_DIGEST "{interface_digest()}"', *definitions(), ""])


def definitions() -> Iterator[str]:
    yield from invoker()
    for number, signature in enumerate(EXPORTS):
        length = "length" if has_string(signature.arguments) else "0"
        yield f"EXPORT void {symbol(signature)}({parameters(signature.arguments)}) {{"
        yield f"    void *arguments[] = {{{', '.join(addresses(signature.arguments))}}};"
        yield f"    int status = enter({number}, arguments, {length});"
        yield f"    if (status)\n        abandon(status, {', '.join(statuses(signature))});\n}}"


def statuses(signature: Signature) -> Iterator[str]:
    for name in ("irevcm", "ifail", "inform"):
        yield f"a{signature.names.index(name)}" if name in signature.names else "NULL"


def invoker() -> Iterator[str]:
    yield "static void invoke(void (*subroutine)(void), void **a, int count) {"
    yield "    switch (count) {"
    for count in sorted({len(form.arguments) for form in forms_of(EXPORTS)}):
        types, values = ", ".join(["void *"] * count), ", ".join(f"a[{i}]" for i in range(count))
        yield f"    case {count}: ((void (*)({types}))subroutine)({values}); break;"
    yield "    }\n}"


def fixed_names() -> list[str]:
    return sorted({f"{argument.name}_" for signature in EXPORTS for argument in signature.fixed})


def stub_exports() -> Iterator[str]:
    for name in fixed_names():
        yield f"DECLARE_OWN({name});"
    for name in sorted({a.form.built_in for s in EXPORTS for a in s.arguments if a.form} - {""}):
        yield f"DECLARE_BUILT_IN({name}_, ({parameters(FORTRAN[name].arguments)}));"
    for signature in EXPORTS:
        yield from passed_on(signature, symbol(signature), signature.arguments)
        if signature.fixed:
            yield from passed_on(signature, f"{signature.name}_", signature.passed)


def passed_on(signature: Signature, name: str, taken: Sequence[Argument]) -> Iterator[str]:
    """Defines `name`, which calls the runtime's routine with whatever `taken` lacks."""
    own = [f"PROGRAMS_OWN({argument.name}_)" for argument in signature.arguments[len(taken) :]]
    values = addresses(taken) + own + ["length"] * has_string(taken)
    yield f"EXPORT void {name}({parameters(taken)}) {{"
    yield f"    static void (*volatile target)({parameters(signature.arguments)});"
    yield f'    if (!target)\n        *(void *volatile *)&target = routine("{symbol(signature)}");'
    for address, argument in zip(values, taken, strict=False):
        if argument.form and argument.form.built_in:
            yield f"    if ({address} == BUILT_IN({argument.form.built_in}_))"
            yield f"        {address} = NULL;"
    yield f"    target({', '.join(values)});\n}}"
