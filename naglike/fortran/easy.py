"""What the easy routines share. Each is written once, in steps, for Python and compiled callers."""

from collections.abc import Callable
from typing import Any, Generic, TypeAlias

import numpy as np

from ..catalogue import FORTRAN
from ..routines.coercion import computed_scalar, real_copy
from ..routines.easy.search import Evaluation, refusal
from ..routines.errors import Exit, InputError
from ..sqp.layout import Sizes
from ..sqp.protocol import Reals
from .call import Call
from .failure import perform, perform_in_steps
from .program import Result, Steps

Ended: TypeAlias = tuple[Exit, tuple[float]]
BLANKS = (0.0,)


class EasySolver(Generic[Result]):
    def __init__(
        self, steps: Callable[[Call], Steps[Ended]], outputs: Callable[[float, int], Result]
    ) -> None:
        self.steps, self.outputs = steps, outputs

    def run(self, call: Call) -> Result:
        return perform(call, self.solve, refusal, self.outputs, BLANKS)

    def solve(self, call: Call) -> Ended:
        try:
            next(self.steps(call))
        except StopIteration as end:
            ended: Ended = end.value
            return ended
        raise AssertionError("only a compiled program's callback pauses")

    def in_steps(self, name: str, arguments: dict[str, Any]) -> Steps[Result]:
        call = Call(name, arguments)
        return perform_in_steps(call, self.steps(call), refusal, self.outputs, BLANKS)


class Subroutine:
    """A call's one callback. A compiled one gets the same arrays each time, and Python's new ones.

    Values start as NaN, so that one left unset cannot pass for a zero.
    """

    def __init__(self, call: Call, sizes: Sizes) -> None:
        ((self.name, form),) = [
            (a.name, a.form.fortran) for a in FORTRAN[call.name.lower()].arguments if a.form
        ]
        self.call, self.sizes, self.names = call, sizes, form.names
        if not callable(call[self.name]):
            raise InputError(self.complaint())
        self.arguments = self.new_arguments()

    def complaint(self) -> str:
        if self.call.is_compiled and FORTRAN[self.call.name.lower()].fixed:
            return (
                f"the program has no subroutine {self.name.upper()}. If a static library holds it,"
                f" link with -Wl,-u,{self.name}_"
            )
        return f"{self.name} must be a function, not {type(self.call[self.name]).__name__}"

    def new_arguments(self) -> dict[str, Any]:
        n, _, _, m = self.sizes
        arrays = {"xc": np.empty(n), "fvec": np.empty(m), "gc": np.zeros(n)}
        if "fjac" in self.names:
            arrays["fjac"] = np.zeros((m, n), order="F")
        known = self.call.arguments | arrays | {"m": m, "n": n, "ldfjac": m, "fc": np.nan}
        return {name: known[name] for name in self.names}

    def __call__(self, x: Reals) -> Steps[Evaluation]:
        function, is_compiled = self.call[self.name], self.call.is_compiled
        given = self.arguments if is_compiled else self.new_arguments()
        given["xc"][:] = x
        if "fvec" in given:
            given["fvec"].fill(np.nan)
        if is_compiled:
            reply = yield from function(*given.values())
        else:
            reply = 0, function(*given.values())
        if "fvec" in given:
            values = given["fvec"].copy()
        else:
            values = np.array([computed_scalar(f"the fc from {self.name}", reply[1])])
        derivatives = given.get("fjac", given.get("gc"))
        return Evaluation(x, values, None if derivatives is None else real_copy(derivatives))
