"""Ipopt with a limited-memory Hessian, through ipyopt.

Ipopt relaxes the bounds by a relative 1e-8. By default this build projects its answer back into
them, which can turn a good answer into an infeasible one, so that projection is switched off.
"""

import ipyopt
import numpy as np

from benchmarks.problem import ITERATION_LIMIT, Answer, Problem
from benchmarks.solvers.forms import Stacked

SOLVED, ACCEPTABLE = 0, 1


def ipopt(problem: Problem) -> Answer:
    n, general = problem.n, Stacked(problem)
    no_entries = np.empty(0, dtype=np.int64)
    model = ipyopt.Problem(
        n,
        problem.lower[:n],
        problem.upper[:n],
        general.size,
        general.lower,
        general.upper,
        (general.rows, general.columns),
        (no_entries, no_entries),
        problem.objective,
        general.gradient,
        general.values,
        general.jacobian,
        ipopt_options={
            "hessian_approximation": "limited-memory",
            "honor_original_bounds": "no",
            "max_iter": ITERATION_LIMIT,
            "print_level": 0,
            "sb": "yes",
        },
    )
    x, _, status = model.solve(problem.x0.copy())
    return Answer(x, status in (SOLVED, ACCEPTABLE), f"status {status}", model.stats["n_iter"])
