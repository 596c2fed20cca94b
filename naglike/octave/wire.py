"""A list of values as float64 words, which is the one type that Octave converts quickly.

    count, the kind of each value, the rows of each, the columns of each, then their elements

Elements go down the columns. Text goes as its UTF-8 bytes. Integers are exact up to 2**53, and all
that the routines keep fit 32 bits.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..sqp.protocol import Reals

REAL, INTEGER, LOGICAL, TEXT, STRINGS, FOREIGN = range(6)
KIND_OF_DTYPE = {"f": REAL, "i": INTEGER, "u": INTEGER, "b": LOGICAL}
LARGEST_INTEGER = 2.0**62


@dataclass(frozen=True, repr=False)
class Foreign:
    """A value that stays in Octave, such as a handle or a struct, known by its place in a request.

    It arrives as the name of its class, and goes back as its position, counted from 1.
    """

    position: int

    def __repr__(self) -> str:
        return type(self).__name__


def encode(values: Sequence[Any]) -> Reals:
    kinds, matrices = zip(*map(as_matrix, values), strict=True)
    rows, columns = zip(*(matrix.shape for matrix in matrices), strict=True)
    header = [len(values), *kinds, *rows, *columns]
    return np.concatenate([header, *(matrix.ravel("F") for matrix in matrices)], dtype=np.float64)


def as_matrix(value: Any) -> tuple[int, np.ndarray]:
    """A vector that has no shape of its own becomes a column, as in the Toolbox."""
    if isinstance(value, str):
        return TEXT, characters([value])
    if isinstance(value, list):
        return STRINGS, characters(value)
    if isinstance(value, Foreign):
        return FOREIGN, np.array([[value.position]])
    array = np.asarray(value)
    return KIND_OF_DTYPE[array.dtype.kind], array if array.ndim == 2 else array.reshape(-1, 1)


def characters(lines: Sequence[str]) -> np.ndarray:
    rows = [line.encode(errors="surrogateescape") for line in lines]
    width = max(map(len, rows), default=0)
    padded = b"".join(row.ljust(width) for row in rows)
    return np.frombuffer(padded, np.uint8).reshape(len(rows), width)


def decode(words: Reals) -> list[Any]:
    count = int(words[0])
    start = 1 + 3 * count
    header = words[1:start].astype(int).reshape(3, count).T.tolist()
    values = []
    for position, (kind, rows, columns) in enumerate(header, start=1):
        matrix = words[start : start + rows * columns].reshape((rows, columns), order="F")
        values.append(from_matrix(kind, matrix, position))
        start += matrix.size
    return values


def from_matrix(kind: int, matrix: Reals, position: int) -> Any:
    if kind in (REAL, INTEGER, LOGICAL):
        return numbers(kind, matrix)
    lines = [row.tobytes().decode(errors="surrogateescape") for row in matrix.astype(np.uint8)]
    if kind == FOREIGN:
        # The routines' complaints name an argument's type, which should be the one Octave gave it.
        return type(lines[0], (Foreign,), {})(position)
    if kind == TEXT and len(lines) <= 1:
        return "".join(lines)
    return [line.rstrip() for line in lines]


def numbers(kind: int, matrix: np.ndarray) -> Any:
    if kind == INTEGER:
        matrix = np.minimum(matrix, LARGEST_INTEGER).astype(np.int64)
    elif kind == LOGICAL:
        matrix = matrix.astype(bool)
    return matrix.item() if matrix.size == 1 else matrix
