"""NAG's published runs of e04mf, e04nf and e04nc, and the answers to Stanford's samples."""

import re
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.qp_examples import (
    DIET,
    LP7,
    LP7_VALUE,
    LS9,
    LS9_VALUE,
    NONE,
    QP7,
    QP9,
    QP9_VALUE,
    e04mf,
    e04nc,
    e04nf,
    example,
)  # fmt: skip

from naglike import NagWarning
from naglike.cli import main
from naglike.testing import assert_same_printout

PUBLISHED = Path(__file__).parents[1] / "printing" / "published"


def published(name):
    return (PUBLISHED / f"{name}.txt").read_text()


def without_noise(text):
    """NAG's own builds differ in what rounding leaves of a Norm Gz or a Slack."""
    return re.sub(r"(?m) +(-?\d\.\d+E-(1[5-9]|[23]\d)|0\.0E\+00|\.)$", " ~", text)


def log(text):
    return re.findall(r"(?m)^ +\d+  \d\.\dE.*", without_noise(text))


def test_qp7_line_for_line(capsys):
    e04nf(QP7, "Print Level = 10")
    assert without_noise(capsys.readouterr().out) == without_noise(published("e04nf_qp7"))


def test_lp7_line_for_line(capsys):
    result = e04mf(LP7, "Print Level = 10")
    text = capsys.readouterr().out
    assert published("e04mf_listing") in text
    assert log(text) == [
        "    0  0.0E+00    3   1.038000E-01 ~",
        "    1  4.1E-02    1   3.000000E-02 ~",
        "    2  4.2E-02    0   3.500000E-02 ~",
        "    3  1.9E-01    0   3.090243E-02 ~",
        "    4  1.5E-01    0   2.989710E-02 ~",
        "    5  3.7E-01    0   2.725725E-02 ~",
        "    6  6.5E-01    0   2.403774E-02 ~",
        "    7  4.6E+00    0   2.359648E-02 ~",
    ]
    assert text.endswith(
        "\n Exit e04mf  - Optimal LP solution.\n\n Final LP objective value =   0.2359648E-01\n"
        "\n Exit from LP problem after     7 iterations.\n"
    )
    assert result.obj == pytest.approx(LP7_VALUE)
    assert result.istate.tolist() == [1, 1, 2, 2, 0, 0, 0, 3, 0, 0, 0, 0, 1, 1]
    assert_allclose(result.x[4:], [-6.748534e-2, -2.280130e-3, -2.345277e-4], rtol=1e-6)
    multipliers = [0.3301, 1.4384e-2, -9.0997e-2, -7.6612e-2, -1.431, 1.501, 1.517]
    assert_allclose(result.clamda[result.istate > 0], multipliers, rtol=4e-4)


def test_diet_line_for_line(capsys):
    result = e04mf(DIET, "Print Level = 5")
    text = capsys.readouterr().out
    assert log(text) == [
        "    0  0.0E+00    3   1.799000E+03 ~",
        "    1  1.5E-02    1   2.550000E+02 ~",
        "    2  1.4E-03    0   1.271429E+02 ~",
        "    3  8.7E-02    0   1.129048E+02 ~",
        "    4  2.1E-01    0   1.062857E+02 ~",
        "    5  1.9E+00    0   9.733333E+01 ~",
        "    6  2.9E+00    0   9.250000E+01 ~",
    ]
    assert "Iteration limit........        50" in text
    assert "we need  IWORK(      15),  WORK(      89)." in text
    assert "Varbl" not in text
    assert_allclose(result.x, [4, 0, 0, 4.5, 2, 0])
    assert_allclose(result.clamda, [-3.187, 12.47, 4, 0, -3.625, 4.375, 0.05625, 0, 0], rtol=2e-4)


def test_ls9(capsys):
    result = e04nc(LS9, "Print Level = 10")
    text = capsys.readouterr().out
    assert published("e04nc_opening") in text
    assert log(text)[1] == "   1  2.5E-01    1   1.145500E+00 ~"
    assert log(text)[2].startswith("   2  3.8E-01    0   6.595685E+00")
    assert text.endswith("LS solution.\n\n Final LS objective value =   0.8134082E-01\n")
    assert result.obj == pytest.approx(LS9_VALUE)
    x = [0, 4.152607e-2, 0.587176, 0, 9.964323e-2, 0, 4.905781e-2, 0, 0.305649]
    assert_allclose(result.x, x, rtol=2e-6)
    assert result.istate.tolist() == [1, 0, 0, 1, 0, 1, 0, 1, 0, 1, 2, 1]
    multipliers = [0.1572, 0.8782, 0.1473, 0.8603, 0.3777, -5.7914e-2, 0.1075]
    assert_allclose(result.clamda[result.istate > 0], multipliers, rtol=5e-4)


def test_qp9(capsys):
    result = e04nc(QP9, "Problem Type = QP2", "Iteration Limit = 30", "Print Level = 5")
    text = capsys.readouterr().out
    assert log(text)[:5] == [
        "   0  0.0E+00    0   0.000000E+00  4.5E+00",
        "   1  7.5E-01    0  -4.375000E+00  5.0E-01",
        "   2  1.0E+00    0  -4.400000E+00 ~",
        "   3  3.0E-01    0  -4.700000E+00  8.9E-01",
        "   4  1.0E+00    0  -5.100000E+00 ~",
    ]
    for fact in (
        "matrix =     5",
        "itns.        60",
        "itns.        30",
        "WORK(     270)",
        "Optimal",
    ):
        assert fact in text
    assert result.obj == pytest.approx(QP9_VALUE)
    x = [2, -0.233333, -0.266667, -0.3, -0.1, 2, 2, -1.77778, -0.455556]
    assert_allclose(result.x, x, rtol=3e-6)
    assert result.istate.tolist() == [2, 0, 0, 0, 0, 2, 2, 0, 0, 2, 2, 0]
    assert_allclose(result.clamda[result.istate > 0], [-0.8, -0.9, -0.9, -1 / 15, -1 / 30])


def test_stanfords_fit_is_weak():
    bl, bu = [-2, -2, -NONE, *[-2] * 6, 2, -NONE, -4], [*[2] * 9, NONE, -2, -2]
    with pytest.warns(NagWarning, match="Weak LS solution"):
        result = e04nc(LS9._replace(bl=bl, bu=bu, x=1 / np.arange(1, 10)))
    assert (result.ifail, result.obj) == (1, pytest.approx(0.1390587318))
    assert_allclose(result.clamda[[0, 9, 10]], [-0.1191932, 0.0397311, -0.1191932], rtol=1e-5)


def test_bunch_and_kaufmans_indefinite_problem():
    j = np.arange(1.0, 9)
    h = np.triu(abs(j - j[:, None])) + 1.69 * np.eye(8)
    bl, bu = np.r_[0.1 - 1.1 * j, -1 - 0.05 * (j[:7] - 1)], np.r_[j, [NONE] * 7]
    problem = example(np.diff(np.eye(8), axis=0), bl, bu, 8 - j, -j, h)
    # It has two local minima, and no printout shows which one QPOPT reaches from these starts.
    for start in (-j, [-1, 12, -3, 14, -5, 16, -7, 18]):
        result = e04nf(problem._replace(x=start))
        assert result.obj in (pytest.approx(-621.487825), pytest.approx(-131.77417))
    assert_allclose(e04nf(problem._replace(x=j * np.sign(j - 5.5))).x[2:5], [-3.05, -4.15, -5.3])


def test_portfolio():
    a = [[20, 2, 100], [18, 3, 102], [15, -0.5, -25], [-5, 1.5, -25], [-5, -0.5, 75]]
    bl, bu = [-75, -1000, -25, 0, -600, 0, -500, -1000], [*[NONE] * 3, 0, *[NONE] * 4]
    result = e04mf(example(a, bl, bu, [-5, 0, -2], [10, 20, 100]))
    assert_allclose(result.x, [75, -250, -10])
    assert_allclose(result.clamda[3:], [-0.13, 0, 0, 0.25, 0.23])


def test_compare_reads_nags_printout(capsys):
    e04nf(QP7, "Print Level = 10")
    ours, nags = capsys.readouterr().out, published("e04nf_qp7").replace("e04nf ", "E04NFF")
    assert_same_printout(nags * 2, ours * 2)
    for old, new in (("3.758935E", "3.759935E"), ("7 iter", "9 iter"), ("Optimal QP", "Weak QP")):
        with pytest.raises(AssertionError):
            assert_same_printout(nags, ours.replace(old, new))


@pytest.mark.parametrize(("solve", "problem"), [(e04mf, LP7), (e04nf, QP7), (e04nc, LS9)])
def test_compare_reads_the_long_logs(solve, problem, capsys):
    solve(problem, "Print Level = 30", "Monitoring File = 6")
    long = capsys.readouterr().out
    with pytest.raises(AssertionError, match="Sinf/Objective"):
        assert_same_printout(long, re.sub(r"3\.000000E-02 (?= +\d )|1\.1455", "9.000000", long))
    solve(problem._replace(x=0 * problem.x), "Print Level = 1")
    assert_same_printout(long, capsys.readouterr().out, solutions_only=True)


@pytest.mark.parametrize("level", [1, 5, 10])
def test_compare_finds_each_solve_once_and_its_count(level, capsys, tmp_path):
    printing = f"Print Level = {level}"
    e04mf(LP7, printing)
    e04nc(QP9, "Problem Type = QP2", printing)
    e04nf(QP7, printing)
    count = e04nc(LS9, printing).iter
    text, path = capsys.readouterr().out, tmp_path / "printout.txt"
    path.write_text(text)
    main(["compare", str(path), str(path)])
    assert capsys.readouterr().out == "The printouts agree (4 solves).\n"
    head, _, tail = text.rpartition(f"after{count:6d}")
    assert_same_printout(text, f"{head}after    99{tail}", solutions_only=True)
    with pytest.raises(AssertionError, match="solve 4: count of"):
        assert_same_printout(text, f"{head}after    99{tail}")
