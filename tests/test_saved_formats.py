"""Arrays that users saved with an earlier release still open. Never regenerate these files."""

from pathlib import Path
from pkgutil import resolve_name

import numpy as np
import pytest
from support import stored_problems
from support.drivers import Functions, arguments, e04uf_steps, run
from support.expressions import formula
from support.options import in_force, values_in
from support.problems import HS71, Problem

import naglike
from naglike.routines import exchange, migration
from naglike.routines.saved import VERSION

FOLDER = Path(__file__).with_name("saved_formats")
every_version = pytest.mark.parametrize("version", range(1, VERSION + 1))


def load(version, name):
    with np.load(FOLDER / f"version{version}_{name}.npz") as arrays:
        return dict(arrays)


@every_version
@pytest.mark.parametrize(("name", "level"), [("exact", 3), ("differences", 0)])
def test_a_paused_solve_goes_on_to_the_published_answer(version, name, level):
    functions = Functions(HS71.at_derivative_level(level))
    inputs = load(version, f"e04uf_{name}")
    outputs = run("e04uf", inputs, functions)
    assert inputs["irevcm"] > 0 and outputs.ifail == 0
    assert outputs.x == pytest.approx(HS71.best_x, abs=1e-4)
    assert not any((call.x == HS71.x0).all() for call in functions.calls)


def test_a_solve_paused_in_units_that_froze_its_variables_finds_the_answer():
    problem = formula(
        lambda x, y, z: (x - 1) ** 2 + (z - 2) ** 2, (1e-6,) * 3, linear=[((1, -1, 0), 0, 0)]
    )
    outputs = run("e04uf", load(2, "e04uf_rescaled"), Functions(problem))
    assert (outputs.ifail, outputs.x) == (0, pytest.approx((1, 1, 2), abs=1e-5))


def test_a_solve_paused_in_a_trial_descent_finds_the_answer():
    """Version 3 tested a claim in that way. This one is false."""
    problem = formula(lambda x, y: 1e-13 * ((x - 1) ** 2 + (y - 2) ** 2), (0, 0))
    outputs = run("e04uf", load(3, "e04uf_descent"), Functions(problem))
    assert (outputs.ifail, outputs.x) == (0, pytest.approx((1, 2), rel=1e-5))


@pytest.mark.parametrize(
    ("file", "name"), [("convex3031", "unit of 1e-30"), ("convex3212", "noise that is not there")]
)
def test_a_solve_paused_on_a_wrong_guess_finds_the_answer(file, name):
    case = stored_problems.convex(name)
    p, known = case.problem, case.judge
    problem = Problem(p.x0, p.lower, p.upper, p.objective, a=p.a, constraints=p.constraints)
    outputs = run("e04uf", load(2, f"e04uf_{file}"), Functions(problem))
    assert outputs.x * known.unit == pytest.approx(known.clean.x0, rel=1e-3)


def test_a_solve_paused_in_another_layout_goes_on_from_any_request(monkeypatch):
    """The script sets the Jacobian's one constant at its first request, and never again."""
    problem = formula(
        lambda x, y: (x - 2) ** 2 + (y - 1) ** 2, (3, 3), nonlinear=[(lambda x, y: x * x + y, 0, 2)]
    )

    def jacobian(x):
        return [[2 * x[0], 1 if tuple(x) == problem.x0 and not resumed else np.nan]]

    resumed, script = False, problem.but(jacobian=jacobian)
    *steps, (_, last) = e04uf_steps(arguments("e04uf", script), Functions(script))
    for module in (exchange, migration):
        monkeypatch.setattr(module, "MARK", module.MARK + 1)
    for inputs, _ in steps[1:]:
        resumed, functions = True, Functions(script)
        outputs = run("e04uf", inputs, functions)
        assert (outputs.ifail, outputs.x) == (0, pytest.approx(last.x, abs=1e-5))
        assert 0 not in [call.mode for call in functions.calls[6:]]  # No differences are needed.


@every_version
def test_a_paused_solve_is_stopped_at_its_iterate(version):
    inputs = load(version, "e04uf_exact")
    with pytest.warns(naglike.NagWarning, match="termination"):
        outputs = naglike.e04uf(**inputs | {"irevcm": -1})
    assert (outputs.iter, outputs.objf) == (inputs["iter"], HS71.objective(outputs.x))


@every_version
@pytest.mark.parametrize(
    ("solver", "options"),
    [
        ("e04us", ["Unit Initial", "Reset Frequency 7", "Step Limit 0.25", "Verify Level 13"]),
        ("e04wd", ["Maximize", "Elastic Weight 12.5", "Major Iterations 77", "LU Rook Pivoting"]),
    ],
)
def test_options_keep_their_meaning(version, solver, options):
    *_, integers, reals = load(version, f"{solver}_options").values()
    assert values_in(integers, reals) == in_force(solver, *options) != in_force(solver)


PICKLED_BY_VERSION_1 = """
fortran.e04uf:E04ufOutputs fortran.e04wd:E04wdOutputs fortran.problem:Outputs
toolbox.e04uc:E04ucOutputs toolbox.e04ue:E04ueOutputs toolbox.e04uf:E04ufOutputs
toolbox.e04us:E04usOutputs toolbox.e04wb:E04wbOutputs toolbox.e04wb:E04wcOutputs
toolbox.e04wd:E04wdOutputs toolbox.e04wf:E04weOutputs toolbox.e04wf:E04wkOutputs
toolbox.e04wf:E04wlOutputs  routines.errors:NagError routines.errors:NagWarning
dotnet.options:e04ufOptions dotnet.options:e04wdOptions
"""
PICKLED_SINCE = """
fortran.c05:C05qcOutputs fortran.npsol_calls:NpsolOutputs routines.upcoming:Upcoming
toolbox.c05:C05nbOutputs toolbox.c05:C05qbOutputs toolbox.c05:C05qcOutputs
routines.evaluations.journal:Evaluations toolbox.e04fy:E04fyOutputs toolbox.e04fy:E04ycOutputs
toolbox.e04jy:E04jyOutputs toolbox.e04jy:E04kyOutputs toolbox.e04jy:E04kzOutputs
fortran.e04fy:E04fyOutputs fortran.e04jy:E04jyOutputs
"""


@pytest.mark.parametrize("address", (PICKLED_BY_VERSION_1 + PICKLED_SINCE).split())
def test_a_class_that_pickles_name_is_still_there(address):
    assert isinstance(resolve_name(f"naglike.{address}"), type)
