"""Places the arrays that State declares in two flat buffers."""

from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeVar

import numpy as np

from .kernels.fields import View
from .protocol import Integers, Reals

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


class Array(View[T], Generic[T]):
    """An array whose dimensions are named attributes of Sizes.

    It follows the one declared before it, unless it is the `head` or `tail` of another.
    """

    is_integer = False

    def __init__(self, *shape: str, head: Any = None, tail: Any = None) -> None:
        super().__init__(len(DECLARED))
        DECLARED.append(self)
        self.shape = shape
        self.whole: Array[T] | None = tail if head is None else head
        self.is_tail = tail is not None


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
def lay_out(sizes: Sizes) -> Layout:
    plan, used = [], {True: 0, False: 0}
    spans: list[range] = []
    for array in DECLARED:
        *rows, columns = (getattr(sizes, name) for name in array.shape)
        length = columns * (rows[0] if rows else 1)
        if array.whole is None:
            start = used[array.is_integer]
            used[array.is_integer] += length
        else:
            whole = spans[array.whole.slot]
            start = whole.stop - length if array.is_tail else whole.start
        spans.append(range(start, start + length))
        plan.append((array.is_integer, start, rows[0] if rows else -1, columns))
    return Layout(np.array(plan, dtype=np.int64), used[True], used[False])
