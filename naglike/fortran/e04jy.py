"""E04JYF, E04KYF, E04KZF and E04JAF: minimisers within bounds, with no options."""

from functools import partial
from typing import Any, NamedTuple

from ..routines.coercion import INTEGER, read_start
from ..routines.easy.bounded import E04JY, E04KY, E04KZ, Minimum, least_liw, read_bounds
from ..routines.easy.search import Easy, Search
from ..routines.replies import Callback
from ..sqp.layout import Sizes
from .call import Call
from .easy import EasySolver, Ended, Subroutine
from .program import Steps
from .storage import Array


class E04jyOutputs(NamedTuple):
    f: float
    ifail: int


def e04jyf(
    n: int, ibound: int, funct1: Callback, bl: Array, bu: Array, x: Array, f: object,
    iw: Array, liw: int, w: Array, lw: int, iuser: Any, ruser: Any, ifail: int,
) -> E04jyOutputs:  # fmt: skip
    """Minimise a function within bounds, with no derivatives. Returns f, ifail.

        fc = funct1(n, xc, fc, iuser, ruser)

    bl, bu and x have n elements. liw is at least n + 2, and lw at least 12n + n(n - 1)/2 and 13.
    ifail on entry is as for `e04ucf`. ibound and all the outputs are those of `naglike.e04jy`.
    """
    return SOLVERS["E04JYF"].run(Call("E04JYF", locals()))


def e04jaf(
    n: int, ibound: int, bl: Array, bu: Array, x: Array, f: object,
    iw: Array, liw: int, w: Array, lw: int, ifail: int, funct1: Callback,
) -> E04jyOutputs:  # fmt: skip
    """The older form of `e04jyf`. Returns f, ifail.

        fc = funct1(n, xc, fc)

    Fortran's calls the subroutine named FUNCT1, which here is one more argument.
    """
    return SOLVERS["E04JAF"].run(Call("E04JAF", locals()))


def e04kyf(
    n: int, ibound: int, funct2: Callback, bl: Array, bu: Array, x: Array, f: object, g: Array,
    iw: Array, liw: int, w: Array, lw: int, iuser: Any, ruser: Any, ifail: int,
) -> E04jyOutputs:  # fmt: skip
    """`e04jyf` with the gradient, which is left in g (n). Returns f, ifail.

        fc = funct2(n, xc, fc, gc, iuser, ruser)

    funct2 fills gc in place. lw is at least 10n + n(n - 1)/2 and 11.
    """
    return SOLVERS["E04KYF"].run(Call("E04KYF", locals()))


def e04kzf(
    n: int, ibound: int, funct2: Callback, bl: Array, bu: Array, x: Array, f: object, g: Array,
    iw: Array, liw: int, w: Array, lw: int, iuser: Any, ruser: Any, ifail: int,
) -> E04jyOutputs:  # fmt: skip
    """In naglike, `e04kyf` with a limit of 50n calls. Returns f, ifail.

    lw is at least n(n + 7) and 10.
    """
    return SOLVERS["E04KZF"].run(Call("E04KZF", locals()))


def minimise(easy: Easy, call: Call) -> Steps[Ended]:
    n, ibound = call.at_least("n", 1), call.integer("ibound")
    sizes = Sizes(n, 0, 0)
    iw = call.vector("iw", call.at_least("liw", least_liw(sizes)), "liw", INTEGER)
    w = call.vector("w", call.at_least("lw", easy.least_lw(sizes)), "lw")
    bl, bu, x = (call.vector(name, n, "n") for name in ("bl", "bu", "x"))
    g = call.vector("g", n, "n") if "g" in call else None
    limits = read_bounds(ibound, bl, bu, n)
    search = Search(easy, sizes, read_start(x, n), *limits)
    found = yield from search.in_steps(Subroutine(call, sizes))
    minimum = Minimum(found, ibound, *limits)
    minimum.write_workspace(iw, w)
    x[:], (bl[:], bu[:]) = found.x, minimum.bounds()
    if g is not None:
        g[:] = found.derivatives
    return minimum.ending(), (found.values.item(),)


SOLVERS = {
    name: EasySolver(partial(minimise, easy), E04jyOutputs)
    for name, easy in {"E04JYF": E04JY, "E04JAF": E04JY, "E04KYF": E04KY, "E04KZF": E04KZ}.items()
}
