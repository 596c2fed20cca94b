"""What the e04u routines print at each level, and in the monitoring file."""

import numpy as np
import pytest
from support.drivers import E04U, saved_arrays, solve
from support.printout import NUMBER, log_lines, masked, printed
from support.problems import (
    BALL,
    HS71,
    INF,
    LINEAR_INFEASIBLE,
    NONLINEAR_INFEASIBLE,
    ROSENBROCK,
    kinked,
    nearest_point,
    unconstrained,
)

import naglike

LISTING, LOG, TABLE = " Parameters", "  Maj  Mnr", " Varbl State"
MINOR_LOG, QP_TABLE = "  Itn ", " Exit from QP"
PARTS = LISTING, LOG, TABLE, MINOR_LOG, QP_TABLE


def parts_of(text, parts=PARTS):
    return [part for part in parts if "\n" + part in text]


@pytest.mark.parametrize(
    ("option", "parts"),
    [
        ("Major Print Level = 0", []),
        ("Major Print Level = 1", [LISTING, TABLE]),
        ("Major Print Level = 5", [LISTING, LOG]),
        ("Major Print Level = 10", [LISTING, LOG, TABLE]),
        ("Major Print Level = 30", [LISTING, LOG, TABLE]),
        ("Minor Print Level = 1", [TABLE, QP_TABLE]),
        ("Minor Print Level = 5", [MINOR_LOG]),
        ("Minor Print Level = 10", [TABLE, MINOR_LOG, QP_TABLE]),
    ],
)
@pytest.mark.parametrize("solver", E04U)
def test_print_levels(solver, option, parts, capsys):
    text = printed(capsys, solver, BALL, option)
    assert parts_of(text) == parts
    assert all(len(line) < 80 for line in text.splitlines())


MAJOR_DETAILS = " Nonlinear objective", " Norm of the", " Values of the variables"
MINOR_DETAILS = " Multipliers", " Search direction", " States of the"
DIAGONALS = " Diagonals of T", " Diagonals of R"


@pytest.mark.parametrize(
    ("option", "parts"),
    [
        ("Major Print Level = 4", []),
        ("Major Print Level = 5", [LOG]),
        ("Major Print Level = 20", [LOG, *MAJOR_DETAILS]),
        ("Major Print Level = 30", [LOG, *MAJOR_DETAILS, *DIAGONALS]),
        ("Minor Print Level = 4", []),
        ("Minor Print Level = 5", [MINOR_LOG]),
        ("Minor Print Level = 20", [MINOR_LOG, *MINOR_DETAILS]),
        ("Minor Print Level = 30", [MINOR_LOG, *MINOR_DETAILS, *DIAGONALS]),
    ],
)
@pytest.mark.parametrize("solver", E04U)
def test_monitoring_levels(solver, option, parts, tmp_path, capsys):
    naglike.x04ac(9, tmp_path / "monitor", 1)
    screen = printed(capsys, solver, BALL, option, "Monitoring File = 9")
    text = (tmp_path / "monitor").read_text()
    assert parts_of(text, PARTS + MAJOR_DETAILS + MINOR_DETAILS + DIAGONALS) == parts
    assert parts_of(screen) == parts_of(printed(capsys, solver, BALL, option))
    assert not parts or len(text.splitlines()[3]) > 80


def test_the_long_line_replaces_the_short_one_on_a_shared_unit(capsys):
    lines = log_lines(printed(capsys, "e04uc", HS71, "Print Level 5", "Monitoring File 6"))
    assert len(lines) == 6
    maj, _, _, nfun, *_, nz, bnd, lin, nln, _, _, _, _, conv = lines[-1].split()
    assert (maj, nfun, nz, bnd, lin, nln, conv) == ("5", "6", "1", "1", "0", "2", "TTT")


def test_the_layout_of_the_fullest_output(capsys, file_regression):
    problem = nearest_point(
        (2, 1),
        (1, 0),
        bl=(1, 0, -INF, 2),
        bu=(1, INF, 9, 2),
        a=((1, 1),),
        constraints=lambda x: np.array([x.sum()]),
        jacobian=lambda x: np.ones((1, 2)),
    )
    options = "Print Level 30", "Minor Print Level 30", "Monitoring File 6", "Iteration Limit 0"
    text = printed(capsys, "e04us", problem, *options, "Derivative Level 1", "Verify Level 3")
    file_regression.check(masked(masked(text, r"(?<=error was).*"), NUMBER))


def test_without_nonlinear_constraints_the_log_shows_a_falling_objective(capsys):
    text = printed(capsys, "e04uc", ROSENBROCK, "Print Level = 5")
    assert "\n  Maj  Mnr    Step      Objective Norm Gz Cond Hz\n" in text
    values = [float(line.split()[3]) for line in log_lines(text)]
    assert values[0] == 12.1
    assert values == sorted(values, reverse=True)


CONCAVE = unconstrained(lambda x: -x @ x, lambda x: -2 * x, (0.3, 0.1), bl=(0, 0), bu=(1, 1))


@pytest.mark.parametrize(
    ("letter", "problem", "option"),
    [
        ("M", CONCAVE, ""),
        ("I", NONLINEAR_INFEASIBLE, ""),
        ("C", ROSENBROCK.at_derivative_level(0), "Derivative Level = 0"),
        ("L", ROSENBROCK, "Step Limit = 0.01"),
        ("R", kinked(1), "Verify No"),
    ],
    ids="MICLR",
)
def test_flag_letters(letter, problem, option, capsys):
    lines = log_lines(printed(capsys, "e04uc", problem, "Print Level = 5", option))
    assert any(letter in line.split()[-1] for line in lines)


def table_rows(text):
    return [line for line in text.splitlines() if line.startswith((" V  ", " L  ", " N  "))]


def test_states_and_keys(capsys):
    problem = nearest_point(
        (0, 1, 0, 5, 3, 7),
        (0, 0.5, 1, 0, 0, 0),
        bl=(0, 0, 1, -INF, -INF, -INF),
        bu=(9, 1 + 1e-9, 1, 2, 9, INF),
    )
    assert table_rows(printed(capsys, "e04uc", problem, "Print Level = 1")) == [
        " V   1  A LL        .             .         9.00000           .         .",
        " V   2  D FR    1.00000           .         1.00000           .      1.0000E-09",
        " V   3    EQ    1.00000       1.00000       1.00000       1.000         .",
        " V   4    UL    2.00000          None       2.00000      -3.000         .",
        " V   5    FR    3.00000          None       9.00000           .       6.000",
        " V   6    FR    7.00000          None          None",
    ]


def test_a_violated_constraint_is_keyed_i(capsys):
    text = printed(capsys, "e04uc", NONLINEAR_INFEASIBLE, "Print Level = 1")
    assert table_rows(text)[-1].startswith(" N   1  I ++ ")
    assert " Exit e04uc  - No feasible point for the nonlinear constraints." in text


def test_infeasible_linear_constraints_print_their_least_sum(capsys):
    text = printed(capsys, "e04uc", LINEAR_INFEASIBLE, "Print Level = 1")
    assert text.endswith(" Minimum sum of infeasibilities =    1.000000\n")


def test_a_wrong_element_is_marked_in_the_check(capsys):
    problem = HS71.but(jacobian=lambda x: HS71.jacobian(x) * [[1, 1, 1, 1], [1, 1, -1, 1]])
    text = printed(capsys, "e04uc", problem, "Print Level = 1", "Verify Level = 2")
    (line,) = (line for line in text.splitlines() if "BAD?" in line)
    column, _, _, row, given, estimate, *_ = line.split()
    assert (column, row, float(given), float(estimate)) == ("3", "2", -5, pytest.approx(5))
    assert (
        " 1 Constraint Jacobian elements out of the 8 set in cols 1 through 4 seem to be wr" in text
    )
    assert not any(" A " in row for row in table_rows(text))


def test_the_listing_shows_what_was_set(capsys):
    options = "Warm Start", "Hessian Yes", "Unit Initial Hessian", "Difference Interval 1e-7"
    text = printed(capsys, "e04us", BALL, "Print Level = 1", *options, r=np.eye(3))
    for entry in ("WARM start", " YES", "Unit initial Hessian", "interval....  1.00E-07"):
        assert entry in text


@pytest.mark.parametrize(("solver", "setter"), [("e04uf", "e04ue"), ("e04us", "e04ur")])
def test_options_are_echoed_between_list_and_nolist(solver, setter, capsys):
    saved_arrays(solver, "Step Limit 1", "List", "Step Limit 2", "Nolist", "Step Limit 3")
    expected = f"\n\n Calls to {setter}\n ---------------\n\n       Step Limit 2\n"
    assert capsys.readouterr().out == expected


@pytest.mark.parametrize("solver", E04U)
def test_printing_does_not_change_the_solve(solver):
    options = "Print Level 30", "Minor Print Level 30", "Monitoring File 6"
    assert solve(solver, BALL, *options).r.tolist() == solve(solver, BALL).r.tolist()
