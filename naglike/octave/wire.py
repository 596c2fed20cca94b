"""Values as float64 words, which is the one type that Octave converts quickly.

A request is its number of words and then one of these. The second is for the usual outputs of a
callback, and takes fewer statements.

    depth, the header's length, the header, the values' elements
    depth, 0, the shapes of the values and of the derivatives, the flag, their elements

The header is the count of values, the kind of each, the rows of each, the columns of each, and a
title. Elements go down the columns, and text goes as its code units. A complex matrix goes as
[real, imaginary]. Integers are exact up to 2**53, and all that the routines keep fit 32 bits.
An answer is

    where its notices begin (or 0), the number of a recipe, the values' elements, the notices

Each statement costs Octave microseconds, so it does not read a header. A recipe is the one
expression that makes all the values, such as `{int64(w(3)),w(4:7),h{2}}`, where w is the words and
h the values that stayed in Octave. It is sent once, and never holds a user's text.
"""

import struct
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from ..sqp.protocol import Reals

FOREIGN, REAL, INTEGER, LOGICAL, TEXT, STRINGS, COMPLEX, CONSTANT = range(8)
KIND_OF_DTYPE = {"f": REAL, "c": REAL, "i": INTEGER, "u": INTEGER, "b": LOGICAL}
CONVERSIONS = {
    REAL: "{}",
    INTEGER: "int64({})",
    LOGICAL: "{}~=0",
    TEXT: "char({})",
    STRINGS: "cellstr(char({}))",
}
LARGEST_INTEGER = 2.0**62
FIRST_ELEMENT = 3
WORD, OPENING, OUTPUTS = struct.Struct("d"), struct.Struct("2d"), struct.Struct("7d")

Form: TypeAlias = tuple[int, int, int]
"""A value's kind, rows and columns. For rows a FOREIGN has its position, and a CONSTANT itself."""


class Alphabet(NamedTuple):
    """What a char is."""

    encoding: str
    errors: str
    unit: str

    def encode(self, text: str) -> np.ndarray:
        return np.frombuffer(text.encode(self.encoding, self.errors), self.unit)

    def decode(self, codes: np.ndarray) -> str:
        return codes.astype(self.unit).tobytes().decode(self.encoding, self.errors)


ALPHABETS = {
    "octave": Alphabet("utf-8", "surrogateescape", "u1"),
    "matlab": Alphabet("utf-16-le", "surrogatepass", "<u2"),
}


@dataclass(frozen=True, repr=False)
class Foreign:
    """A value that stays in Octave, such as a handle or a struct, known by its place in a request.

    It arrives as the name of its class, and goes back as its position, counted from 1.
    """

    position: int

    def __repr__(self) -> str:
        return type(self).__name__


class Request(NamedTuple):
    depth: int
    title: str
    values: list[Any]


def decode(data: bytes, alphabet: Alphabet) -> Request:
    words = np.frombuffer(bytearray(data))
    depth, length = map(int, OPENING.unpack_from(data))
    if not length:
        return Request(depth, "", decode_outputs(data, words))
    title, parts = read_header(data[OPENING.size : WORD.size * (2 + length)], alphabet)
    values = [
        numbers(kind, words[span], shape)
        if kind in (REAL, INTEGER, LOGICAL, COMPLEX)
        else text(kind, words[span].reshape(shape, order="F"), position, alphabet)
        for position, kind, span, shape in parts
    ]
    return Request(depth, title, values)


def decode_outputs(data: bytes, words: Reals) -> list[Any]:
    _, _, rows, columns, more_rows, more_columns, flag = OUTPUTS.unpack_from(data)
    middle = 7 + int(rows * columns)
    return [
        flag,
        numbers(REAL, words[7:middle], (int(rows), int(columns))),
        numbers(REAL, words[middle:], (int(more_rows), int(more_columns))),
    ]


@lru_cache(maxsize=256)
def read_header(
    header: bytes, alphabet: Alphabet
) -> tuple[str, list[tuple[int, int, slice, tuple[int, int]]]]:
    """The title, and each value's position, kind, place among the words and shape."""
    words = np.frombuffer(header).astype(int)
    count, start, parts = words[0], 2 + words.size, []
    forms = words[1 : 1 + 3 * count].reshape(3, count).T.tolist()
    for position, (kind, rows, columns) in enumerate(forms, start=1):
        parts.append((position, kind, slice(start, start + rows * columns), (rows, columns)))
        start += rows * columns
    return alphabet.decode(words[1 + 3 * count :]), parts


def numbers(kind: int, elements: np.ndarray, shape: tuple[int, int]) -> Any:
    if kind == INTEGER:
        elements = np.minimum(elements, LARGEST_INTEGER).astype(np.int64)
    elif kind == LOGICAL:
        elements = elements.astype(bool)
    elif kind == COMPLEX:
        elements = elements.reshape(2, -1).T.copy().view(complex)
        shape = shape[0], shape[1] // 2
    return elements.item() if elements.size == 1 else elements.reshape(shape, order="F")


def text(kind: int, matrix: Reals, position: int, alphabet: Alphabet) -> Any:
    lines = list(map(alphabet.decode, matrix))
    if kind == FOREIGN:
        return foreign_class(lines[0])(position)
    if kind == TEXT and len(lines) <= 1:
        return "".join(lines)
    return [line.rstrip() for line in lines]


@lru_cache(maxsize=256)
def foreign_class(name: str) -> type[Foreign]:
    """The routines' complaints name an argument's type, which should be the one Octave gave it."""
    return type(name, (Foreign,), {})


def encode(
    values: Sequence[Any], alphabet: Alphabet, are_inputs: bool = False, as_rows: bool = False
) -> tuple[tuple[Form, ...], bytes]:
    """Each value's form, and their elements. A 1-D array is a column, or if real may be a row.

    A callback's integer inputs seldom change, so they are made part of the form.
    """
    forms: list[Form] = []
    elements = []
    for value in values:
        if type(value) is int and are_inputs:
            forms.append((CONSTANT, value, 0))
        elif type(value) is int or type(value) is float:
            forms.append((INTEGER if type(value) is int else REAL, 1, 1))
            elements.append(WORD.pack(value))
        elif isinstance(value, Foreign):
            forms.append((FOREIGN, value.position, 0))
        else:
            kind, array = as_array(value, alphabet)
            if array.ndim == 2:
                forms.append((kind, array.shape[0], array.shape[1]))
            elif as_rows and kind == REAL:
                forms.append((kind, 1, array.size))
            else:
                forms.append((kind, array.size, 1))
            elements.append(array.astype(float, copy=False).tobytes("F"))
    return tuple(forms), b"".join(elements)


def as_array(value: Any, alphabet: Alphabet) -> tuple[int, np.ndarray]:
    if type(value) is np.ndarray:
        return KIND_OF_DTYPE[value.dtype.kind], value.real
    if isinstance(value, str):
        return TEXT, alphabet.encode(value)[np.newaxis]
    if isinstance(value, list):
        rows = list(map(alphabet.encode, value))
        padded = np.full((len(rows), max(map(len, rows), default=0)), ord(" "))
        for target, row in zip(padded, rows, strict=True):
            target[: row.size] = row
        return STRINGS, padded
    return as_array(np.asarray(value), alphabet)


def recipe(forms: Sequence[Form], lead: str) -> str:
    """Code that makes the function of w and h. With a `lead`, that gives {lead, {values}}."""
    start, expressions = FIRST_ELEMENT, []
    constants: dict[str, str] = {}
    for kind, rows, columns in forms:
        if kind == FOREIGN:
            expressions.append(f"h{{{rows}}}")
        elif kind == CONSTANT:
            expressions.append(name := f"k{len(constants)}")
            constants[name] = f"int64({rows})"
        else:
            expressions.append(CONVERSIONS[kind].format(matrix_at(start, rows, columns)))
            start += rows * columns
    cell = "{" + ",".join(expressions) + "}"
    function = f"@(w,h){{{lead},{cell}}}" if lead else f"@(w,h){cell}"
    closure = f"@({','.join(constants)}){function}"
    return f"@()feval({','.join([closure, *constants.values()])})"


def matrix_at(start: int, rows: int, columns: int) -> str:
    size = rows * columns
    words = f"w({start})" if size == 1 else f"w({start}:{start + size - 1})"
    if columns == 1:
        return words
    return f"{words}'" if rows == 1 else f"reshape({words},{rows},{columns})"
