"""naglike's routines, called as a user's script calls them.

Initialisation, options and the caller's arrays are all part of a solve. A failure neither warns nor
raises: its code and its message are in the answer.
"""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

import naglike
from benchmarks.problem import ITERATION_LIMIT, Answer, Array, Fit, Problem

LIMIT = f"Major Iteration Limit = {ITERATION_LIMIT}"
WARM = "Warm Start"
VALUES, DERIVATIVES = 0, 1  # a callback's mode; 2 asks for both

Callback = Callable[..., tuple[Any, ...]]


def work_length(n: int, nclin: int, ncnln: int) -> int:
    """The documented minimum length of e04uf's `work`."""
    if ncnln:
        return 2 * n * n + n * nclin + 2 * n * ncnln + 21 * n + 11 * nclin + 22 * ncnln + 1
    return (2 * n * n if nclin else 0) + 21 * n + 11 * nclin + 2


def e04uf(problem: Problem, options: Sequence[str] = (), derivatives: bool = True) -> Answer:
    out, message = quietly(_reverse_communication, problem, options, derivatives)
    return _answer(out, out.iter, message)


def _reverse_communication(problem: Problem, options: Sequence[str], derivatives: bool) -> Any:
    n, nclin, ncnln = problem.n, problem.nclin, problem.ncnln
    a, bl, bu, x = problem.a, problem.lower, problem.upper, problem.x0
    cwsav, lwsav, iwsav, rwsav = _initialise("e04uf", naglike.e04ue, options)
    istate, cjac, clamda, r = _arrays(n, nclin, ncnln)
    c, objgrd = np.zeros(max(1, ncnln)), np.zeros(n)
    iwork = np.zeros(3 * n + nclin + 2 * ncnln, dtype=np.int64)
    work = np.zeros(work_length(n, nclin, ncnln))
    irevcm, iters, objf = 0, 0, 0.0
    while True:
        out = naglike.e04uf(
            irevcm, a, bl, bu, iters, istate, c, cjac, clamda, objf, objgrd, r, x,
            iwork, work, cwsav, lwsav, iwsav, rwsav,
        )  # fmt: skip
        (irevcm, iters, istate, c, cjac, clamda, objf, objgrd, r, x, _,
         iwork, work, cwsav, lwsav, iwsav, rwsav, _) = out  # fmt: skip
        if irevcm == 0:
            return out
        if irevcm in (1, 3):
            objf = problem.objective(x)
        if irevcm in (2, 3) and derivatives:
            objgrd = problem.gradient(x)
        if irevcm in (4, 6):
            c = problem.constraints(x)
        if irevcm in (5, 6) and derivatives:
            cjac = problem.jacobian(x)


def e04uf_fd(problem: Problem) -> Answer:
    """e04uf with every derivative left to its finite differences."""
    return e04uf(problem, ["Derivative Level = 0"], derivatives=False)


def e04uf_adaptive(problem: Problem) -> Answer:
    return e04uf(problem, ["Method = Adaptive"])


def e04uc(problem: Problem, options: Sequence[str] = (), warm: Answer | None = None) -> Answer:
    """A warm start needs an answer that was found with Hessian = Yes."""
    istate, cjac, clamda, r = _arrays(problem.n, problem.nclin, problem.ncnln)
    if warm:
        options = [*options, WARM]
        istate, clamda, r = warm.outputs.istate, warm.outputs.clamda, warm.outputs.r
    _, lwsav, iwsav, rwsav = _initialise("e04uc", naglike.e04ue, options)
    out, message = quietly(
        naglike.e04uc, problem.a, problem.lower, problem.upper, _confun(problem), _objfun(problem),
        istate, cjac, clamda, r, problem.x0, lwsav, iwsav, rwsav,
    )  # fmt: skip
    return _answer(out, out.iter, message)


def e04uc_adaptive(problem: Problem) -> Answer:
    return e04uc(problem, ["Method = Adaptive"])


def e04wd(problem: Problem, options: Sequence[str] = (), warm: Answer | None = None) -> Answer:
    istate, cjac, clamda, h = _arrays(problem.n, problem.nclin, problem.ncnln)
    if warm:
        options = [*options, WARM]
        istate, clamda, h = warm.outputs.istate, warm.outputs.clamda, warm.outputs.h
    iw, rw, _ = naglike.e04wc()
    for option in (f"Major Iterations Limit = {ITERATION_LIMIT}", *options):
        iw, rw, _ = naglike.e04wf(option, iw, rw)
    out, message = quietly(
        naglike.e04wd, problem.a, problem.lower, problem.upper, _confun(problem), _objfun(problem),
        istate, np.zeros(len(cjac)), cjac, clamda, h, problem.x0, iw, rw,
    )  # fmt: skip
    return _answer(out, out.majits, message, successes=(0,))


def e04us(fit: Fit, options: Sequence[str] = ()) -> Answer:
    m, n = fit.y.size, fit.x0.size
    _, lwsav, iwsav, rwsav = _initialise("e04us", naglike.e04ur, options)
    istate, cjac, clamda, r = _arrays(n, 0, 0)
    out, message = quietly(
        naglike.e04us, np.empty((0, n)), fit.lower, fit.upper, fit.y, naglike.e04udm,
        _subfunctions(fit), istate, cjac, np.zeros((m, n)), clamda, r, fit.x0, lwsav, iwsav, rwsav,
    )  # fmt: skip
    return _answer(out, out.iter, message)


def e04us_adaptive(fit: Fit) -> Answer:
    return e04us(fit, ["Method = Adaptive"])


def quietly(routine: Callable[..., Any], *arguments: Any) -> tuple[Any, str]:
    """The routine's outputs, and the text of its error or its warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", naglike.NagWarning)
        try:
            outputs = routine(*arguments)
        except naglike.NagError as error:
            return error.outputs, str(error)
    return outputs, " ".join(str(warning.message) for warning in caught)


def _initialise(routine: str, set_option: Callback, options: Sequence[str]) -> tuple[Any, ...]:
    cwsav, lwsav, iwsav, rwsav, _ = naglike.e04wb(routine)
    for option in (LIMIT, *options):
        lwsav, iwsav, rwsav, inform = set_option(option, lwsav, iwsav, rwsav)
        if inform:
            raise ValueError(f"{routine} refused the option {option!r}")
    return cwsav, lwsav, iwsav, rwsav


def _arrays(n: int, nclin: int, ncnln: int) -> tuple[Any, Array, Array, Array]:
    """istate, cjac, clamda and r for a cold start."""
    total = n + nclin + ncnln
    istate = np.zeros(total, dtype=np.int64)
    return istate, np.zeros((max(1, ncnln), n)), np.zeros(total), np.zeros((n, n))


def _answer(out: Any, iterations: int, message: str, successes: Sequence[int] = (0, 1)) -> Answer:
    status = f"ifail {out.ifail}"
    return Answer(out.x, out.ifail in successes, status, int(iterations), message, out)


def _objfun(problem: Problem) -> Callback:
    def objfun(
        mode: int, n: int, x: Array, objgrd: Array, nstate: int, user: Any
    ) -> tuple[Any, ...]:
        objf = 0.0 if mode == DERIVATIVES else problem.objective(x)
        return mode, objf, objgrd if mode == VALUES else problem.gradient(x), user

    return objfun


def _confun(problem: Problem) -> Callback:
    def confun(
        mode: int, ncnln: int, n: int, ldcj: int, needc: Any, x: Array, cjac: Array,
        nstate: int, user: Any,
    ) -> tuple[Any, ...]:  # fmt: skip
        c = np.zeros(ncnln) if mode == DERIVATIVES else problem.constraints(x)
        return mode, c, cjac if mode == VALUES else problem.jacobian(x), user

    return confun


def _subfunctions(fit: Fit) -> Callback:
    def objfun(
        mode: int, m: int, n: int, ldfj: int, needfi: int, x: Array, fjac: Array,
        nstate: int, user: Any,
    ) -> tuple[Any, ...]:  # fmt: skip
        f = np.zeros(m) if mode == DERIVATIVES else fit.model(x)
        return mode, f, fjac if mode == VALUES else fit.jacobian(x), user

    return objfun
