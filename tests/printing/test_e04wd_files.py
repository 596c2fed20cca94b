"""e04wd's Print, Summary and Solution files."""

import re
from pathlib import Path

import numpy as np
import pytest
from support.drivers import saved_arrays, solve
from support.printout import NUMBER, masked, printed
from support.problems import HS71, INF, NONLINEAR_INFEASIBLE, ROSENBROCK, nearest_point

import naglike

PRINT = "Print File = 6"


def majors(text):
    """The Print file's major iteration log, as (number, flag letters)."""
    found = re.findall(r"^ +\d+ +(\d+) .* _ ?(\w*)$", text, re.MULTILINE)
    return [(int(number), flags) for number, flags in found]


def minors(text):
    return [int(n) for n in re.findall(r"^ +(\d+) +-?\d\.\dE", text, re.MULTILINE)]


def test_the_layout_of_the_three_files(tmp_path, file_regression):
    names = {"Print": 7, "Summary": 8, "Solution": 9}
    for name, unit in names.items():
        naglike.x04ac(unit, tmp_path / name, 1)
    options = [f"{name} File = {unit}" for name, unit in names.items()]
    solve("e04wd", HS71, *options, "Major Iterations Limit = 0", "Print Frequency = 1")
    texts = {name: (tmp_path / name).read_text() for name in names}
    file_regression.check("".join(f"{name}:\n{masked(texts[name], NUMBER)}" for name in names))


def test_the_listing_goes_on_with_the_published_entries(capsys):
    """They were published without their spacing, and only up to the first LU tolerance."""
    entries = (Path(__file__).with_name("published") / "e04wd_listing_entries.txt").read_text()
    theirs = [line.split(" | ") for line in entries.splitlines()]
    text = printed(capsys, "e04wd", HS71, PRINT)
    lines = [line for line in text[text.index(" The SQP") :].splitlines() if line.strip(" -")]
    cells = [[" ".join(line[k : k + 40].split()) for k in (1, 41, 81)] for line in lines]
    *ours, last = [list(filter(None, row)) for row in cells[: len(theirs)]]
    assert [*ours, last[:1]] == theirs


@pytest.mark.parametrize(
    ("option", "listed"),
    [
        ("Penalty Parameter = 2.5", "Penalty parameter......  2.50E+00"),
        ("Hessian Flush = 2", "Hessian flush..........         2"),
        ("LU Factor Tolerance = 1e30", "LU factor tolerance....  1.00E+30"),
    ],
)
def test_an_option_with_no_effect_is_listed_and_changes_nothing(option, listed, capsys):
    result = solve("e04wd", HS71, PRINT, option)
    assert listed in capsys.readouterr().out
    assert result.points().tolist() == solve("e04wd", HS71).points().tolist()


def test_a_line_for_each_major_iteration_ends_within_both_tolerances(capsys):
    result = solve("e04wd", HS71, PRINT)
    text = capsys.readouterr().out
    assert [number for number, _ in majors(text)] == list(range(result.majits + 1))
    last = [line for line in text.splitlines() if line.endswith("_")][-1]
    assert re.search(r"\(.{7}\)\(.{7}\) 1\.7014017E\+01", last)


def test_without_nonlinear_constraints_the_columns_change(capsys):
    text = printed(capsys, "e04wd", ROSENBROCK, PRINT)
    heading = next(line for line in text.splitlines() if line.startswith("   Itns"))
    assert " ".join(heading.split()) == "Itns Major Minors Step nObj Optimal Objective nS condHz"


def test_print_frequency_thins_both_logs(capsys):
    result = solve("e04wd", ROSENBROCK, PRINT, "Print Frequency = 4")
    text = capsys.readouterr().out
    assert {number for number, _ in majors(text)} == {*range(0, result.majits, 4), result.majits}
    assert minors(text)[:3] == [4, 8, 12]


def test_summary_frequency_thins_the_summary(capsys):
    text = printed(capsys, "e04wd", ROSENBROCK, "Summary File = 6", "Summary Frequency = 4")
    assert minors(text)[:3] == [4, 8, 12]
    assert re.findall(r"^ +(\d+) +\d+ ", text, re.MULTILINE)[:3] == ["0", "4", "8"]
    assert "Parameters" not in text


def test_print_levels_of_zero_drop_their_logs(capsys):
    options = PRINT, "Print Frequency = 1"
    no_majors = printed(capsys, "e04wd", HS71, *options, "Major Print Level = 0")
    no_minors = printed(capsys, "e04wd", HS71, *options, "Minor Print Level = 0")
    assert not majors(no_majors) and minors(no_majors)
    assert majors(no_minors) and not minors(no_minors)


def test_suppress_parameters(capsys):
    text = printed(capsys, "e04wd", HS71, PRINT, "Suppress Parameters")
    assert "Parameters" not in text
    assert " nlncon       2     LL    25.0000       25.0000          None      0.5523" in text


WALL = {"bl": (-INF, -INF), "bu": (INF, 1), "constraints": lambda x: 10 * x**2}
CLIFF = nearest_point((1,), (0,)).but(
    objective=lambda x: 5 * (x[0] - 1) ** 2 if x[0] < 1.5 else np.nan,
    gradient=lambda x: 10 * x - 10,
)


@pytest.mark.parametrize(
    ("letter", "problem", "option"),
    [
        ("c", ROSENBROCK.at_derivative_level(0), "Derivative Level = 0"),
        ("d", nearest_point((9,), (0,), **WALL), "Violation Limit = 2"),
        ("D", CLIFF, ""),
        ("l", ROSENBROCK, "Major Step Limit = 0.01"),
        ("i", NONLINEAR_INFEASIBLE, ""),
        ("R", ROSENBROCK, "Hessian Frequency = 3"),
        ("t", nearest_point((-1, -2, -3), (1, 1, 1), bl=(0, 0, 0)), "Minor Iterations Limit = 1"),
    ],
    ids="cdDliRt",
)
def test_flag_letters(letter, problem, option, capsys):
    text = printed(capsys, "e04wd", problem, PRINT, option)
    assert any(letter in flags for _, flags in majors(text))


def test_a_program_can_read_the_solution_file(capsys):
    result = solve("e04wd", HS71, "Solution File = 6")
    records = capsys.readouterr().out.splitlines()
    end = records.index("1", 14)
    rows, columns = records[14:end], records[end + 5 :]
    assert max(map(len, records)) <= 111
    assert [float(r[24:40]) for r in columns] == pytest.approx(result.x, abs=1e-5)
    assert [float(r[40:56]) for r in columns] == pytest.approx(result.grad, abs=1e-5)
    assert [r[24:40].strip() for r in rows] == ["10.94356", "40.00000", "25.00000"]
    assert [r[56:72].strip() for r in rows] == ["None", "None", "25.00000"]
    assert [r[88:104].strip() for r in rows] == [".", "-0.16147", "0.55229"]


def test_options_are_echoed_to_the_summary_file(tmp_path, capsys):
    naglike.x04ac(8, tmp_path / "summary", 1)
    saved_arrays("e04wd", "Summary File = 8", "List", "Elastic Weight = 5")
    assert (tmp_path / "summary").read_text().endswith("       Elastic Weight = 5\n")
    assert capsys.readouterr().out == ""
