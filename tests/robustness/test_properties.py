"""What holds of every solve, over seeded random problems that may be nonconvex or infeasible."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.drivers import SOLVERS, Functions, arguments, e04uf_steps, solve
from support.expressions import normals_at, values_at, violations
from support.problems import INF, least_squares

import naglike

seeded = settings(max_examples=120, derandomize=True, deadline=None, database=None)
seeds, solvers, levels = st.integers(0, 2**32), st.sampled_from(SOLVERS), st.sampled_from([3, 0])


def random_problem(seed):
    rng = np.random.default_rng(seed)
    n, nclin, ncnln = rng.integers(1, 7), rng.integers(4), rng.integers(4)
    design, a = rng.standard_normal((n + 2, n)), rng.standard_normal((nclin, n))
    halves, slopes = rng.standard_normal((ncnln, n, n)), rng.standard_normal((ncnln, n))
    curvatures = halves + halves.transpose(0, 2, 1)

    def constraints(x):
        return curvatures @ x @ x / 2 + slopes @ x

    inside = rng.standard_normal(n)
    values = np.concatenate([inside, a @ inside, constraints(inside)])
    values += (rng.random() < 0.2) * rng.standard_normal(len(values))
    below, above = rng.choice([0, 0.3, 2, INF], (2, len(values)), p=[0.25, 0.25, 0.25, 0.25])
    return least_squares(
        lambda x: design @ x + np.sin(design @ x),
        lambda x: (1 + np.cos(design @ x))[:, None] * design,
        3 * rng.standard_normal(n + 2),
        2 * rng.standard_normal(n),
        bl=values - below,
        bu=values + above,
        a=a,
        constraints=constraints,
        jacobian=lambda x: curvatures @ x + slopes,
    )


def attempt(solver, problem, level, *options):
    options = f"Derivative Level = {level}", "Major Iterations Limit = 200", *options
    return solve(solver, problem.at_derivative_level(level), *options)


def is_success(solver, result):
    return result.ifail == 0 or (result.ifail == 1 and solver != "e04wd")


def assert_belongs_to_x(problem, outputs, level):
    """Where a variable is fixed its derivatives cannot be differenced."""
    x, is_free = outputs.x, problem.bl[: problem.n] < problem.bu[: problem.n]
    assert outputs.objf == pytest.approx(problem.objective(x), rel=1e-14)
    assert outputs.c[: problem.ncnln] == pytest.approx(problem.constraints(x), rel=1e-14)
    if hasattr(getattr(outputs, "outputs", outputs), "fjac"):
        found, exact = outputs.fjac, problem.model_jacobian(x)
    else:
        found, exact = outputs.objgrd, problem.gradient(x)
    error = (1e-14 if level else 1e-3) * (1 + abs(exact).max())
    assert found[..., is_free] == pytest.approx(exact[..., is_free], abs=error)


@seeded
@given(seeds, solvers, levels)
def test_functions_are_evaluated_inside_the_bounds(seed, solver, level):
    problem = random_problem(seed)
    for call in attempt(solver, problem, level, "Verify Level = 3").calls:
        assert not violations(problem, call.x)[: problem.n].any()


@seeded
@given(seeds, solvers, levels)
def test_only_differences_leave_the_linear_constraints(seed, solver, level):
    problem = random_problem(seed)
    tolerance = 1e-6 if solver == "e04wd" else 1.06e-8
    last_feasible = None
    for call in attempt(solver, problem, level, "Verify Level = -1").calls:
        if violations(problem, call.x)[: problem.n + problem.nclin].max() <= tolerance:
            last_feasible = call.x
        else:
            assert level == 0
            assert (abs(call.x - last_feasible) <= 1e-3 * (1 + abs(last_feasible))).all()


def test_success_is_a_feasible_stationary_point():
    """Up to a fifth of the problems may be infeasible."""
    verdicts = []

    @seeded
    @given(seeds, solvers, levels)
    def solve_each(seed, solver, level):
        problem = random_problem(seed)
        result = attempt(solver, problem, level)
        verdicts.append(is_success(solver, result))
        if verdicts[-1]:
            assert_is_feasible_and_stationary(problem, result)
        else:
            assert result.complaint is not None

    solve_each()
    assert np.mean(verdicts) >= 0.75


def assert_is_feasible_and_stationary(problem, result):
    assert violations(problem, result.x).max() <= 6e-6
    gradient, is_free = (
        problem.gradient(result.x),
        problem.bl[: problem.n] < problem.bu[: problem.n],
    )
    residual = gradient - result.clamda @ normals_at(problem, result.x)
    assert np.linalg.norm(residual[is_free]) <= 1e-3 * max(1, np.linalg.norm(gradient))
    bound = np.where(result.istate == 2, problem.bu, problem.bl)
    is_active = result.istate > 0
    assert values_at(problem, result.x)[is_active] == pytest.approx(bound[is_active], abs=6e-6)
    assert not result.clamda[~is_active].any()


@seeded
@given(seeds, st.sampled_from(SOLVERS[:3]), levels, st.sampled_from([0, 2, 200]))
def test_multipliers_have_the_signs_that_istate_gives(seed, solver, level, limit):
    result = attempt(solver, random_problem(seed), level, f"Major Iterations Limit = {limit}")
    assert (result.clamda[result.istate == 1] >= 0).all()
    assert (result.clamda[result.istate == 2] <= 0).all()
    assert not result.clamda[result.istate == 0].any()


@seeded
@given(seeds, solvers, levels, st.sampled_from([0, 1, 3, 200]))
def test_outputs_belong_to_x_on_every_exit(seed, solver, level, limit):
    problem = random_problem(seed)
    result = attempt(solver, problem, level, f"Major Iterations Limit = {limit}")
    if result.calls:
        assert_belongs_to_x(problem, result, level)
    else:
        assert "linear constraints" in result.message


@settings(seeded, max_examples=15)
@given(seeds, levels)
def test_outputs_belong_to_x_wherever_the_caller_stops(seed, level):
    problem = random_problem(seed)
    seen = problem.at_derivative_level(level)
    functions = Functions(seen)
    inputs = arguments("e04uf", seen, f"Derivative Level = {level}", "Iters = 6")
    naglike.nag_issue_warnings(True)
    with pytest.warns(naglike.NagWarning):
        naglike.e04uf(**inputs | {"irevcm": -1})
        has_gradient = False
        for previous, outputs in e04uf_steps(inputs, functions):
            has_gradient |= previous["irevcm"] == 3 if level else outputs.iter > 0
            if has_gradient and outputs.irevcm:
                stopped = naglike.e04uf(**functions.answer(previous, outputs) | {"irevcm": -2})
                assert stopped.ifail == -2
                assert_belongs_to_x(problem, stopped, level)
