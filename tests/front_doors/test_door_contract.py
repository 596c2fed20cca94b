"""What every front door must do."""

from dataclasses import replace

import numpy as np
import pytest
from door_problems import (
    HS57,
    HS71,
    LINEARLY_INFEASIBLE,
    NONLINEARLY_INFEASIBLE,
    PROJECTION,
    ROSENBROCK,
)
from door_programs import DOORS
from numpy.testing import assert_allclose, assert_array_equal

every_door = pytest.mark.parametrize("door", DOORS)
PROBLEMS = {"projection": PROJECTION, "rosenbrock": ROSENBROCK, "hs57": HS57, "hs71": HS71}
CASES = [
    (door, name) for door in DOORS for name in PROBLEMS if PROBLEMS[name].m or "us" not in door
]


def ifail(door, e04u, e04wd):
    return e04wd if "wd" in door else e04u


@pytest.mark.parametrize(("door", "name"), CASES)
def test_finds_the_known_solution(door, name):
    problem = PROBLEMS[name]
    out = DOORS[door](problem, [])
    assert out.ifail == 0
    assert_allclose(out.x, problem.solution, atol=2e-4)
    assert out.objf == pytest.approx(problem.optimum, rel=1e-5, abs=1e-9)
    assert out.objf == pytest.approx(problem.objective(out.x), rel=1e-14)
    assert_allclose(out.clamda, problem.multipliers, rtol=1e-3, atol=1e-6)
    assert_array_equal(out.istate, problem.istate)
    if problem.ncnln:
        assert_array_equal(out.c, problem.constraints(out.x))


@every_door
def test_estimates_missing_derivatives(door):
    out = DOORS[door](replace(PROJECTION, has_derivatives=False), ["Derivative Level = 0"])
    assert out.ifail == 0
    assert_allclose(out.x, PROJECTION.solution, atol=1e-4)


@every_door
def test_stops_at_the_iteration_limit(door):
    out = DOORS[door](ROSENBROCK, ["Major Iterations Limit = 2"])
    assert (out.ifail, out.iter) == (ifail(door, 4, 6), 2)
    assert out.objf == pytest.approx(ROSENBROCK.objective(out.x))
    assert out.objf < ROSENBROCK.objective(np.array(ROSENBROCK.x0))


@every_door
def test_reports_infeasibility(door):
    assert DOORS[door](LINEARLY_INFEASIBLE, []).ifail == ifail(door, 2, 4)
    assert DOORS[door](NONLINEARLY_INFEASIBLE, []).ifail == ifail(door, 3, 4)


@every_door
def test_detects_a_wrong_derivative(door):
    wrong = replace(PROJECTION, jacobian=lambda x: -PROJECTION.jacobian(x))
    assert DOORS[door](wrong, ["Verify Level = 3"]).ifail == ifail(door, 7, 8)


@every_door
def test_refuses_inconsistent_bounds(door):
    crossed = replace(ROSENBROCK, bl=[0, 2], bu=[1, 1])
    if door in ("minimize", "scipy"):
        with pytest.raises(ValueError, match="inconsistent"):
            DOORS[door](crossed, [])
    else:
        assert DOORS[door](crossed, []).ifail == ifail(door, 9, 2)


@every_door
def test_evaluates_only_within_the_bounds(door):
    seen = []
    problem = replace(PROJECTION, x0=[0, 0, 1, -5], model=lambda x: seen.append(x[3]) or x.copy())
    assert DOORS[door](problem, []).ifail == 0
    assert min(seen) >= 0


@every_door
def test_an_exception_in_a_function_reaches_the_caller(door):
    with pytest.raises(ZeroDivisionError):
        DOORS[door](replace(PROJECTION, constraints=lambda x: 1 / 0), [])


@every_door
def test_agrees_with_the_toolbox_to_the_last_bit(door):
    family = next((name for name in ("us", "wd") if name in door), "uc")
    rules = ["Method = Adaptive"] if door in ("minimize", "scipy") else []
    out, expected = DOORS[door](HS57, []), DOORS[f"toolbox.e04{family}"](HS57, rules)
    assert (out.iter, out.objf) == (expected.iter, expected.objf)
    assert_array_equal(out.x, expected.x)
    assert_array_equal(out.clamda, expected.clamda)
