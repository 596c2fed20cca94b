"""The in-place convention of the Fortran and .NET forms."""

import inspect

import numpy as np
import pytest
from door_problems import HS57, HS71, PROJECTION, ROSENBROCK
from door_programs import ARGUMENTS, E04WD_NAMES, FORTRAN, Program, workspace
from numpy.testing import assert_allclose, assert_array_equal

from naglike import NagError, dotnet, fortran

OUTPUT_ARRAYS = "istate c ccon cjac f fjac clamda objgrd grad r h x needc iwork work iw rw"
OUTPUT_ARRAYS += " lwsav iwsav rwsav"
OUTPUTS = [(n, a) for n in ARGUMENTS for a in ARGUMENTS[n].split() if a in OUTPUT_ARRAYS.split()]
WITH_WORKSPACE = [name for name in FORTRAN if name != "e04wdf"]


@pytest.mark.parametrize("name", ARGUMENTS)
def test_arguments_have_the_manuals_names_and_order(name):
    routine = getattr(fortran if name in FORTRAN else dotnet, name)
    assert list(inspect.signature(routine).parameters) == ARGUMENTS[name].split()


@pytest.mark.parametrize("spare", [0, 3])
@pytest.mark.parametrize("integer", [np.int32, np.int64])
@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("name", ARGUMENTS)
def test_updates_in_place_whatever_the_layout(name, order, integer, spare):
    p, n = PROJECTION, PROJECTION.n
    run = Program(name, p, order=order, integer=integer, spare=spare).solve()
    x, plain = run.x[:n], Program(name, p).solve()
    assert run.ifail == 0
    assert_allclose(x, p.solution, atol=1e-5)
    assert_array_equal(run.istate, p.istate + [-77] * spare)
    assert_array_equal(run.cjac[:1, :n], p.jacobian(x))
    assert_array_equal(run.r[:n, :n], plain.r)
    if "us" in name:
        assert_array_equal(run.f[: p.m], p.model(x))
        assert_array_equal(run.fjac[: p.m, :n], p.model_jacobian(x))
    else:
        assert_array_equal(run.objgrd[:n], p.gradient(x))
    for array, used in ((run.r, n * n), (run.cjac, n), (run.x, n), (run.clamda, p.total)):
        assert np.isfinite(array).sum() == used


@pytest.mark.parametrize("name", ["e04uca", "e04ufa", "e04wdf"])
def test_a_flat_matrix_is_stored_by_columns(name):
    run = Program(name, HS71, order="F", spare=2)
    run.a, run.r = run.a.ravel("F"), (r := run.r).ravel("F")
    run.solve()
    assert_allclose(run.x[:4], HS71.solution, atol=1e-5)
    assert_array_equal(r[:4, :4], Program(name, HS71).solve().r)
    assert np.isnan(r[4:]).all()


def test_strided_views_and_columns_are_updated():
    run, table = Program("e04uca", HS71), np.zeros((7, 3))
    table[:4, 0] = HS71.x0
    run.x, run.clamda = table[:, 0], table[:, 2:]
    run.solve()
    assert_allclose(table[:4, 0], HS71.solution, atol=1e-5)
    assert_allclose(table[:, 2], HS71.multipliers, atol=1e-3)


def read_only(array):
    array.flags.writeable = False
    return array


def narrowed(array):
    return np.zeros(array.shape, np.float32 if array.dtype == float else np.int8)


@pytest.mark.parametrize("spoil", [np.ndarray.tolist, read_only, narrowed])
@pytest.mark.parametrize(("name", "argument"), OUTPUTS)
def test_an_array_that_cannot_be_updated_raises_even_with_ifail_1(name, argument, spoil):
    run, attribute = Program(name, PROJECTION, ifail=1), E04WD_NAMES.get(argument, argument)
    setattr(run, attribute, spoil(getattr(run, attribute)))
    with pytest.raises(NagError, match=f": {argument} cannot be updated in place") as caught:
        run.call()
    assert caught.value.ifail == (2 if "wd" in name else 9)


def test_a_matrix_whose_flattening_would_be_a_copy_is_not_a_vector():
    run = Program("e04uca", HS71)
    run.x = run.x.reshape(2, 2)
    with pytest.raises(NagError, match="x cannot be updated in place: it must be a vector"):
        run.call()


@pytest.mark.parametrize("name", ARGUMENTS)
def test_inputs_may_be_lists_or_read_only_and_unused_arrays_anything(name):
    run = Program(name, ROSENBROCK)
    run.bl, run.bu, run.y = run.bl.tolist(), read_only(run.bu), run.y.tolist()
    run.a = run.c = run.cjac = run.needc = None
    run.confun = fortran.e04wdp if "wd" in name else fortran.e04udm
    assert_allclose(run.solve().x, [1, 1], atol=1e-4)


@pytest.mark.parametrize(
    ("argument", "value", "complaint"),
    [
        ("m", 0, "m = 0"),
        ("n", 0, "n = 0"),
        ("n", 2.5, "n = 2.5"),
        ("nclin", -1, "nclin = -1"),
        ("lda", 0, "lda = 0, but must be at least 1"),
        ("ldcj", 0, "ldcj = 0"),
        ("ldfj", 43, "ldfj = 43, but must be at least 44"),
        ("ldr", 1, "ldr = 1"),
        ("ldr", 3, "leading dimension of r is 3, but it has 2 rows"),
        ("r", np.zeros(3), "r has 3 elements"),
        ("fjac", np.zeros((44, 1)), "fjac has shape"),
        ("x", np.zeros(1), "x has 1 elements"),
        ("y", [1.0], "y has 1 elements"),
        ("bl", [0.0], "bl has 1 elements"),
        ("liwork", 10, "iwork has 9 elements, but needs at least liwork = 10"),
        ("lwork", 0, "lwork = 0"),
        ("objfun", None, "objfun must be a function"),
        ("confun", "e04udm", "confun must be a function"),
        ("iwsav", np.zeros(610, int), "iwsav did not come from"),
        ("lwsav", np.zeros(120, bool), "lwsav is damaged"),
    ],
)
def test_a_bad_argument_is_ifail_9_and_is_named(argument, value, complaint, capsys):
    run = Program("e04usa", HS57, ifail=-1)
    setattr(run, argument, value)
    assert run.call().ifail == 9
    assert complaint in capsys.readouterr().out


@pytest.mark.parametrize(
    ("name", "problem", "lengths"),
    [
        ("e04usf", HS57, (9, 306)),
        ("e04usa", HS57, (9, 306)),
        ("e04ucf", HS71, (17, 185)),
        ("e04uca", HS71, (17, 185)),
        ("e04uff", HS71, (17, 192)),
        ("e04ufa", HS71, (17, 192)),
        ("e04uf", HS71, (17, 192)),
    ],
)
def test_the_probe_gives_the_published_lengths(name, problem, lengths, capsys):
    run = Program(name, problem, integer=np.int32)
    run.liwork = run.lwork = 1
    if name == "e04uf":
        run.iwork, run.work = run.iwork[:1], run.work[:1]
    assert run.solve().ifail == 9
    assert (run.iwork[0], run.work[0]) == lengths
    assert "we need  IWORK({:8d}),  WORK({:8d}).".format(*lengths) in capsys.readouterr().out
    assert_array_equal(run.x, problem.x0)


@pytest.mark.parametrize("short", ["liwork", "lwork"])
@pytest.mark.parametrize("problem", [ROSENBROCK, PROJECTION])
@pytest.mark.parametrize("name", WITH_WORKSPACE)
def test_one_less_than_the_formula_is_refused(name, problem, short):
    run = Program(name, problem, ifail=0)
    needed = workspace(name, problem)[short == "lwork"]
    setattr(run, short, needed - 1)
    with pytest.raises(NagError, match=f"{short} >= {needed}"):
        run.call()


@pytest.mark.parametrize("name", ["e04uca", "e04ufa", "e04wdf", "e04wd"])
def test_a_warm_start_reads_the_arrays_of_the_last_solve(name):
    hessian = [] if "wd" in name else ["Hessian = Yes"]
    run = Program(name, HS71, *hessian, order="F", integer=np.int32, spare=2).solve()
    cold = run.iter
    run.set("Warm Start")
    run.ifail = 1
    assert run.solve().ifail == 0
    assert run.iter <= 1 < cold


def test_h_is_not_referenced_under_limited_memory():
    run = Program("e04wdf", HS71, "Hessian Limited Memory")
    run.r, run.ldr = None, 1
    assert_allclose(run.solve().x, HS71.solution, atol=1e-5)


@pytest.mark.parametrize(("method", "departure"), [("Classic", 0), ("Adaptive", 1)])
@pytest.mark.parametrize("name", ARGUMENTS)
def test_an_integer_says_where_the_solve_left_nags_path(name, method, departure):
    run = Program(name, PROJECTION, f"Method = {method}").solve()
    if name in FORTRAN:
        assert (run.iw[10] if name == "e04wdf" else run.iwork[0]) == departure
    else:
        assert run.options.LeftPathAt == (0 if departure else None)
