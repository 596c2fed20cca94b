"""The Fortran forms, less their leading dimensions, lengths and user arrays."""

from typing import Any

from numpy.typing import ArrayLike

from ..fortran.call import Call
from ..fortran.e04uf import E04ufOutputs
from ..fortran.e04uf import run as run_e04uf
from ..fortran.e04wd import SOLVER, E04wdOutputs
from ..fortran.failure import NOISY
from ..fortran.storage import Array
from ..routines.errors import InputError, NagError, describe
from ..routines.replies import Callback
from .options import Options, e04ufOptions, e04wdOptions


def e04uf(
    irevcm: int, n: int, nclin: int, ncnln: int, a: ArrayLike, bl: ArrayLike, bu: ArrayLike,
    iter: object, istate: Array, c: Array, cjac: Array, clamda: Array, objf: float | None,
    objgrd: Array, r: Array, x: Array, needc: Array, iwork: Array, work: Array,
    options: e04ufOptions, ifail: object = 0,
) -> E04ufOutputs:  # fmt: skip
    """Minimise F(x) subject to bl <= (x, a @ x, c(x)) <= bu, asking the caller for F and c.

    Returns irevcm, iter, objf, ifail. The loop and the arrays are those of `fortran.e04uff`.
    Solves that run at the same time need an `e04ufOptions` each.
    """
    outputs = run_e04uf(fortran_call("e04uf", locals(), e04ufOptions))
    return outputs._replace(ifail=0) if outputs.irevcm else outputs


def e04wd(
    n: int, nclin: int, ncnln: int, a: ArrayLike, bl: ArrayLike, bu: ArrayLike,
    confun: Callback | None, objfun: Callback,
    majits: object, istate: Array, ccon: Array, cjac: Array, clamda: Array, objf: object,
    grad: Array, h: Array, x: Array, options: e04wdOptions, ifail: object = 0,
) -> E04wdOutputs:  # fmt: skip
    """Minimise, or maximise, F(x) subject to bl <= (x, a @ x, c(x)) <= bu.

    Returns majits, objf, ifail. The arrays and modes are those of `fortran.e04wdf`, and

        mode, objf = objfun(mode, n, x, objf, grad, nstate)
        mode = confun(mode, ncnln, n, needc, x, ccon, cjac, nstate)
    """
    call = fortran_call("e04wd", locals(), e04wdOptions)
    if callable(objfun):
        call.arguments["objfun"] = lambda *given: objfun(*given[:-2])
    if callable(confun):
        call.arguments["confun"] = lambda mode, ncnln, n, ldcj, *rest: confun(
            mode, ncnln, n, *rest[:-2]
        )
    return SOLVER.run(call)


def fortran_call(name: str, arguments: dict[str, Any], kind: type[Options]) -> Call:
    options, routine = arguments["options"], kind._routine
    if not isinstance(options, kind):
        cause = f"options must be an {kind.__name__}, not {type(options).__name__}"
        ending = routine.refusal(InputError(cause))
        raise NagError(describe(name, ending), ending.ifail)
    saved = dict(zip(routine.saved_names, options._arrays, strict=True))
    return Call(name, arguments | saved | {"iuser": None, "ruser": None, "ifail": NOISY})
