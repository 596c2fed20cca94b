"""Where output goes, and that none is prepared when it goes nowhere."""

import contextlib
import io
import sys
from pathlib import Path

import pytest
from support.drivers import E04U, SOLVERS, Functions, arguments, run, solve
from support.problems import BALL

import naglike
from naglike.report import formats

EXIT = " Exit e04uc  - Optimal solution found."
LOUD = "Print Level = 30", "Minor Print Level = 30", "Verify Level = 3"


def solve_aloud():
    solve("e04uc", BALL, "Print Level = 1")


@pytest.mark.parametrize("routine", [naglike.x04aa, naglike.x04ab])
def test_a_default_unit_is_read_and_set(routine):
    assert [routine(0, 9), routine(1, 9), routine(0, 0)] == [6, 9, 9]
    assert {naglike.x04aa(0), naglike.x04ab(0)} == {6, 9}
    with pytest.raises(naglike.NagError, match="iflag = 2"):
        routine(2, 6)


def test_unit_6_is_whatever_stdout_is_at_the_time(capsys):
    with contextlib.redirect_stdout(io.StringIO()) as redirected:
        solve_aloud()
    solve_aloud()
    assert EXIT in redirected.getvalue() == capsys.readouterr().out


def test_unit_0_is_stderr(capsys):
    naglike.x04ab(1, 0)
    solve_aloud()
    out, err = capsys.readouterr()
    assert (out, EXIT in err) == ("", True)


@pytest.mark.parametrize(("mode", "count"), [(1, 1), (2, 2)])
def test_a_file_is_written_or_appended_to(mode, count, tmp_path, capsys):
    naglike.x04ab(1, 7)
    for _ in range(2):
        assert naglike.x04ac(7, tmp_path / "out", mode) == 0
        solve_aloud()
        assert naglike.x04ad(7) == 0
    assert (tmp_path / "out").read_text().count(EXIT) == count
    assert capsys.readouterr().out == ""


def test_a_unit_that_is_not_open_writes_fort_n(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    naglike.x04ab(1, 12)
    solve_aloud()
    assert EXIT in Path("fort.12").read_text()


def test_a_unit_that_is_open_for_reading_is_not_overwritten(tmp_path):
    (tmp_path / "options").write_text("mine")
    naglike.x04ac(7, tmp_path / "options", 0)
    naglike.x04ab(1, 7)
    with pytest.raises(OSError, match="unit 7, which is open for reading"):
        solve_aloud()
    assert (tmp_path / "options").read_text() == "mine"


@pytest.mark.parametrize(
    ("unit", "mode", "ifail", "message"),
    [
        (-1, 1, 1, "iounit = -1"),
        (7, 3, 1, "mode = 3"),
        (7, 0, 2, "cannot open"),
        (7, 1, 3, "cannot open"),
        (7, 2, 4, "cannot open"),
    ],
)
def test_x04ac_fails_with_the_cause(unit, mode, ifail, message, tmp_path):
    with pytest.raises(naglike.NagError, match=f"{message}.*ifail = {ifail}"):
        naglike.x04ac(unit, tmp_path / "no folder" / "file", mode)


def formatters_called(solver, *options):
    inputs, called = arguments(solver, BALL, *options), set()

    def spy(frame, event, argument):
        if frame.f_code.co_filename == formats.__file__:
            called.add(frame.f_code.co_name)

    previous = sys.getprofile()
    sys.setprofile(spy)
    try:
        run(solver, inputs, Functions(BALL))
    finally:
        sys.setprofile(previous)
    return called


@pytest.mark.parametrize("solver", SOLVERS)
def test_nothing_is_formatted_by_default(solver):
    assert formatters_called(solver, "Verify Level = 3") == set()
    assert formatters_called(solver, "Print File 6" if solver == "e04wd" else "Print Level 1")


@pytest.mark.parametrize("solver", E04U)
def test_nothing_is_formatted_for_a_negative_unit(solver, capsys):
    naglike.x04ab(1, -1)
    assert formatters_called(solver, *LOUD) == set()
    assert capsys.readouterr() == ("", "")
