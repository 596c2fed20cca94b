"""Problems at whose answers, or on the way to them, the solver might be tempted to give up."""

import itertools
import re

import numpy as np
import pytest
from support.drivers import solve
from support.expressions import formula
from support.front_doors import DOORS, run
from support.problems import INF, least_squares, nearest_point, unconstrained

every_door = pytest.mark.parametrize("door", DOORS)
every_level = pytest.mark.parametrize("level", [3, 0])


def after_elastic_mode(x0):
    """Elastic steps leave H with the curvature of a huge multiplier."""

    def stability(u, v):
        return (2 + 3 * u + 3 * u**2 + 2 * u**3 * v) ** 2 - (4 + 4 * u + 9 * u**2) * (1 + u) ** 2

    bounds = [(0.01, 5), (0.01, 0.8)]
    return formula(lambda u, v: 4 * u + v, x0, bounds, nonlinear=[(stability, 0.001, INF)])


@every_door
@every_level
@pytest.mark.parametrize("x0", [(0.3, 0.28), (0.05, 0.05), (0.71, 0.05), (2.68, 0.61), (4, 0.33)])
def test_a_stale_hessian_is_not_the_end(door, level, x0):
    result = run(door, after_elastic_mode(x0), level, limit=1000)
    assert result.succeeded and result.objf == pytest.approx(0.936348, abs=2e-6)


@pytest.mark.parametrize("solver", ["e04uc", "e04wd"])
def test_nor_is_it_without_the_curvature_check(solver):
    result = run(solver, after_elastic_mode((0.3, 0.28)), 3, "Curvature Check = No", limit=1000)
    assert result.succeeded and result.objf == pytest.approx(0.936348, abs=2e-6)


@every_door
@every_level
@pytest.mark.parametrize("scale", [1, 1e-9])
@pytest.mark.parametrize("limits", [(-INF, -1e-17), (1e-12, INF), (3e-17, 3e-17)])
@pytest.mark.parametrize("row", [(0, 0, 0), (0, 0, 1)], ids=["zeros", "a fixed variable"])
def test_a_row_with_no_size_need_only_hold_to_the_tolerance(door, level, scale, limits, row):
    problem = formula(
        lambda x, y, z: scale * ((x - 1) ** 2 + (y - 2) ** 2),
        (0, 0, 0),
        [(-INF, INF), (-INF, INF), (0, 0)],
        [((1, 1, 0), -INF, 2), (row, *limits)],
    )
    result = run(door, problem, level)
    assert result.succeeded and result.x == pytest.approx((0.5, 1.5, 0), abs=1e-4)


@every_door
@every_level
def test_a_minimax_fit_from_its_answer_of_all_zeros(door, level):
    powers = np.vander(np.linspace(0, 1, 9), 4)
    rows = [((*sign * power, -1), -INF, 0) for power in powers for sign in (1, -1)]
    result = run(door, formula(lambda *x: x[4], (0,) * 5, linear=rows), level)
    assert result.succeeded and result.x == pytest.approx([0] * 5, abs=1e-9)


@every_door
@pytest.mark.parametrize(("n", "rate"), [(10, 20), (6, 25), (10, 30)])
def test_variables_that_end_near_a_singular_bound_by_differences(door, n, rate):
    t = np.linspace(0, 1, n)
    z = np.exp(-rate * t) / np.exp(-rate * t).sum()
    rows = [(np.ones(n), 1, 1), (t, t @ z, t @ z)]
    problem = formula(lambda *z: np.dot(z, np.log(z)), (1 / n,) * n, [(1e-20, 1)] * n, rows)
    result = run(door, problem, 0, limit=1000)
    assert result.succeeded and result.objf == pytest.approx(z @ np.log(z), abs=1e-6)


@every_door
@every_level
def test_a_curve_of_equal_optima_is_left_promptly(door, level):
    row = (lambda u, v: 1e6 / (u * v), -INF, 3e8)
    problem = formula(lambda u, v: 1e5 * u * v, (1, 0.2), [(1e-4, INF)] * 2, nonlinear=[row])
    result = run(door, problem, level)
    assert result.succeeded and result.objf == pytest.approx(1e3 / 3, rel=1e-9)
    assert result.point_count < 300


@every_door
@every_level
def test_steps_that_run_off_begin_again_from_the_start(door, level):
    rows = [
        (lambda a, b, c, t=t: a * np.exp(b / (t - c)), viscosity, viscosity)
        for t, viscosity in ((290, 300), (310, 75), (370, 8))
    ]
    result = run(door, formula(lambda a, b, c: 0 * a, (1, 500, 100), nonlinear=rows), level)
    assert result.succeeded and result.x == pytest.approx((0.117252, 731.449, 196.789), rel=1e-5)


@pytest.mark.parametrize(
    ("solver", "printing"), [("e04uc", "Print Level 5"), ("e04wd", "Print File 6")]
)
def test_a_line_says_which_earlier_point_is_returned(capsys, solver, printing):
    """The only feasible point is (0, 1), where no multipliers exist."""
    row = (lambda x, y: x * x + y * y, 1, 1)
    problem = formula(
        lambda x, y: (x - 5) ** 2 + y * y, (-1, 3), [(-INF, INF), (1, INF)], nonlinear=[row]
    )
    tight = "Major Feasibility Tolerance 1e-8", "Major Iterations Limit 50", "Method Classic"
    result = solve(solver, problem, printing, *tight * (solver == "e04wd"))
    (major,) = re.findall(
        r"The point of major iteration (\d+) is returned", capsys.readouterr().out
    )
    assert int(major) < result.iter
    stopped = solve(
        solver, problem, *tight * (solver == "e04wd"), f"Major Iterations Limit {major}"
    )
    assert result.x.tolist() == stopped.x.tolist()


@pytest.mark.parametrize("solver", ["e04uc", "e04wd", "e04us"])
def test_a_start_at_the_answer_of_a_steep_fit(solver):
    """Rounding x leaves a slope far above the tolerance, and no step can lower F."""
    t = np.linspace(1990, 2020, 31)
    powers = np.vander(t, 3)
    y = 1e3 * (np.sin(7 * np.arange(31.0) ** 2) + 0.01 * (t - 2000) ** 2)
    answer = np.polyfit(t, y, 2)
    result = solve(solver, least_squares(lambda p: powers @ p, lambda p: powers, y, answer))
    assert result.ifail in (0, 3 if solver == "e04wd" else 1)
    assert result.x == pytest.approx(answer, rel=1e-6)


def ridge(x0, across):
    """Least at (1, 1), at the end of a kink that falls gently towards it."""
    return unconstrained(
        lambda x: 1 + across * abs(x[0] - x[1]) + 0.01 * (x.sum() - 2) ** 2,
        lambda x: across * np.copysign(1, x[0] - x[1]) * np.array([1, -1]) + 0.02 * (x.sum() - 2),
        x0,
    )


@every_door
def test_no_point_part_way_along_a_kink_is_called_an_answer(door):
    ridges = itertools.product([(3, 5), (-2, -2), (0.3, 7)], [1, 30])
    results = [run(door, ridge(x0, across), limit=200) for x0, across in ridges]
    short = [result for result in results if not result.objf < 1 + 1e-4]
    assert not any(result.succeeded for result in short)
    assert len(short) <= len(results) / 2


@every_door
def test_a_kink_is_named_where_there_is_one(door):
    problem = unconstrained(lambda x: 1 + abs(x[0] - 1), lambda x: np.copysign(1, x - 1), (1,))
    result = run(door, problem)
    assert not result.succeeded and "kink" in result.message


@pytest.mark.parametrize("solver", ["e04uc", "e04wd"])
def test_no_kink_is_named_where_a_smooth_function_has_a_wrong_gradient(solver):
    problem = unconstrained(lambda x: 1 + x @ x, lambda x: -2 * x, (1, 2))
    result = run(solver, problem, 3, "Verify Level = -1")
    assert not result.succeeded and "kink" not in result.message
    assert "Verify Level 3" in result.message


@every_door
@pytest.mark.parametrize("digits", [7, 8, 9])
def test_an_objective_that_was_printed_and_read_back(door, digits):
    """Narrow differences of it are zero or wild, and their QP holds rows that x is not on."""
    target = np.array([0.3, 1.7, -0.4, 2.2, 0.9])
    problem = formula(
        lambda *x: float(f"{3 + np.sum(np.cosh(np.real(x) - target)):.{digits - 1}e}"),
        (1,) * 5,
        [(-2, 3)] * 5,
        [((1, 1, 1, 1, 1), -INF, 6), ((1, -1, 0, 0, 1), -1, 1)],
    )
    result = run(door, problem, 0, limit=1000)
    assert result.succeeded and result.objf == pytest.approx(8, abs=10.0 ** (3 - digits))


def test_an_exact_fit_must_still_be_feasible():
    circle = {"constraints": lambda p: np.array([p @ p]), "jacobian": lambda p: 2 * p[None]}
    bounds = {"bl": (-INF, -INF, 1), "bu": (INF, INF, 1)}
    result = run("e04us", nearest_point((3, 4), (3, 4), **circle, **bounds))
    assert result.succeeded and result.x == pytest.approx((0.6, 0.8))
