"""What the options that steer a solve do. Each test would fail if its option were ignored.

The options for warm starts, differences, derivative checks and printing are tested with those.
"""

import numpy as np
import pytest
from support.drivers import E04U, SOLVERS, Functions, solve
from support.options import in_force
from support.problems import (
    BALL,
    HS57,
    HS71,
    INF,
    ROSENBROCK,
    UNBOUNDED,
    least_squares,
    nearest_point,
    unconstrained,
)

import naglike
from naglike.options import e04wd

NO_CHECK = "Verify Level = -1"
every_solver = pytest.mark.parametrize("solver", SOLVERS)


def ifail_of(solver, e04u, e04wd):
    return e04wd if solver == "e04wd" else e04u


@every_solver
def test_infinite_bound_size(solver):
    problem = nearest_point((20,), (0,), bu=(10,))
    assert solve(solver, problem).x == pytest.approx([10])
    assert solve(solver, problem, "Infinite Bound Size = 10").x == pytest.approx([20])


@pytest.mark.parametrize(
    ("solver", "option"),
    [("e04uf", "Infinite Step"), ("e04uc", "Infinite Step"), ("e04wd", "Unbounded Step")],
)
def test_infinite_step_size(solver, option):
    problem = UNBOUNDED.but(bu=(1e9, 1e9))
    assert solve(solver, problem).ifail == 0
    assert "unbounded" in solve(solver, problem, f"{option} Size = 1e3").message


@pytest.mark.parametrize(("tolerance", "first"), [(0.02, 1.05), (0.03, 1)])
@every_solver
def test_crash_tolerance(solver, tolerance, first):
    problem = nearest_point((3,), (1.05,), bl=(1,))
    assert solve(solver, problem, f"Crash Tolerance = {tolerance}").points()[0] == [first]


@pytest.mark.parametrize("limit", [0.01, 0.5])
@every_solver
def test_step_limit(solver, limit):
    option = f"{'Major ' * (solver == 'e04wd')}Step Limit = {limit}"
    start, trial = solve(solver, nearest_point((99, 99), (3, 4)), NO_CHECK, option).points()[:2]
    assert np.linalg.norm(trial - start) == pytest.approx(limit * (1 + 5))


@every_solver
def test_line_search_tolerance(solver):
    problem = least_squares(np.exp, lambda x: np.diag(np.exp(x)), np.array([2.0]), (0,))

    def slope_left(tolerance):
        x = solve(solver, problem, f"Line Search Tol {tolerance}", "Major Iterations 1").x
        return abs(problem.gradient(x) / problem.gradient(np.zeros(1)))

    assert slope_left(1e-3) <= 1e-3 < slope_left(0.9)


@pytest.mark.parametrize("limit", [0, 3])
@every_solver
def test_major_iteration_limit(solver, limit):
    result = solve(solver, HS57, f"Major Iterations Limit = {limit}")
    assert (result.iter, result.ifail) == (limit, ifail_of(solver, 4, 6))


# Each of its eight bounds costs a minor iteration.
CORNER = nearest_point(-np.arange(1, 9), (1,) * 8, bl=(0,) * 8)


@every_solver
def test_minor_iteration_limit_cuts_a_subproblem_short(solver):
    def bounds_met(*options):
        return (solve(solver, CORNER, NO_CHECK, *options).points()[1] < 1e-12).sum()

    assert bounds_met("Minor Iterations Limit = 2") <= 2 < bounds_met()


@every_solver
def test_minor_iteration_limit_bounds_the_search_for_a_feasible_point(solver):
    problem = CORNER.but(
        a=np.eye(8), bl=(0,) * 8 + (*range(2, 10),), bu=(9,) * 8 + (*range(3, 11),)
    )
    assert solve(solver, problem).ifail == 0
    assert solve(solver, problem, "Minor Iterations Limit = 1").ifail == ifail_of(solver, 2, 4)


@pytest.mark.parametrize(
    ("solver", "option"),
    [(solver, "Linear Feasibility") for solver in E04U]
    + [("e04wd", "Minor Feasibility"), ("e04uf", "Feasibility"), ("e04wd", "Feasibility")],
)
def test_linear_feasibility_tolerance(solver, option):
    problem = nearest_point((2,), (1,), a=((1,),), bl=(0, 1.001), bu=(1, INF))
    assert solve(solver, problem).ifail == ifail_of(solver, 2, 4)
    assert solve(solver, problem, f"{option} Tolerance = 0.01").ifail == 0


@pytest.mark.parametrize(
    ("solver", "option"),
    [(solver, "Nonlinear Feasibility") for solver in E04U]
    + [("e04uf", "Feasibility"), ("e04wd", "Major Feasibility")],
)
def test_nonlinear_feasibility_tolerance(solver, option):
    problem = BALL.but(x0=(0, 0, 1.001), bl=(0, 0, 1.001, -INF, -INF), bu=(0, 0, 2, 5, 1))
    assert solve(solver, problem).ifail == ifail_of(solver, 3, 4)
    assert solve(solver, problem, f"{option} Tolerance = 0.01").ifail == 0


# Convergence to its flat minimum is slow, so the tolerance decides how near a solve gets.
QUARTIC = least_squares(lambda x: x**2, lambda x: np.diag(2 * x), np.zeros(2), (1.3, 0.7))


@every_solver
def test_optimality_tolerance(solver):
    option = f"{'Major ' * (solver == 'e04wd')}Optimality Tolerance"
    loose, tight = (solve(solver, QUARTIC, f"{option} = {r}") for r in (1e-3, 1e-8))
    assert loose.ifail == tight.ifail == 0
    assert tight.objf < loose.objf / 100


@every_solver
def test_function_precision_lets_differences_see_past_rounding(solver):
    problem = least_squares(lambda x: np.round(x, 5), None, np.array([1, 2]), (0, 0))
    options = "Derivative Level = 0", "Function Precision = 1e-5"
    result = solve(solver, problem.at_derivative_level(0), *options)
    assert np.abs(result.points()[1] - result.points()[0]).max() > 1e-3
    assert result.x == pytest.approx([1, 2], abs=0.01)


@pytest.mark.parametrize(("level", "is_blank"), [(3, False), (1, False), (2, True), (0, True)])
@pytest.mark.parametrize("solver", ["e04uc", "e04wd"])
def test_derivative_level_says_whether_the_gradient_comes_blank(solver, level, is_blank):
    def objfun(mode, n, x, objgrd, nstate, user):
        blank = [bool((objgrd == -11111).all())] if mode else []
        return Functions(BALL).objfun(mode, n, x, objgrd, nstate, user + blank)

    result = solve(solver, BALL, f"Derivative Level = {level}", objfun=objfun, user=[])
    assert set(result.user[1:]) == {is_blank}


@pytest.mark.parametrize("option", ["JTJ Initial Hessian", "Unit Initial Hessian"])
def test_initial_hessian(option):
    result = solve("e04us", ROSENBROCK, option, "Hessian = Yes", "Iteration Limit = 0")
    jacobian = ROSENBROCK.model_jacobian(result.x)
    expected = jacobian.T @ jacobian if option.startswith("JTJ") else np.eye(2)
    assert result.r.T @ result.r == pytest.approx(expected, rel=1e-2)


def is_gauss_newton(problem, *options):
    result = solve("e04us", problem, "Hessian = Yes", *options)
    hessian, gram = result.r.T @ result.r, result.fjac.T @ result.fjac
    return np.linalg.norm(hessian - gram) < 1e-2 * np.linalg.norm(gram)


@pytest.mark.parametrize(("frequency", "is_reset"), [(1, True), (2, False), (3, True), (9, False)])
def test_reset_frequency(frequency, is_reset):
    assert is_gauss_newton(QUARTIC, f"Reset Frequency = {frequency}", "Iters = 3") == is_reset


def test_there_is_no_reset_while_a_nonlinear_constraint_is_active():
    assert not is_gauss_newton(BALL, "Reset Frequency = 1")


def test_maximize():
    problem = HS71.but(objective=lambda x: -HS71.objective(x), gradient=lambda x: -HS71.gradient(x))
    result = solve("e04wd", problem, "Maximize")
    assert (result.ifail, result.objf) == (0, pytest.approx(-HS71.best_f))
    assert result.grad.tolist() == problem.gradient(result.x).tolist()
    assert result.clamda == pytest.approx(solve("e04wd", HS71).clamda)
    assert solve("e04wd", HS71, "Maximize", "Minimize").objf == pytest.approx(HS71.best_f)


@pytest.mark.parametrize("level", [0, 3])
def test_feasible_point(level):
    problem = HS71.at_derivative_level(level)
    result = solve("e04wd", problem, "Feasible Point", f"Derivative Level = {level}", "Verify")
    assert (result.ifail, len(result.points("objfun"))) == (0, 0)
    assert result.x @ result.x <= 40 + 1e-5
    assert result.x.prod() >= 25 - 1e-5


@pytest.mark.parametrize(("kind", "mode"), [("Derivative", 2), ("Nonderivative", 0)])
def test_linesearch_with_or_without_derivatives(kind, mode):
    result = solve("e04wd", ROSENBROCK, f"{kind} Linesearch", NO_CHECK)
    assert (result.calls[1].mode, result.x) == (mode, pytest.approx([1, 1], abs=1e-4))


def test_iterations_limit_counts_every_minor_iteration():
    result = solve("e04wd", ROSENBROCK, "Iterations Limit = 4")
    assert result.ifail == 6
    assert result.majits <= 4


def test_unbounded_objective():
    problem = UNBOUNDED.but(bu=(1e9, 1e9))
    assert solve("e04wd", problem).ifail == 0
    assert solve("e04wd", problem, "Unbounded Objective = 1e6").ifail == 5


def test_violation_limit():
    problem = nearest_point(
        (9,),
        (0,),
        bl=(-INF, -INF),
        bu=(INF, 1),
        constraints=lambda x: 10 * x**2,
        jacobian=lambda x: [20 * x],
    )
    free, held = (
        solve("e04wd", problem, f"Violation Limit = {limit}", "Major Iterations Limit = 1")
        for limit in (1e6, 2)
    )
    assert held.ccon - 1 <= 2 < free.ccon - 1


# Its constraint, x^2 >= 1, has no feasible linearisation within the bounds at the start.
RING = nearest_point(
    (0.5,), (0.1,), bl=(-2, 1), bu=(2, INF), constraints=np.square, jacobian=lambda x: [2 * x]
)


def test_elastic_mode_0_gives_up_at_an_infeasible_subproblem():
    assert solve("e04wd", RING, "Elastic Mode = 0").ifail == 4
    assert solve("e04wd", RING, "Elastic Mode = 1").x == pytest.approx([1], abs=1e-5)


def test_elastic_mode_2_and_elastic_weight_cap_the_first_multiplier():
    def multiplier(*options):
        return solve("e04wd", RING.but(x0=(0.6,)), "Major Iterations 0", *options).clamda[-1]

    plain = multiplier()
    assert multiplier("Elastic Weight = 0.2") == plain == multiplier("Elastic Mode = 2")
    assert multiplier("Elastic Weight = 0.2", "Elastic Mode = 2") < 0.9 * plain


@pytest.mark.parametrize("option", ["Hessian Frequency", "Hessian Updates"])
def test_the_hessian_is_cut_back_to_its_diagonal(option):
    corners = [
        solve("e04wd", ROSENBROCK, f"{option} = {k}", "Major Iterations = 3").h[0, 1]
        for k in (3, 4)
    ]
    assert corners[0] == 0 != corners[1]


def test_hessian_limited_memory_leaves_h_alone():
    result = solve("e04wd", BALL, "Hessian Limited Memory", h=[[7]])
    assert (result.ifail, result.h) == (0, [[7]])


def test_h_is_referenced_up_to_75_variables_or_on_request():
    def bowl(n):
        return unconstrained(lambda x: x @ x / 2, lambda x: x, (1,) * n)

    assert solve("e04wd", bowl(75)).h == pytest.approx(np.eye(75))
    assert not solve("e04wd", bowl(76)).h.any()
    assert solve("e04wd", bowl(76), "Hessian Full Memory").h == pytest.approx(np.eye(76))


IDLE = [o for o in e04wd.OPTIONS if not o.has_effect and o not in e04wd.BASIS_FILES]


@pytest.mark.parametrize("option", IDLE, ids=lambda option: option.name)
def test_an_option_for_a_sparse_basis_is_stored_and_changes_nothing(option):
    value = option.choices[-1] if option.choices else 2
    text = value if option.choices else f"{option.name} = {value}"
    assert in_force("e04wd", text)[option.name] == value
    assert solve("e04wd", HS71, text).x.tolist() == solve("e04wd", HS71).x.tolist()


@pytest.mark.parametrize("option", e04wd.BASIS_FILES, ids=lambda option: option.name)
def test_a_basis_file_warns_that_it_is_not_used(option):
    with pytest.warns(naglike.NagWarning, match="no such file is read or written"):
        assert naglike.e04wg(option.name, 9, *naglike.e04wc()[:2]).ifail == 0
