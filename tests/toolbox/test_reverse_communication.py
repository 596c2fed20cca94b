"""e04uf's protocol and its workspace."""

import numpy as np
import pytest
from support.drivers import Functions, arguments, e04uf_steps, least_workspace, solve
from support.expressions import formula
from support.problems import BALL, HEXAGON, HS57, HS71, INF, ROSENBROCK, SIMPLEX, nearest_point

import naglike

BRANCHES = {"bounds": ROSENBROCK, "linear": SIMPLEX, "nonlinear": HS71}
every_branch = pytest.mark.parametrize("problem", BRANCHES.values(), ids=BRANCHES)


def steps(problem, *options):
    return list(e04uf_steps(arguments("e04uf", problem, *options), Functions(problem)))


@pytest.mark.parametrize("level", [0, 1, 2, 3])
@pytest.mark.parametrize("problem", [HS71, HS57, HEXAGON, ROSENBROCK, SIMPLEX], ids=range(5))
def test_e04uc_and_e04uf_give_identical_iterates(problem, level):
    given = problem.at_derivative_level(level), f"Derivative Level = {level}"
    reverse, forward = solve("e04uf", *given), solve("e04uc", *given)
    np.testing.assert_equal(reverse.calls, forward.calls)
    for name in ("iter", "istate", "cjac", "clamda", "objf", "objgrd", "r", "x", "ifail"):
        np.testing.assert_equal(getattr(reverse, name), getattr(forward, name), name)


def test_every_request_is_made_and_ifail_stays_zero():
    gaps = np.array([np.nan, 0, 0, 0])
    problem = HS71.but(
        gradient=lambda x: HS71.gradient(x) + gaps, jacobian=lambda x: HS71.jacobian(x) + gaps
    )
    history = [out for _, out in steps(problem, "Derivative Level = 0")]
    assert {outputs.irevcm for outputs in history} == set(range(7))
    assert {outputs.ifail for outputs in history} == {0}
    assert all(outputs.needc.max() > 0 for outputs in history if outputs.irevcm >= 4)


def test_iter_marks_each_new_major_iteration():
    counts = [outputs.iter for _, outputs in steps(HS71)]
    assert counts == sorted(counts)
    assert set(counts) == set(range(6))


def test_a_negative_irevcm_stops_at_any_request_with_values_that_belong_to_x():
    for inputs, _ in steps(HS71.at_derivative_level(1), "Derivative Level = 1")[3:]:
        with pytest.warns(naglike.NagWarning, match="ifail = -3"):
            outputs = naglike.e04uf(**inputs | {"irevcm": -3})
        assert (outputs.irevcm, outputs.ifail) == (0, -3)
        assert outputs.objf == HS71.objective(outputs.x)
        assert outputs.c.tolist() == HS71.constraints(outputs.x).tolist()


def test_the_arrays_of_one_solve_serve_the_next():
    inputs, first = steps(HS71)[-1]
    again = {k: v for k, v in first._asdict().items() if k in inputs} | {"x": HS71.x0}
    assert solve("e04uf", HS71, **again).x.tolist() == first.x.tolist()
    saved = {name: again[name] for name in ("lwsav", "iwsav", "rwsav")}
    assert solve("e04uf", BALL, **saved).x.tolist() == solve("e04uf", BALL).x.tolist()


@pytest.mark.parametrize(("nclin", "ncnln"), [(0, 0), (1, 0), (9, 0), (0, 1), (0, 9), (9, 9)])
@pytest.mark.parametrize("n", [1, 2, 12])
def test_the_documented_workspace_is_enough(n, nclin, ncnln):
    problem = nearest_point(
        np.ones(n),
        x0=(0,) * n,
        a=np.ones((nclin, n)),
        bl=(-INF,) * (n + nclin + ncnln),
        bu=(INF,) * n + (2 * n,) * (nclin + ncnln),
        constraints=lambda x: np.full(ncnln, x @ x),
    )
    result = solve("e04uf", problem.at_derivative_level(0), "Derivative Level = 0")
    assert (result.iwork.size, result.work.size) == least_workspace(n, nclin, ncnln)
    assert result.x == pytest.approx(np.ones(n), abs=1e-5)


@pytest.mark.parametrize("name", ["iwork", "work"])
@every_branch
def test_one_element_less_is_refused(problem, name):
    least = arguments("e04uf", problem)[name]
    result = solve("e04uf", problem, **{name: least[:-1]})
    assert isinstance(result.complaint, naglike.NagError)
    assert result.ifail == 9
    assert f"l{name} >= {least.size}" in result.message


@every_branch
def test_more_workspace_changes_nothing(problem):
    roomy = solve("e04uf", problem, iwork=np.ones(500, int), work=np.ones(5000))
    assert roomy.x.tolist() == solve("e04uf", problem).x.tolist()


@every_branch
def test_the_probe_tells_the_lengths_in_three_ways(problem, capsys):
    liwork, lwork = least_workspace(problem.n, problem.nclin, problem.ncnln)
    with pytest.warns(naglike.NagWarning, match=rf"iwork\({liwork}\) and work\({lwork}\)"):
        outputs = naglike.e04uf(**arguments("e04uf", problem) | {"iwork": [0], "work": [0]})
    assert (outputs.irevcm, outputs.ifail) == (0, 9)
    assert (outputs.iwork[0], outputs.work[0]) == (liwork, lwork)
    assert capsys.readouterr().out.splitlines()[1:] == [
        " Workspace provided is     IWORK(       1),  WORK(       1).",
        f" To solve problem we need  IWORK({liwork:8d}),  WORK({lwork:8d}).",
    ]


@pytest.mark.parametrize("name", ["r", "a", "work"])
def test_damage_to_the_factors_is_found_before_the_engine_moves(name):
    """Between the two requests at one point they are neither read nor summed."""
    n, ball = 40, (lambda *x: np.dot(x, x), -np.inf, 1)
    problem = formula(
        lambda *x: np.dot(x, np.arange(n)), (0.1,) * n, linear=[((1,) * n, 0, 1)], nonlinear=[ball]
    )
    functions = Functions(problem)
    steps = e04uf_steps(arguments("e04uf", problem), functions)
    inputs, sound = next((i, o) for i, o in steps if i["irevcm"] == 6 and i["iter"] == 2)
    inputs[name] = inputs[name].copy()
    inputs[name].flat[-1 - n * n * (name == "work")] += 1
    outputs = naglike.e04uf(**inputs)
    assert (outputs.irevcm, outputs.x.tolist()) == (sound.irevcm, sound.x.tolist())
    with pytest.raises(naglike.NagError, match=f"{name} is damaged"):
        naglike.e04uf(**functions.answer(inputs, outputs))
