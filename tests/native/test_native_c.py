"""C programs, and Python as the program."""

import sys

import pytest
from native_driver import PROGRAMS
from support.tools import ON_WINDOWS

from naglike.native import packages

SOLUTION = pytest.approx([3, 3.5], abs=1e-5)


@pytest.fixture(scope="module")
def run(workshop):
    return workshop.run(
        workshop.compile(PROGRAMS / "habits.c", "-std=gnu11", "-pthread")
    ).succeeded()


def test_null_pointers_stand_for_what_is_absent(run):
    assert run["solved"][0] == 0 and run["solved"][2:] == SOLUTION


def test_so_do_strings_and_iuser_carries_a_pointer(run):
    assert run["e04ucf"][:2] == [0, 1] and run["e04ucf"][2:] == SOLUTION


def test_a_string_ends_at_its_length_or_at_a_zero(run):
    listing = " ".join(run.read("fort.9").replace(".", " ").split())
    for entry in ("Verify level -1", "Crash tolerance 2 50E-01", "Step limit 1 50E+00"):
        assert entry in listing
    assert run["limited"][:2] == [4, 2]
    assert "invalid option" not in run.stdout


def test_printing_is_in_order_with_printf(run):
    assert run.shows_in_order("first of ours", "Verify Level = -1", "second of ours", "Crash Tol")


def test_npsols_files(run):
    assert " Exit NPSOL - Too many major iterations.\n" in run.read("fort.8")
    assert "silence begins\nsilence ends" in run.stdout


def test_threads_share_the_options(run):
    assert run["other thread"] == [1]


def test_a_thousand_solves(run):
    assert run["many"] == [1000]


@pytest.mark.parametrize(
    ("case", "inform", "message"),
    [
        ("short", 9, "w has 39 elements, but needs lenw >= 40"),
        ("null function", 9, "funobj must be a function, not a null pointer"),
        ("null array", 9, "x has 0 elements"),
        ("null scalar", -99, "nclin is a null pointer"),
        ("negative", 9, "n = -1, but must be at least 1"),
        ("huge", 9, "the problem is too large"),
    ],
)
def test_bad_input_is_explained_and_never_stops_npsols_caller(case, inform, message, run):
    assert run[case][0] == inform
    assert f" ** NPSOL: {message}" in run.stdout


def test_the_floating_point_modes_stay_the_programs(run):
    assert run["modes in the callback"] == run["modes after"] == [1, 1]


def test_python_leaves_no_trace(run):
    assert run["new handlers"] == [0]
    assert (run.words("locale"), run["new variables"]) == (["C"], [0])


def test_a_process_that_is_already_python(workshop):
    library = workshop.cached(packages.RUNTIME if ON_WINDOWS else packages.LIBRARY)
    run = workshop.run([sys.executable, PROGRAMS / "host.py", library]).succeeded()
    assert run["solved"] == run["solved again"] == pytest.approx([0, 3])
    assert run.shows_in_order("first of ours", "** NPOPTN: invalid option", "second of ours")
    assert run["still warns"] == run["filters"] == run["handler"] == run["interrupted"] == [1]
