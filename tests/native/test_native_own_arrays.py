"""Callbacks work in the arrays that their program passed. On POSIX, under AddressSanitizer."""

import shutil

import pytest
from native_driver import PROGRAMS
from support.tools import ON_WINDOWS

SUPPLIED = ["globals", "all in confun", "padding", "constants", "preloaded"]
HABITS = ["arguments", "unset", *SUPPLIED]
X, JACOBIAN = [0.2, 1, 1.4], [1, 0, 0, 2, 2, 0]

pytestmark = pytest.mark.parametrize("solver", ["npsol", "e04usf", "e04wdf"])


@pytest.fixture(scope="module")
def run(with_gfortran):
    if ON_WINDOWS:
        command = with_gfortran.compile(PROGRAMS / "own_arrays.f90")
    else:
        program = with_gfortran.compile(PROGRAMS / "own_arrays.f90", "-fsanitize=address")
        command = [shutil.which("env"), "ASAN_OPTIONS=detect_leaks=0", *program]
    return with_gfortran.run(command, stdin="".join(f"{habit}\n" for habit in HABITS)).succeeded()


@pytest.mark.parametrize("habit", HABITS)
def test_it_is_solved_in_the_programs_arrays_and_no_constant_is_lost(solver, habit, run):
    ifail, *answer, strangers, lost = run[f"{solver} {habit}"]
    assert (ifail, strangers, lost) == (0, 0, 0)
    assert answer == pytest.approx(X + JACOBIAN, abs=1e-5)


@pytest.mark.parametrize("habit", SUPPLIED)
def test_nothing_that_was_supplied_is_estimated(solver, habit, run):
    values, derivatives, both = run[f"{solver} {habit} calls"]
    plain = run[f"{solver} arguments calls"]
    tests_of_constants = 2 if habit in ("constants", "preloaded") else 0
    assert [values, derivatives] == plain[:2] and plain[2] <= both <= plain[2] + tests_of_constants


def test_what_is_left_unset_is_estimated(solver, run):
    assert run[f"{solver} unset calls"][0] > run[f"{solver} arguments calls"][0] + 3


def test_the_padding_keeps_what_was_written_there(solver, run):
    assert run[f"{solver} padding ends"] == [7] * 5
