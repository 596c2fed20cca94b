"""Fortran programs, compiled with OpenMP and with every floating-point trap."""

import signal

import numpy as np
import pytest
from native_driver import PROGRAMS, outputs
from numpy.testing import assert_allclose
from support.drivers import solve
from support.problems import HS71
from support.tools import ON_WINDOWS

LIMIT = "Begin\n  Major Iterations Limit = {}\nEnd\n"
OPTIONS = LIMIT.format(20).encode()
UNITS_INPUT = {
    "stdin": LIMIT.format(1) + "43\n",
    "files": {
        "limits.opt": (LIMIT.format(2) + "42\n").replace("\n", "\r\n").encode("utf-8-sig"),
        "utf16.opt": LIMIT.format(3).encode("utf-16"),
        "fort.32": LIMIT.format(4).encode(),
        "old.txt": b"longer than what replaces it\n" * 3,
    },
}


@pytest.fixture(scope="module")
def play(with_gfortran):
    options = "-fopenmp", "-fcheck=bounds", "-ffpe-trap=invalid,zero,overflow,underflow"
    program = with_gfortran.compile(PROGRAMS / "habits.f90", *options)
    return lambda scene, **given: with_gfortran.run(program, scene, **given)


@pytest.fixture(scope="module")
def solved(play):
    return play("solve").succeeded()


@pytest.fixture(scope="module")
def units(play):
    return play("units", **UNITS_INPUT).succeeded()


@pytest.mark.parametrize("name", ["e04ucf", "e04uca", "e04uff", "e04ufa", "e04wdf", "npsol"])
def test_a_solver_gives_pythons_numbers(name, solved):
    twin = solve("e04uc" if name == "npsol" else name[:5], HS71)
    assert_allclose(solved[name], outputs(twin), atol=1e-10)
    assert_allclose(solved[name][3:7], HS71.best_x, atol=1e-6)


@pytest.mark.parametrize("name", ["e04usf", "e04usa", "e04unf", "e04upf"])
def test_a_fit_finds_the_regression_line(name, solved):
    assert_allclose(solved[name], [0.75, 0.5, 2.5, 1, 1, 1, 0, 0, 1, 2, 0], atol=1e-5)


def test_scalars_come_back(solved):
    assert (solved["eps"], solved["read back"]) == ([2.0**-53], [12, 2.5])


def test_r_is_the_hessians_factor_and_starts_a_solve_warm(solved):
    factor = np.reshape(solved["r"], (4, 4), order="F")
    assert_allclose(factor, solve("e04uc", HS71, "Hessian = Yes").r, atol=1e-5)
    assert solved["warm"][0] == 0 and solved["warm"][1] < solved["e04uca"][1]


def test_openmp_threads_get_the_serial_results(solved):
    assert solved["parallel"] == solved["serial"]
    assert len(set(solved["serial"])) == 24


def test_a_callback_may_solve_a_problem_of_its_own(solved):
    assert solved["outer"] == solved["e04uca"]
    nested, alone = solved["inner"]
    assert nested == alone


def test_options_are_read_from_the_programs_units_and_no_further_than_end(units):
    assert units["opened"] == [0, 42, 2]
    assert units["standard input"] == [0, 43, 1]
    assert (units["e04wef"], units["npfile"], units["fort.32"]) == ([2], [0, 4, 3], [0])


def test_a_unit_with_no_options_is_reported(units):
    assert (units["exhausted"], units["never opened"]) == ([3], [1])
    assert "cannot read unit 31: the program has not opened it" in units.stdout
    assert not (units.folder / "fort.31").exists()


def test_an_invalid_option_is_a_message(units):
    assert " ** E04UEF: invalid option 'Stop Limit = 1'" in units.stdout


def test_printing_is_in_order_with_the_programs_own(units):
    assert units.shows_in_order("first of ours", "Step Limit = 2.0", "second of ours")
    first, *middle, last = units.read("log.txt").splitlines()
    assert (first.split(), last.split()) == (["before"], ["after", "11"])
    assert " Exit E04UCF - Optimal solution found." in middle


def test_x04acf_opens_a_unit_that_the_program_can_use(units):
    assert units.words("x04acf") == ["written", "2"]
    assert units.read("old.txt") == "written\nappended\n"


def test_a_unit_that_cannot_be_written_fails_the_solve(units):
    assert units["unwritable"] == [-99]
    assert "** E04UCF: cannot print to unit 12" in units.stdout


def test_ifail_on_entry(play):
    run, remedy = play("fail"), "Raise the major iteration limit, or go on with a Warm Start."
    message = f" ** E04UCA: Too many major iterations. {remedy} (ifail = 4)"
    assert run.stdout.splitlines() == [
        "stopped: -5", "entered with 1: 4", message, "entered with -1: 4",
        message, "entered with 21845: 4", message,
    ]  # fmt: skip
    assert run.stderr == " ** E04UCA failed with ifail = 4, so the program stops.\n"
    assert (run.status, run.read("unflushed.txt")) == (1, "kept\n")


def test_the_programs_traps_hold_in_its_callbacks(play):
    run = play("trap")
    assert "SIGFPE" in run.stderr and (ON_WINDOWS or run.status == -signal.SIGFPE)


def test_64_bit_integers_give_the_same_results(with_gfortran, solved):
    flags = with_gfortran.flags_from("--ilp64")
    options = "-fopenmp", "-fdefault-integer-8"
    program = with_gfortran.compile(PROGRAMS / "habits.f90", *options, flags=flags)
    assert with_gfortran.run(program, "solve").succeeded().stdout == solved.stdout
    assert "entered with 1: 4" in with_gfortran.run(program, "fail").stdout


def test_a_static_run_time_library_shares_its_units(with_gfortran, units):
    option = "-static" if ON_WINDOWS else "-static-libgfortran"  # as docs/linking.md says
    program = with_gfortran.compile(PROGRAMS / "habits.f90", "-fopenmp", option)
    static = with_gfortran.run(program, "units", **UNITS_INPUT).succeeded()
    assert (static.stdout, static.read("log.txt")) == (units.stdout, units.read("log.txt"))


@pytest.fixture(scope="module")
def inside_print(with_gfortran):
    program = with_gfortran.compile(PROGRAMS / "inside_print.f90")
    return lambda option: with_gfortran.run(program, option).succeeded()


def test_a_success_prints_no_note(inside_print):
    run = inside_print("Defaults")
    assert run["best"] == pytest.approx([0, 3], abs=1e-5) and run.stdout.count("\n") == 1


def test_a_failure_inside_a_print_statement_does_not_hang(inside_print):
    run = inside_print("Major Iteration Limit = 0")
    assert run["best"][0] == 4 and " ** E04UCA: Too many major iterations" in run.stdout


@pytest.fixture(scope="module")
def npsol_files(with_gfortran):
    program = with_gfortran.compile(PROGRAMS / "npsol_files.f90")

    def run(unit, **files):
        done = with_gfortran.run(program, unit, files={"options": OPTIONS, **files}).succeeded()
        assert (done["npfile"], done["npsol"]) == ([0], pytest.approx([0, 3]))
        assert " Majr Minr" in done.stdout and "Lagr Mult" not in done.stdout
        return done

    return run


def test_npsols_print_file_is_unit_9_and_its_summary_unit_6(npsol_files):
    printed = npsol_files("4").read("fort.9")
    assert "Major Iterations Limit = 20" in printed and "Lagr Mult" in printed


def test_that_default_spoils_no_options_file_on_unit_9(npsol_files):
    assert npsol_files("9").read("options").encode() == OPTIONS


def test_nor_does_it_need_a_folder_where_fort_9_can_be_written(npsol_files):
    assert (npsol_files("4", **{"fort.9/file": b""}).folder / "fort.9").is_dir()
