"""NLopt's SLSQP. It has no default stopping test, and limits evaluations, not iterations."""

from functools import partial

import nlopt as library
import numpy as np

from benchmarks.problem import ITERATION_LIMIT, Answer, Array, Problem
from benchmarks.solvers.forms import Block, one_sided_blocks

FTOL = 1e-10
CONSTRAINT_TOLERANCE = 1e-8
CONVERGED = (library.SUCCESS, library.FTOL_REACHED, library.XTOL_REACHED)
FAILURES = (library.RoundoffLimited, library.runtime_error, library.invalid_argument)


def nlopt(problem: Problem) -> Answer:
    lower, upper = problem.lower[: problem.n], problem.upper[: problem.n]
    latest = np.clip(problem.x0, lower, upper)

    def objective(x: Array, gradient: Array) -> float:
        latest[:] = x
        if gradient.size:
            gradient[:] = problem.gradient(x)
        return problem.objective(x)

    opt = library.opt(library.LD_SLSQP, problem.n)
    opt.set_min_objective(objective)
    opt.set_lower_bounds(lower)
    opt.set_upper_bounds(upper)
    for block in one_sided_blocks(problem, sense=-1.0):
        add = opt.add_equality_mconstraint if block.is_equality else opt.add_inequality_mconstraint
        add(partial(_evaluate, block), np.full(block.size, CONSTRAINT_TOLERANCE))
    opt.set_ftol_rel(FTOL)
    opt.set_xtol_rel(FTOL)
    opt.set_maxeval(3 * ITERATION_LIMIT)
    try:
        x = opt.optimize(latest.copy())
    except FAILURES:  # the exception carries no point
        x = latest
    code = opt.last_optimize_result()
    return Answer(x, code in CONVERGED, f"result {code}")


def _evaluate(block: Block, values: Array, x: Array, jacobian: Array) -> None:
    values[:] = block.values(x)
    if jacobian.size:
        jacobian[:] = block.jacobian(x)
