"""minimize's arguments, options and result, called directly and as SciPy's custom method."""

import pickle
import subprocess
import sys
from collections import Counter, deque
from dataclasses import replace
from functools import partial

import numpy as np
import pytest
import scipy.optimize
from door_problems import HS57, HS71, PROJECTION
from door_programs import scipy_arguments
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import (
    Bounds,
    LinearConstraint,
    NonlinearConstraint,
    OptimizeResult,
    OptimizeWarning,
    rosen,
    rosen_der,
    rosen_hess,
    rosen_hess_prod,
)

import naglike
from naglike.minimize.evaluator import Memory

START = [-1.2, 1.0]


@pytest.fixture(params=["direct", "scipy"])
def minimize(request):
    through_scipy = partial(scipy.optimize.minimize, method=naglike.minimize)
    return naglike.minimize if request.param == "direct" else through_scipy


def watched(function, points):
    def wrapper(x):
        points.append(tuple(x))
        return function(x)

    return wrapper


def test_importing_naglike_imports_neither_scipy_optimize_nor_matplotlib():
    script = (
        "import sys, naglike; naglike.fortran.e04ucf, naglike.dotnet.e04wd, naglike.minimize;"
        "print([name for name in ('scipy.optimize', 'matplotlib') if name in sys.modules])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_the_result(minimize):
    result = minimize(**scipy_arguments(HS71))
    x = result.x
    assert type(result) is OptimizeResult
    assert (result.success, result.status, result.message) == (True, 0, "Optimal solution found.")
    assert_array_equal(result.jac, HS71.gradient(x))
    assert_allclose(result.constr, [10.9436, 40, 25], atol=1e-4)
    assert result.active.tolist() == [False, True, True]
    assert result.active_bounds.tolist() == [True, False, False, False]
    assert max(result.optimality, result.complementarity) < 1e-6 and result.constr_violation < 1e-8
    assert "Optimal solution found." in repr(result)


def test_residuals_belong_to_the_point_returned():
    result = naglike.minimize(**scipy_arguments(HS71), maxiter=1)
    rows = np.vstack([HS71.a, HS71.jacobian(result.x)])
    gradient = HS71.gradient(result.x) - result.multipliers @ rows - result.bound_multipliers
    squares, product = HS71.constraints(result.x)
    assert (result.success, result.status, result.nit) == (False, 4, 1)
    assert result.optimality == pytest.approx(np.linalg.norm(gradient))
    assert result.constr_violation == pytest.approx(max(squares - 40, 25 - product))


def test_rows_come_back_in_the_order_given():
    constraints = [
        {"type": "ineq", "fun": lambda x: x[:2] - [1, -9]},
        LinearConstraint([[0, 0, 1, 0]], ub=-2),
        NonlinearConstraint(lambda x: x[3], 3, 3),
        LinearConstraint([[0, 1, 0, 0], [1, 1, 0, 0]], [4, -9]),
    ]
    result = naglike.minimize(lambda x: x @ x / 2, np.zeros(4), constraints=constraints)
    assert_allclose(result.constr, [0, 13, -2, 3, 4, 5], atol=1e-6)
    assert_allclose(result.multipliers, [1, 0, -2, 3, 4, 0], atol=1e-5)
    assert result.active.tolist() == [True, False, True, True, True, False]


@pytest.mark.parametrize("has_derivatives", [True, False])
def test_the_history_has_one_record_for_each_iterate(has_derivatives):
    result = naglike.minimize(**scipy_arguments(replace(HS71, has_derivatives=has_derivatives)))
    history = result.history
    assert history.nit.tolist() == list(range(result.nit + 1))
    assert_array_equal(history.x[[0, -1]], [HS71.x0, result.x])
    assert history.fun.tolist() == [HS71.objective(x) for x in history.x]
    assert history.constr_violation[0] == 12
    assert history[-1].optimality == pytest.approx(result.optimality)
    assert history.step[0] == 0 < history.step[1:].min()
    assert np.diff(history.nfev).min() > 0 and history.nfev[-1] <= result.nfev


def test_the_result_pickles_and_can_still_warm_start():
    result = naglike.minimize(**scipy_arguments(HS71))
    copy = pickle.loads(pickle.dumps(result))
    assert_array_equal(copy.history.fun, result.history.fun)
    assert naglike.minimize(**scipy_arguments(HS71) | {"x0": copy.x}, warm_start=copy).nit == 0
    assert pickle.loads(pickle.dumps(naglike.minimize)) is naglike.minimize


@pytest.mark.parametrize("args", [(3.0,), 3.0])
def test_args_reach_fun_and_jac(minimize, args):
    result = minimize(lambda x, a: (x[0] - a) ** 2, [0], args, jac=lambda x, a: 2 * (x - a))
    assert_allclose(result.x, [3])


@pytest.mark.parametrize("jac", [None, False, "2-point", "3-point", "cs"])
def test_a_missing_gradient_is_estimated(minimize, jac):
    result = minimize(rosen, START, jac=jac)
    assert result.success and result.njev == 0
    assert_allclose(result.x, 1, atol=1e-4)


@pytest.mark.parametrize("problem", [HS71, HS57, PROJECTION])
@pytest.mark.parametrize("gradient", ["function", "together", "absent"])
@pytest.mark.parametrize("has_jacobian", [True, False])
def test_no_point_is_evaluated_twice_and_the_counts_are_true(
    minimize, problem, gradient, has_jacobian
):
    p, points = problem, {name: [] for name in ("nfev", "njev", "constr_nfev", "constr_njev")}
    jac = watched(p.gradient, points["njev"])
    fun = (lambda x: (p.objective(x), jac(x))) if gradient == "together" else p.objective
    p = replace(
        p,
        constraints=watched(p.constraints, points["constr_nfev"]),
        jacobian=watched(p.jacobian, points["constr_njev"]),
        has_derivatives=has_jacobian,
    )
    arguments = scipy_arguments(p) | {"fun": watched(fun, points["nfev"])}
    arguments["jac"] = {"function": jac, "together": True, "absent": None}[gradient]
    result = minimize(**arguments, options={"Verify Level": 0})
    assert result.success
    assert result.fun == pytest.approx(p.optimum, rel=1e-4)
    for name, seen in points.items():
        assert result[name] == len(seen)
        if name == "nfev" and gradient != "absent" and seen[-1] in seen[:-1]:
            assert seen.pop() == tuple(result.x)  # The model is brought back from the probes.
        if name == "njev" and gradient == "together" and seen[-1] in seen[:-1]:
            assert seen.pop() == tuple(result.x)
        assert len(seen) == len(set(seen))


def test_only_constraints_without_a_jacobian_are_differenced():
    counts = Counter()

    def counted(name, function):
        return lambda x: counts.update([name]) or function(x)

    constraints = [
        {"type": "eq", "fun": counted("exact", lambda x: x @ x - 1), "jac": lambda x: 2 * x},
        {"type": "ineq", "fun": counted("estimated", lambda x: 0.25 - x[0] ** 2)},
    ]
    result = naglike.minimize(rosen, [0.1, 0.9], jac=rosen_der, constraints=constraints)
    assert result.success
    assert counts["exact"] == result.nfev < counts["estimated"]


def test_the_oldest_point_is_forgotten_once_the_memory_is_full():
    memory = Memory()
    for k in range(memory.capacity + 1):
        memory.at(np.array([k]))["seen"] = True
    assert memory.at(np.array([1])) == {"seen": True}
    assert memory.at(np.array([0])) == {}


def test_functions_may_spoil_their_argument_and_reuse_their_output(minimize):
    x0, output = np.array(START), np.zeros(2)

    def spoiling(function):
        def wrapper(x):
            value = function(x)
            x[:] = np.nan
            return value

        return wrapper

    def gradient(x):
        output[:] = rosen_der(x)
        return output

    result = minimize(spoiling(rosen), x0, jac=spoiling(gradient), callback=spoiling(len))
    assert_array_equal(result.x, minimize(rosen, x0, jac=rosen_der).x)
    assert np.isfinite(result.history.x).all()
    assert_array_equal(x0, START)


def test_hessians_and_parameters_that_scipy_may_add_are_ignored(minimize):
    result = minimize(
        rosen, START, jac=rosen_der, hess=rosen_hess, hessp=rosen_hess_prod, options={"new": None}
    )
    assert_array_equal(result.x, minimize(rosen, START, jac=rosen_der).x)


def test_an_unknown_option_warns(minimize):
    with pytest.warns(OptimizeWarning, match="Unknown solver options: maxitre"):
        assert minimize(rosen, START, jac=rosen_der, options={"maxitre": 1}).success


@pytest.mark.parametrize(
    "options",
    [
        {"maxiter": 3},
        {"maxiter": 3.0},
        {"maxiter": 3.9},
        {"Major Iteration Limit": np.int32(3)},
        {"major_iteration_limit": 3, "maxiter": 9},
        {"iters": "3", "Cold Start": True, "Verify": False, "Hessian": "No"},
    ],
)
def test_options_by_either_name(minimize, options):
    assert minimize(rosen, START, options=options).nit == 3
    assert naglike.minimize(rosen, START, **options).nit == 3


def test_tol(minimize):
    def solve(**choices):
        return minimize(lambda x: 1e12 * x[0] ** 4, [0.7], jac=lambda x: 4e12 * x**3, **choices)

    loose, default, tightest = solve(tol=1e-3), solve(), solve(tol=1e-30)
    assert loose.fun > default.fun > tightest.fun
    assert loose.fun < 1e-3
    assert solve(options={"ftol": 1e-3}).nit == loose.nit
    assert solve(tol=1e-30, options={"Optimality Tolerance": 1e-3}).nit == loose.nit


def test_eps_is_the_difference_interval():
    points = []
    naglike.minimize(watched(rosen, points), [0.0, 0.0], eps=1e-3, maxiter=0)
    assert points[:3] == [(0, 0), (1e-3, 0), (0, 1e-3)]


def test_disp(minimize, capsys):
    quiet = minimize(**scipy_arguments(HS71), options={"disp": False})
    assert capsys.readouterr() == ("", "")
    loud = minimize(**scipy_arguments(HS71), options={"disp": True})
    printed = capsys.readouterr().out
    assert "Merit Function" in printed and "Optimal solution found." in printed
    assert_array_equal(loud.history, quiet.history)


@pytest.mark.parametrize("jac", [rosen_der, None])
def test_both_forms_of_callback_see_each_iterate_once(minimize, jac):
    points, results = deque(), []
    result = minimize(rosen, START, jac=jac, callback=points.append)

    def callback(*, intermediate_result):
        results.append(intermediate_result)

    minimize(rosen, START, jac=jac, callback=callback)
    assert len(points) == result.nit
    assert_array_equal(points, result.history.x[1:])
    assert_array_equal([r.x for r in results], points)
    assert all(type(r) is OptimizeResult and r.fun == rosen(r.x) for r in results)


@pytest.mark.parametrize("disp", [False, True])
def test_stop_iteration_returns_the_iterate_that_the_callback_saw(minimize, disp):
    seen = []

    def callback(xk):
        seen.append(xk)
        if len(seen) == 3:
            raise StopIteration

    result = minimize(rosen, START, jac=rosen_der, callback=callback, options={"disp": disp})
    assert (result.success, result.status, result.nit) == (False, 99, 3)
    assert "StopIteration" in result.message
    assert_array_equal(result.x, seen[-1])
    assert result.fun == rosen(result.x)


def test_a_warm_start_goes_on_where_the_last_solve_stopped(minimize):
    arguments = {"fun": rosen, "x0": np.zeros(6), "jac": rosen_der, "bounds": Bounds(0, 0.9)}
    whole = minimize(**arguments)
    first = minimize(**arguments, options={"maxiter": whole.nit - 4})
    before = pickle.dumps(first)
    arguments["x0"] = first.x
    rest = minimize(**arguments, options={"warm_start": first})
    assert rest.success and rest.nit < minimize(**arguments).nit
    assert_allclose(rest.x, whole.x, atol=1e-5)
    assert pickle.dumps(first) == before


def test_a_warm_start_survives_the_removal_of_an_active_bound():
    bounded = naglike.minimize(rosen, START, jac=rosen_der, bounds=[(None, 0.5), (None, None)])
    free = naglike.minimize(rosen, bounded.x, jac=rosen_der, warm_start=bounded)
    assert_allclose(free.x, 1, atol=1e-5)


def test_serves_basinhopping():
    def double_well(x):
        return (x[0] ** 2 - 1) ** 2 + 0.3 * x[0]

    choices = {"method": naglike.minimize}
    result = scipy.optimize.basinhopping(
        double_well, [1.0], niter=8, minimizer_kwargs=choices, take_step=np.negative
    )
    assert result.x[0] == pytest.approx(np.roots([4, 0, -4, 0.3]).min(), abs=1e-5)


def ineq(fun, **more):
    return {"constraints": {"type": "ineq", "fun": fun, **more}}


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"fun": 3}, "fun must be a function"),
        ({"fun": lambda x: x}, r"fun\(x\) must be one number"),
        ({"fun": lambda x: None}, r"fun\(x\) must be one number"),
        ({"fun": lambda x: "1"}, "not str"),
        ({"x0": []}, "x0 must be a vector"),
        ({"x0": [[1, 2]]}, "x0 must be a vector"),
        ({"x0": [1, np.nan]}, r"x0\(2\) = nan"),
        ({"jac": True}, r"fun must return \(value, gradient\)"),
        ({"jac": "exact"}, "jac must be a function"),
        ({"jac": lambda x: [1, 2, 3]}, r"jac\(x\) has shape \(3,\), but needs \(2,\)"),
        ({"callback": 1}, "callback must be a function"),
        ({"bounds": (0, 1)}, "sequence of .low, high. pairs"),
        ({"bounds": [(0, 1)] * 3}, "bounds has 3 elements, but needs 1 or 2"),
        ({"bounds": [(0, 1), (2, 1)]}, "element 1 of bounds .* inconsistent"),
        ({"bounds": Bounds([0, np.nan], 1)}, "element 1 of bounds has the lower limit nan"),
        ({"bounds": [(np.inf, np.inf), (0, 1)]}, "beyond infinity"),
        ({"constraints": [rosen]}, r"constraints\[0\] must be a LinearConstraint"),
        ({"constraints": {"fun": rosen}}, "needs a 'type'"),
        ({"constraints": {"type": "eq"}}, r"constraints\[0\].fun must be a function"),
        ({"constraints": LinearConstraint([1, 1, 1])}, "A has 3 columns"),
        ({"constraints": LinearConstraint([1, np.inf])}, "must be finite"),
        ({"constraints": NonlinearConstraint(rosen, 1, 0)}, r"constraints\[0\] .* inconsistent"),
        ({"constraints": NonlinearConstraint(rosen, [0, 0], 1)}, "has 1 elements, but needs 2"),
        (ineq(lambda x: [*x, 1], jac=lambda x: np.eye(2, 3)), r"needs \(3, 2\)"),
        ({"maxiter": -1}, "maxiter = -1"),
        ({"maxiter": np.nan}, "maxiter = nan"),
        ({"eps": [1e-6] * 3}, "eps has 3 elements, but needs 1 or 2"),
        ({"finite_diff_rel_step": [1e-6, np.nan]}, r"finite_diff_rel_step\(2\) = nan"),
        ({"callback": lambda: None}, "callback must be one of"),
        ({"x0": np.ma.masked_equal([1, 0], 0)}, r"x0\(2\) is masked"),
        ({"bounds": [(0, np.ma.masked)] * 2}, "upper limit of bounds is masked"),
        ({"constraints": LinearConstraint(np.ma.masked_equal([1, 0], 0))}, r"A\(1,2\) is masked"),
        ({"tol": np.nan}, "tol = nan"),
        ({"step_limit": "long"}, "'long' is not a number"),
        ({"warm_start": OptimizeResult(x=START)}, "must be a result of naglike.minimize"),
        ({"options": {"Warm Start": True}}, "needs an earlier result"),
    ],
)
def test_bad_input_is_a_value_error_that_names_it(change, complaint):
    with pytest.raises(ValueError, match=complaint):
        naglike.minimize(**{"fun": rosen, "x0": START} | change)


def test_a_warm_start_from_another_shape_of_problem_is_refused():
    with pytest.raises(ValueError, match="other numbers of variables"):
        naglike.minimize(rosen, [0, 0, 0], warm_start=naglike.minimize(rosen, START))
