"""The classic rules follow published runs of NPSOL and NLSSOL, evaluation for evaluation."""

import re

import numpy as np
import pytest
from support.drivers import solve
from support.problems import HS57
from support.published_runs import RUNS, from_unit_box

# The digits that agree. compat_matrix.md says what is known of the other runs.
DIGITS = dict.fromkeys([*list(RUNS)[:12], "lsq-rosenbrock-own-fd"], 10)
DIGITS |= {"head-ranges": 9, "lsq-scaled": 9, "head-max": 6, "beam-own-fd": 5}
UNCHECKED = "Curvature Check = No"


def count_points(result):
    return len(np.unique(result.points(), axis=0))


@pytest.mark.parametrize("name", DIGITS)
def test_a_run_ends_at_the_published_point_after_the_published_count(name, capsys):
    run = RUNS[name]
    result = solve(run.solver, run.problem, *run.options, "Print Level 5", UNCHECKED)
    assert result.ifail == 0
    assert count_points(result) == len(result.points()) == run.points
    assert result.x == pytest.approx(run.x, rel=10.0 ** -DIGITS[name])
    assert "Adaptive" not in capsys.readouterr().out


@pytest.mark.parametrize("name", DIGITS)
def test_the_check_of_a_success_only_adds_evaluations_at_the_end(name):
    run = RUNS[name]
    checked = solve(run.solver, run.problem, *run.options)
    plain = solve(run.solver, run.problem, *run.options, UNCHECKED)
    np.testing.assert_equal(checked.calls[: len(plain.calls)], plain.calls)
    for output in ("ifail", "iter", "x", "istate", "r"):
        np.testing.assert_array_equal(getattr(checked, output), getattr(plain, output))


@pytest.mark.parametrize("name", [name for name in DIGITS if RUNS[name].solver == "e04uc"])
def test_e04uf_follows_the_same_runs(name):
    run = RUNS[name]
    result = solve("e04uf", run.problem, *run.options, UNCHECKED)
    assert count_points(result) == run.points
    assert result.x == pytest.approx(run.x, rel=10.0 ** -DIGITS[name])


def test_the_scaled_fit_matches_to_ten_digits_in_the_variables_that_were_published():
    run = RUNS["lsq-scaled"]
    result = solve(run.solver, run.problem, *run.options)
    assert from_unit_box(result.points()[0]) == pytest.approx([0.9, 0.15])
    assert from_unit_box(result.x) == pytest.approx(from_unit_box(np.array(run.x)), rel=1e-10)


def test_without_a_rescue_a_crawl_passes_through_the_published_point():
    run = RUNS["head-equality"]
    result = solve(run.solver, run.problem, *run.options, "Rescue = No")
    assert result.points()[run.points - 1] == pytest.approx(run.x, rel=1e-10)
    assert result.iter > 50 and result.x == pytest.approx(solve(run.solver, run.problem).x)


@pytest.mark.parametrize(
    ("solver", "problem", "figures"),
    [
        (
            "e04us",
            HS57,
            [r"1\.(89|9[01])E-08  in constraint    1", "1.04E-08  in subfunction    3"],
        ),
        ("e04uc", RUNS["toy"].problem, ["4.60E-08  in constraint    1", "-4.50000000E-01"]),
    ],
)
def test_the_cheap_check_prints_the_published_figures(solver, problem, figures, capsys):
    solve(solver, problem, "Print Level 10")
    printout = capsys.readouterr().out
    assert all(re.search(figure, printout) for figure in figures)
