"""NPSOL, and the other routines that only the Fortran forms have."""

from pathlib import Path

import numpy as np
import pytest
from door_problems import HS57, HS71, ROSENBROCK
from door_programs import ARGUMENTS, Program
from numpy.testing import assert_array_equal

from naglike import NagError, NagWarning, fortran


def npsol(problem, **changes):
    p = Program("e04ucf", problem)
    vars(p).update(changes)
    p.ifail, p.iter, p.objf = fortran.npsol(
        p.n, p.nclin, p.ncnln, p.lda, p.ldcj, p.ldr, p.a, p.bl, p.bu,
        lambda mode, ncnln, n, ldj, needc, x, c, cjac, nstate: p.set_constraints(mode, x, c, cjac),
        lambda mode, n, x, f, g, nstate: (mode, p.set_objective(mode, x, f, g)),
        None, None, p.istate, p.c, p.cjac, p.clamda, None, p.objgrd, p.r, p.x,
        p.iwork, p.liwork, p.work, p.lwork,
    )  # fmt: skip
    return p


def test_npsol_is_e04ucf():
    ours, theirs = npsol(HS71), Program("e04ucf", HS71).solve()
    for name in ("ifail", "iter", "objf", "x", "istate", "clamda", "cjac", "r"):
        assert_array_equal(getattr(ours, name), getattr(theirs, name))


def test_its_options_are_its_own():
    fortran.npoptn("Iters = 1")
    assert (npsol(ROSENBROCK).iter, Program("e04ucf", ROSENBROCK).solve().ifail) == (1, 0)
    fortran.npopti("Major Iterations  * a comment", np.int32(2))
    assert npsol(ROSENBROCK).iter == 2
    fortran.npoptr("Major Iterations =", 3.0)
    assert npsol(ROSENBROCK).iter == 3
    Path("options").write_text("Begin\nItns 4\nEnd\n")
    assert (fortran.npfile("options"), npsol(ROSENBROCK).iter) == (0, 4)
    with pytest.warns(NagWarning, match="NPOPTR: .* takes an integer"):
        fortran.npoptr("Major Iterations", 3.5)


def test_with_no_files_even_a_failure_is_silent(capsys):
    fortran.npoptn("Print File = 0")
    fortran.npoptn("Iters = 1")
    assert npsol(HS71).ifail == 4
    assert capsys.readouterr() == ("", "")


def test_the_summary_file_has_only_the_log_and_the_exit(capsys):
    for option in ("Nolist", "Monitoring File = 10"):
        fortran.npoptn(option)
    iterations = npsol(HS71).iter
    heading, *log, ending = filter(None, capsys.readouterr().out.splitlines())
    assert heading == " Majr Minr    Step  Fun  Merit function Norm gZ  Violtn   nZ Penalty Conv"
    assert (len(log), ending) == (iterations + 1, " Exit NPSOL - Optimal solution found.")
    printed = Path("fort.9").read_text()
    assert "\n".join([heading, *log]) in printed and "Lagr Mult" in printed
    assert "Cond T" in Path("fort.10").read_text()


def test_bad_input_is_explained_under_npsols_names(capsys):
    assert npsol(HS71, ldcj=1).ifail == 9
    assert capsys.readouterr().out == " ** NPSOL: ldj = 1, but must be at least 2 (inform = 9)\n"
    with pytest.raises(NagError, match="NPSOL: g cannot be updated in place"):
        npsol(HS71, objgrd=[0.0] * 4)


def valley(x0, refuse, refuser="funobj", solver="npsol"):
    """10 x - log x, whose `refuser` returns the mode `refuse(x)` unless that is 0."""
    x, points = np.array([x0]), []

    def mode_of(name, mode, x):
        return (name == refuser and refuse(x[0])) or mode

    def funobj(mode, n, x, f, g, *_):
        points.append(x[0])
        g[0] = 10 - 1 / x[0] if x[0] > 0 else 0
        return mode_of("funobj", mode, x), 10 * x[0] - np.log(x[0]) if x[0] > 0 else -1e9

    def funcon(mode, ncnln, n, ldj, needc, x, c, cjac, *_):
        c[0], cjac[0] = x[0] ** 2, 2 * x
        return mode_of("funcon", mode, x)

    problem = 1, 0, 1, 1, 1, 1, None, [-1e20] * 2, [1e20, 100], funcon, funobj
    arrays = (
        np.zeros(2, int), np.zeros(1), np.zeros(1), np.zeros(2), 0, np.zeros(1), np.zeros(1), x,
        np.zeros(5, int), 5, np.zeros(45), 45,
    )  # fmt: skip
    if solver == "npsol":
        return fortran.npsol(*problem, 0, 0, *arrays).inform, x[0], points
    return fortran.e04ucf(*problem, 0, *arrays, None, None, 1).ifail, x[0], points


@pytest.mark.parametrize("refuser", ["funobj", "funcon"])
class TestANegativeMode:
    def test_minus_one_shortens_the_step(self, refuser):
        assert valley(1.0, lambda x: -(x <= 0).item(), refuser)[:2] == (0, pytest.approx(0.1))

    def test_a_lesser_one_stops(self, refuser):
        assert valley(1.0, lambda x: -2 * (x <= 0), refuser)[:2] == (-2, 1)

    def test_minus_one_stops_nags_routine(self, refuser):
        assert valley(1.0, lambda x: -(x <= 0).item(), refuser, "e04ucf")[:2] == (-1, 1)

    def test_minus_one_stops_at_the_first_point(self, refuser):
        inform, x, points = valley(-1.0, lambda x: -(x <= 0).item(), refuser)
        assert (inform, x) == (-1, -1) and set(points) <= {-1}

    def test_minus_one_is_inform_if_no_shorter_step_serves(self, refuser):
        assert valley(1.0, lambda x: -(x != 1).item(), refuser)[:2] == (-1, 1)


def test_a_failure_after_a_shorter_step_has_its_own_inform():
    fortran.npoptn("Iters = 1")
    inform, x, points = valley(1.0, lambda x: -(x <= 0).item())
    assert inform == 4 and min(points) <= 0 < x < 1


@pytest.mark.parametrize("name", ["e04unf", "e04upf"])
def test_the_older_fits_are_e04usf_with_its_options(name):
    theirs, p = Program("e04usf", HS57, "Iters = 3").solve(), Program("e04usf", HS57)

    def objfun(mode, m, n, ldfj, x, f, fjac, nstate, iuser, ruser):
        f[:] = HS57.model(x) - (HS57.y if name == "e04upf" else 0)
        fjac[:] = HS57.model_jacobian(x)

    given = {key: getattr(p, key) for key in ARGUMENTS["e04usf"].split()} | {"objfun": objfun}
    if name == "e04upf":
        del given["y"]
    assert getattr(fortran, name)(*given.values()) == (3, pytest.approx(theirs.objf), 4)
    assert p.x == pytest.approx(theirs.x)


def test_x02ajf_is_half_the_gap_above_one():
    assert fortran.x02ajf() == np.spacing(1.0) / 2
