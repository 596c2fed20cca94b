"""Gives declared fields their places in flat buffers. `sqp/layout.py` holds the table."""

from typing import Any, Generic, NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from .fields import Integer, Real, View

T = TypeVar("T")


class Array(View[T], Generic[T]):
    """An array whose dimensions are named attributes of the problem's sizes."""

    is_integer = False
    whole: "Array[T] | None" = None
    """The array that this is a part of."""
    is_tail = False

    def __init__(self, *shape: str) -> None:
        self.shape = shape

    def head(self, *shape: str) -> Self:
        """A view of this array's first elements."""
        view = type(self)(*shape)
        view.whole = self
        return view

    def tail(self, *shape: str) -> Self:
        view = self.head(*shape)
        view.is_tail = True
        return view

    def extent(self, sizes: Any) -> tuple[int, int, int]:
        """Its rows, which are -1 for a vector, its columns and its length."""
        *rows, columns = (getattr(sizes, name) for name in self.shape)
        return (rows[0], columns, rows[0] * columns) if rows else (-1, columns, columns)


class RealArray(Array[NDArray[np.float64]]):
    pass


class IntegerArray(Array[NDArray[np.int64]]):
    is_integer = True


class Layout(NamedTuple):
    plan: NDArray[np.int64]
    iwork_length: int
    work_length: int


def numbered(text: str) -> dict[str, int]:
    return {name: slot for slot, names in enumerate(text.split()) for name in names.split("/")}


def slot_in(slots: dict[str, int], name: str) -> int:
    """The one that the table gives, or else the next that is free."""
    return slots.setdefault(name, max(slots.values()) + 1)


class Table:
    """Where each field lies, by its name "Owner.field". Names joined by "/" share a place."""

    def __init__(self, counters: str, scalars: str, arrays: str) -> None:
        self.counters, self.scalars = numbered(counters), numbered(scalars)
        self.flags: set[str] = set()
        """The counters that are only ever 0 or 1."""
        self.places = [names.split("/") for names in arrays.split()]
        self.arrays: dict[str, Array[Any]] = {}

    def place(self, owner: type) -> None:
        """Give a class a field for each scalar that it annotates, and enrol its arrays."""
        for name, kind in owner.__annotations__.items():
            if name not in vars(owner):
                setattr(owner, name, self.field(f"{owner.__name__}.{name}", kind))
        for name, array in vars(owner).items():
            if isinstance(array, Array):
                array.slot = len(self.arrays)
                self.arrays[f"{owner.__name__}.{name}"] = array

    def field(self, name: str, kind: type | str) -> Integer | Real:
        if kind in (float, "float"):  # Cython's annotations are strings.
            return Real(slot_in(self.scalars, name))
        if kind in (bool, "bool"):
            self.flags.add(name)
        return Integer(slot_in(self.counters, name))

    def lay_out(self, sizes: Any, last: str = "") -> Layout:
        """The lengths count the arrays up to the `last` one, or else all."""
        starts: dict[Array[Any], int] = {}
        used, lengths = {True: 0, False: 0}, None
        for names in self.places:
            sharers = [self.arrays[name] for name in names]
            starts |= dict.fromkeys(sharers, used[sharers[0].is_integer])
            used[sharers[0].is_integer] += max(array.extent(sizes)[2] for array in sharers)
            lengths = dict(used) if last in names else lengths
        plan = np.empty((len(self.arrays), 4), np.int64)
        for array in self.arrays.values():
            whole, (rows, columns, length) = array.whole or array, array.extent(sizes)
            skipped = whole.extent(sizes)[2] - length if array.is_tail else 0
            plan[array.slot] = array.is_integer, starts[whole] + skipped, rows, columns
        return Layout(plan, (lengths or used)[True], (lengths or used)[False])
