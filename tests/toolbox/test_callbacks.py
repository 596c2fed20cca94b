"""What callbacks are asked, the liberties they may take, and what happens when they fail."""

import numpy as np
import pytest
from support.drivers import WITH_CALLBACKS, Functions, arguments, solve
from support.problems import BALL, HS57, HS71, INF, ROSENBROCK, SIMPLEX, least_squares

import naglike

every_solver = pytest.mark.parametrize("solver", WITH_CALLBACKS)
both_functions = pytest.mark.parametrize("name", ["objfun", "confun"])


def solve_with(solver, problem, name, wrapper, *options, **changes):
    """Solve with `wrapper(function, *its_arguments)` in place of the named function."""
    function = arguments(solver, problem)[name]
    changes[name] = lambda *given: wrapper(function, *given)
    return solve(solver, problem, *options, **changes)


def assert_solved(result, problem):
    assert result.ifail == 0, result.message
    assert result.x == pytest.approx(problem.best_x, abs=1e-4)


@every_solver
@both_functions
def test_sizes_and_nstate(solver, name):
    seen = []
    solve_with(solver, HS57, name, lambda f, *given: seen.append(given) or f(*given))
    assert [given[-2] for given in seen] == [1] + [0] * (len(seen) - 1)
    sizes = (1, 2, 1) if name == "confun" else (44, 2, 44, -1) if solver == "e04us" else (2,)
    assert {given[1 : 1 + len(sizes)] for given in seen} == {sizes}


@every_solver
def test_confun_is_called_first_and_only_where_the_linear_constraints_hold(solver):
    calls = solve(solver, HS57, "Verify Level = -1").calls
    assert calls[0].function == "confun"
    assert all(call.x[0] >= 0.4 and call.x.sum() >= 1 - 1e-8 for call in calls)


@pytest.mark.parametrize("dummy", ["e04udm", "e04udn", None, naglike.e04udm, naglike.e04wdp])
@every_solver
def test_a_dummy_confun_is_never_looked_at(solver, dummy):
    assert_solved(solve(solver, SIMPLEX, confun=dummy), SIMPLEX)


@every_solver
def test_user_is_passed_from_call_to_call_and_returned(solver):
    def counting(function, *given):
        return *function(*given)[:3], given[-1] + 1

    result = solve_with(solver, BALL, "objfun", counting, user=100)
    assert result.user == 100 + len(solve(solver, BALL).points("objfun"))


@pytest.mark.parametrize("mode", [0, 2, np.int32(2), 2.0])
@pytest.mark.parametrize("level", [0, 3])
@every_solver
@both_functions
def test_a_callback_may_ignore_what_was_asked(solver, name, level, mode):
    def everything(function, _, *given):
        needs = [np.ones(1, int)] if name == "confun" else [-1] if solver == "e04us" else []
        return mode, *function(2, *given[: -4 - len(needs)], *needs, *given[-4:])[1:]

    problem = BALL.at_derivative_level(level)
    result = solve_with(solver, problem, name, everything, f"Derivative Level = {level}")
    assert_solved(result, BALL)


@pytest.mark.parametrize("filler", [0, [], None])
@every_solver
@both_functions
def test_an_output_that_was_not_asked_for_may_be_anything(solver, name, filler):
    def lazy(function, *given):
        mode, value, derivatives, user = function(*given)
        return mode, filler if mode == 1 else value, derivatives if mode else filler, user

    problem = BALL.at_derivative_level(0)
    assert_solved(solve_with(solver, problem, name, lazy, "Derivative Level = 0"), BALL)


@pytest.mark.parametrize("form", [np.ndarray.tolist, np.atleast_2d, lambda a: a[..., None]])
@pytest.mark.parametrize("solver", ["e04uc", "e04wd"])
def test_replies_may_be_lists_rows_or_columns(solver, form):
    def reshaped(function, *given):
        mode, value, gradient, user = function(*given)
        return [mode, form(np.array([value])), form(gradient), user]

    assert_solved(solve_with(solver, BALL, "objfun", reshaped), BALL)


# Its Jacobian is ((2 x1, 2 x2, 0), (0, 0, 4)).
CYLINDER = BALL.but(
    a=(),
    bl=(-INF,) * 5,
    bu=(INF, INF, INF, 13 / 4, 4),
    constraints=lambda x: np.array([x[0] ** 2 + x[1] ** 2, 4 * x[2]]),
    jacobian=lambda x: np.array([[2 * x[0], 2 * x[1], 0], [0, 0, 4]]),
    best_x=(1, 1.5, 1),
)
VARYING_PART = CYLINDER.but(jacobian=lambda x: [[2 * x[0], 2 * x[1], np.nan], [np.nan] * 3])


def assert_solved_without_differences(result, solver):
    assert result.x.tolist() == solve(solver, CYLINDER).x.tolist()
    assert len(result.points("objfun")) == len(solve(solver, CYLINDER).points("objfun"))
    assert result.cjac.tolist() == CYLINDER.jacobian(result.x).tolist()


@every_solver
def test_constant_elements_may_be_set_on_the_first_call_alone(solver):
    def once(function, *given):
        *_, cjac, nstate, _ = given
        if nstate == 1:
            cjac[:] = [[0, 0, 0], [0, 0, 4]]
        return function(*given)

    assert_solved_without_differences(solve_with(solver, VARYING_PART, "confun", once), solver)


@pytest.mark.parametrize("solver", ["e04uf", *WITH_CALLBACKS])
def test_constant_elements_may_be_set_before_the_solve(solver):
    result = solve(solver, VARYING_PART, cjac=[[0, 0, 0], [0, 0, 4]])
    assert_solved_without_differences(result, solver)
    # The constants are confirmed at the first point and at the last.
    assert len(result.points("confun")) == len(result.points("objfun")) + 2


def test_constant_elements_of_fjac_may_be_set_before_the_solve():
    result = solve("e04us", BALL.but(model_jacobian=None), fjac=np.eye(3))
    supplied = solve("e04us", BALL)
    assert result.x.tolist() == supplied.x.tolist()
    assert len(result.points()) == len(supplied.points()) + 2


@pytest.mark.parametrize("solver", ["e04uf", *WITH_CALLBACKS])
def test_below_derivative_level_2_the_cjac_passed_in_is_not_constant(solver):
    result = solve(solver, VARYING_PART, "Derivative Level = 1", cjac=np.full((2, 3), 9))
    assert result.cjac == pytest.approx(CYLINDER.jacobian(result.x), abs=1e-6)


@pytest.mark.parametrize("solver", ["e04uf", *WITH_CALLBACKS])
def test_a_gap_that_is_not_a_zero_is_estimated(solver):
    problem = BALL.but(jacobian=lambda x: [[2 * x[0], np.nan, 2 * x[2]]])
    assert_solved(solve(solver, problem), BALL)


@pytest.mark.parametrize("solver", ["e04uf", *WITH_CALLBACKS])
def test_derivatives_left_unset_with_no_option_saying_so_are_estimated(solver):
    assert_solved(solve(solver, BALL.at_derivative_level(0)), BALL)


def test_the_marker_for_unset_is_minus_11111():
    seen = []
    solve_with("e04uc", BALL, "objfun", lambda f, *a: seen.append(a[3].copy()) or f(*a))
    assert seen[0].tolist() == [-11111] * 3


def logarithmic(undefined):
    """Its first full step lands at a negative x."""
    return least_squares(
        lambda x: 10 * np.log(x) if x[0] > 0 else np.array([undefined]),
        lambda x: np.diag(10 / x),
        np.array([10 * np.log(0.1)]),
        x0=(2,),
        best_x=(0.1,),
    )


@pytest.mark.parametrize("undefined", [np.nan, INF])
@pytest.mark.parametrize("solver", ["e04uf", *WITH_CALLBACKS])
def test_an_undefined_value_shortens_the_step(solver, undefined):
    result = solve(solver, logarithmic(undefined))
    assert_solved(result, logarithmic(undefined))
    assert result.points().min() < 0


def test_in_e04wd_mode_minus_one_shortens_the_step():
    def guarded(function, mode, n, x, grad, nstate, user):
        return function(mode, n, x, grad, nstate, user) if x[0] > 0 else (-1, 0, [], user + 1)

    result = solve_with("e04wd", logarithmic(0), "objfun", guarded, user=0)
    assert_solved(result, logarithmic(0))
    assert result.user > 0


@both_functions
def test_in_e04wd_mode_minus_one_everywhere_is_ifail_9(name):
    assert solve("e04wd", BALL, **{name: lambda *given: (-1, [], [], None)}).ifail == 9


@pytest.mark.parametrize("call", [0, 1, 4, 6])
@every_solver
@both_functions
def test_a_negative_mode_stops_with_values_that_belong_to_x(solver, name, call):
    def stopping(function, *given):
        return (-5, [], [], None) if given[-1] == call else (*function(*given)[:3], given[-1] + 1)

    result = solve_with(solver, HS57, name, stopping, user=0)
    assert isinstance(result.complaint, naglike.NagWarning)
    assert result.ifail == (10 if solver == "e04wd" else -5)
    if call:
        assert result.objf == pytest.approx(HS57.objective(result.x), rel=1e-14)
        assert result.c == HS57.constraints(result.x)
        assert result.cjac.tolist() == HS57.jacobian(result.x).tolist()


@every_solver
def test_a_stop_returns_the_best_iterate_and_not_the_trial_point(solver):
    def impatient(function, *given):
        x = given[-4]
        reply = function(*given)
        is_worse = ROSENBROCK.objective(x) > given[-1] + 1e-3
        return -2 if is_worse else 0, *reply[1:3], min(given[-1], ROSENBROCK.objective(x))

    result = solve_with(solver, ROSENBROCK, "objfun", impatient, "Verify No", user=INF)
    assert result.ifail in (-2, 10)
    assert result.objf == pytest.approx(ROSENBROCK.objective(result.x))
    assert result.objf <= ROSENBROCK.objective(np.array(ROSENBROCK.x0))


@pytest.mark.parametrize(
    "error", [ZeroDivisionError("mine"), KeyboardInterrupt(), MemoryError(), StopIteration()]
)
@every_solver
@both_functions
def test_an_exception_reaches_the_caller_and_leaves_the_library_usable(solver, name, error):
    inputs = arguments(solver, BALL)

    def failing(*given):
        if given[-2] == 0:
            raise error
        return inputs[name](*given)

    with pytest.raises(type(error)) as caught:
        getattr(naglike, solver)(**inputs | {name: failing})
    assert caught.value is error
    assert_solved(solve(solver, BALL, **inputs), BALL)


def test_the_error_of_a_solve_inside_a_callback_passes_through_the_outer_one():
    def objfun(*given):
        return naglike.e04wd(**arguments("e04wd", BALL) | {"x": []})

    with pytest.raises(naglike.NagError, match="e04wd: n = 0"):
        naglike.e04uc(**arguments("e04uc", BALL) | {"objfun": objfun})


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda reply: None, "4 outputs, not 0"),
        (lambda reply: 1.5, "4 outputs, not 1"),
        (lambda reply: reply[:3], "4 outputs, not 3"),
        (lambda reply: (*reply, 0), "4 outputs, not 5"),
        (lambda reply: (0.5, *reply[1:]), "mode = 0.5"),
        (lambda reply: (2, [], *reply[2:]), "0 elements"),
        (lambda reply: (2, "1.5", *reply[2:]), "real numbers"),
        (lambda reply: (*reply[:2], reply[2][..., :2], None), "at least"),
    ],
)
@every_solver
@both_functions
def test_a_malformed_reply_is_shown_the_expected_form(solver, name, spoil, message):
    result = solve_with(solver, BALL, name, lambda function, *given: spoil(function(*given)))
    assert result.ifail == (2 if solver == "e04wd" else 9)
    assert message in result.message
    assert f"user = {name}(mode, " in result.message


def test_a_transposed_jacobian_is_refused():
    functions = Functions(HS71)

    def confun(*given):
        mode, c, cjac, user = functions.confun(*given)
        return mode, c, cjac.T, user

    assert "cjac has shape (4, 2)" in solve("e04uc", HS71, confun=confun).message


def test_e04us_returns_the_model_and_its_jacobian_at_the_solution():
    result = solve("e04us", HS57)
    assert result.f.tolist() == HS57.model(result.x).tolist()
    assert result.fjac.tolist() == HS57.model_jacobian(result.x).tolist()
