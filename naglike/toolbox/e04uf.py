"""e04uf: nonlinear programming by reverse communication."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..routines.catalogue import E04UF
from ..routines.coercion import INTEGER, REAL, integer_scalar, numeric, real_scalar
from ..routines.errors import InputError, NotInitialisedError, deliver
from ..routines.reverse import step
from ..routines.saved import new_strings
from ..sqp.protocol import Integers, Reals
from .arguments import Matrix, echoed, logicals, read_optional, saved_arrays, vector
from .common import Common
from .sizes import find_sizes

STRINGS = new_strings(E04UF)


class E04ufOutputs(NamedTuple):
    irevcm: int
    iter: int
    istate: Integers
    c: Reals
    cjac: Reals
    clamda: Reals
    objf: float
    objgrd: Reals
    r: Reals
    x: Reals
    needc: Integers
    iwork: Integers
    work: Reals
    cwsav: list[str]
    lwsav: np.ndarray
    iwsav: Integers
    rwsav: Reals
    ifail: int


def e04uf(
    irevcm: ArrayLike,
    a: ArrayLike,
    bl: ArrayLike,
    bu: ArrayLike,
    iter: ArrayLike,
    istate: ArrayLike,
    c: ArrayLike,
    cjac: ArrayLike,
    clamda: ArrayLike,
    objf: ArrayLike,
    objgrd: ArrayLike,
    r: ArrayLike,
    x: ArrayLike,
    iwork: ArrayLike,
    work: ArrayLike,
    cwsav: Any,
    lwsav: ArrayLike,
    iwsav: ArrayLike,
    rwsav: ArrayLike,
    *pairs: Any,
    n: ArrayLike | None = None,
    nclin: ArrayLike | None = None,
    ncnln: ArrayLike | None = None,
) -> E04ufOutputs:
    """Minimise F(x) subject to bl <= (x, a @ x, c(x)) <= bu, asking the caller for F and c.

    Call `e04wb('e04uf')` for cwsav, lwsav, iwsav and rwsav, and `e04ue` to set options. Call with
    irevcm = 0, and then again with the outputs of each call until irevcm comes back 0. In between,
    evaluate at the `x` returned whatever irevcm asks for, or make it negative to stop:

        1 objf    2 objgrd    3 both      4 c    5 cjac    6 both, for the rows with needc > 0

    Sizes, with total = n + nclin + ncnln:
        a (nclin, n), cjac (ncnln, n), r (n, n); c (ncnln); x, objgrd (n)
        bl, bu, istate, clamda (total); a bound of 1e20 or more is infinite
        iwork (3 n + nclin + 2 ncnln), and work. Pass one element each to be told both lengths.
    Only a, bl, bu and x need values, unless Warm Start is set. n, nclin and ncnln default to the
    length of x and the rows of a and cjac, and may also be given as 'name', value pairs.

    Returns irevcm, iter, istate, c, cjac, clamda, objf, objgrd, r, x, needc, iwork, work, cwsav,
    lwsav, iwsav, rwsav, ifail. On the final exit ifail is 0 for success. 1 (less accurate than
    asked), 2 and 3 (linear or nonlinear constraints infeasible), 6 (no progress) and negative
    values issue a NagWarning. 4 (iteration limit), 7 (wrong derivatives) and 9 (bad input) raise
    a NagError, which carries the outputs.
    """
    if len(pairs) % 2 and not isinstance(pairs[0], str):  # Before Mark 24, nclin came second.
        rest = bu, iter, istate, c, cjac, clamda, objf, objgrd, r, x, iwork, work, cwsav, lwsav
        return e04uf(irevcm, bl, *rest, iwsav, rwsav, *pairs, n=n, nclin=a, ncnln=ncnln)
    try:
        optional = {"n": n, "nclin": nclin, "ncnln": ncnln}
        if pairs:
            read_optional(pairs, optional)
        saved, new_iwsav, new_rwsav = saved_arrays(iwsav, rwsav, E04UF)
        new_lwsav, new_cwsav = logicals(lwsav), strings(cwsav)
        request = integer_scalar("irevcm", irevcm)
        matrix, jacobian = numeric("a", a), numeric("cjac", cjac)
        sizes = find_sizes(E04UF, optional, x, matrix, jacobian, bl, bu)
        factor = Matrix("r", numeric("r", r), sizes.n, sizes.n)
        new_c, c_view = vector("c", c, sizes.ncnln, "ncnln")
        new_objgrd, objgrd_view = vector("objgrd", objgrd, sizes.n, "n")
        common = Common(
            sizes, matrix, bl, bu, istate, c_view, jacobian, clamda, factor.block, x, objgrd_view
        )
        new_iwork, iwork_view = workspace("iwork", iwork, request, INTEGER)
        new_work, work_view = workspace("work", work, request, REAL)
        needc = np.zeros(sizes.ncnln or 1, INTEGER)
        value = real_scalar("objf", objf) if request in (1, 3) or isinstance(objf, float) else 0.0
        request, iterations, value, ending = step(
            request, value, sizes, common.arrays, needc[: sizes.ncnln], iwork_view, work_view, saved
        )
    except InputError as error:
        refusal = E04UF.refusal(error)
        first = echoed(0, iter, istate, c, cjac, clamda, objf, objgrd, r, x, np.zeros(1, INTEGER))
        last = echoed(iwork, work, cwsav, lwsav, iwsav, rwsav, refusal.ifail)
        return deliver("e04uf", refusal, E04ufOutputs._make(first + last))
    outputs = E04ufOutputs(
        request,
        iterations,
        common.istate,
        new_c,
        common.cjac.output(),
        common.clamda,
        value,
        new_objgrd,
        factor.output(),
        common.x,
        needc,
        new_iwork,
        new_work,
        new_cwsav,
        new_lwsav,
        new_iwsav,
        new_rwsav,
        ending.ifail if ending else 0,
    )
    return deliver("e04uf", ending, outputs) if ending else outputs


def workspace(name: str, value: Any, irevcm: int, dtype: np.dtype) -> tuple[Any, Any]:
    """On the first entry only its shape matters."""
    array = numeric(name, value)
    return vector(name, array if irevcm else np.zeros(array.shape, dtype), array.size, "", dtype)


def strings(cwsav: Any) -> list[str]:
    """A .mat file gives the strings back padded, or each inside an array."""
    if type(cwsav) is not list or not all(type(s) is str for s in cwsav) or cwsav != STRINGS:
        items = cwsav.ravel() if isinstance(cwsav, np.ndarray) else cwsav
        is_sequence = isinstance(items, list | tuple | np.ndarray)
        texts = (
            [
                item.item() if isinstance(item, np.ndarray) and item.size == 1 else item
                for item in items
            ]
            if is_sequence
            else []
        )
        found = [text.strip() if isinstance(text, str) else None for text in texts]
        if found[: len(STRINGS)] != STRINGS:
            raise NotInitialisedError("cwsav is damaged, or did not come from e04wb('e04uf')")
    return STRINGS.copy()
