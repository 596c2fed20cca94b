"""Flat terms beside steep ones, and noise, must not pass for a minimum or hold a solve up."""

import numpy as np
import pytest
from support.stored_problems import convex, separable

from benchmarks.disguises import noisy
from benchmarks.problem import Problem
from benchmarks.solvers.by_name import FRONT_DOORS, solve
from naglike.sqp.curvature import survey

every_door = pytest.mark.parametrize("solver", FRONT_DOORS)


@every_door
@pytest.mark.parametrize("number", range(1, 5))
def test_a_variable_far_larger_than_its_start_reaches_its_minimum(solver, number):
    assert separable(f"large variable {number}").attempt(solver).solved


@every_door
@pytest.mark.parametrize("number", range(1, 6))
def test_a_steep_variable_hides_no_slope_of_a_flat_one(solver, number):
    assert separable(f"steep and flat {number}").attempt(solver).solved


def test_full_steps_that_only_crawl_are_rescued():
    assert separable("crawl").attempt("e04uc").solved


@pytest.mark.parametrize("name", ["softplus", "budget", "quadratic", "quartic"])
def test_noise_in_a_convex_problem_makes_no_false_minimum(name):
    assert convex(f"noisy {name}").attempt("e04uc").solved


@pytest.mark.parametrize(("name", "solver"), [("linear", "e04uc"), ("softplus", "minimize")])
def test_too_small_a_unit_hides_no_slope_of_a_rounded_function(name, solver):
    assert convex(f"rounded {name}").attempt(solver).solved


@every_door
def test_noise_does_not_hold_a_start_on_its_bounds(solver):
    """Noisy differences give both multipliers the right sign about one time in four."""
    zeros = np.zeros(2)
    clean = Problem(
        "", zeros, zeros, zeros + 9, np.empty((0, 2)), lambda x: (x - 1) @ (x - 1), None
    )
    successes = 0
    for seed in range(20):
        problem = noisy(1e-4, clean, zeros, np.random.default_rng(seed)).problem
        answer = solve(solver, problem, has_derivatives=False)
        assert not answer.claims_success or answer.x == pytest.approx([1, 1], abs=1e-2)
        successes += answer.claims_success
    assert successes >= 18


@every_door
@pytest.mark.parametrize("has_derivatives", [True, False])
@pytest.mark.parametrize("size", [1e7, 1e8, 1e10])
def test_a_straight_slope_is_followed_far_beyond_a_tiny_start(solver, has_derivatives, size):
    """A budget moves from a dear use to a cheap one that starts empty, and z counts the move."""
    costs, rows = np.array([2, 1, 0]) / size, np.array([[1.0, 1, 0], [0, 1, -2]])
    lower, upper = np.array([0, 0, 0, size, 0]), np.array([1e20, 1e20, 1e20, size, 0])
    start = np.array([size, 0, 0])
    problem = Problem("", start, lower, upper, rows, lambda x: costs @ x, lambda _: costs)
    answer = solve(solver, problem, has_derivatives)
    assert answer.claims_success
    assert answer.x / size == pytest.approx([0, 1, 0.5], abs=1e-6)


def test_the_rounding_of_x_in_measured_units_is_not_called_noise(monkeypatch):
    """Noise would have the intervals chosen and the curvature measured all over again."""
    precisions, begin = [], survey.begin
    monkeypatch.setattr(survey, "begin", lambda s: precisions.append(s.precision) or begin(s))
    weights, ones = np.geomspace(1e-2, 1e4, 12), np.ones(12)
    bounds, rows = (-1e20 * ones, 1e20 * ones), np.empty((0, 12))
    problem = Problem("", 0.9 * ones, *bounds, rows, lambda x: weights @ (x - 1) ** 2, None)
    answer = solve("e04uc", problem, False, ["Optimality Tolerance = 1e-6"])
    assert answer.x == pytest.approx(ones, abs=1e-6)
    assert len(precisions) == 2 and precisions[0] == precisions[1]
