"""e04uf: nonlinear programming by reverse communication."""

from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ..routines.catalogue import E04UF
from ..routines.coercion import INTEGER, REAL, computed, computed_scalar, integer_scalar, numeric
from ..routines.errors import Exit, InputError, deliver
from ..routines.reverse import step
from ..sqp.protocol import Integers, Reals
from .arguments import Matrix, echoed, logicals, read_optional, saved_arrays, vector
from .common import Common
from .reentry import resume, strings
from .sizes import find_sizes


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


Arguments: TypeAlias = tuple[Any, ...]
Sizing: TypeAlias = dict[str, Any]
Result: TypeAlias = tuple[E04ufOutputs, Exit | None]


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
    arrays = a, bl, bu, istate, c, cjac, clamda, objgrd, r, x, iwork, work, lwsav, iwsav, rwsav
    try:
        if pairs:
            optional = {"n": n, "nclin": nclin, "ncnln": ncnln}
            read_optional(pairs, optional)
            n, nclin, ncnln = optional.values()
        outputs, ending = resume(
            irevcm, objf, arrays, cwsav, (n, nclin, ncnln), E04ufOutputs
        ) or enter(irevcm, objf, arrays, cwsav, {"n": n, "nclin": nclin, "ncnln": ncnln})
    except InputError as error:
        refusal = E04UF.refusal(error)
        first = echoed(0, iter, istate, c, cjac, clamda, objf, objgrd, r, x, np.zeros(1, INTEGER))
        last = echoed(iwork, work, cwsav, lwsav, iwsav, rwsav, refusal.ifail)
        return deliver("e04uf", refusal, E04ufOutputs._make(first + last))
    return deliver("e04uf", ending, outputs) if ending else outputs


def enter(irevcm: Any, objf: Any, arrays: Arguments, cwsav: Any, optional: Sizing) -> Result:
    """Any call, with its arguments in any form that the Toolbox allows."""
    a, bl, bu, istate, c, cjac, clamda, objgrd, r, x, iwork, work, lwsav, iwsav, rwsav = arrays
    saved, iwsav, rwsav = saved_arrays(iwsav, rwsav, E04UF)
    lwsav, cwsav = logicals(lwsav), strings(cwsav)
    irevcm = integer_scalar("irevcm", irevcm)
    a, cjac = numeric("a", a), computed("cjac", cjac)
    sizes = find_sizes(E04UF, optional, x, a, cjac, bl, bu)
    factor = Matrix("r", numeric("r", r), sizes.n, sizes.n)
    c, c_view = vector("c", computed("c", c), sizes.ncnln, "ncnln")
    objgrd, objgrd_view = vector("objgrd", computed("objgrd", objgrd), sizes.n, "n")
    common = Common(sizes, a, bl, bu, istate, c_view, cjac, clamda, factor.block, x, objgrd_view)
    iwork, iwork_view = workspace("iwork", iwork, irevcm, INTEGER)
    work, work_view = workspace("work", work, irevcm, REAL)
    needc = np.zeros(sizes.ncnln or 1, INTEGER)
    objf = computed_scalar("objf", objf) if irevcm in (1, 3) or isinstance(objf, float) else 0.0
    irevcm, iterations, objf, ending = step(
        irevcm, objf, sizes, common.arrays, needc[: sizes.ncnln], iwork_view, work_view, saved
    )
    outputs = E04ufOutputs(
        irevcm, iterations, common.istate, c, common.cjac.output(), common.clamda, objf, objgrd,
        factor.output(), common.x, needc, iwork, work, cwsav, lwsav, iwsav, rwsav,
        ending.ifail if ending else 0,
    )  # fmt: skip
    return outputs, ending


def workspace(name: str, value: Any, irevcm: int, dtype: np.dtype) -> tuple[Any, Any]:
    """On the first entry only its shape matters."""
    array = numeric(name, value)
    return vector(name, array if irevcm else np.zeros(array.shape, dtype), array.size, "", dtype)
