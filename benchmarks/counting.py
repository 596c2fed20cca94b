"""Count the distinct points at which a solver evaluates a problem's functions."""

from collections.abc import Callable
from typing import TypeVar

from benchmarks.problem import Array

T = TypeVar("T")


class Points:
    def __init__(self) -> None:
        self._seen: set[bytes] = set()

    def __len__(self) -> int:
        return len(self._seen)

    def watch(self, function: Callable[[Array], T]) -> Callable[[Array], T]:
        def watched(x: Array) -> T:
            self._seen.add(x.tobytes())
            return function(x)

        return watched
