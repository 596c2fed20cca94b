"""`naglike compare` and `assert_same_printout`, mostly on changed copies of NAG's own printout."""

import io
import re
from pathlib import Path

import pytest
from support.drivers import solve
from support.printout import printed
from support.problems import HEXAGON, HS57, HS71, LINEAR_INFEASIBLE, ROSENBROCK

import naglike
from naglike.cli import main
from naglike.testing import PrintoutError, assert_same_printout

TESTS = Path(__file__).parents[1]
PUBLISHED = TESTS / "printing" / "published" / "e04uc_hs71.txt"
NAG = PUBLISHED.read_text()
ROW_2 = "    2    1 1.0E+00   1.701442E+01 2.1E-02 8.8E-02 1.0E+00"
LOG = NAG[NAG.index("  Maj") : NAG.index(" Exit from NP")]
HANDOVER = " Adaptive rules take over after 2 iterations: the search failed."
FAILED = NAG.replace("Optimal solution found", "Too many major iterations")
ABNORMAL = " ** ABNORMAL EXIT from NAG Library routine E04UCF: IFAIL = {:5d}\n"


def changed(old, new, text=NAG):
    assert old in text
    return text.replace(old, new)


def difference(old, new, **switches):
    with pytest.raises(AssertionError) as caught:
        assert_same_printout(old, new, **switches)
    return str(caught.value)


def differs(old, new, **switches):
    try:
        assert_same_printout(old, new, **switches)
    except AssertionError:
        return True
    return False


@pytest.mark.parametrize("solver", ["e04uc", "e04uf"])
def test_our_printout_is_the_same_as_nags(solver, capsys):
    assert not differs(PUBLISHED, printed(capsys, solver, HS71, "Print Level = 10"))


RESTYLINGS = {
    "Fortran's name": lambda text: text.replace("e04uc ", "E04UCF").replace("e04uc", "E04UCF"),
    "D exponents": lambda text: re.sub(r"(?<=\d)E", "D", text),
    "long exponents": lambda text: re.sub(r"(?<=\d)E([-+])", r"e\g<1>0", text),
    "no leading zero": lambda text: text.replace(" 0.2570", "  .2570"),
    "single blanks": lambda text: re.sub(" +", " ", text),
    "tabs": lambda text: re.sub("  +", "\t", text),
    "no-break spaces": lambda text: text.replace(" ", "\xa0"),
    "double spacing": lambda text: text.replace("\n", "\n\n"),
    "capitals": str.upper,
    "time stamps": lambda text: re.sub("(?m)^", "[12:00:01] ", text),
    "unended lines": lambda text: re.sub(r"(?m)^(?= +\d+ +\d+ \d\.)", "f = 1.5", text),
    "own text": lambda text: text.replace("\n", "\n call 3: f = 1.7E+01\n 3 1 17.5 2.5 1.0\n"),
    "own results": lambda text: text + " V   1   1   1.0   1.08\n Final objective value = 17.0\n",
    "Method": lambda text: text.replace(" Start p", " Method.................   Classic\n Start p"),
    "handover": lambda text: text.replace("\n    3    1", f"\n{HANDOVER}\n    3    1"),
    "CR": lambda text: text.replace("\n", "\r"),
    "UTF-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
    "cp1252": lambda text: f"R\xe9sultats\n{text}\x1a".encode("cp1252"),
    "a file": io.StringIO,
}


@pytest.mark.parametrize("restyle", RESTYLINGS.values(), ids=RESTYLINGS)
def test_style_is_ignored_and_hides_nothing(restyle):
    assert not differs(NAG, restyle(NAG))
    for old, new in [("1.701442E", "1.701542E"), ("4.74300", "4.74400"), ("17.01402", "17.01502")]:
        assert new.removesuffix("E") in difference(restyle(NAG), restyle(changed(old, new)))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("2.29E-07  in constraint    2", "8.10E-09  in constraint    1"),
        ("8.15249734E-01", "-3.1000000E+00"),
        ("-3.5264E-11", " 1.2010E-12"),
        ("-2.8791E-11", "     .     "),
        ("4.6E-11", "0.0E+00"),
        ("3.82115", "3.82114"),
        ("17.01402", "1.7014017289E+01"),
    ],
)
def test_rounding_and_the_cheap_checks_figures_are_ignored(old, new):
    assert not differs(NAG, changed(old, new))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (ROW_2, ROW_2.replace("1 1.0E+00", "2 1.0E+00"), "iteration 2, column Mnr: 1 became 2"),
        (ROW_2, ROW_2.replace("1 1.0E+00", "1 9.6E-01"), "column Step"),
        (ROW_2, ROW_2 + " M", "column letters: blank became M"),
        (ROW_2, ROW_2.replace("1.701442E+01", "NaN"), "became NaN"),
        (ROW_2, ROW_2.replace("   1.701442E+01", "*" * 15), "became ***"),
        (ROW_2, ROW_2.replace("   1.701442E+01", "-1.701442+101"), "became -1.701442+101"),
        (ROW_2 + "\n", "", "new has no major iteration 2"),
        ("Merit Function", "Objective", "other columns"),
        ("9 minor", "8 minor", "count of minor iterations"),
        ("3.82115", "3.82117", "variable 3, column Value"),
        ("V   2    FR", "V   2    LL", "column State"),
        ("V   2    FR", "V   2  D FR", "column Key"),
        ("None       20.0", "   .       20.0", "column Lower Bound"),
        ("-0.1615", " 0.1615", "nonlinear constraint 1, column Lagr Mult"),
        ("-3.5264E-11", "-3.5264E-07", "column Slack"),
        ("solution found.", "solution found, but requested accuracy not achieved.", "exit"),
        ("gradients seem to be ok", "gradients seem to be wrong", "ok became wrong"),
        (" Final objective value =    17.01402", "", "new has no final objective value"),
        (LOG, "", "new has no major iteration 0"),
    ],
)
def test_a_difference_is_named(old, new, words):
    assert words in difference(NAG, changed(old, new))
    assert differs(changed(old, new), NAG)


def test_the_message_points_at_the_line_and_the_column():
    new = changed(ROW_2, f"{HANDOVER}\n{ROW_2.replace('8.8E', '5.1E')}")
    assert difference(NAG, new).splitlines() == [
        "The printouts differ in solve 1: major iteration 2, column Violtn: 8.8E-02 became 5.1E-02",
        "old, line 52:",
        f"  {ROW_2}",
        " " * 44 + "^^^^^^^",
        "new, line 53:",
        f"  {ROW_2.replace('8.8E', '5.1E')}",
        " " * 44 + "^^^^^^^",
        "In new the adaptive rules took over at line 52.",
    ]


@pytest.mark.parametrize(
    ("solver", "problem", "options"),
    [
        ("e04uc", HS71, ["Print Level = 10", "Major Iteration Limit = 2"]),
        ("e04uf", ROSENBROCK, ["Print Level = 10", "Major Iteration Limit = 3"]),
        ("e04uc", LINEAR_INFEASIBLE, ["Print Level = 10"]),
        ("e04us", HS57, ["Print Level 30", "Minor Print Level 30", "Monitoring File 6", "Iters 0"]),
        ("e04wd", HS71, ["Print File 6", "Print Frequency 1", "Major Iterations Limit 1"]),
        ("e04wd", ROSENBROCK, ["Summary File = 6", "Major Iterations Limit = 3"]),
        ("e04wd", HS71, ["Solution File = 6"]),
    ],
)
def test_no_figure_of_any_layout_escapes(solver, problem, options, capsys):
    text = printed(capsys, solver, problem, "Verify Level = -1", *options)
    text = "\n" + text[re.search(r"(?m)^ +(Maj|Itns?|Major Minors|Name|Exit) ", text).start() :]
    figures = list(re.finditer(r"(?<=[ (])-?\d[\d.]*(?:E[-+]\d+)?(?=[\s)])", text))
    missed = []
    for figure in figures:
        before, after = text[: figure.start()], text[figure.end() :]
        other = re.sub(r"\d", lambda digit: str((int(digit[0]) + 3) % 10), figure[0], count=1)
        is_label = before.endswith("Section ") or re.search(r" [xr] +$", before)
        if not is_label and not differs(text, before + other + after, atol=0):
            missed.append(before.splitlines()[-1] + figure[0])
    assert len(figures) > 8
    assert missed == []


def test_several_solves():
    assert not differs(NAG + FAILED, f"{NAG} Second case\n{FAILED}")
    assert "solve 2: exit" in difference(NAG + FAILED, NAG + NAG)
    assert "Solves: 2 in old, 1 in new." in difference(NAG + NAG, NAG)
    assert differs(NAG, NAG + LOG, solutions_only=True)
    assert "solve 3" in difference(LOG * 3, LOG * 2 + changed("8.8E", "1.1E", LOG))


def test_ifail_messages():
    ours = " ** e04ucf: Too many major iterations. (ifail = 4)\n"
    theirs = ABNORMAL.format(4) + " ** NAG soft failure - control returned\n"
    assert not differs(FAILED + theirs, FAILED + ours)
    assert not differs(FAILED + theirs, FAILED)
    assert "ifail: 6 became 4" in difference(FAILED + ABNORMAL.format(6), FAILED + ours)
    assert "old has no ifail" in difference(NAG, NAG + ABNORMAL.format(9))
    assert "old has no ifail" in difference(FAILED + ours, FAILED + ours + ABNORMAL.format(9))


def test_a_monitoring_file_is_compared_with_the_short_log_on_their_common_columns(tmp_path):
    naglike.x04ac(7, tmp_path / "monitor", 1)
    solve("e04uc", HS71, "Print Level = 5", "Monitoring File = 7")
    assert not differs(LOG, tmp_path / "monitor")
    assert "Norm Gz" in difference(changed("2.1E-02", "3.1E-02", LOG), tmp_path / "monitor")
    with pytest.raises(PrintoutError, match="no solution"):
        assert_same_printout(NAG, tmp_path / "monitor", solutions_only=True)


def test_npsols_log():
    log = (
        " Majr Minr    Step  Fun  Merit function Norm gZ  Violtn   nZ Penalty Conv\n"
        "    7    1 1.0E+00    8  9.84324981E+01 4.8E-11 9.7E-12    1 1.7E+02 T TT M L\n"
    )
    assert not differs(log, changed("T TT M L", "TTT LM", log))
    assert "column Conv" in difference(log, changed("T TT", "F TT", log))
    assert "column Nfun" in difference(log, changed("  8  ", "  9  ", log))


def test_blank_columns_of_e04wds_log():
    log = (
        " Major Minors     Step   nCon Feasible  Optimal  MeritFunction  BSwap     nS Penalty\n"
        "    50      3  1.0E+00     53 (5.0E-08) 6.4E-06  4.7148276E+01           333 6.9E+01   i\n"
    )
    assert "column BSwap" in difference(log, changed("           333", "    333       ", log))
    assert "column letters" in difference(log, changed("   i", "   I", log))


@pytest.mark.parametrize(
    "own",
    [" case 4 7 1.2E-03 4.5E+01 3.0E+00", "    4    7 1.2E-03   4.512345E+01 3.0E+00 1.0E+00"],
)
def test_the_programs_own_figures_after_the_exit_are_no_second_solve(own):
    assert_same_printout(NAG, f"{NAG}{own}\n")


def test_the_programs_own_figures_between_iterations_are_ignored():
    own = " case 4 7 1.2E-03 4.5E+01 3.0E+00\n"
    assert_same_printout(NAG, changed("    3    1 1.0E+00", f"{own}    3    1 1.0E+00"))


SNOPT = """
 Major Minors     Step   nObj Feasible  Optimal      Objective    nS
     0      1               1           1.2E-01  1.0416710E+00     1   r
     1      1  2.6E-01      3           5.5E-02  1.0030495E+00     1 n r
     2      1  5.6E-02      6           9.1E-04  1.0000008E+00     1 s
     3      1  1.0E+00      7           5.4E-06  1.0000000E+00     1
     4      1  1.0E+00      8          (9.0E-12) 1.0000000E+00     1
"""
SNOPT_EXIT = " SNOPTC EXIT   0 -- finished successfully\n"
SNOPT_INFO = " SNOPTC INFO   1 -- optimality conditions satisfied\n"


def test_snopts_log_is_read_by_its_columns():
    assert_same_printout(SNOPT, SNOPT)
    with pytest.raises(AssertionError, match=r"(?s)major iteration.*Optimal"):
        assert_same_printout(SNOPT, SNOPT.replace("5.5E-02", "6.5E-02"))


@pytest.mark.parametrize("theirs", [SNOPT_EXIT, SNOPT_EXIT + SNOPT_INFO])
def test_snopts_exit_is_e04wds(theirs):
    assert_same_printout(theirs, " Exit e04wd - Optimal solution found. (ifail = 0)\n")
    with pytest.raises(AssertionError, match="exit"):
        assert_same_printout(theirs, " Exit e04wd - Iteration limit reached. (ifail = 6)\n")


def test_snopts_info_line_refines_its_exit():
    rough = f"{SNOPT_EXIT} SNOPTC INFO   3 -- requested accuracy could not be achieved\n"
    ours = " Exit e04wd - Requested accuracy could not be achieved. (ifail = 3)\n"
    assert_same_printout(rough * 2, ours * 2)


def test_rows_without_their_heading_are_still_compared():
    headless = changed(LOG.splitlines()[0], "")
    assert differs(headless, changed("8.8E", "1.1E", headless))


def one_variable(value, upper="None", objective="1.000000"):
    return (
        f" V   1    FR   {value}   .   {upper}   .   .\n Exit E04UCF - Optimal solution found.\n"
        f" Final objective value = {objective}\n"
    )


@pytest.mark.parametrize("solutions_only", [False, True])
def test_small_figures_are_not_taken_for_rounding_error(solutions_only):
    def differ(old, new, rest=""):
        return differs(rest + old, rest + new, solutions_only=solutions_only)

    large = " V   2    FR   5.00000   None   None\n"
    assert differ(one_variable("3.00000E-16"), one_variable("4.00000E-16"))
    assert not differ(one_variable("3.00000E-16"), one_variable("4.00000E-16"), large)
    assert differ(*(one_variable(f"{k}.00000E-16", "1.00000E-15") for k in (3, 4)), large)
    objectives = [one_variable("1.00000", objective=f"0.{k}000000E-19") for k in (1, 2)]
    assert not differ(*objectives, LOG)
    assert differ(*objectives, " Directional derivative of the objective   1.00000000E-18\n")


def test_a_solution_is_held_to_the_solvers_accuracy():
    def differ(*values):
        return differs(*(one_variable(value, "1.0") for value in values), solutions_only=True)

    assert not differ("6.094705E-02", "6.094663E-02")
    assert differ("6.094705E-02", "6.094205E-02")
    assert differ("3.000000E-07", "6.000000E-07")


def test_tolerances():
    new = changed("4.74300", "4.74350")
    assert not differs(NAG, new, rtol=2e-4) and differs(NAG, new, rtol=5e-5)
    assert not differs(NAG, new, atol=1e-3) and differs(NAG, new, atol=1e-4)
    assert differs(NAG, changed("-3.5264E-11", "-1.0000E-11"), atol=0)
    assert differs(NAG, changed("9 minor", "8 minor"), rtol=0.5, atol=5)
    with pytest.raises(ValueError, match="rtol"):
        assert_same_printout(NAG, NAG, rtol=float("nan"))


def test_solutions_only(capsys):
    elsewhere = printed(capsys, "e04uc", HS71.but(x0=(1, 4, 4, 2)), "Print Level = 1")
    by_e04wd = printed(capsys, "e04wd", HS71, "Print File = 6")
    for text in (elsewhere, by_e04wd):
        assert differs(NAG, text) and not differs(NAG, text, solutions_only=True)
    for text in (FAILED, changed("4.74300", "4.74400"), changed("17.01402", "17.01502")):
        assert differs(NAG, text, solutions_only=True)
    assert differs(NAG, printed(capsys, "e04uc", HEXAGON, "Print Level 1"), solutions_only=True)


def status(*arguments):
    try:
        main(["compare", *map(str, arguments)])
    except SystemExit as ending:
        return ending.code
    return 0


def test_the_command(tmp_path, capsys):
    new = tmp_path / "new.txt"
    new.write_text(changed("8.8E-02", "1.1E-02"), "utf-16")
    assert status(PUBLISHED, new) == 1
    assert f"{new}, line 52:" in capsys.readouterr().out
    assert status("--solutions-only", PUBLISHED, new) == 0
    assert capsys.readouterr().out == "The solutions agree (1 solve).\n"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "it is empty"),
        (bytes(range(256)), "not a text file"),
        (NAG[: NAG.index("  Maj")].encode(), "no iteration log"),
        (b"1.0000 4.7430\n17.01\n", "no line like 'x = "),
        (None, "No such file"),
    ],
    ids=["empty", "binary", "listing", "no labels", "missing"],
)
def test_a_file_with_no_printout(content, cause, tmp_path, capsys):
    path = tmp_path / "file"
    if content is not None:
        path.write_bytes(content)
    assert status(path, path) == 2
    message = capsys.readouterr().err
    assert cause in message and path.name in message


def test_the_example_in_the_docs(tmp_path, capsys, file_regression):
    page = (TESTS.parent / "docs" / "regression.md").read_text("utf-8")
    example = {}
    exec(re.search(r"```python\n([^`]*file_regression[^`]*)```", page)[1], example)
    file_regression.datadir = file_regression.original_datadir = tmp_path
    example["run_model"] = lambda: solve("e04uc", HS71, "Print Level = 10")
    stored = tmp_path / "test_the_example_in_the_docs.txt"
    stored.write_text(NAG)
    example["test_model"](capsys, file_regression)
    stored.write_text(FAILED)
    with pytest.raises(AssertionError, match="exit"):
        example["test_model"](capsys, file_regression)
