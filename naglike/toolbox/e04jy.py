"""e04jy, e04ky and e04kz: minimisers within bounds, with no options."""

from os import PathLike
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..evaluations.questions import Aids, aids_asked_for
from ..routines.coercion import INTEGER, integer_scalar, numeric, read_start
from ..routines.easy.bounded import E04JY, E04KY, E04KZ, Minimum, least_liw, read_bounds
from ..routines.easy.search import Easy, Search, refusal
from ..routines.errors import Exit, InputError, deliver
from ..routines.problem import MOST_ELEMENTS
from ..routines.replies import Callback
from ..sqp.layout import Sizes
from ..sqp.protocol import Integers, Reals
from .arguments import count, echoed, filled, read_optional
from .easy import Function


class E04jyOutputs(NamedTuple):
    bl: Reals
    bu: Reals
    x: Reals
    f: float
    iw: Integers
    w: Reals
    user: Any
    ifail: int


class E04kyOutputs(NamedTuple):
    bl: Reals
    bu: Reals
    x: Reals
    f: float
    g: Reals
    iw: Integers
    w: Reals
    user: Any
    ifail: int


class E04kzOutputs(NamedTuple):
    bl: Reals
    bu: Reals
    x: Reals
    f: float
    g: Reals
    user: Any
    ifail: int


def e04jy(
    ibound: ArrayLike,
    funct1: Callback,
    bl: ArrayLike,
    bu: ArrayLike,
    x: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    liw: ArrayLike | None = None,
    lw: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> E04jyOutputs:
    """Minimise a function within bounds, starting from x, with no derivatives.

        fc, user = funct1(n, xc, user)

    ibound is 0 for the bounds bl <= x <= bu, 1 for none, 2 for x >= 0, and 3 for bl[0] and bu[0] on
    every variable. n defaults to the length of x, and liw and lw, the lengths of iw and w, to their
    least. They and user may also be 'name', value pairs. workers, journal and progress are those of
    `e04uc`.

    Returns bl, bu, x, f, iw, w, user, ifail. bl and bu are the bounds that were used. iw[j] is -1
    at an upper bound, -2 at a lower, -3 if they are equal, and else counts the iw[n] free
    variables. w[:n] is the projected gradient, and w[n] estimates its Hessian's condition number.

    ifail is 0 for success. 3 (no progress) and 5 to 8 (doubt about the minimum) issue a NagWarning.
    1 (bad input), 2 (400 n calls), 4 (undefined values) and 9 (unbounded) raise a NagError, which
    carries the outputs.
    """
    optional = {"n": n, "liw": liw, "lw": lw, "user": user}
    aids = aids_asked_for(workers, journal, progress)
    ending, out = minimise(E04JY, ibound, funct1, bl, bu, x, pairs, optional, aids)
    return deliver("e04jy", ending, E04jyOutputs(*out[:4], out.iw, out.w, out.user, out.ifail))


def e04ky(
    ibound: ArrayLike,
    funct2: Callback,
    bl: ArrayLike,
    bu: ArrayLike,
    x: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    liw: ArrayLike | None = None,
    lw: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> E04kyOutputs:
    """`e04jy` with the gradient. Returns bl, bu, x, f, g, iw, w, user, ifail.

        fc, gc, user = funct2(n, xc, user)

    g is the whole gradient at x. The limit is 100 n calls. A gradient that is wrong at the start
    raises a NagError with ifail 10.
    """
    optional = {"n": n, "liw": liw, "lw": lw, "user": user}
    aids = aids_asked_for(workers, journal, progress)
    return deliver("e04ky", *minimise(E04KY, ibound, funct2, bl, bu, x, pairs, optional, aids))


def e04kz(
    ibound: ArrayLike,
    funct2: Callback,
    bl: ArrayLike,
    bu: ArrayLike,
    x: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    user: Any = None,
    workers: Any = None,
    journal: str | PathLike[str] | None = None,
    progress: bool = False,
) -> E04kzOutputs:
    """In naglike, `e04ky` with a limit of 50 n calls. Returns bl, bu, x, f, g, user, ifail."""
    aids = aids_asked_for(workers, journal, progress)
    ending, out = minimise(E04KZ, ibound, funct2, bl, bu, x, pairs, {"n": n, "user": user}, aids)
    return deliver("e04kz", ending, E04kzOutputs(*out[:5], out.user, out.ifail))


def minimise(
    easy: Easy, ibound: Any, funct: Any, bl: Any, bu: Any, x: Any, pairs: tuple[Any, ...],
    optional: dict[str, Any], aids: Aids | None,
) -> tuple[Exit, E04kyOutputs]:  # fmt: skip
    try:
        read_optional(pairs, optional)
        start, ibound = read_start(x, optional["n"]), integer_scalar("ibound", ibound)
        sizes, limits = Sizes(start.size, 0, 0), read_bounds(ibound, bl, bu, start.size)
        iw = np.zeros(length("liw", optional.get("liw"), least_liw(sizes)), INTEGER)
        w = np.zeros(length("lw", optional.get("lw"), easy.least_lw(sizes)))
        # Where ibound makes them needless, bl and bu may be placeholders.
        given = {"bl": numeric("bl", bl), "bu": numeric("bu", bu)}
        function = Function(easy.routine.name, funct, sizes)
        found = Search(easy, sizes, start, *limits).run(function, optional["user"], aids)
    except InputError as error:
        ending, blanks = refusal(error), (np.zeros(1), np.zeros(1, INTEGER), np.zeros(1))
        first = echoed(bl, bu, x, 0.0, *blanks)
        return ending, E04kyOutputs._make([*first, optional["user"], ending.ifail])
    minimum = Minimum(found, ibound, *limits)
    minimum.write_workspace(iw, w)
    ending = minimum.ending()
    bounds = [
        filled(name, array if array.size >= sizes.n else None, used)
        for (name, array), used in zip(given.items(), minimum.bounds(), strict=True)
    ]
    point = filled("x", x, found.x), found.values.item(), found.derivatives
    return ending, E04kyOutputs._make([*bounds, *point, iw, w, found.user, ending.ifail])


def length(name: str, given: Any, least: int) -> int:
    if not least <= (value := count(name, given, least)) <= MOST_ELEMENTS:
        raise InputError(f"{name} = {value}, but must be from {least} to {MOST_ELEMENTS}")
    return value
