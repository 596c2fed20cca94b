"""Each solver at its default options. Converting the data is not timed, but its own set-up is."""

from collections.abc import Callable

import daqp
import highspy
import numpy as np
import piqp
from scipy.sparse import csc_array, tril

import naglike
from naglike.toolbox.e04mf import E04mfOutputs
from naglike.toolbox.e04nf import E04nfOutputs

from .problems import Answer, Problem

Solve = Callable[[], Answer]
Outputs = E04mfOutputs | E04nfOutputs


def call_naglike(p: Problem, start: Outputs | None = None) -> Callable[[], Outputs]:
    """e04nf, or e04mf for an LP: from zeros, or warm from an earlier answer."""
    is_linear = not p.h.any()
    _, lwsav, iwsav, rwsav, _ = naglike.e04wb("e04mf" if is_linear else "e04nf")
    istate, x = np.zeros(p.bl.size, np.int64), np.zeros(p.cvec.size)
    if start:
        istate, x, setter = start.istate, start.x, naglike.e04mh if is_linear else naglike.e04nh
        lwsav, iwsav, rwsav, _ = setter("Warm Start", lwsav, iwsav, rwsav)
    if is_linear:
        return lambda: naglike.e04mf(p.a, p.bl, p.bu, p.cvec, istate, x, lwsav, iwsav, rwsav)
    return lambda: naglike.e04nf(
        p.a, p.bl, p.bu, p.cvec, p.h, "e54nfu", istate, x, lwsav, iwsav, rwsav
    )


def with_naglike(p: Problem) -> Solve:
    call = call_naglike(p)

    def solve() -> Answer:
        outputs = call()
        return Answer(outputs.x, outputs.ifail <= 1, outputs.ifail == 3)

    return solve


def with_daqp(p: Problem) -> Solve:
    lower, upper = p.bounds(1e30)
    sense, h = np.where(lower == upper, 5, 0).astype(np.intc), p.h if p.h.any() else None

    def solve() -> Answer:
        x, _, flag, _ = daqp.solve(h, p.cvec, p.a, upper, lower, sense)
        return Answer(x, flag == 1, flag == -1)

    return solve


def with_piqp(p: Problem) -> Solve:
    n, (lower, upper) = p.cvec.size, p.bounds(np.inf)
    low, high, is_equality = lower[n:], upper[n:], (lower == upper)[n:]
    h = np.asfortranarray(p.h if p.h.any() else np.zeros((n, n)))
    equalities = np.asfortranarray(p.a[is_equality]), low[is_equality]
    others = np.asfortranarray(p.a[~is_equality]), low[~is_equality], high[~is_equality]

    def solve() -> Answer:
        solver = piqp.DenseSolver()
        solver.setup(h, p.cvec, *equalities, *others, lower[:n], upper[:n])
        status = solver.solve()
        x = solver.result.x.copy()
        return Answer(x, status == piqp.PIQP_SOLVED, status == piqp.PIQP_PRIMAL_INFEASIBLE)

    return solve


def with_highs(p: Problem) -> Solve:
    n, (lower, upper), model = p.cvec.size, p.bounds(np.inf), highspy.HighsModel()
    lp, a = model.lp_, csc_array(p.a)
    lp.num_row_, lp.num_col_, lp.col_cost_ = len(p.a), n, p.cvec
    lp.col_lower_, lp.col_upper_ = lower[:n], upper[:n]
    lp.row_lower_, lp.row_upper_ = lower[n:], upper[n:]
    matrices = [(lp.a_matrix_, a)]
    if p.h.any():
        model.hessian_.dim_ = n
        matrices.append((model.hessian_, csc_array(tril(p.h))))
    for target, matrix in matrices:
        target.start_, target.index_, target.value_ = matrix.indptr, matrix.indices, matrix.data

    def solve() -> Answer:
        solver = highspy.Highs()
        solver.setOptionValue("output_flag", False)
        solver.setOptionValue("time_limit", 2.0)
        solver.passModel(model)
        solver.run()
        status, statuses = solver.getModelStatus(), highspy.HighsModelStatus
        x = np.array(solver.getSolution().col_value)
        return Answer(x, status == statuses.kOptimal, status == statuses.kInfeasible)

    return solve


SOLVERS = {"naglike": with_naglike, "DAQP": with_daqp, "HiGHS": with_highs, "PIQP": with_piqp}
