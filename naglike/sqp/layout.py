"""Places the arrays that State and its Parts declare in two flat buffers."""

import math
from functools import lru_cache
from typing import Any, Generic, NamedTuple, Self, TypeVar

import numpy as np

from ..buffers.fields import View
from .protocol import Integers, Reals
from .qp.kept import kept_length

T = TypeVar("T")


class Sizes(NamedTuple):
    n: int
    nclin: int
    ncnln: int
    terms: int = 1
    """Functions in the objective: one, or the terms of a sum of squares."""

    @property
    def linear(self) -> int:
        return self.n + self.nclin

    @property
    def total(self) -> int:
        return self.n + self.nclin + self.ncnln

    @property
    def functions(self) -> int:
        return self.terms + self.ncnln

    @property
    def kept(self) -> int:
        return kept_length(self.n, self.nclin + self.ncnln)


class Array(View[T], Generic[T]):
    """An array whose dimensions are named attributes of Sizes.

    Arrays lie in the order of their `place`, which is part of the saved format.
    """

    is_integer = False
    whole: int | None = None
    """The slot of the array that this is a part of."""
    is_tail = False

    def __init__(self, place: int, *shape: str) -> None:
        super().__init__(len(DECLARED))
        DECLARED.append(self)
        lay_out.cache_clear()
        self.place, self.shape = place, shape

    def head(self, *shape: str) -> Self:
        """A view of this array's first elements."""
        view = type(self)(self.place, *shape)
        view.whole = self.slot
        return view

    def tail(self, *shape: str) -> Self:
        view = self.head(*shape)
        view.is_tail = True
        return view


class RealArray(Array[Reals]):
    pass


class IntegerArray(Array[Integers]):
    is_integer = True


DECLARED: list[Array[Any]] = []


class Layout(NamedTuple):
    plan: Integers
    iwork_length: int
    work_length: int


@lru_cache(maxsize=64)
def lay_out(sizes: Sizes, last_place: float = math.inf) -> Layout:
    """The lengths count only the arrays up to `last_place`."""
    plan, used = np.empty((len(DECLARED), 4), np.int64), {True: 0, False: 0}
    spans: dict[int, range] = {}
    for array in sorted(DECLARED, key=lambda array: array.place):
        *rows, columns = (getattr(sizes, name) for name in array.shape)
        length = columns * (rows[0] if rows else 1)
        if array.whole is None:
            start = used[array.is_integer]
            used[array.is_integer] += length if array.place <= last_place else 0
        else:
            whole = spans[array.whole]
            start = whole.stop - length if array.is_tail else whole.start
        spans[array.slot] = range(start, start + length)
        plan[array.slot] = array.is_integer, start, rows[0] if rows else -1, columns
    return Layout(plan, used[True], used[False])
