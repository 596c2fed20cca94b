"""Problems that are large enough for the QP's factors to be kept between major iterations."""

import numpy as np
import pytest
from scipy.optimize import minimize
from support.drivers import Functions, arguments, e04uf_steps, solve
from support.problems import Problem

import naglike

SHAPES = [(32, 0, 0), (32, 1, 0), (32, 0, 1), (60, 0, 0), (60, 8, 0), (60, 8, 2)]
METHODS = ["Method Classic", "Method Adaptive"]
LIMIT = "Major Iteration Limit = 500"


def convex(n, nclin, ncnln):
    """A dense Hessian, equalities and inequalities, and many bounds that end active."""
    rng = np.random.default_rng(n + nclin)
    design, pull = rng.standard_normal((2 * n, n)) / np.sqrt(n), rng.standard_normal(n)
    weights, floors = rng.uniform(0.5, 2, (ncnln, n)), np.resize([0, -1.0], nclin)
    return Problem(
        x0=np.zeros(n),
        bl=np.r_[-np.ones(n), floors, np.full(ncnln, -np.inf)],
        bu=np.r_[np.ones(n), -floors, np.full(ncnln, n / 3)],
        a=rng.standard_normal((nclin, n)),
        objective=lambda x: np.cosh(design @ x).sum() - 2 * pull @ x,
        gradient=lambda x: np.sinh(design @ x) @ design - 2 * pull,
        constraints=lambda x: weights @ x**2,
        jacobian=lambda x: 2 * weights * x,
    )


def by_slsqp(p):
    is_equality = p.bl[p.n :] == p.bu[p.n :]

    def values(x):
        return np.r_[p.a @ x, p.constraints(x)]

    def slacks(x):
        above, below = values(x) - p.bl[p.n :].clip(-1e6), p.bu[p.n :] - values(x)
        return np.r_[above[~is_equality], below[~is_equality]]

    constraints = [
        {"type": "eq", "fun": lambda x: values(x)[is_equality]},
        {"type": "ineq", "fun": slacks},
    ]
    return minimize(
        p.objective, p.x0, jac=p.gradient, method="SLSQP", bounds=[(-1, 1)] * p.n,
        constraints=constraints, options={"ftol": 1e-12, "maxiter": 500},
    ).x  # fmt: skip


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.filterwarnings("ignore:Values in x were outside bounds")
def test_e04uf_in_the_least_workspace_agrees_with_e04uc_and_with_slsqp(shape, method):
    problem = convex(*shape)
    forward, reverse = (solve(name, problem, method, LIMIT) for name in ("e04uc", "e04uf"))
    assert forward.ifail == reverse.ifail == 0
    assert forward.x == pytest.approx(by_slsqp(problem), abs=1e-4)
    assert np.array_equal(forward.points(), reverse.points())
    assert np.array_equal(forward.r, reverse.r)


@pytest.mark.parametrize("shape", [(40, 0, 0), (40, 4, 1)])
def test_printing_does_not_change_the_iterates(shape, capsys):
    problem = convex(*shape)
    levels = "Major Print Level = 30", "Minor Print Level = 30", "Monitoring File = 6"
    printed = solve("e04uc", problem, LIMIT, *levels)
    assert "Diagonals of R" in capsys.readouterr().out
    assert np.array_equal(printed.points(), solve("e04uc", problem, LIMIT).points())


@pytest.mark.parametrize("nclin", [0, 4])
def test_the_hessian_comes_back_in_the_variables_own_order(nclin):
    problem = convex(40, nclin, 0)
    r = np.triu(np.random.default_rng(0).standard_normal((40, 40))) / 10 + np.eye(40)
    options = "Warm Start", "Hessian Yes", "Major Iteration Limit = 0"
    result = solve("e04uc", problem, *options, r=r)
    assert result.istate[:40].any()
    assert result.r == pytest.approx(r)


def test_e04wd_returns_a_hessian_that_fits_its_last_step():
    problem = convex(40, 0, 0)
    before, after = (solve("e04wd", problem, f"Major Iterations Limit = {k}") for k in (8, 9))
    assert after.h @ (after.x - before.x) == pytest.approx(after.objgrd - before.objgrd)


@pytest.mark.parametrize("method", METHODS)
def test_rows_given_twice_change_nothing(method):
    problem = convex(60, 8, 0)
    twice = problem.but(
        a=np.vstack([problem.a, problem.a]),
        bl=np.r_[problem.bl, problem.bl[60:]],
        bu=np.r_[problem.bu, problem.bu[60:]],
    )
    result = solve("e04uc", twice, method, LIMIT)
    assert result.ifail == 0
    assert result.x == pytest.approx(solve("e04uc", problem, method, LIMIT).x, abs=1e-5)


def test_damage_to_the_kept_factors_is_refused():
    problem = convex(40, 4, 0)
    functions = Functions(problem)
    steps = e04uf_steps(arguments("e04uf", problem), functions)
    inputs, outputs = next(step for step in steps if step[1].iter == 3)
    inputs = functions.answer(inputs, outputs)
    inputs["work"][40 * 40] += 1
    with pytest.raises(naglike.NagError, match="work is damaged"):
        naglike.e04uf(**inputs)
