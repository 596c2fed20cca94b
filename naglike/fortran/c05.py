"""C05QBF, C05QCF and C05NBF: n nonlinear equations in n unknowns."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..routines.coercion import read_start
from ..routines.errors import Exit, InputError
from ..routines.replies import Callback
from ..routines.roots import C05NB, C05QB, C05QC, Finder, find_root, read_controls
from ..sqp.protocol import Reals
from .call import Call
from .callbacks import returned_flag
from .failure import perform
from .storage import Array


class C05qcOutputs(NamedTuple):
    nfev: int
    ifail: int


def c05qbf(
    fcn: Callback, n: int, x: Array, fvec: Array, xtol: float, iuser: Any, ruser: Any, ifail: int
) -> int:
    """Solve f(x) = 0 by Powell's hybrid method, to a relative accuracy of xtol in x.

        iflag = fcn(n, x, fvec, iuser, ruser, iflag)

    fcn fills fvec in place, and returns iflag negative to stop. x and fvec have n elements.
    Returns ifail, which on entry is as for `e04ucf`, and on exit has the values of `naglike.c05qb`.
    """
    return perform(Call("C05QBF", locals()), partial(solve, C05QB), C05QB.refusal, int)


def c05nbf(
    fcn: Callback, n: int, x: Array, fvec: Array, xtol: float, wa: Array, lwa: int, ifail: int
) -> int:
    """The older form of `c05qbf`. Returns ifail, with the values of `naglike.c05nb`.

        iflag = fcn(n, x, fvec, iflag)

    lwa must be at least n (3 n + 13) / 2, though wa is not referenced.
    """
    return perform(Call("C05NBF", locals()), partial(solve, C05NB), C05NB.refusal, int)


def c05qcf(
    fcn: Callback, n: int, x: Array, fvec: Array, xtol: float, maxfev: int, ml: int, mu: int,
    epsfcn: float, mode: int, diag: Array, factor: float, nprint: int, nfev: object,
    fjac: Array, r: Array, qtf: Array, iuser: Any, ruser: Any, ifail: int,
) -> C05qcOutputs:  # fmt: skip
    """`c05qbf` with the controls and the outputs of `naglike.c05qc`. Returns nfev, ifail.

    diag and qtf have n elements, r has n (n + 1) / 2, and fjac is (n, n). When fcn is called with
    iflag 0 it should only look at x and fvec.
    """
    call = Call("C05QCF", locals())
    return perform(call, partial(solve, C05QC), C05QC.refusal, C05qcOutputs, (0,))


def solve(finder: Finder, call: Call) -> tuple[Exit, tuple[int, ...]]:
    n = call.at_least("n", 1)
    start = read_start(x := call.vector("x", n, "n"), n)
    fvec = call.vector("fvec", n, "n")
    if "lwa" in call:
        call.at_least("lwa", n * (3 * n + 13) // 2)
    controls = read_controls(n, call.arguments)
    if not callable(call["fcn"]):
        raise InputError(f"fcn must be a function, not {type(call['fcn']).__name__}")
    expert = expert_outputs(call, n, controls.diag is None) if "qtf" in call else None

    ending, search, _ = find_root(finder, toolbox_form(finder, call), start, controls, None)
    x[:], fvec[:] = search.iterate.x, search.iterate.f
    if expert is None:
        return ending, ()
    for target, values in zip(expert, (search.scales, *search.factors), strict=True):
        target[...] = values
    return ending, (search.evaluations,)


def expert_outputs(call: Call, n: int, returns_diag: bool) -> tuple[Reals, ...]:
    return (
        call.vector("diag", n, "n") if returns_diag else np.empty(n),
        call.matrix("fjac", "n", n, n),
        call.vector("r", n * (n + 1) // 2, "n (n + 1) / 2"),
        call.vector("qtf", n, "n"),
    )


def toolbox_form(finder: Finder, call: Call) -> Callback:
    """A compiled program's fcn gets its own x and fvec. Python's gets new ones."""
    user = (call["iuser"], call["ruser"]) if "iuser" in call else ()

    def fcn(*inputs: Any) -> tuple[Any, ...]:
        given = dict(zip(finder.inputs, inputs, strict=True))
        n, x, iflag = given["n"], given["x"], given["iflag"]
        if call.is_compiled:
            x, fvec = call["x"], call["fvec"]
            x[:] = given["x"]
        else:
            fvec = np.full(n, np.nan)
        if not iflag:
            fvec[:] = given["fvec"]
        reply = call["fcn"](n, x, fvec, *user, iflag)
        iflag = returned_flag("fcn", "iflag", reply, iflag)
        return tuple(map({"fvec": fvec, "iflag": iflag}.get, finder.outputs))

    return fcn
