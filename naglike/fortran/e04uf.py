"""E04UFF and E04UFA: nonlinear programming by reverse communication."""

from contextlib import nullcontext
from typing import NamedTuple

from numpy.typing import ArrayLike

from ..routines import reverse
from ..routines.catalogue import E04UF
from ..routines.coercion import INTEGER, REAL, computed_scalar
from ..routines.errors import Exit
from ..routines.marks import check_strings
from ..routines.workspace import check_workspace
from .call import Call
from .e04wb import Strings
from .failure import perform
from .options import find_options
from .paused import paused_solve
from .problem import read_e04u_arrays, read_sizes
from .storage import Array


class E04ufOutputs(NamedTuple):
    irevcm: int
    iter: int
    objf: float
    ifail: int


def e04uff(
    irevcm: int, n: int, nclin: int, ncnln: int, lda: int, ldcj: int, ldr: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike,
    iter: object, istate: Array, c: Array, cjac: Array, clamda: Array, objf: float | None,
    objgrd: Array, r: Array, x: Array, needc: Array,
    iwork: Array, liwork: int, work: Array, lwork: int, ifail: int,
) -> E04ufOutputs:  # fmt: skip
    """Minimise F(x) subject to bl <= (x, a @ x, c(x)) <= bu, asking the caller for F and c.

    Returns irevcm, iter, objf, ifail. Call with irevcm = 0, and then again until irevcm comes back
    0. In between, evaluate at x whatever irevcm asks for, or make it negative to stop:

        1 objf    2 objgrd    3 both      4 c    5 cjac    6 both, for the rows with needc > 0

    needc has ncnln integers. The other arguments, and the options, are those of `e04ucf`. ifail
    comes back unchanged until the final exit.

    With lwork 74 above its minimum the arrays always hold the whole of a paused solve. With less, a
    very small problem leaves part with the thread, which has room for only one such solve.
    """
    return run(Call("E04UFF", locals()))


def e04ufa(
    irevcm: int, n: int, nclin: int, ncnln: int, lda: int, ldcj: int, ldr: int,
    a: ArrayLike, bl: ArrayLike, bu: ArrayLike,
    iter: object, istate: Array, c: Array, cjac: Array, clamda: Array, objf: float | None,
    objgrd: Array, r: Array, x: Array, needc: Array,
    iwork: Array, liwork: int, work: Array, lwork: int,
    cwsav: Strings, lwsav: Array, iwsav: Array, rwsav: Array, ifail: int,
) -> E04ufOutputs:  # fmt: skip
    """`e04uff` with its options in arrays from `e04wbf`. Returns irevcm, iter, objf, ifail.

    `e04uea` and `e04uda` set the options. It prints nothing by default. The arrays always hold the
    whole of a paused solve.
    """
    return run(Call("E04UFA", locals()))


def run(call: Call) -> E04ufOutputs:
    return perform(call, step, E04UF.refusal, E04ufOutputs, (0, 0, 0.0))


def step(call: Call) -> tuple[Exit | None, tuple[int, int, float]]:
    options, sizes = find_options(call, E04UF), read_sizes(call, E04UF)
    if "cwsav" in call:
        check_strings(call["cwsav"], E04UF, "e04wbf")
    iwork, work = call.workspace("iwork", INTEGER), call.workspace("work", REAL)
    if probe := check_workspace(E04UF, sizes, iwork, work):
        return probe, (0, 0, 0.0)
    irevcm, objf = call.integer("irevcm"), call["objf"]
    objf = computed_scalar("objf", objf) if irevcm in (1, 3) or isinstance(objf, float) else 0.0
    arrays = read_e04u_arrays(call, sizes)
    needc = call.vector("needc", sizes.ncnln, "ncnln", INTEGER)
    home = nullcontext(options) if "iwsav" in call else paused_solve(irevcm, sizes, work, options)
    with home as saved:
        done = reverse.step(irevcm, objf, sizes, arrays, needc, iwork, work, saved, call.name)
    if done.ending:
        iwork[0] = arrays.departure
    return done.ending, (done.irevcm, done.iterations, done.objf)
