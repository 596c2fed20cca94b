"""Writes the C# declarations of the exports, and of their callbacks, from the catalogue."""

import textwrap

from ..catalogue import Argument, Kind, Signature
from .exports import EXPORTS, forms_of, has_string, symbol

TYPES = {
    Kind.INTEGER: "int",
    Kind.REAL: "double",
    Kind.LOGICAL: "int",
    Kind.STRING: "byte",
    Kind.STRINGS: "byte",
}


def declarations() -> str:
    """The rest of the class Native, which NagLibrary.cs begins."""
    delegates = [delegate(form) for form in forms_of(EXPORTS)]
    members = "\n\n".join([*delegates, *map(method, EXPORTS)])
    inside = textwrap.indent(members, " " * 8)
    opening = "namespace NagLibrary.Naglike\n{\n    static partial class Native\n    {"
    return f"\n{opening}\n{inside}\n    }}\n}}\n"


def type_name(form: str) -> str:
    """C# warns of a type whose name is all in lower case."""
    return form.capitalize()


def type_of(argument: Argument, is_callbacks: bool) -> str:
    """A callback's arrays are addresses, since nothing tells the marshaller their lengths."""
    if argument.form:
        return type_name(argument.form.name)
    if argument.is_scalar:
        return f"ref {TYPES[argument.kind]}"
    return "IntPtr" if is_callbacks or argument.kind is Kind.USER else f"{TYPES[argument.kind]}[]"


def delegate(form: Signature) -> str:
    parameters = [f"{type_of(a, True)} @{a.name}" for a in form.arguments]
    return declaration(f"internal delegate void {type_name(form.name)}", parameters)


def method(signature: Signature) -> str:
    parameters = [f"{type_of(a, False)} @{a.name}" for a in signature.arguments]
    parameters += ["long length"] * has_string(signature.arguments)
    opening = f"[DllImport(Library)] internal static extern void {symbol(signature)}"
    return declaration(opening, parameters)


def declaration(opening: str, parameters: list[str]) -> str:
    return textwrap.fill(f"{opening}({', '.join(parameters)});", 92, subsequent_indent="    ")
