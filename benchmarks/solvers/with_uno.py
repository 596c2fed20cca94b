"""Uno's filtersqp preset with a limited-memory Hessian, through unopy."""

import numpy as np
import unopy

from benchmarks.problem import ITERATION_LIMIT, Answer, Problem
from benchmarks.solvers.forms import Stacked


def uno(problem: Problem) -> Answer:
    solver = unopy.UnoSolver()
    solver.set_preset("filtersqp")
    solver.set_option("hessian_model", "LBFGS")
    solver.set_option("max_iterations", ITERATION_LIMIT)
    solver.set_option("logger", "SILENT")
    result = solver.optimize(_model(problem))
    status = result.solution_status
    return Answer(
        np.array(result.primal_solution)[: problem.n],
        status == unopy.SolutionStatus.FEASIBLE_KKT_POINT,
        status.name.lower(),
        result.number_iterations,
    )


def _model(problem: Problem) -> unopy.Model:
    n, general = problem.n, Stacked(problem)
    lower, upper = problem.lower[:n].tolist(), problem.upper[:n].tolist()
    model = unopy.Model(unopy.PROBLEM_NONLINEAR, n, lower, upper, unopy.ZERO_BASED_INDEXING)
    model.set_objective(unopy.MINIMIZE, problem.objective, general.gradient)
    if general.size:
        model.set_constraints(
            general.size,
            general.values,
            general.lower.tolist(),
            general.upper.tolist(),
            general.rows.size,
            general.rows.tolist(),
            general.columns.tolist(),
            general.jacobian,
        )
    model.set_initial_primal_iterate(problem.x0.tolist())
    return model
