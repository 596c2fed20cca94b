"""The LP and QP routines with their Fortran argument lists."""

import inspect

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support.qp_examples import H7, LP7, LP7_VALUE, LS9, LS9_VALUE, QP7, QP7_VALUE, QP9, QP9_VALUE

from naglike import NagError, fortran


@pytest.fixture(autouse=True)
def default_options(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    yield
    for setter in fortran.e04mhf, fortran.e04nhf, fortran.e04nef, fortran.lsoptn:
        setter("Nolist")
        setter("Defaults")


def call(name, p, **changes):
    """Returns the scalar outputs and all the arguments. The workspace has one element."""
    (nclin, n), is_fit = p.a.shape, name[:5] in ("e04nc", "lssol")
    matrix, total = np.array(np.atleast_2d(p.matrix), order="F"), n + nclin
    v = {
        "m": len(matrix), "n": n, "nclin": nclin, "nctotl": total, "bl": p.bl, "bu": p.bu,
        "a": matrix if is_fit else p.a, "lda": len(matrix) if is_fit else nclin, "nrowa": nclin,
        "c": p.a, "ldc": nclin, "cvec": p.cvec, "b": p.b.copy(), "h": matrix, "hess": matrix,
        "ldh": n, "nrowh": n, "ncolh": n, "istate": np.zeros(total, np.int32), "x": p.x.copy(),
        "kx": np.zeros(n, np.int32), "ax": np.zeros(nclin), "clamda": np.zeros(total), "ifail": 1,
        "iwork": np.zeros(1, np.int32), "work": np.zeros(1), "liwork": 99, "lwork": 999,
        "leniw": 99, "lenw": 999, "itmax": 20, "msglvl": -1, "bigbnd": 1e10, "cold": True,
        "lp": False, "linobj": True, "featol": np.full(total, 1e-8),
    } | changes  # fmt: skip
    if name.endswith("a") and "iwsav" not in v:
        v |= saved(name)
    function = getattr(fortran, name)
    return function(*map(v.get, inspect.signature(function).parameters)), v


def saved(name):
    lwsav, iwsav, rwsav = np.zeros(120, bool), np.zeros(610, np.int32), np.zeros(475)
    fortran.e04wbf(name, [""], 1, lwsav, 120, iwsav, 610, rwsav, 475, 0)
    return {"lwsav": lwsav, "iwsav": iwsav, "rwsav": rwsav}


@pytest.mark.parametrize("form", "af")
@pytest.mark.parametrize(
    ("name", "p", "value"),
    [("e04mf", LP7, LP7_VALUE), ("e04nf", QP7, QP7_VALUE), ("e04nc", LS9, LS9_VALUE)],
)
def test_only_the_f_forms_print(name, p, value, form, capsys):
    (_, obj, ifail), v = call(name + form, p)
    assert (obj, ifail) == (pytest.approx(value), 0)
    assert (f" *** {name.upper()}F" in capsys.readouterr().out) == (form == "f")
    assert not v["work"].any() and v["clamda"].any() and v["istate"].any()
    assert name == "e04nc" or np.allclose(v["ax"], p.a @ v["x"])


def test_each_routine_has_its_own_options(capsys):
    fortran.e04nhf("Iteration Limit = 1")
    assert " Calls to E04NHF" in capsys.readouterr().out
    assert [call(name, QP7)[0].ifail for name in ("e04nff", "e04mff", "e04nfa")] == [4, 0, 0]
    arrays = saved("e04nca")
    assert fortran.e04nea("Problem Type = QP2", *arrays.values()) == 0
    assert call("e04nca", QP9, **arrays)[0].obj == pytest.approx(QP9_VALUE)


@pytest.mark.parametrize(
    ("name", "p", "needed"), [("e04mfa", LP7, 182), ("e04nfa", QP7, 189), ("e04nca", LS9, 261)]
)
def test_the_probe_and_the_least_workspace(name, p, needed):
    outputs, v = call(name, p, liwork=1, lwork=1)
    assert (outputs.ifail, v["iwork"][0], v["work"][0]) == (6, 9 if p is LS9 else 17, needed)
    assert call(name, p, liwork=v["iwork"][0], lwork=needed)[0].ifail == 0
    with pytest.raises(NagError, match=f"lwork >= {needed}"):
        call(name, p, lwork=needed - 1, ifail=0)


def test_a_qphess_with_a_packed_triangle():
    packed = H7[np.tril_indices(7)]

    def qphess(n, jthcol, h, ldh, x, hx, *user):
        assert h is packed and ldh == 28
        hx[:] = H7 @ x

    for name in ("e04nff", "e04nfa"):
        assert call(name, QP7, h=packed, ldh=28, qphess=qphess)[0].obj == pytest.approx(QP7_VALUE)


@pytest.mark.parametrize(("name", "built_in"), [("e04nff", "e04nfu"), ("e04nfa", "e54nfu")])
def test_the_built_in_qphess_can_be_called_from_another(name, built_in):
    outputs, _ = call(name, QP7, h=np.triu(H7), qphess=lambda *v: getattr(fortran, built_in)(*v))
    assert outputs.obj == pytest.approx(QP7_VALUE)


def test_the_built_in_product():
    hx = np.zeros(7)
    fortran.e04nfu(7, 0, np.triu(H7), 7, QP7.x, hx)
    assert_allclose(hx, H7 @ QP7.x)


def test_the_older_routines():
    def qphess(n, nrowh, ncolh, jthcol, hess, x, hx):
        hx[:] = H7 @ x

    outputs, v = call("e04naf", QP7, qphess=qphess, hess=0.0, nrowh=1, ncolh=1, lwork=238)
    assert outputs == (5, pytest.approx(QP7_VALUE), 0)
    assert call("e04naf", QP7, qphess=qphess, cold=False, x=v["x"], istate=v["istate"])[0].iter == 0
    assert call("e04naf", LP7, qphess=fortran.e04nan)[0].obj == pytest.approx(LP7_VALUE)
    assert call("e04mbf", LP7)[0] == (pytest.approx(LP7_VALUE), 0)
    assert call("e04mbf", LP7, linobj=False, cvec=None)[0] == (0, 0)
    for bad in ({"nctotl": 13}, {"nrowa": 6}, {"lwork": 50}, {"n": 0}):
        assert [call(name, LP7, lp=True, **bad)[0].ifail for name in ("e04naf", "e04mbf")] == [9, 5]


def test_lssol(tmp_path, capsys):
    assert call("lssol", LS9)[0][::2] == (0, pytest.approx(LS9_VALUE))
    assert "Varbl" in (tmp_path / "fort.9").read_text()
    summary = capsys.readouterr().out
    assert "Exit LSSOL  - Optimal LS solution." in summary and "Varbl" not in summary

    (tmp_path / "specs").write_text("Begin\nPrint file 0\nProblem type  QP2\nEnd\n")
    assert fortran.lsfile("specs") == 0
    fortran.lsoptr("Rank tolerance =", 1e-10)
    capsys.readouterr()
    rubbish = np.where(np.triu(QP9.matrix), QP9.matrix, 77)
    assert call("lssol", QP9._replace(matrix=rubbish), m=5)[0].obj == pytest.approx(QP9_VALUE)
    fortran.lsopti("Iteration limit", 2)
    assert call("lssol", QP9)[0][:2] == (4, 2)
    assert capsys.readouterr().out == ""
    assert call("lssol", QP9, leniw=2)[0].inform == 6
    assert "LSSOL: iw has 2 elements, but needs leniw >= 9" in capsys.readouterr().out
