"""How option strings are read, the defaults, and e04wd's typed setters and getters."""

import pytest
from support.drivers import E04U, saved_arrays, solve
from support.options import in_force
from support.problems import BALL

import naglike
from naglike.options.grammar import parse
from naglike.routines.catalogue import ROUTINES

EPS = 2.0**-53


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("Print Level 7", "Major Print Level", 7),
        ("  mAJOR   print\tlevel=7  ", "Major Print Level", 7),
        ("PrintLevel = 00007", "Major Print Level", 7),
        ("Print Level = +7.0 * seven = 8", "Major Print Level", 7),
        ("Major Iterations Limit = 5", "Major Iteration Limit", 5),
        ("Major iterations 5", "Major Iteration Limit", 5),
        ("Iteration Limit 5", "Major Iteration Limit", 5),
        ("Iters = 30", "Major Iteration Limit", 30),
        ("Itns 1e3", "Major Iteration Limit", 1000),
        ("Linesearch tolerance .5", "Line Search Tolerance", 0.5),
        ("Nonlinear feasibility = 1d-12", "Nonlinear Feasibility Tolerance", 1e-12),
        ("Feasibility Tolerance 1.-3", "Linear Feasibility Tolerance", 1e-3),
        ("Feasibility Tolerance 1.-3", "Nonlinear Feasibility Tolerance", 1e-3),
        ("Infinite Bound size =1e15", "Infinite Bound Size", 1e15),
        ("Infinite Bound Size = 1.0D+25", "Infinite Step Size", 1e25),
        ("Start Objective Check 2", "Start Objective Check At Variable", 2),
        ("VE L -1", "Verify Level", -1),
        ("Verify No", "Verify Level", -1),
        ("Verify", "Verify Level", 3),
        ("Verify = YES", "Verify Level", 3),
        ("Verify Gradients", "Verify Level", 3),
        ("Verify Objective Gradients", "Verify Level", 1),
        ("Verify Constraint", "Verify Level", 2),
        ("Hessian = y", "Hessian", "Hessian Yes"),
        ("warm", "Start", "Warm Start"),
        ("Derivative Level = 1", "Nonlinear Feasibility Tolerance", EPS**0.33),
        ("Function Precision = 1e-10", "Optimality Tolerance", 1e-10**0.8),
    ],
)
@pytest.mark.parametrize("solver", E04U)
def test_spellings(solver, text, name, value):
    assert in_force(solver, text)[name] == value


@pytest.mark.parametrize(
    ("text", "name", "value"),
    [
        ("Iterations 5", "Major Iterations Limit", 5),
        ("Major Iteration Limit 5", "Major Iterations Limit", 5),
        ("Iterations Limit 5", "Iterations Limit", 5),
        ("Feasibility Tolerance 1e-3", "Minor Feasibility Tolerance", 1e-3),
        ("Print Level 0", "Major Print Level", 0),
        ("Linesearch Tolerance 0.1", "Line Search Tolerance", 0.1),
        ("Function Precision 1e-6", "Difference Interval", 1e-3),
        ("Function Precision 1e-6", "Central Difference Interval", pytest.approx(10**-1.99998)),
        ("max", "Objective", "Maximize"),
        ("Penalty 1d2", "Penalty Parameter", 100),
        ("Hessian Fl 7", "Hessian Flush", 7),
        ("Hessian F 7", "Hessian Frequency", 7),
    ],
)
def test_spellings_for_e04wd(text, name, value):
    assert in_force("e04wd", text)[name] == value


@pytest.mark.parametrize("routine", ROUTINES.values(), ids=lambda routine: routine.name)
def test_every_keyword_is_read_as_itself(routine):
    for keyword in routine.table.keywords:
        found, _ = parse(routine.table, keyword.phrase + " 1" * (keyword.value is None))
        assert found == keyword


@pytest.mark.parametrize(
    "text",
    [
        "Crash Tolerance 1.5",
        "Derivative Level 4",
        "Difference Interval -1",
        "Feasibility Tolerance 1",
        "Function Precision 1e-17",
        "Infinite Bound Size -1",
        "Infinite Step Size 0",
        "Line Search Tolerance 1",
        "Major Iteration Limit -1",
        "Minor Iteration Limit 0",
        "Optimality Tolerance 1e-15",
        "Reset Frequency 0",
        "Start Objective Check 4",
        "Step Limit 0",
        "Stop Constraint Check 0",
        "Verify Level 4",
        "Verify Level 14",
        "* only a comment",
        "",
    ],
)
def test_a_value_out_of_range_means_the_default(text):
    assert in_force("e04us", text) == in_force("e04us")


@pytest.mark.parametrize("solver", ["e04uf", "e04us", "e04wd"])
def test_defaults_resets_everything(solver):
    assert in_force(solver, "Warm Start", "Verify", "Step Limit 9", "Defaults") == in_force(solver)


@pytest.mark.parametrize(
    ("solver", "name", "value"),
    [
        ("e04uf", "Major Iteration Limit", 3 * (400 + 10) + 10 * 7),
        ("e04uf", "Minor Iteration Limit", 3 * (400 + 10 + 7)),
        ("e04uf", "Stop Objective Check At Variable", 400),
        ("e04wd", "Major Iterations Limit", 3 * 400),
        ("e04wd", "Superbasics Limit", 400),
        ("e04wd", "Hessian", "Hessian Limited Memory"),
    ],
)
def test_defaults_that_grow_with_the_problem(solver, name, value):
    assert in_force(solver, sizes=(400, 10, 7))[name] == value


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Mayor Iteration Limit = 5", "the nearest is Major Iteration Limit"),
        ("Major = 5", "it could be Major Iteration Limit or Major Print Level"),
        ("Hessian", "it could be Hessian No or Hessian Yes"),
        ("Step Limit", "Step Limit needs a number"),
        ("Warm Start = 1", "Warm Start takes no number"),
        ("Step Limit = two", "'two' is not a number"),
        ("Step Limit = nan", "'nan' is not a number"),
        ("Step Limit = 1 2", "'1 2' is not a number"),
        ("Step Limit = 0,5", "write a decimal point"),
        ("Step Limit = 1e999", "too large"),
        ("Print Level = 1.5", "takes an integer"),
        ("Reset Frequency = 3", "no such keyword"),
        ("5", "no such keyword"),
        ("x" * 1000, "at most 200 characters"),
    ],
    ids=lambda text: text[:30],
)
def test_an_invalid_option_is_explained_and_changes_nothing(text, cause):
    saved = saved_arrays("e04uc")
    with pytest.warns(naglike.NagWarning, match=cause):
        outputs = naglike.e04ue(text, **saved)
    assert outputs.inform == 5
    assert outputs.rwsav.tolist() == saved["rwsav"].tolist()


@pytest.mark.parametrize(
    ("setter", "owner", "message"),
    [(naglike.e04ue, "e04us", "for e04us"), (naglike.e04ur, "e04uc", "for e04uc")],
)
def test_a_setter_refuses_the_arrays_of_the_other_family(setter, owner, message):
    with pytest.raises(naglike.NagError, match=message):
        setter("Verify", **saved_arrays(owner))


def test_options_outlast_a_solve():
    first = solve("e04uc", BALL, "Iteration Limit = 1")
    assert solve("e04uc", BALL, iwsav=first.iwsav, rwsav=first.rwsav).iter == 1


def test_typed_setters_and_getters():
    iw, rw, _ = naglike.e04wg("Major Iterations", naglike.nag_int(7), **saved_arrays("e04wd"))
    iw, rw, _ = naglike.e04wh("elastic weight", 0.1 + 0.2, iw, rw)
    assert naglike.e04wk("Major Iterations Limit", iw, rw).ivalue == 7
    assert naglike.e04wl("Elastic Weight", iw, rw).rvalue == 0.1 + 0.2
    assert naglike.e04wl("Major Optimality Tolerance", iw, rw).rvalue == 2e-6


def test_a_getter_knows_the_size_of_the_last_solve():
    result = solve("e04wd", BALL)
    assert naglike.e04wk("Superbasics Limit", result.iw, result.rw).ivalue == 3


@pytest.mark.parametrize(
    ("routine", "given", "message"),
    [
        (naglike.e04wf, ["Elastic Wait = 1"], "the nearest is Elastic Weight"),
        (naglike.e04wf, ["Hessian 5"], "Hessian Flush or Hessian Frequency or Hessian Updates"),
        (naglike.e04wf, [5], "must be a string"),
        (naglike.e04wg, ["Elastic Weight", 1], "is a real option"),
        (naglike.e04wg, ["Print File", 1.5], "ivalue = 1.5"),
        (naglike.e04wh, ["Print File", 1], "is an integer option"),
        (naglike.e04wh, ["Elastic Weight", float("nan")], "not a number"),
        (naglike.e04wk, ["Maximize"], "takes no number"),
        (naglike.e04wl, [""], "no such keyword"),
    ],
)
def test_e04wds_option_routines_raise(routine, given, message):
    with pytest.raises(naglike.NagError, match=f"{message}.*ifail = 2"):
        routine(*given, **saved_arrays("e04wd"))
    with pytest.raises(naglike.NagError, match=r"e04wc.*ifail = 1"):
        routine(*given, [0] * 600, [0] * 600)
