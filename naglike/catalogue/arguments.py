"""Arguments, their lists, and the text that declares them.

A declaration is a line such as `real inout: x(n), r(ldr, n)`. A list only names its arguments.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from functools import cache
from types import CodeType
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from .rows import Form

STRING_LENGTH = 80
DECLARED = re.compile(r" *(\w+)(?:\(((?:[^()]|\([^()]*\))+)\))? *(?:,|$)")
OUTER_COMMA = re.compile(r", *(?![^()]*\))")
VARIABLE = re.compile(r"\b(?!max\b)[a-z]\w*")


class Kind(Enum):
    INTEGER = "integer"
    REAL = "real"
    LOGICAL = "logical"
    STRING = "string"
    """Its length follows the other arguments."""
    STRINGS = "strings"
    """An array of CHARACTER(80)."""
    USER = "user"
    """Data that is handed on to the callbacks unread, and so may hold anything."""
    SUBROUTINE = "subroutine"


class Intent(Enum):
    IN = "in"
    OUT = "out"
    INOUT = "inout"


class Argument(NamedTuple):
    name: str
    kind: Kind
    intent: Intent
    dimensions: tuple[str, ...] = ()
    """Each is an expression in the list's integers, with Python's operators and `max`."""
    form: "Form | None" = None
    """That of a subroutine."""

    @property
    def is_scalar(self) -> bool:
        return self.kind in (Kind.INTEGER, Kind.REAL, Kind.LOGICAL) and not self.dimensions

    @property
    def sizes(self) -> set[str]:
        """The names that its dimensions use."""
        return set(VARIABLE.findall(" ".join(self.dimensions)))

    def shape(self, sizes: Mapping[str, object]) -> list[int]:
        return [max(0, eval(compiled(text), {"max": max}, sizes)) for text in self.dimensions]


@cache
def compiled(dimension: str) -> CodeType:
    return compile(dimension, "<dimension>", "eval")


@dataclass(frozen=True, eq=False)
class Signature:
    """A Fortran argument list. Callbacks with fixed names are not in it, but follow it here."""

    name: str
    arguments: tuple[Argument, ...]

    @property
    def names(self) -> list[str]:
        return [argument.name for argument in self.arguments]

    @property
    def outputs(self) -> list[Argument]:
        """The scalars that it changes, which `naglike.fortran` returns."""
        return [a for a in self.arguments if a.is_scalar and a.intent is not Intent.IN]

    @property
    def sizes(self) -> set[str]:
        return {name for argument in self.arguments for name in argument.sizes}

    @property
    def fixed(self) -> list[Argument]:
        """The subroutines that a program defines under their own names, and does not pass."""
        return [a for a in self.arguments if a.form and a.form.has_fixed_name]

    @property
    def passed(self) -> tuple[Argument, ...]:
        return self.arguments[: len(self.arguments) - len(self.fixed)]

    def of_kind(self, *kinds: Kind) -> list[Argument]:
        return [argument for argument in self.arguments if argument.kind in kinds]


class ToolboxList(NamedTuple):
    """Written as `a bl bu [n user] -> x [w] ifail`."""

    inputs: tuple[Argument, ...]
    optional: tuple[Argument, ...]
    """The inputs that go in 'name', value pairs."""
    outputs: tuple[Argument, ...]
    extra: tuple[Argument, ...]
    """The outputs that are left out unless all are asked for."""

    @property
    def usual_outputs(self) -> list[Argument]:
        return [output for output in self.outputs if output not in self.extra]


class Declarations:
    """One row's arguments, by name. Every mistake in a row is a ValueError as it is imported."""

    def __init__(self, owner: str, text: str, forms: Mapping[str, "Form"]) -> None:
        self.owner = owner
        self.known = {n: Argument(n, Kind.SUBROUTINE, Intent.IN, (), f) for n, f in forms.items()}
        for line in filter(str.strip, text.splitlines()):
            for argument in self.read(line):
                if self.known.setdefault(argument.name, argument) is not argument:
                    raise ValueError(f"{owner} declares {argument.name} twice")

    def read(self, line: str) -> Iterator[Argument]:
        heading, _, names = line.partition(":")
        try:
            kind_word, intent_word = heading.split()
            kind, intent = Kind(kind_word), Intent(intent_word)
        except ValueError:
            raise ValueError(f"{self.owner} gives no type and intent in {line.strip()!r}") from None
        if DECLARED.sub("", names):
            raise ValueError(f"{self.owner} has a malformed declaration, {line.strip()!r}")
        for name, inside in DECLARED.findall(names):
            yield Argument(name, kind, intent, tuple(OUTER_COMMA.split(inside)) if inside else ())

    def find(self, words: str) -> tuple[Argument, ...]:
        names = re.findall(r"\w+", words)
        if missing := [name for name in names if name not in self.known]:
            raise ValueError(f"{self.owner} declares no type or intent for {missing[0]}")
        return tuple(self.known[name] for name in names)

    def signature(self, name: str, words: str) -> Signature:
        signature = Signature(name, self.find(words))
        integers = {a.name for a in signature.of_kind(Kind.INTEGER) if a.is_scalar}
        if missing := signature.sizes - integers:
            raise ValueError(f"{name} has no integer argument for the size {min(missing)}")
        return signature

    def toolbox(self, words: str) -> ToolboxList:
        given, _, outputs = words.partition("->")
        inputs, _, optional = given.partition("[")
        extra = " ".join(re.findall(r"\[.*?\]", outputs))
        return ToolboxList(*map(self.find, (inputs, optional, outputs, extra)))
