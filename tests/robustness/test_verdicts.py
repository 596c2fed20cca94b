"""Ordinary models get the right verdict through every front door, with and without derivatives."""

import re

import numpy as np
import pytest
from scipy.optimize import minimize
from support.expressions import differentiate, formula, violations
from support.front_doors import DOORS, run
from support.problems import INF, Problem

pytestmark = [
    pytest.mark.parametrize("door", DOORS),
    pytest.mark.parametrize("level", [3, 0]),
    pytest.mark.filterwarnings("ignore::RuntimeWarning"),
]
FREE = (-INF, INF)


def assert_finds(result, x, tolerance=1e-4):
    assert result.succeeded, result.message
    assert result.x == pytest.approx(x, abs=tolerance)


@pytest.mark.parametrize("start", [1e-6, 1e-12, 1e-30])
@pytest.mark.parametrize("kind", ["linear", "nonlinear"])
def test_a_tied_variable_moves_from_a_tiny_start(door, level, start, kind):
    tie = (1, -1, 0) if kind == "linear" else lambda x, y, z: x - y
    problem = formula(
        lambda x, y, z: (x - 1) ** 2 + (z - 2) ** 2, (start,) * 3, **{kind: [(tie, 0, 0)]}
    )
    assert_finds(run(door, problem, level), (1, 1, 2))


def test_rounding_dust_is_no_size(door, level):
    problem = formula(lambda x, y: (x - 1) ** 2, (0, 1e-16), linear=[((1, -1), 0, 0)])
    assert_finds(run(door, problem, level), (1, 1))


STEPS = 8


def drive(state, control):
    _, _, heading, speed = state
    return state + 0.3 * np.array([speed * np.cos(heading), speed * np.sin(heading), *control])


def vehicle(state, goal, x0):
    def split(x):
        return x[: 4 * STEPS].reshape(STEPS, 4), x[4 * STEPS :].reshape(STEPS, 2)

    def cost(x):
        states, controls = split(x)
        return np.sum((states[:, :2] - goal) ** 2) + 0.1 * np.sum(controls**2)

    def defects(x):
        states, controls = split(x)
        return (states - drive(np.vstack([state, states[:-1]]).T, controls.T).T).ravel()

    bu = np.r_[np.full(4 * STEPS, INF), np.full(2 * STEPS, 1.5), np.zeros(4 * STEPS)]
    return Problem(x0, -bu, bu, cost, differentiate(cost), (), defects, differentiate(defects))


def test_a_vehicle_that_starts_at_rest(door, level):
    result = run(door, vehicle(np.zeros(4), (2, 2), np.zeros(6 * STEPS)), level)
    assert result.succeeded
    assert result.objf == pytest.approx(29.74758, abs=1e-4)


def test_a_closed_loop_follows_a_goal_that_moves(door, level):
    """From rest at the goal, the plan is rounding dust. The peer starts where each plan ended."""
    state, plan = np.zeros(4), np.zeros(6 * STEPS)
    for goal in [(1, 0), (2, 2), (2, 2)]:
        problem = vehicle(state, goal, plan)
        result = run(door, problem, level)
        rows = {"type": "eq", "fun": problem.constraints, "jac": problem.jacobian}
        bounds = [(None, None)] * 4 * STEPS + [(-1.5, 1.5)] * 2 * STEPS
        peer = minimize(
            problem.objective, result.x, jac=problem.gradient, bounds=bounds, constraints=rows
        )
        assert result.succeeded and violations(problem, result.x).max() < 1e-5
        assert result.objf <= peer.fun + 1e-4
        plan, state = result.x, drive(state, result.x[4 * STEPS :][:2])


@pytest.mark.parametrize(("start", "floor"), [(1e-30, 0), (0, 1e-12)])
def test_feasible_rows_are_not_called_infeasible(door, level, start, floor):
    problem = formula(
        lambda x, y, z: (x - 0.2) ** 2 + (y - 0.1) ** 2,
        (start,) * 3,
        [(floor, 1), (floor, 1), (1e-6, INF)],
        [((1, 1, -1), 0, 0), ((0, 0, 1), 0.5, 0.5)],
    )
    assert_finds(run(door, problem, level), (0.3, 0.2, 0.5))


@pytest.mark.parametrize("seed", range(6))
def test_a_point_within_the_tolerances_is_not_called_infeasible(door, level, seed):
    rng = np.random.default_rng(seed)
    target = rng.uniform(-1, 2, 6)
    problem = formula(
        lambda *x: np.sum((np.array(x) - target) ** 2),
        rng.uniform(0, 2, 6) * rng.choice([1, 1e-16, 1e-32], 6),
        [(0, INF)] * 6,
        nonlinear=[(lambda *x, k=k: x[k] * x[k + 3], -INF, 0) for k in range(3)],
    )
    result = run(door, problem, level)
    assert violations(problem, result.x).max() < 1e-5
    assert not re.search("infeasible|No feasible", result.message)


@pytest.mark.parametrize("start", [(-13, 20, -13), (-150, 180, -150), (0, 4, 0)])
def test_hs63_from_afar_leaves_the_corner_where_its_violation_is_locally_least(door, level, start):
    problem = formula(
        lambda x, y, z: 1000 - x * x - 2 * y * y - z * z - x * y - x * z,
        start,
        [(0, INF)] * 3,
        [((8, 14, 7), 56, 56)],
        [(lambda x, y, z: x * x + y * y + z * z, 25, 25)],
    )
    assert_finds(run(door, problem, level), (3.512118, 0.216988, 3.552174), 1e-3)


def test_an_infeasible_point_does_not_show_that_a_problem_is_unbounded(door, level):
    """F falls below e04wd's Unbounded Objective where the row is violated, and nowhere else."""
    problem = formula(
        lambda x, y: -1e15 * x * x, (3, 0), nonlinear=[(lambda x, y: x * x + y * y, 0.25, 0.25)]
    )
    result = run(door, problem, level)
    assert "unbounded" not in result.message
    assert np.abs(result.x) == pytest.approx((0.5, 0), abs=1e-3)


@pytest.mark.parametrize("start", [0.1, 0.3, 7e-3])
@pytest.mark.parametrize("moved", [0, 0.5])
def test_a_row_that_is_an_identity_changes_nothing(door, level, start, moved):
    problem = formula(lambda x, z: (x - 1) ** 2 + (z - 2) ** 2, (0, start)).but(
        bl=(-INF, -INF, 0.5 - moved),
        bu=(INF, INF, 0.5 - moved),
        constraints=lambda v: np.array([0.5 / v[1] * v[1] - moved]),
        jacobian=lambda v: np.array([[0, 0.5 / v[1] - 0.5 / v[1] ** 2 * v[1]]]),
    )
    assert_finds(run(door, problem, level), (1, 2))


@pytest.mark.parametrize("total", [1e2, 1e3, 1e5])
def test_curvature_is_not_noise(door, level, total):
    problem = formula(
        lambda x, y: x - 0.1 * np.log(x),
        (0.6, total - 0.6),
        [(0, INF), FREE],
        [((1, 1), total, total)],
    )
    result = run(door, problem, level)
    assert_finds(result, (0.1, total - 0.1))
    assert "Precision" not in result.message


@pytest.mark.parametrize("total", [1e3, 1e4])
def test_a_variable_in_no_function_does_not_make_the_others_seem_noisy(door, level, total):
    weights = np.linspace(0.5, 2, 6)
    problem = formula(
        lambda *x: np.sum(x[:6] * np.log(x[:6] / weights)),
        (1,) * 7,
        [(1e-12, 10)] * 6 + [(0, INF)],
        [((1,) * 7, total, total)],
    )
    result = run(door, problem, level)
    assert_finds(result, np.r_[weights / np.e, total - weights.sum() / np.e])
    assert "Precision" not in result.message


def test_no_crawl_from_a_tiny_start(door, level):
    problem = formula(lambda x: 0 * x, (1e-14,), nonlinear=[(np.log, 0, 0)])
    result = run(door, problem, level)
    assert_finds(result, [1])
    assert not level or result.point_count <= 22


@pytest.mark.parametrize("power", [3, 9])
def test_endless_steps_towards_a_row_out_of_reach_end_in_a_failure(door, level, power):
    """F overflows long before the row holds, at 1e291."""
    problem = formula(lambda x: -(x**power), (2,), nonlinear=[(np.log, 670, 670)])
    option = "Unbounded Step Size" if door == "e04wd" else "Infinite Step Size"
    assert not run(door, problem, level, f"{option} = 100", limit=500).succeeded


TANGENT = formula(
    lambda x, y: (x - 1) ** 2 + y * y,
    (0.5, 1),
    [FREE, (1, INF)],
    nonlinear=[(lambda x, y: x * x + y * y, 1, 1)],
)


def test_a_solution_with_no_multipliers_is_not_thrown_away(door, level):
    """The row holds to 5e-6 within 2.3e-3 of the answer."""
    assert_finds(run(door, TANGENT, level), (0, 1), 2.3e-3)


def test_more_iterations_never_give_a_much_worse_answer(door, level):
    least = INF
    for limit in range(4, 70, 3):
        found = violations(TANGENT, run(door, TANGENT, level, limit=limit).x).max()
        assert found <= max(10 * least, 1e-5), limit
        least = min(least, found)


def test_a_feasible_set_of_one_point(door, level):
    problem = formula(
        lambda *x: np.exp(np.prod(x)),
        (-2, 2, 2, -1, -1),
        nonlinear=[(lambda *x: np.sum(np.square(x)), 0, 0)],
    )
    result = run(door, problem, level)
    assert_finds(result, np.zeros(5), 2.3e-3)
    assert not level or result.point_count <= 30 + 4  # and one for each free direction


@pytest.mark.parametrize("seed", range(4))
def test_a_row_that_rounding_keeps_from_its_tolerance_is_named(door, level, seed):
    a, b = np.random.default_rng(seed).uniform(1, 2, 2)
    problem = formula(
        lambda x, y: (x - 3) ** 2 + (y - 3) ** 2,
        (1, 1),
        nonlinear=[
            (lambda x, y: x - y, -INF, 9),
            (lambda x, y: 1e13 * a * x * x + 1e13 * b * y * y - 3e13 + 1e-3 / 3, 0, 0),
        ],
    )
    result = run(door, problem, level)
    assert not re.search("kink|infeasible|No feasible", result.message)
    advice = re.search(r"nonlinear constraint 2\b.*Feasibility Tolerance = (\S+)\.", result.message)
    again = run(door, problem, level, tolerance=float(advice[1]))
    assert again.is_optimal
    assert again.x == pytest.approx(result.x, abs=1e-4)
