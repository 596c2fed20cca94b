"""Writes the routines' C definitions: the runtime's, and the stub's, which call those.

setup.py imports this before naglike is built, so it imports nothing from outside its folder.
"""

import hashlib
from collections.abc import Iterator

from .signatures import CALLBACKS, EXPORTS, Kind, Signature

PROTOCOL = 3
"""Raise it with any change in how runtime.c and Python call each other."""


def interface_digest() -> str:
    """A runtime can serve any release of naglike that has the digest it was built with."""
    return hashlib.sha256(repr((PROTOCOL, EXPORTS, CALLBACKS)).encode()).hexdigest()


def parameters(signature: Signature) -> str:
    """Only addresses are passed on, so the width of an integer does not matter here."""
    pointers = ", ".join(f"void *a{i}" for i in range(len(signature.arguments)))
    # A length passed as a long has the same value as an int; the converse does not hold.
    return pointers + (", int length" if signature.of_kind(Kind.STRING) else "")


def addresses(signature: Signature) -> str:
    return ", ".join(f"a{i}" for i in range(len(signature.arguments)))


def runtime_exports() -> str:
    lines = [f'#define INTERFACE_DIGEST "{interface_digest()}"', *invoker()]
    for number, signature in enumerate(EXPORTS):
        length = "length" if signature.of_kind(Kind.STRING) else "0"
        lines += [
            f"EXPORT void {signature.name}_({parameters(signature)}) {{",
            f"    void *arguments[] = {{{addresses(signature)}}};",
            f"    int status = enter({number}, arguments, {length});",
            f"    if (status)\n        abandon(status, {', '.join(statuses(signature))});\n}}",
        ]
    return "\n".join([*lines, ""])


def statuses(signature: Signature) -> Iterator[str]:
    for name in ("irevcm", "ifail", "inform"):
        yield f"a{signature.names.index(name)}" if name in signature.names else "NULL"


def invoker() -> Iterator[str]:
    yield "static void invoke(void (*subroutine)(void), void **a, int count) {"
    yield "    switch (count) {"
    for count in sorted({len(form.arguments) for form in CALLBACKS.values()}):
        types, values = ", ".join(["void *"] * count), ", ".join(f"a[{i}]" for i in range(count))
        yield f"    case {count}: ((void (*)({types}))subroutine)({values}); break;"
    yield "    }\n}"


def stub_exports() -> Iterator[str]:
    for signature in EXPORTS:
        name, declared = f"{signature.name}_", parameters(signature)
        length = ", length" if signature.of_kind(Kind.STRING) else ""
        yield f"EXPORT void {name}({declared}) {{"
        yield f"    static void (*volatile target)({declared});"
        yield f'    if (!target)\n        *(void *volatile *)&target = routine("{name}");'
        yield f"    target({addresses(signature)}{length});\n}}"
