"""E04WDF: nonlinear programming with callbacks, elastic mode and scaled stopping tests."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..routines.catalogue import E04WD
from ..routines.problem import uses_h
from ..routines.replies import Callback
from .call import Call
from .options import find_options
from .problem import Problem, Solver, read_arrays, read_sizes
from .storage import Array


class E04wdOutputs(NamedTuple):
    majits: int
    objf: float
    ifail: int


def e04wdf(
    n: int, nclin: int, ncnln: int, lda: int, ldcj: int, ldh: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike, confun: Callback | None, objfun: Callback,
    majits: object, istate: Array, ccon: Array, cjac: Array, clamda: Array, objf: object,
    grad: Array, h: Array, x: Array, iw: Array, leniw: int, rw: Array, lenrw: int,
    iuser: Any, ruser: Any, ifail: int,
) -> E04wdOutputs:  # fmt: skip
    """Minimise, or maximise, F(x) subject to bl <= (x, a @ x, c(x)) <= bu.

    Returns majits, objf, ifail. Call `e04wcf` for iw and rw, and `e04wff` to set options. The
    arguments are those of `e04ucf`, with ccon for c and grad for objgrd. h (ldh, n) is the Hessian
    of the Lagrangian; it is not referenced under Hessian Limited Memory, the default for n > 75.

    A function returns mode -1 where it is undefined, and -2 or less to stop. On exit ifail has the
    values of `naglike.e04wd`.
    """
    return SOLVER.run(Call("E04WDF", locals()))


@contextmanager
def pose(call: Call) -> Iterator[Problem]:
    saved, sizes = find_options(call, E04WD), read_sizes(call, E04WD)
    config, n = saved.configure(sizes), sizes.n
    h = call.matrix("h", "ldh", n, n) if uses_h(config) else np.empty((n, n))
    arrays = read_arrays(call, sizes, "ccon", h, call.vector("grad", n, "n"))
    yield Problem(config, arrays)
    saved.note_departure(arrays.departure)
    saved.remember(sizes)
    saved.seal()


SOLVER = Solver(pose, E04WD.refusal, E04wdOutputs)
