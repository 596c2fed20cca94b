"""Minuit's MIGRAD, for bounds only, with iminuit's defaults."""

import numpy as np
from iminuit import Minuit

from benchmarks.problem import Answer, Problem


def minuit(problem: Problem, has_derivatives: bool = True) -> Answer:
    solver = Minuit(problem.objective, problem.x0, grad=has_derivatives and problem.gradient)
    solver.errordef = Minuit.LIKELIHOOD  # Half a sum of squares has the same.
    solver.limits = list(zip(problem.lower, problem.upper, strict=True))
    is_valid = bool(solver.migrad().valid)
    return Answer(np.array(solver.values), is_valid, "valid" if is_valid else "invalid")
