"""The callback of an easy routine, in the Toolbox's form."""

from typing import Any

import numpy as np

from ..catalogue import TOOLBOX, Argument
from ..routines.coercion import computed, computed_scalar, computed_vector, corner, real_copy
from ..routines.easy.search import Evaluation
from ..routines.errors import InputError
from ..routines.replies import check_count
from ..sqp.layout import Sizes
from ..sqp.protocol import Reals


class Function:
    """xc is new at each call, and the outputs are copied, so the function may keep or reuse any."""

    def __init__(self, routine: str, function: Any, sizes: Sizes) -> None:
        ((self.name, form),) = TOOLBOX[routine].callbacks.items()
        self.function, self.form = function, form.in_python(self.name)
        if not callable(function):
            raise InputError(f"{self.name} must be a function: {self.form}")
        self.sizes = {"m": sizes.terms, "n": sizes.n, "ldfjac": sizes.terms}
        self.inputs, _, self.outputs, _ = form.toolbox

    def __call__(self, x: Reals, user: Any) -> tuple[Evaluation, Any]:
        given = {**self.sizes, "xc": x.copy(), "user": user}
        reply = self.function(*[given[argument.name] for argument in self.inputs])
        try:
            check_count(reply, len(self.outputs))
            values, *derivatives = map(self.read, self.outputs[:-1], reply)
        except InputError as error:
            message = f"in what {self.name} returned, {error}. Its form is {self.form}"
            raise InputError(message) from None
        return Evaluation(x, values, derivatives[0] if derivatives else None), reply[-1]

    def read(self, output: Argument, value: Any) -> Reals:
        name, shape = output.name, output.shape(self.sizes)
        if len(shape) == 2:
            return real_copy(corner(name, computed(name, value), *shape))
        if shape:
            return computed_vector(name, value, shape[0], output.dimensions[0])
        return np.array([computed_scalar(name, value)])
