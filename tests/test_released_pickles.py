"""What each release returned and raised still opens, and is of use. Never regenerate the files."""

import pickle
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import LinearConstraint, NonlinearConstraint
from support.drivers import Functions, run, solve
from support.options import in_force, values_in
from support.problems import HS57, HS71

import naglike

FOLDER = Path(__file__).with_name("saved_formats")
RELEASES = (1, 2, 3)
ANSWER = pytest.approx(HS71.best_x, abs=1e-5)
LEAST = pytest.approx(HS71.best_f)
every_release = pytest.mark.parametrize("release", RELEASES)


def load(release):
    return pickle.loads((FOLDER / f"release{release}.pickle").read_bytes())


@every_release
@pytest.mark.parametrize("solver", ["e04uc", "e04uf", "e04us", "e04wd"])
def test_outputs_hold_the_published_answer_and_start_a_solve_warm(release, solver):
    old, problem = load(release)[solver], HS57 if solver == "e04us" else HS71
    assert (old.ifail, old.objf) == (0, pytest.approx(problem.best_f))
    assert old.x == pytest.approx(problem.best_x, abs=1e-5)
    names = "x", "istate", "clamda", "h" if solver == "e04wd" else "r"
    new = solve(solver, problem, "Warm Start", **{name: getattr(old, name) for name in names})
    assert type(new.outputs) is type(old)
    assert new.ifail == 0 and new.iter <= 1 and new.x == pytest.approx(old.x)


@every_release
@pytest.mark.parametrize("routine", ["e04uca", "e04wdf"])
def test_the_fortran_forms_outputs(release, routine):
    old = load(release)[routine]
    assert (old.objf, old.ifail) == (LEAST, 0)


@every_release
def test_a_result_of_minimize_keeps_its_history_and_starts_a_solve_warm(release):
    old, p = load(release)["minimize"], HS71
    assert (old.success, old.x, old.history.fun[-1]) == (True, ANSWER, LEAST)
    rows = [
        LinearConstraint(p.a, ub=p.bu[4]),
        NonlinearConstraint(p.constraints, p.bl[5:], p.bu[5:], jac=p.jacobian),
    ]
    new = naglike.minimize(
        p.objective, old.x, jac=p.gradient, bounds=[(1, 5)] * 4, constraints=rows, warm_start=old
    )
    assert (new.success, new.nit, new.x) == (True, 0, ANSWER)


@every_release
def test_an_error_and_a_warning_keep_their_codes_and_words(release):
    error, warning = map(load(release).get, ("error", "warning"))
    assert (type(error), error.ifail, error.identifier) == (naglike.NagError, 7, "NAG:error_p7")
    assert "objgrd(1)" in str(error) and error.outputs.ifail == 7
    assert (type(warning), warning.ifail) == (naglike.NagWarning, 4)
    assert "Too many major iterations" in str(warning)


@every_release
def test_a_paused_solve_goes_on_to_the_published_answer(release):
    functions = Functions(HS71)
    outputs = run("e04uf", functions.answer(*load(release)["paused"]), functions)
    assert (outputs.ifail, outputs.x) == (0, ANSWER)
    assert not any((call.x == HS71.x0).all() for call in functions.calls)


@every_release
def test_initialised_arrays_still_serve(release):
    old = load(release)
    for solver, arrays, names in (
        ("e04uc", old["e04wb"], ("lwsav", "iwsav", "rwsav")),
        ("e04wd", old["e04wc"], ("iw", "rw")),
    ):
        assert solve(solver, HS71, **{name: getattr(arrays, name) for name in names}).x == ANSWER


@every_release
def test_an_options_object_keeps_its_options_and_takes_more(release):
    options = load(release)["options"]
    options.Set("Step Limit = 1")
    expected = in_force("e04uf", "Major Iteration Limit = 2", "Step Limit = 1")
    assert values_in(*options._arrays) == expected


@pytest.mark.parametrize("release", RELEASES[1:])
def test_a_root(release):
    old = load(release)["c05qb"]
    assert (old.ifail, old.x) == (0, pytest.approx([np.sqrt(2)]))


@pytest.mark.parametrize("release", RELEASES[2:])
def test_a_journals_evaluations(release):
    old = load(release)["journal"]
    assert (old.x[0], old.f[0]) == (pytest.approx(HS71.x0), HS71.objective(old.x[0]))
