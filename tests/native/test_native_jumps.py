"""Callbacks that never return, and NPSOL's mode -1, from C, C++ and Fortran."""

import math
import shutil

import pytest
from native_driver import PROGRAMS
from support.tools import ON_WINDOWS, require

SOLVED = pytest.approx([0, 0.1], abs=1e-5)
LOST = "a root finder's fcn was left by a jump or an exception"


@pytest.fixture(scope="module", params=["jumps.c", "jumps.cpp"], ids=["longjmp", "throw"])
def play(request, workshop, tmp_path_factory):
    if request.param.endswith("cpp"):
        require("g++")
    source = shutil.copy(PROGRAMS / "jumps.c", tmp_path_factory.mktemp("jumps") / request.param)
    standard = "-std=gnu++11" if source.suffix == ".cpp" else "-std=gnu11"
    flags = [*workshop.flags, *["-lpsapi"] * ON_WINDOWS]
    program = workshop.compile(source, standard, flags=flags, flags_last=True)
    return lambda scene: workshop.run(program, scene)


@pytest.fixture(scope="module")
def run(play):
    return play("optimizers").succeeded()


def test_npsols_mode_minus_one_shortens_the_step(run):
    assert run["before"] == SOLVED


def test_the_next_solve_works(run):
    assert run["left"] == [3]
    assert run["npsol"] == run["before"] and run["e04wdf"] == SOLVED


def test_the_jump_lands_in_the_programs_floating_point_modes(run):
    assert run["rounding"] == [1]


def test_a_solve_goes_on_around_one_that_was_left(run):
    assert run["inner"] == [1] and run["around"] == run["before"]


def test_one_jump_may_leave_two_solves(run):
    assert run["both left"] == [1] and run["c05qbf"] == SOLVED


def test_a_thousand_abandoned_solves_do_not_grow_the_process(play):
    """If they were kept, they would take over 30 MB."""
    run = play("many").succeeded()
    assert run["left"] == [1000] and run["npsol"] == SOLVED
    assert run["growth"][0] < 2000


def test_a_root_finder_goes_on_around_a_solve_that_was_left(play):
    run = play("within a root finder").succeeded()
    assert run["inner"] == [1] and run["around"] == SOLVED


@pytest.mark.parametrize("scene", ["root finder", "root finder within"])
def test_leaving_a_root_finder_is_explained_once_and_later_calls_fail(scene, play):
    run = play(scene)
    assert (run.status, run.stderr.count(LOST)) == (0, 1)
    assert run["npsol"][0] == run["c05qbf"][0] == -99


def test_a_root_finder_around_that_cannot_return_and_stops_the_program(play):
    run = play("root finder within a root finder")
    assert (run.status, run.stderr.count(LOST), run["inner"]) == (1, 1, [1])


def test_fortran_whose_host_raises_errors(with_gfortran):
    program = with_gfortran.compile(PROGRAMS / "jumps.f90", beside=[PROGRAMS / "host.c"])
    run = with_gfortran.run(program).succeeded()
    assert run["fit"] == pytest.approx([1, 0, math.log(2)]) and run["npsol"] == SOLVED
    assert run.stdout.count("Exit E04USF") == 1
