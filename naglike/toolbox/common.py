"""The arguments that all four solvers have."""

from typing import Any

import numpy as np

from ..routines.coercion import INTEGER
from ..routines.problem import Arrays
from ..sqp.layout import Sizes
from ..sqp.protocol import Reals
from .arguments import TOTAL, Matrix, matrix_in, vector, vector_in


class Common:
    """Holds the outputs, in the shapes that came in, and the `arrays` that write into them."""

    __slots__ = ("arrays", "cjac", "clamda", "istate", "x")

    def __init__(
        self,
        sizes: Sizes,
        a: np.ndarray,
        bl: Any,
        bu: Any,
        istate: Any,
        c: Reals,
        cjac: np.ndarray,
        clamda: Any,
        r: Reals,
        x: Any,
        objgrd: Reals,
    ) -> None:
        n, nclin, ncnln, _ = sizes
        total = n + nclin + ncnln
        self.istate, istate = vector("istate", istate, total, TOTAL, INTEGER)
        self.clamda, clamda = vector("clamda", clamda, total, TOTAL)
        self.x, x = vector("x", x, n, "n")
        self.cjac = Matrix("cjac", cjac, ncnln, n)
        self.arrays = Arrays(
            matrix_in("a", a, nclin, n),
            vector_in("bl", bl, total, TOTAL),
            vector_in("bu", bu, total, TOTAL),
            istate,
            c,
            self.cjac.block,
            clamda,
            r,
            x,
            objgrd,
        )
