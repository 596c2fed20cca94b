"""`naglike compare` on what people have kept: part of a printout, SNOPT's file, or only x and F."""

import pickle
import re
from pathlib import Path

import pytest
from support.printout import printed
from support.problems import HEXAGON, HS71, ROSENBROCK

from naglike.cli import main
from naglike.testing import PrintoutError, assert_same_printout

TESTS = Path(__file__).parents[1]
NAG = (TESTS / "printing" / "published" / "e04uc_hs71.txt").read_text()
FAILED = NAG.replace("Optimal solution found", "Too many major iterations")


def between(start, end=None):
    return NAG[NAG.index(start) : end and NAG.index(end)]


def changed(old, new, text=NAG):
    assert old in text
    return text.replace(old, new)


LOG = between("  Maj  Mnr", " Exit from NP")


@pytest.fixture
def compare(tmp_path, monkeypatch, capsys):
    """Gives the status and the lines of output."""
    monkeypatch.chdir(tmp_path)

    def run(old, new, *switches):
        Path("old").write_text(old, "utf-8")
        Path("new").write_text(new, "utf-8")
        status = 0
        try:
            main(["compare", *switches, "old", "new"])
        except SystemExit as ending:
            status = ending.code
        return status, "".join(capsys.readouterr()).splitlines()

    return run


@pytest.mark.parametrize(
    ("old", "figure", "compared", "left"),
    [
        (LOG, "8.8E-02", "major iterations 0 to 5", "variables 1 to 4"),
        (between("  Maj  Mnr", "    3    1"), "8.8E-02", "major iterations 0 to 2", "ions 3 to 5"),
        (between("    4    1", " Exit from"), "7.0E-06", "major iterations 4 to 5", "ions 0 to 3"),
        (
            between("  Maj  Mnr", "    2    1") + "  ...\n" + between("    5    1", " Exit from"),
            "1.1E-08",
            "major iterations 0 to 1, 5",
            "major iterations 2 to 4",
        ),
        (between(" Varbl", " V   3"), "4.74300", "variables 1 to 2", "variables 3 to 4"),
        (between(" V   4", "5.00000           .      0.3794"), "1.37941", "variable 4", "Slack"),
        (
            between(" Exit e04uc"),
            "17.01402",
            "exit (optimal solution found); final objective value",
            "major iterations 0 to 5",
        ),
        (
            LOG + between(" Final obj"),
            "17.01402",
            "major iterations 0 to 5; final objective value",
            "exit (optimal solution found)",
        ),
    ],
    ids=["log", "head", "no heading", "gap", "table", "half a line", "exit", "log and F"],
)
def test_an_excerpt_is_compared_as_far_as_it_goes(old, figure, compared, left, compare):
    status, lines = compare(old, NAG)
    assert status == 0
    assert lines[:2] == [
        "The printouts agree in what both have (1 solve).",
        f"Compared: {compared}.",
    ]
    assert lines[2].startswith("Not compared: ") and left in lines[2]
    status, lines = compare(old, changed(figure, "3" + figure[1:]))
    assert status == 1 and f"{figure} became" in lines[0]
    assert compare(old, NAG, "--whole")[0] == compare(NAG, old)[0] == 1


def test_a_printout_may_be_cut_at_any_line(compare, capsys):
    options = "Print Level 30", "Minor Print Level 10", "Monitoring File 6", "Iters 2"
    text = printed(capsys, "e04uc", HS71, *options)
    lines = text.splitlines(keepends=True)
    rows = [k for k, line in enumerate(lines) if re.match(r" +\d +\d \d\.\dE", line)]
    assert len(rows) == 3
    for place in range(rows[0] + 1, rows[-1], 2):
        for part in (lines[:place], lines[place:]):
            assert_same_printout("".join(part), text, excerpt=True)


def test_the_examples_in_the_docs(compare):
    page = (TESTS.parent / "docs" / "regression.md").read_text("utf-8")
    assert "\n".join(compare(between("  Maj  Mnr", "    3    1"), NAG)[1]) in page
    assert ANSWERS["typed"] in page


def test_a_failure_that_the_excerpt_does_not_reach_is_shown(compare):
    assert "exit (too many major iterations)" in compare(LOG, FAILED)[1][2]


def test_columns_that_only_one_log_has_are_named(compare, capsys):
    long = printed(capsys, "e04uc", HS71, "Print Level 5", "Monitoring File 6")
    status, lines = compare(LOG, long)
    assert status == 0 and "; columns Nfun, Nz, " in lines[2]


def test_there_must_be_something_to_compare(compare):
    counts = between(" Exit from NP", " Varbl")
    for old in (LOG, counts):
        assert compare(old, NAG, "-s") == (
            2,
            ["naglike: old holds a log, but no solution to compare"],
        )


def test_some_of_several_solves(compare):
    status, lines = compare(FAILED + LOG, FAILED + NAG * 3)
    assert status == 0
    assert "Compared in solve 2: major iterations 0 to 5." in lines
    assert lines[-1] == "Not compared: solves 3 to 4 of new."
    status, lines = compare(FAILED, FAILED + NAG)
    assert status == 1 and "--from-solve N" in lines[-1]
    new = FAILED + NAG + FAILED
    assert [compare(NAG, new, "--from-solve", n)[0] for n in "01234"] == [2, 1, 0, 1, 2]
    assert compare(NAG, new, "--from-solve", "2")[1][-1] == "Not compared: solves 1, 3 of new."
    assert compare(FAILED * 2, new, "--from-solve", "3")[0] == 1


def test_an_assertion_takes_an_excerpt_only_when_told_to():
    with pytest.raises(AssertionError, match=r"(?s)old has no count.*excerpt=True would pass"):
        assert_same_printout(LOG, NAG)
    with pytest.raises(PrintoutError, match="no iteration log"):
        assert_same_printout("F = 17.01402\n", NAG)
    assert_same_printout(LOG, NAG, excerpt=True)
    assert_same_printout("F = 17.01402\n", FAILED + NAG, excerpt=True, from_solve=2)


def test_a_pickled_error_still_opens():
    error = pickle.loads(b"cnaglike.testing.reader\nPrintoutError\n(Vempty\ntR.")
    assert isinstance(error, PrintoutError)


ANSWERS = {
    "typed": "x = 1 4.743 3.821 1.379\nF = 17.014",
    "one line": "Optimal x: (1.0, 4.7430, 3.8211, 1.3794), f(x*) = 17.0140",
    "NumPy": "objf: 17.0140172891\nx = array([1.        , 4.74299964,\n  3.82114998, 1.37940829])",
    "a column": "x = [[1.]\n [4.743]\n [3.82115]\n [1.37941]]\nfun = np.float64(17.0140173)",
    "JSON": '{"x0": [1, 5, 5, 1], "x": [\n1.0,\n4.743,\n3.82115,\n1.37941\n], "fun": 17.01402}',
    "MATLAB": "objf =\n\n  17.0140\n\nc =\n\n  40\n\nx =\n\n 1.0000\n 4.7430\n 3.8211\n 1.3794",
    "MATLAB's factor": "fval = 17.0140\nx =\n 1.0e+03 *\n Columns 1 through 3\n"
    " 0.0010 0.004743 0.003821\n Column 4\n 0.001379",
    "Fortran": " X  1.0000000D+00 4.7429996D+00\n 3.8211500D+00 1.3794083D+00\n OBJF 17.0140173",
    "elements": "x(1) = 1\nx(2) = 4.743\nX( 3) = 3.82115, x4 = 1.37941\nThe objective is 17.014.",
    "from 0": "x[0] = 1; x[1] = 4.743; x[2] = 3.82115; x[3] = 1.37941; f = 17.014",
    "residuals too": "Initial x = 1 5 5 1\nf =\n1\n2\nx = 1 4.743 3.821 1.379\nobjf = 17.014",
    "an example program": " Varbl  Istate   Value    Lagr Mult\n V   1   1   1.0000   1.088\n"
    " V   2   0   4.7430   0.000\n V   3   0   3.8211   0.000\n V   4   0   1.3794   0.000\n"
    " L   1   0  10.9436   0.000\n Final objective value =    17.01402",
}


@pytest.mark.parametrize("answer", ANSWERS.values(), ids=ANSWERS)
def test_only_x_and_f(answer, compare):
    for new in (NAG, ANSWERS["NumPy"]):
        status, lines = compare(answer, new)
        assert (status, lines[0]) == (0, "The solutions agree in what both have (1 solve).")
        compared = set(lines[1].removeprefix("Compared: ").rstrip(".").split("; "))
        assert compared == {"variables 1 to 4", "final objective value"}
    assert "variable 4: " in compare(answer, changed("1.37941", "1.38941"))[1][0]
    assert "final objective value: " in compare(answer, changed("17.01402", "17.01602"))[1][0]


def test_what_the_answer_lacks_is_not_said_to_agree(compare):
    status, lines = compare("F = 17.01402\n", changed("4.74300", "2.00000"))
    assert (status, lines[1]) == (0, "Compared: final objective value.")
    assert lines[2].startswith("Not compared: variables 1 to 4")
    assert "new has no variable 5" in compare("x = 1 4.743 3.821 1.379 2\n", NAG)[1][0]
    assert compare(NAG, ANSWERS["typed"])[0] == 2


@pytest.mark.parametrize("short", ["1", "1.", "1.0", "1.e+00", "1e0"])
def test_a_short_figure_is_not_a_rough_one(short, compare):
    assert compare(f"x = {short}\n", "x = 1.0000000001\n")[0] == 0
    assert compare(f"x = {short}\n", "x = 1.004\n")[0] == 1


def test_a_decimal_comma_is_not_guessed_at(compare):
    status, (message,) = compare("F = 17.014\nx = 1,0 4,743\n", NAG)
    assert status == 2 and "old, line 2: '1,0' may be one number or two" in message


def hinted(lines):
    return re.fullmatch(r"The least tolerance that would pass is (.*)\.", lines[-1])[1].split()


def test_solutions_that_nearly_agree_get_the_least_tolerance(compare):
    new = changed("3.82115", "3.82176", changed("4.74300", "4.74310"))
    status, lines = compare(NAG, new, "--solutions-only")
    assert (status, lines[-2], hinted(lines)) == (1, "The objectives agree.", ["--rtol", "0.00016"])
    assert compare(NAG, new, "-s", "--rtol", "0.00016")[0] == 0
    assert compare(NAG, new, "-s", "--rtol", "0.00015")[0] == 1
    assert (
        compare(NAG, changed("17.01402", "17.01502", new), "-s")[1][-2] == "The objectives differ."
    )


def test_figures_about_zero_get_an_atol(compare):
    new = changed("-3.5264E-11", " 2.4100E-05", changed("4.74300", "4.74310"))
    switches = hinted(compare(NAG, new, "-s")[1])
    assert switches == ["--rtol", "2.2e-05", "--atol", "2.5e-05"]
    assert compare(NAG, new, "-s", *switches)[0] == 0


@pytest.mark.parametrize("problem", [HEXAGON, ROSENBROCK], ids=["hexagon", "Rosenbrock"])
def test_the_tolerance_that_is_given_does_pass(problem, compare, capsys):
    old, new = (
        printed(capsys, "e04uc", problem, "Print Level 1", f"Optimality Tolerance {tolerance}")
        for tolerance in (1e-5, 1e-12)
    )
    assert compare(old, new, "-s", *hinted(compare(old, new, "-s")[1]))[0] == 0


@pytest.mark.parametrize(
    ("new", "cause"),
    [
        (FAILED, "exit: optimal solution found became too many"),
        (changed("-0.1615", " 0.1615"), "column Lagr Mult: -0.1615 became 0.1615"),
    ],
    ids=["exit", "sign"],
)
def test_no_tolerance_is_offered_for_another_outcome(new, cause, compare):
    last = compare(NAG, changed("4.74300", "4.74310", new), "-s")[1][-1]
    assert last.startswith("No tolerance would do: in solve 1, ") and cause in last


SNOPT = """
 SNOPTB EXIT   0 -- finished successfully
 SNOPTB INFO   1 -- optimality conditions satisfied

 Problem name                 HS71
 No. of iterations                  12   Objective value      1.7014017287E+01
 No. of major iterations             7   Linear objective     0.0000000000E+00
1
 Name           HS71                     Objective Value      1.7014017287E+01

 Status         Optimal Soln             Iteration     12    Superbasics     1

 Section 1 - Rows

  Number  ...Row.. State  ...Activity...  Slack Activity  ..Lower Limit.  ..Upper Limit.

       5  r      1    UL   40.00000    0.00000       None   40.00000   -0.16147      1
       6  r      2    LL   25.00000    0.00000   25.00000       None    0.55229      2
       7  r      3    BS   10.94356   -9.05644       None   20.00000     .           3
1
 Section 2 - Columns

       1  x      1    LL    1.0       14.57228    1.0        5.00000    1.08787      4
       2  x      2    BS    4.74300    1.37941    1.0        5.00000     .           5
       3  x      3   SBS    3.82115    2.37941    1.0        5.00000     .           6
       4  x      4    BS    1.37941    9.56415    1.0        5.00000     .           7
"""


def test_an_exit_and_the_solution_after_it_are_one_solve(compare, capsys):
    ours = printed(capsys, "e04wd", HS71, "Print File 6", "Solution File 6")
    alone = printed(capsys, "e04wd", HS71, "Solution File 6")
    for text in (SNOPT, ours, alone):
        assert compare(text, text) == (0, ["The printouts agree (1 solve)."])
        assert compare(text * 2, text * 2) == (0, ["The printouts agree (2 solves)."])
    assert compare(SNOPT, changed("Value      1.70", "Value      1.80", SNOPT))[0] == 1
    assert compare(ours[ours.index(" lincon") :], ours)[0] == 0
    assert compare(ours, changed("14.57228", "14.67228", ours))[0] == 1


def test_snopts_solution_against_e04wds_table(compare, capsys):
    ours = printed(capsys, "e04wd", HS71, "Print File 6")
    status, lines = compare(SNOPT, ours, "-s", "--rtol", "1e-9")
    assert status == 0
    assert lines[1].endswith("final objective value; variables 1 to 4.")
    assert lines[2].startswith("Not compared: rows 5 to 7; linear constraint 1")
    rows = SNOPT[SNOPT.index(" Section 1") : SNOPT.index(" Section 2")]
    assert compare(rows, ours) == (2, ["naglike: old and new have no part in common to compare"])
    assert compare(changed("3.82115", "3.83115", SNOPT), ours, "-s", "--rtol", "1e-9")[0] == 1
