"""What programs that were written for SciPy's SLSQP rely on."""

import warnings
from functools import partial

import numpy as np
import pytest
import scipy.optimize
import scipy.sparse
from door_problems import HS71
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import (
    Bounds,
    LinearConstraint,
    NonlinearConstraint,
    OptimizeWarning,
    rosen,
    rosen_der,
)

import naglike
from naglike.minimize.constraints import Constraints
from naglike.minimize.evaluator import Evaluator
from naglike.minimize.feasibility import Fence
from naglike.minimize.functions import read_objective

minimize = partial(scipy.optimize.minimize, method=naglike.minimize)
START = [-1.2, 1.0]


class Model:
    """HS71 as OpenMDAO would give it: only `fun` looks at x, and `jac` finds every derivative."""

    x = jacobian = None

    def fun(self, x):
        self.x = x
        return HS71.objective(x)

    def jac(self, x):
        assert_array_equal(x, self.x)
        self.jacobian = HS71.jacobian(self.x)
        return HS71.gradient(self.x)

    def values(self, x):
        assert_array_equal(x, self.x)
        return HS71.constraints(self.x)

    def rows(self, x):
        assert_array_equal(self.jacobian, HS71.jacobian(x))
        return self.jacobian

    def constraints(self, has_jac=True):
        squares = {"type": "ineq", "fun": lambda x: 40 - self.values(x)[0]}
        product = {"type": "ineq", "fun": lambda x: self.values(x)[1] - 25}
        if has_jac:
            squares["jac"], product["jac"] = lambda x: -self.rows(x)[0], lambda x: self.rows(x)[1]
        return [squares, product]


@pytest.mark.parametrize("options", [{}, {"Verify Level": 3}])
@pytest.mark.parametrize("x0", [HS71.x0, (0, 9, 4.99, 1.01), (3, 3, 3, 3)])
@pytest.mark.parametrize("gradient", ["function", "together", "absent"])
def test_constraints_may_read_a_model_that_fun_has_run(gradient, x0, options):
    model = Model()
    fun = (lambda x: (model.fun(x), model.jac(x))) if gradient == "together" else model.fun
    jac = {"function": model.jac, "together": True, "absent": None}[gradient]
    constraints = model.constraints(has_jac=gradient != "absent")
    result = minimize(
        fun, x0, jac=jac, bounds=Bounds(1, 5), constraints=constraints, options=options
    )
    assert result.success
    assert result.fun == pytest.approx(HS71.optimum, rel=1e-6)
    assert jac is None or (model.x == result.x).all()


def test_the_model_is_brought_back_to_a_point_whose_derivatives_are_wanted_late():
    model, first, second = Model(), np.array([1.0, 2, 3, 4]), np.array([4.0, 3, 2, 1])
    given = Constraints(None, model.constraints(), 4)
    objective = read_objective(model.fun, model.jac, (), 4)
    evaluator = Evaluator(objective, list(given.functions), Fence(given))
    evaluator.confun(2, 2, 4, 2, np.array([1, 0]), first, np.zeros((2, 4)))
    evaluator.confun(2, 2, 4, 2, np.array([1, 1]), second, np.zeros((2, 4)))
    cjac = evaluator.confun(1, 2, 4, 2, np.array([1, 1]), first, np.zeros((2, 4)))[2]
    assert_array_equal(cjac, HS71.jacobian(first) * [[-1], [1]])


def test_the_model_is_left_at_the_answer_after_a_search_that_failed():
    points = []
    result = minimize(lambda x: points.append(x) or rosen(x), START, jac=lambda x: -rosen_der(x))
    assert not result.success
    assert_array_equal(points[-1], result.x)


def watched(function, points):
    return lambda x: points.append(x) or function(x)


def test_fun_comes_first_at_an_iterate_when_only_the_constraints_are_differenced():
    first_caller = {}

    def noted(name, function):
        def wrapper(x):
            first_caller.setdefault(tuple(x), name)
            return function(x)

        return wrapper

    disc = {"type": "ineq", "fun": noted("disc", lambda x: 1 - x @ x)}
    result = minimize(noted("fun", rosen), START, jac=rosen_der, constraints=disc)
    assert {first_caller[tuple(x)] for x in result.history.x} == {"fun"}


def first_steps(x0, **options):
    points = []
    minimize(watched(lambda x: x @ x, points), x0, options={"maxiter": 0, **options})
    return np.abs(np.array(points[1:3]) - x0).sum(axis=0)


@pytest.mark.parametrize(
    ("options", "steps"),
    [
        ({"eps": 1e-3}, [1e-3, 1e-3]),
        ({"eps": [1e-4, -2]}, [1e-4, 2]),
        ({"finite_diff_rel_step": 1e-3}, [2e-3, 1]),
        ({"finite_diff_rel_step": np.array([1e-4, 1e-5])}, [2e-4, 1e-2]),
        ({"eps": [1, 2], "Difference Interval": 1e-3}, [2e-3, 1]),
    ],
)
def test_eps_is_absolute_and_may_differ_between_variables(options, steps):
    assert_allclose(first_steps([1, 999], **options), steps, rtol=1e-6)


@pytest.mark.parametrize("eps", [0, 1e-30])
def test_a_step_that_rounding_would_swallow_is_widened(eps):
    assert_allclose(minimize(rosen, START, options={"eps": eps}).x, 1, atol=1e-4)


@pytest.mark.parametrize(
    "options", [{"maxiter": np.inf}, {"maxiter": 100.1}, {"maxiter": 10**30}, {"workers": map}]
)
def test_options_that_slsqp_takes(options):
    assert minimize(rosen, START, jac=rosen_der, options=options).success


@pytest.mark.parametrize(("disp", "iprint"), [(True, 0), (True, 2), (False, 2)])
def test_iprint(disp, iprint, capsys):
    minimize(rosen, START, jac=rosen_der, options={"disp": disp, "iprint": iprint})
    assert bool(capsys.readouterr().out) == bool(disp and iprint)


@pytest.mark.parametrize("tol", [None, 1e-3, 1e-8])
@pytest.mark.parametrize("x0", [(8, 0.25), (0.5, 1), (0, 4)])
def test_a_violation_is_within_slsqps_tolerance(x0, tol):
    curves = {"type": "eq", "fun": lambda x: x[1] - np.array([2 * x[0], 1 - x[0]]) ** 3}
    bounds = [(-0.5, 1), (0, 8)]
    result = minimize(lambda x: x[1] ** 0.5, x0, bounds=bounds, constraints=curves, tol=tol)
    assert result.success and result.constr_violation <= (1.1e-8 if tol == 1e-8 else 1e-6)


def test_a_callback_may_take_a_state_and_return_true_to_stop():
    seen = []

    def callback(xk, state):
        seen.append((xk, state.x))
        return state.nit == 3

    result = minimize(rosen, START, jac=rosen_der, callback=callback)
    assert (result.status, result.nit, len(seen)) == (99, 3, 3)
    assert_array_equal(seen[-1], [result.x] * 2)


def test_a_callback_with_an_optional_parameter_gets_the_point_alone():
    seen = set()
    assert minimize(rosen, START, callback=lambda xk, k=1: seen.add(k) or True).success
    assert seen == {1}


@pytest.mark.parametrize("jac", [None, lambda x: 2 * (x - [3, 4])])
def test_serves_shgo_with_its_bounds_and_constraints(jac):
    result = scipy.optimize.shgo(
        lambda x: np.sum((x - [3, 4]) ** 2),
        [(-1, 0.28), (-1, 1)],
        constraints={"type": "ineq", "fun": lambda x: 1 - x @ x},
        minimizer_kwargs={"method": naglike.minimize, "jac": jac},
    )
    assert_allclose(result.x, [0.28, 0.96], atol=1e-5)


def test_serves_dual_annealing():
    bounds = [(-2, 0.5), (-2, 2)]
    choices = {"method": naglike.minimize, "bounds": bounds}
    result = scipy.optimize.dual_annealing(rosen, bounds, (), 5, choices, seed=0)
    assert_allclose(result.x, [0.5, 0.25], atol=1e-5)


@pytest.mark.parametrize(
    ("choices", "derivative", "multiplier"),
    [
        ({}, np.nan, np.nan),
        ({"jac": lambda x: 2 * x}, 6, 6),
        ({"jac": lambda x: 2 * x, "constraints": {"type": "ineq", "fun": sum}}, 6, np.nan),
    ],
)
def test_what_differences_cannot_tell_about_a_fixed_variable_is_nan(
    choices, derivative, multiplier
):
    result = minimize(lambda x: x @ x, [1, 2], bounds=[(3, 3), (1, None)], **choices)
    assert_allclose(result.jac, [derivative, 2], atol=1e-5)
    assert_allclose(result.bound_multipliers, [multiplier, 2], atol=1e-5)
    assert result.success and result.optimality < 1e-5


def never(x):
    raise AssertionError("a function was called")


@pytest.mark.parametrize(
    ("n", "constraints", "complaint"),
    [
        (200_000, lambda: LinearConstraint(scipy.sparse.eye(200_000), 0), "n = 200000"),
        (200_000, lambda: {"type": "eq", "fun": never}, "n = 200000"),
        (9000, lambda: LinearConstraint(scipy.sparse.eye(10**6, 9000), 0), "nclin = 1000000"),
        (9000, lambda: NonlinearConstraint(never, np.zeros(10**6), 1), "ncnln = 1000000"),
        (2, lambda: LinearConstraint(scipy.sparse.eye(200_000), 0), "A has 200000 columns"),
    ],
)
def test_a_problem_that_is_too_large_is_refused_before_it_is_made_dense(n, constraints, complaint):
    with pytest.raises(ValueError, match=complaint):
        minimize(never, np.zeros(n), constraints=constraints())


def test_a_sparse_jacobian_of_the_wrong_shape_is_refused_before_it_is_made_dense():
    constraint = NonlinearConstraint(sum, 0, 1, jac=lambda x: scipy.sparse.eye(200_000))
    with pytest.raises(ValueError, match=r"has shape \(200000, 200000\)"):
        minimize(rosen, START, constraints=constraint)


@pytest.mark.filterwarnings("ignore:divide by zero")
@pytest.mark.parametrize("log", [np.emath.log, np.ma.log, lambda x: np.log(x + 0j)])
@pytest.mark.parametrize("jac", [None, lambda x: 20 - 1 / x + 0j])
def test_a_complex_or_masked_value_is_undefined(log, jac):
    above = {"type": "ineq", "fun": lambda x: log(x) + 9}
    result = minimize(lambda x: (20 * x - log(x))[0], [1.0], jac=jac, constraints=above)
    assert result.success and result.x == pytest.approx(0.05, abs=1e-5)


def test_a_constraint_is_not_measured_outside_the_linear_constraints():
    def room(x):
        assert x.sum() <= 1 + 1e-8
        return x + 1

    floor = {"type": "ineq", "fun": room, "jac": lambda x: np.eye(2)}
    constraints = [floor, LinearConstraint([1, 1], ub=1)]
    result = minimize(
        lambda x: room(x)[0] + x @ x, [5, 5], jac=lambda x: 2 * x + [1, 0], constraints=constraints
    )
    assert_allclose(result.x, [-0.5, 0], atol=1e-6)


@pytest.mark.parametrize("options", [{}, {"Verify Level": 3}, {"Verify Level": 13}])
@pytest.mark.parametrize("jac", [rosen_der, None])
@pytest.mark.parametrize("low", [-np.inf, 1], ids=["inequality", "equality"])
def test_keep_feasible_is_honoured_or_warns(low, jac, options):
    points, rows = [], LinearConstraint([[1, -1], [1, 1]], [-9, low], [9, 1], keep_feasible=True)
    choices = {"bounds": Bounds(0, 0.9, keep_feasible=True), "constraints": rows}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert minimize(watched(rosen, points), [2, 2], jac=jac, options=options, **choices).success
    sums = np.sum(points, axis=1)
    is_broken = {
        "bounds": np.min(points) < 0 or np.max(points) > 0.9,
        "constraints[0]": max(sums.max() - 1, low - sums.min()) > 1.1e-8,
    }
    named = [str(warning.message).partition(".keep_feasible")[0] for warning in caught]
    assert sorted(named) == [name for name in is_broken if is_broken[name]]
    assert all(warning.filename == __file__ for warning in caught)
    assert options or not jac or not caught


def test_keep_feasible_on_a_nonlinear_constraint_warns():
    disc = NonlinearConstraint(lambda x: x @ x, 0, 1, keep_feasible=True)
    with pytest.warns(OptimizeWarning, match="keep_feasible is ignored"):
        assert minimize(rosen, [0, 0], constraints=disc).success
