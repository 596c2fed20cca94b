"""The choice of rules, the classic rules' marks in the log, and their rescue."""

import re

import numpy as np
import pytest
from scipy.special import expit
from support.drivers import E04U, SOLVERS, solve
from support.expressions import formula
from support.problems import (
    HEXAGON,
    HS57,
    HS71,
    INF,
    NONLINEAR_INFEASIBLE,
    ROSENBROCK,
    least_squares,
    unconstrained,
)
from support.published_runs import RUNS

HAND_OVER = " Adaptive rules take over: "


def printed(capsys, solver, problem, *options):
    level = "Print File = 6" if solver == "e04wd" else "Print Level = 10"
    return solve(solver, problem, level, *options), capsys.readouterr().out


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_default_and_the_option_choose_the_rules(solver):
    default, other = ("Adaptive", "Classic") if solver == "e04wd" else ("Classic", "Adaptive")
    results = [
        solve(solver, ROSENBROCK, *options)
        for options in ([], [f"Method = {default}"], [f"Method = {other}"])
    ]
    unset, same, different = (result.points().tolist() for result in results)
    assert unset == same != different
    for result in results:
        assert (result.ifail, result.x) == (0, pytest.approx((1, 1), abs=1e-4))


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_listing_names_the_method_only_when_it_is_set(capsys, solver):
    assert "Method...." not in printed(capsys, solver, HS57)[1]
    assert re.search(r" Method\.+ +Classic\n", printed(capsys, solver, HS57, "Method Classic")[1])


@pytest.mark.parametrize("level", [3, 0])
@pytest.mark.parametrize("problem", [HS71, HS57, HEXAGON, ROSENBROCK])
def test_a_run_that_goes_well_is_never_rescued(capsys, problem, level):
    problem = problem.at_derivative_level(level)
    result, text = printed(capsys, "e04uc", problem, f"Derivative Level = {level}")
    assert result.ifail == 0
    assert HAND_OVER not in text


@pytest.mark.parametrize("solver", E04U)
def test_the_printout_says_when_the_rescue_came(capsys, solver):
    result, text = printed(capsys, solver, NONLINEAR_INFEASIBLE)
    before, after = text.split(HAND_OVER)
    assert result.ifail == 3
    assert before.splitlines()[-1].split()[0] == after.splitlines()[1].split()[0]


def test_the_usual_tests_passing_at_no_solution_bring_the_rescue(capsys):
    problem = unconstrained(lambda x: (x[0] / 1e6 - 3) ** 2, lambda x: 2e-6 * (x / 1e6 - 3), (1e6,))
    result, text = printed(capsys, "e04uc", problem)
    assert (result.ifail, result.x) == (0, pytest.approx([3e6]))
    assert f"{HAND_OVER}the usual tests pass" in text


def flags(text):
    return [
        line[57:].strip() for line in text.splitlines() if re.match(r" +\d+ +\d+ \d\.\dE", line)
    ]


def test_an_infeasible_subproblem_is_marked(capsys):
    run = RUNS["head-ranges"]
    result, text = printed(capsys, "e04uc", run.problem, *run.options)
    assert flags(text)[0] == "I" and result.ifail == 0


def test_negative_curvature_is_marked_as_a_modified_update(capsys):
    result, text = printed(
        capsys,
        "e04uc",
        formula(
            lambda x, y: y * y - x * x,
            (0.1, 0),
            [(0, 9), (-1, 1)],
            nonlinear=[(lambda x, y: y, -INF, 5)],
        ),
    )
    assert "M" in flags(text)[1]
    assert (result.ifail, result.x[0]) == (0, 9)


def test_a_singular_hessian_is_refactorized(capsys):
    twins = least_squares(
        lambda x: np.full(3, x.sum()), lambda x: np.ones((3, 2)), np.arange(3.0), (0, 0)
    )
    result, text = printed(capsys, "e04us", twins)
    assert " R\n" in text and HAND_OVER not in text
    assert (result.ifail, result.x.sum()) == (0, pytest.approx(1))


def errors_of_standard_errors(level, *options):
    """The worst in each of 40 logits with ten correlated regressors, as the logarithm of a ratio.
    The reference is the exact Hessian at the answer."""
    worst = []
    for seed in range(40):
        rng = np.random.default_rng(seed)
        X = rng.standard_normal((1000, 10)) @ (
            np.eye(10) + rng.standard_normal((10, 10)) / np.sqrt(10)
        )
        y = rng.random(1000) < expit(X @ rng.standard_normal(10) / 3)
        problem = unconstrained(
            lambda b, X=X, y=y: np.logaddexp(0, X @ b).sum() - y @ X @ b,
            lambda b, X=X, y=y: (expit(X @ b) - y) @ X,
            (0,) * 10,
        )
        problem = problem.at_derivative_level(level)
        result = solve("e04uc", problem, f"Derivative Level = {level}", *options)
        p = expit(X @ result.x)
        exact, found = X.T * (p * (1 - p)) @ X, result.r.T @ result.r
        ratios = np.sqrt(np.linalg.inv(found).diagonal() / np.linalg.inv(exact).diagonal())
        worst.append(np.abs(np.log(ratios)).max())
    return worst


@pytest.mark.parametrize("level", [3, 0])
def test_the_measured_factor_gives_standard_errors_to_a_hundredth(level):
    assert max(errors_of_standard_errors(level, "Curvature Check = Full")) < 0.01


def test_the_factor_gives_standard_errors_as_plain_bfgs_does():
    worst = errors_of_standard_errors(3, "Hessian = Yes")
    assert np.sum(np.exp(worst) > 1.25) <= 2
    assert np.exp(max(worst)) < 1.5


@pytest.mark.parametrize(
    ("rows", "bounds", "first"),
    [
        ([((1, 3, 2), 6, INF)], None, (0, 2, 0)),
        ([((2, -2, 1), -INF, -4)], None, (-2, 0, 0)),  # a tie
        ([((1, 3, 2), 7, INF)], [(-9, 9), (-9, 1), (-9, 9)], (0, 1, 2)),  # x2 meets its bound
        ([((3, 1, 0), 3, INF), ((0, 1, 2), 8, INF)], None, (1, 0, 4)),
    ],
)
def test_the_first_feasible_point_moves_one_variable_at_a_time(rows, bounds, first):
    problem = formula(lambda x, y, z: x * x + y * y + z * z, (0, 0, 0), bounds, linear=rows)
    assert solve("e04uc", problem).points()[0] == pytest.approx(first, abs=1e-12)


def test_e04wd_takes_no_step_beyond_1(capsys):
    problem = formula(
        lambda x, y: 1 / (1 - (0.2 + y) ** 2), (1e-5, 1e-5), linear=[((-0.3, 1), 0, 0)]
    )
    result = solve("e04wd", problem, "Summary File = 6", "Verify Level = -1")
    steps = re.findall(r"(?m)^ +\d+ +\d+ +(\d\.\dE[-+]\d\d) ", capsys.readouterr().out)
    assert 0 < max(map(float, steps)) <= 1
    assert (result.ifail, result.x[1]) == (0, pytest.approx(-0.2, abs=1e-5))
    assert len(result.calls) <= 8
