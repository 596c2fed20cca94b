"""Every ifail that a routine can give, from a real problem, and how it reaches the caller."""

import pickle

import numpy as np
import pytest
from support.drivers import E04U, SOLVERS, Functions, arguments, run, solve
from support.problems import (
    BALL,
    HEXAGON,
    HS71,
    INF,
    LINEAR_INFEASIBLE,
    NONLINEAR_INFEASIBLE,
    ROSENBROCK,
    STUCK,
    UNBOUNDED,
    kinked,
    unconstrained,
)

import naglike
from naglike import NagError, NagWarning

UNDEFINED = BALL.but(objective=lambda x: np.nan, model=lambda x: np.full(3, np.nan))
WRONG = BALL.but(jacobian=lambda x: -BALL.jacobian(x))
NO_CHECK = "Verify Level = -1"

E04U_CASES = [
    (1, "requested accuracy not achieved", STUCK, [NO_CHECK]),
    (2, "No feasible point for the linear constraints", LINEAR_INFEASIBLE, []),
    (3, "No feasible point for the nonlinear constraints", NONLINEAR_INFEASIBLE, []),
    (4, "Too many major iterations", ROSENBROCK, ["Major Iteration Limit = 1"]),
    (6, "Current point cannot be improved upon", kinked(1), [NO_CHECK]),
    (6, "undefined", UNDEFINED, []),
    (7, "Large errors found in the derivatives", WRONG, ["Verify Level = 2"]),
    (9, r"x\(1\)", BALL.but(x0=(np.nan, 0, 0)), []),
]
E04WD_CASES = [
    (2, r"x\(1\)", BALL.but(x0=(np.nan, 0, 0)), []),
    (3, "accuracy could not be achieved", kinked(2e-5), [NO_CHECK]),
    (4, "The linear constraints appear to be infeasible", LINEAR_INFEASIBLE, []),
    (4, "The nonlinear constraints appear to be infeasible", NONLINEAR_INFEASIBLE, []),
    (5, "unbounded", UNBOUNDED, []),
    (6, "Iteration limit", ROSENBROCK, ["Major Iterations Limit = 1"]),
    (7, "no further progress", kinked(1), [NO_CHECK]),
    (8, "derivative appears to be incorrect", WRONG, ["Verify Level = 2"]),
    (9, "Undefined", UNDEFINED, []),
]
CASES = [
    *((solver, *case) for solver in E04U for case in E04U_CASES),
    *((solver, 6, "unbounded", UNBOUNDED, []) for solver in ("e04uf", "e04uc")),
    *(("e04wd", *case) for case in E04WD_CASES),
]
RAISED = {"e04uf": (4, 7, 9), "e04uc": (7, 9), "e04us": (7, 9), "e04wd": (1, 2, 8, 9)}
every_case = pytest.mark.parametrize(
    ("solver", "ifail", "message", "problem", "options"),
    [pytest.param(*case, id=f"{case[0]}-{case[1]}") for case in CASES],
)


def call(solver, problem, options):
    return run(solver, arguments(solver, problem, *options), Functions(problem))


@every_case
def test_a_failure_raises_or_warns_as_documented(solver, ifail, message, problem, options):
    if ifail in RAISED[solver]:
        with pytest.raises(NagError, match=message) as caught:
            call(solver, problem, options)
        complaint, outputs = caught.value, caught.value.outputs
        assert complaint.identifier == f"NAG:error_p{ifail}"
    else:
        with pytest.warns(NagWarning, match=message) as caught:
            outputs = call(solver, problem, options)
        (complaint,) = (warning.message for warning in caught)
        assert complaint.identifier == "NAG:warning"
    assert complaint.ifail == outputs.ifail == ifail


@every_case
def test_nag_issue_warnings_makes_every_failure_return(solver, ifail, message, problem, options):
    naglike.nag_issue_warnings(True)
    with pytest.warns(NagWarning, match=message):
        assert call(solver, problem, options).ifail == ifail


@pytest.mark.parametrize("solver", SOLVERS)
def test_success_is_silent(solver, capsys):
    assert call(solver, BALL, []).ifail == 0
    assert capsys.readouterr() == ("", "")


def test_e04wd_gives_ifail_1_without_its_initialiser():
    result = solve("e04wd", BALL, iw=np.zeros(600, int), rw=np.zeros(600))
    assert (result.ifail, result.complaint.identifier) == (1, "NAG:error_p1")


def test_a_warning_points_at_the_callers_line():
    with pytest.warns(NagWarning) as caught:
        naglike.e04uc(**arguments("e04uc", LINEAR_INFEASIBLE))
    assert caught[0].filename == __file__


@pytest.mark.parametrize("problem", [WRONG, LINEAR_INFEASIBLE], ids=["error", "warning"])
def test_a_complaint_survives_pickling(problem):
    complaint = solve("e04uc", problem).complaint
    copy = pickle.loads(pickle.dumps(complaint))
    assert (type(copy), str(copy), copy.ifail) == (type(complaint), str(complaint), complaint.ifail)


@pytest.mark.parametrize("solver", SOLVERS)
def test_infeasible_linear_constraints_end_with_the_least_violation_and_no_call(solver):
    result = solve(solver, LINEAR_INFEASIBLE)
    violations = np.maximum(result.x - 1, 0).sum() + max(3 - result.x.sum(), 0)
    assert (violations, result.calls) == (pytest.approx(1), [])
    assert result.istate.min() < 0


@pytest.mark.parametrize("solver", SOLVERS)
def test_infeasible_nonlinear_constraints_end_near_the_least_violation(solver):
    result = solve(solver, NONLINEAR_INFEASIBLE)
    assert result.x == pytest.approx([2, 0], abs=1e-2)
    assert result.istate.tolist() == [1, 0, -1]


@pytest.mark.parametrize("problem", [HS71, HEXAGON], ids=["HS71", "hexagon"])
@pytest.mark.parametrize("solver", ["e04uf", "e04uc", "e04wd"])
def test_the_outputs_of_a_success_satisfy_the_first_order_conditions(solver, problem):
    result = solve(solver, problem)
    x, clamda, istate = result.x, result.clamda, result.istate
    assert result.objf == problem.objective(x) == pytest.approx(problem.best_f, abs=5e-6)
    assert result.c.tolist() == problem.constraints(x).tolist()
    normals = np.vstack([np.eye(problem.n), problem.a, result.cjac])
    assert clamda @ normals == pytest.approx(result.objgrd, abs=1e-5)
    assert (clamda[istate == 1] >= 0).all()
    assert (clamda[istate == 2] <= 0).all()
    assert not clamda[istate == 0].any()


def test_a_huge_objective_does_not_pass_for_a_solution():
    problem = unconstrained(
        lambda x: 1e13 + ROSENBROCK.objective(x), ROSENBROCK.gradient, ROSENBROCK.x0
    )
    result = solve("e04uc", problem)
    assert result.ifail in (0, 1) and np.abs(problem.gradient(result.x)).max() < 1e-3


def test_e04wds_istate_gives_regions_rather_than_a_working_set():
    on_every_side = BALL.but(x0=(2, -2, 0), bl=(-2, -2, 0, -INF, -INF), bu=(2, 2, 0, 5, 1))
    result = solve("e04wd", on_every_side, "Major Iterations Limit = 0")
    assert result.istate.tolist() == [2, 1, 3, 0, -1]
