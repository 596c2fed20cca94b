"""NAG's published printouts, line by line."""

import math
import re
from pathlib import Path

import pytest
from support.drivers import saved_arrays, solve
from support.printout import masked, printed, without_rounding
from support.problems import HS57, HS71, Problem

import naglike


def published(name):
    """HS71's cheap check steps out of the bounds in NAG. Within them, constraint 1 bends most."""
    text = (Path(__file__).parent / "published" / f"{name}.txt").read_text()
    return text.replace("2.29E-07  in constraint    2", "2.29E-07  in constraint    1")


def cut(text, first, after):
    """Without the lines from the one that starts with `first` up to that with `after`."""
    return text[: text.index(first)] + text[text.index(after) :]


def test_e04uc(capsys):
    ours = printed(capsys, "e04uc", HS71, "Print Level = 10")
    assert without_rounding(ours) == without_rounding(published("e04uc_hs71"))


def test_e04uf(capsys):
    theirs = published("e04uc_hs71").replace("e04uc", "e04uf").replace("185", "192")
    theirs = cut(theirs, " Start point", " Workspace provided")
    ours = printed(capsys, "e04uf", HS71, "Print Level = 10")
    assert without_rounding(ours) == without_rounding(theirs)


def test_e04uc_by_differences(capsys):
    """The last digits of three kinds of figure are rounding error in F, and vary with the platform:
    the intervals', the last two of Norm Gz, and the last Cond Hz."""

    def waves(x):
        return math.sin(3 * x[1] - x[0] ** 2 + 1) + math.cos(2 * x[1] ** 2 - 2 * x[0])

    problem = Problem((-1, -0.5), (-2, -1), (1, 1), waves)
    ours = printed(capsys, "e04uc", problem, "Print Level = 5", "Derivative Level = 0")
    ours, theirs = ours[ours.index(" Difference intervals") :], published("e04uc_waves")
    for figure, closeness in {
        r"(?<=   )\d\.\d{6}E-0[678]": {"rel": 2e-5},
        r"\d\.\dE-07": {"abs": 1.1e-8},
        r"\d\.\dE\+00(?=    C)": {"abs": 0.11},
    }.items():
        found, expected = (list(map(float, re.findall(figure, text))) for text in (ours, theirs))
        assert expected and found == pytest.approx(expected, **closeness)
        ours, theirs = masked(ours, figure), masked(theirs, figure)
    assert ours == theirs


def test_print_level_1_and_no_verification_drop_their_blocks(capsys):
    theirs = cut(published("e04uc_hs71"), "\n\n Verification of the con", "\n Exit from NP")
    theirs = theirs.replace("level......        10", "level......         1")
    theirs = theirs.replace(
        "Verify level...........         0", "Verify level...........        -1"
    )
    ours = printed(capsys, "e04uc", HS71, "Print Level = 1", "Verify Level = -1")
    assert without_rounding(ours) == without_rounding(theirs)


def test_e04us(capsys):
    ours = without_rounding(printed(capsys, "e04us", HS57, "Print Level = 10"))
    *excerpts, table = published("e04us_hs57_excerpts").split("   ...\n")
    for excerpt in excerpts:
        assert "\n".join(without_rounding(excerpt)) in "\n".join(ours)
    assert [line for line in ours if line[:3] in (" V ", " L ", " N ") and "State" not in line] == (
        without_rounding(table)
    )
    assert ours[-1] == " Final objective value =   0.1422983E-01"


def test_e04wd(capsys):
    assert printed(capsys, "e04wd", HS71, "Print File = 6").startswith(
        "\n" + published("e04wd_listing")
    )
    assert f"{solve('e04wd', HS71).objf:.7E}" == "1.7014017E+01"


def test_verify_level_11(capsys):
    ours = printed(capsys, "e04uc", HS71, "Print Level = 1", "Verify Level = 11").splitlines()
    *theirs, largest_error = published("verify_level_11").splitlines()
    assert [line for line in ours if line and line in theirs] == list(filter(None, theirs))
    assert ours[ours.index(theirs[-1]) + 1].startswith(largest_error[:32])


def test_option_echo(capsys, tmp_path):
    theirs = published("option_echo")
    strings, file = (part.split("-\n\n")[1] for part in theirs.split("\n\n\n OPTIONS"))
    path = tmp_path / "options"
    path.write_text("".join(line[6:] + "\n" for line in file.splitlines()))
    naglike.e04ud(path, **saved_arrays("e04uc", "List", *map(str.strip, strings.splitlines())))
    assert capsys.readouterr().out == theirs


@pytest.mark.parametrize("solver", ["e04uf", "e04uc"])
def test_the_results_of_hs71(solver):
    result = solve(solver, HS71)
    assert (result.ifail, result.iter, round(result.objf, 7)) == (0, 5, 17.0140173)
    assert result.istate.tolist() == [1, 0, 0, 0, 0, 2, 1]
    assert result.clamda.round(4).tolist() == [1.0879, 0, 0, 0, 0, -0.1615, 0.5523]
