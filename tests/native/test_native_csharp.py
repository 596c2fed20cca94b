"""NagLibrary.E04 under .NET and Mono."""

import numpy as np
import pytest
from native_driver import PROGRAMS, outputs
from numpy.testing import assert_allclose
from support.drivers import solve
from support.problems import HS71


@pytest.fixture(scope="module")
def run(workshop, csharp_runtime):
    return workshop.run(workshop.compile_csharp(PROGRAMS / "Habits.cs", csharp_runtime)).succeeded()


def test_e04uc_gives_pythons_numbers_in_the_corners_of_its_matrices(run):
    twin = solve("e04uc", HS71, "Hessian = Yes")
    assert_allclose(run["e04uc"], outputs(twin), atol=1e-10)
    assert_allclose(run["r"], np.pad(twin.r, (0, 1)).ravel(), atol=1e-5)
    assert_allclose(run["cjac"], np.pad(twin.cjac, (0, 1)).ravel(), atol=1e-8)


def test_e04wd_takes_integer_and_real_options(run):
    twin = solve("e04wd", HS71, "Major Iterations Limit = 2", "Major Step Limit = 0.1")
    assert_allclose(run["e04wd"], outputs(twin), atol=1e-10)
    remedy = "Raise the major iteration limit, or go on with a Warm Start."
    assert f" ** e04wd: Iteration limit reached. {remedy} (ifail = 6)" in run.stdout
    assert run["no h"] == [0]


def test_the_departure_from_nags_path_is_told(run):
    assert run["left path at"] == [-1, 0]


def test_e04us_finds_the_regression_line(run):
    assert_allclose(run["e04us"], [0, 0.75, 0.5, 2.5, 1, 0, 1, 1, 1, 2], atol=1e-5)


def test_delegates_get_the_arrays_that_were_passed(run):
    assert run["own arrays"] == pytest.approx([0, 0.2, 1, 1.4], abs=1e-6)
    assert run["strangers, lost constants, differences"] == [0, 0, 0]
    assert run["padding"] == [7, 7]


def test_threads_and_nested_solves_may_share_options(run):
    assert run["threads"] == [run["e04uc"][2]] * 8
    assert run["outer"] == run["e04uc"]


def test_the_array_size_codes(run):
    assert run["codes"] == [-4000, -4000, -4000, -6000, -6000, -8000, 9]
    assert " ** e04uc: cjac is 2 by 3, but must be at least 2 by 4 (ifail = -4000)" in run.stdout


def test_the_probe(run):
    assert run["probe"] == [0, 9]
    assert "To solve problem we need  IWORK(      17),  WORK(     192)." in run.stdout


def test_an_exception_in_a_delegate_reaches_the_caller_and_prints_nothing(run):
    sources = "objfun", "confun", "within"
    caught = "".join(f"from {source}: InvalidOperationException mine\n" for source in sources)
    assert f"exceptions begin\n{caught}exceptions end" in run.stdout
    assert run["afterwards"] == run["e04uc"]


def test_an_invalid_option_throws(run):
    kind, *message = run.words("bad option")
    assert kind == "ArgumentException" and "nearest is Step Limit" in " ".join(message)


def test_printing_goes_to_console_out(run):
    assert " Exit e04uc  - Optimal solution found." in run.read("console.txt")
    assert "Exit e04uc" not in run.stdout
