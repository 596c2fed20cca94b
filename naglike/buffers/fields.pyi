from typing import Any, Generic, Self, TypeVar, overload

from ..sqp.protocol import Integers, Reals

_T = TypeVar("_T")
_P = TypeVar("_P", bound=Part)

class Buffers:
    counters: Integers
    scalars: Reals
    iwork: Integers
    work: Reals
    def __init__(
        self, plan: Integers, counters: Integers, scalars: Reals, iwork: Integers, work: Reals
    ) -> None: ...
    def __getitem__(self, kind: type[_P]) -> _P: ...

class Part(Buffers): ...

class Field:
    slot: int
    def __init__(self, slot: int) -> None: ...

class Integer(Field):
    def __get__(self, owner: Buffers, kind: Any) -> int: ...
    def __set__(self, owner: Buffers, value: int) -> None: ...

class Real(Field):
    def __get__(self, owner: Buffers, kind: Any) -> float: ...
    def __set__(self, owner: Buffers, value: float) -> None: ...

class View(Field, Generic[_T]):
    name: str
    @overload
    def __get__(self, owner: Buffers, kind: Any) -> _T: ...
    @overload
    def __get__(self, owner: Field | None, kind: Any) -> Self: ...
