"""One call's arguments, read by name."""

from typing import Any

import numpy as np

from ..routines.coercion import REAL, as_reals, integer_scalar, leading, numeric
from ..routines.errors import InputError
from ..sqp.protocol import Reals
from .program import calling
from .storage import Array, matrix_view, updatable, vector_view


class Call:
    """Lends the routines contiguous float64 and int64 arrays in place of the caller's.

    Use it in a `with` block, at whose end those that had to be copies are written back. The
    arguments are a function's `locals()`, so that each long argument list is spelt out only once.
    """

    def __init__(self, name: str, arguments: dict[str, Any]) -> None:
        program = calling.get()
        self.name = program.names.get(name, name) if program else name
        self.arguments = arguments
        # Its arrays are views made to measure, so most of their checks would be wasted time.
        self.is_compiled = program is not None
        self.copies: list[tuple[Array, Array]] = []

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is GeneratorExit:  # The program left the call long ago, and its arrays may be gone.
            return
        for view, copy in self.copies:
            view[...] = copy

    def __contains__(self, name: str) -> bool:
        return name in self.arguments

    def __getitem__(self, name: str) -> Any:
        return self.arguments[name]

    def integer(self, name: str) -> int:
        return integer_scalar(name, self[name])

    def at_least(self, name: str, least: int) -> int:
        if (value := self.integer(name)) < least:
            raise InputError(f"{name} = {value}, but must be at least {least}")
        return value

    def leading_dimension(self, name: str, rows: int) -> int | None:
        """None in an argument list that has none."""
        return self.at_least(name, max(1, rows)) if name in self else None

    def input_vector(self, name: str, length: int, rule: str) -> Reals:
        return as_reals(leading(name, numeric(name, self[name]), length, rule))

    def input_matrix(self, name: str, ld_name: str, rows: int, columns: int) -> Reals:
        ld = self.leading_dimension(ld_name, rows)
        if not rows:
            return np.empty((0, columns))
        return as_reals(matrix_view(name, numeric(name, self[name]), rows, columns, ld))

    def vector(self, name: str, length: int, rule: str = "", kind: np.dtype = REAL) -> Array:
        """An output. As in Fortran, one with no elements is not referenced."""
        if not length:
            return np.empty(0, kind)
        if self.is_compiled and self[name].size == length:
            return self.lend(self[name], kind)
        return self.lend(vector_view(name, updatable(name, self[name], kind), length, rule), kind)

    def matrix(self, name: str, ld_name: str, rows: int, columns: int) -> Reals:
        ld = self.leading_dimension(ld_name, rows)
        if not rows:
            return np.empty((0, columns))
        if self.is_compiled and self[name].size:
            return self.lend(self[name][:rows], REAL)
        array = updatable(name, self[name], REAL)
        return self.lend(matrix_view(name, array, rows, columns, ld), REAL)

    def workspace(self, name: str, kind: np.dtype) -> Array:
        """iwork or work, cut to liwork or lwork if the argument list has those."""
        if (rule := f"l{name}") in self:
            return self.vector(name, self.at_least(rule, 1), rule, kind)
        return self.vector(name, updatable(name, self[name], kind).size, "", kind)

    def lend(self, view: Array, kind: np.dtype) -> Array:
        if view.dtype is kind and view.flags.carray:
            return view
        copy = view.astype(kind, order="C")
        self.copies.append((view, copy))
        return copy
