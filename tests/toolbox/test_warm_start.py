"""Warm starts, the Hessian that makes them possible, and degenerate constraints."""

import numpy as np
import pytest
from support.drivers import E04U, SOLVERS, solve
from support.problems import (
    BALL,
    HS57,
    INF,
    ROSENBROCK,
    SIMPLEX,
    STUCK,
    kinked,
    least_squares,
    nearest_point,
)

every_solver = pytest.mark.parametrize("solver", SOLVERS)


def keep_hessian(solver):
    return "Hessian Full Memory" if solver == "e04wd" else "Hessian = Yes"


def carried_over(solver, result, **changes):
    names = "x", "istate", "clamda", "h" if solver == "e04wd" else "r"
    return {name: getattr(result, name) for name in names} | changes


@every_solver
def test_a_warm_start_at_the_solution_stops_at_once(solver):
    first = solve(solver, HS57, keep_hessian(solver))
    again = solve(solver, HS57, "Warm Start", **carried_over(solver, first))
    assert (again.ifail, again.iter) == (0, 0)
    assert again.clamda == pytest.approx(first.clamda, abs=1e-6)


@every_solver
def test_a_warm_start_takes_newtons_step_with_the_callers_hessian(solver):
    factor = np.array([[2.0, 1], [0, 3]])
    problem = least_squares(lambda x: factor @ x, lambda x: factor, factor @ [1, 1], (0.5, 0))
    junk_below = factor + np.tril(np.full((2, 2), np.nan), -1)
    given = {"h": factor.T @ factor} if solver == "e04wd" else {"r": junk_below}
    result = solve(solver, problem, "Warm Start", "Verify No", **given)
    assert result.points()[1] == pytest.approx([1, 1])


@pytest.mark.parametrize(("state", "first"), [(1, -2), (2, 2), (0, 0.5), (3, 0.5), (4, 0.5)])
@every_solver
def test_x_is_moved_to_agree_with_istate(solver, state, first):
    unit = {"h" if solver == "e04wd" else "r": np.eye(3)}
    result = solve(solver, BALL, "Warm Start", istate=[state, 0, 0, 0, 0], **unit)
    assert result.points()[0, 0] == first
    assert result.x == pytest.approx(BALL.best_x, abs=1e-5)


@pytest.mark.parametrize("istate", [[-2, -1, 4, 3, 3], [2, 2, 2, 2, 2], [1, 1, 1, 1, 1]])
@every_solver
def test_a_poor_working_set_and_wrong_signs_do_no_harm(solver, istate):
    unit = {"h" if solver == "e04wd" else "r": np.eye(3)}
    result = solve(solver, BALL, "Warm Start", istate=istate, clamda=[9] * 5, **unit)
    assert (result.ifail, result.x) == (0, pytest.approx(BALL.best_x, abs=1e-5))


@pytest.mark.parametrize(
    ("ifail", "problem", "limit"), [(1, STUCK, 50), (4, kinked(1), 0), (6, kinked(1), 50)]
)
@pytest.mark.parametrize("solver", E04U)
def test_a_failed_solve_goes_on_with_r_reset_to_the_identity(solver, ifail, problem, limit):
    failed = solve(solver, problem, f"Iters = {limit}", "Verify No")
    assert failed.ifail == ifail
    mended = nearest_point((3,), problem.x0)
    result = solve(solver, mended, "Warm Start", **carried_over(solver, failed, r=np.eye(1)))
    assert (result.ifail, result.x) == (0, pytest.approx([3]))


@pytest.mark.parametrize("solver", E04U)
def test_a_solve_cut_short_goes_on_from_where_it_was(solver):
    first = solve(solver, HS57, "Iteration Limit = 3", "Hessian = Yes")
    rest = solve(solver, HS57, "Warm Start", **carried_over(solver, first))
    assert rest.points()[0] == pytest.approx(first.x)
    assert (rest.ifail, rest.x) == (0, pytest.approx(HS57.best_x, abs=1e-5))


@pytest.mark.parametrize("solver", E04U)
def test_a_singular_r_does_no_harm(solver):
    result = solve(solver, BALL, "Warm Start", r=np.zeros((3, 3)))
    assert (result.ifail, result.x) == (0, pytest.approx(BALL.best_x, abs=1e-5))


@every_solver
def test_the_hessian_returned_gives_standard_errors(solver):
    design = np.vander(np.linspace(-1, 2, 9), 3)
    problem = least_squares(lambda x: design @ x, lambda x: design, np.sin(range(9)), (1, 2, 3))
    result = solve(solver, problem, keep_hessian(solver), "Line Search Tolerance = 1e-6")
    hessian = result.h if solver == "e04wd" else result.r.T @ result.r
    errors = [np.sqrt(np.linalg.inv(h).diagonal()) for h in (hessian, design.T @ design)]
    assert errors[0] == pytest.approx(errors[1], rel=0.05)


@pytest.mark.parametrize("solver", E04U)
def test_hessian_no_gives_the_same_matrix_with_the_free_directions_first(solver):
    problem = ROSENBROCK.but(bu=(0.5, INF))
    natural, transformed = (solve(solver, problem, f"Hessian = {v}").r for v in ("Yes", "No"))
    assert natural[1, 0] == transformed[1, 0] == 0
    swapped = np.abs(natural.T @ natural)[::-1, ::-1]
    assert np.abs(transformed.T @ transformed) == pytest.approx(swapped)


@every_solver
def test_equal_bounds_fix_a_variable(solver):
    result = solve(solver, ROSENBROCK.but(bl=(0.5, -INF), bu=(0.5, INF)))
    assert set(result.points()[:, 0]) == {0.5}
    assert (result.x[1], result.istate[0]) == (pytest.approx(0.25, abs=1e-6), 3)


@every_solver
def test_redundant_equalities(solver):
    problem = SIMPLEX.but(
        a=((1, 1, 1), (2, 2, 2), (1, 1, 1)),
        bl=(0, 0, 0, 1, 2, 1, 1),
        bu=(INF, INF, INF, 1, 2, 1, 1),
        constraints=lambda x: np.array([x.sum() ** 2]),
        jacobian=lambda x: np.full((1, 3), 2 * x.sum()),
    )
    result = solve(solver, problem)
    assert (result.ifail, result.x) == (0, pytest.approx(SIMPLEX.best_x, abs=1e-6))
