"""C05QBF, C05NBF and C05QCF."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import naglike
from naglike import NagError, fortran


def circle_and_line(x):
    return np.array([x @ x - 25, x[1] - x[0] - 1])


def fcn(n, x, fvec, *others):
    if others[-1]:
        fvec[:] = circle_and_line(x)
    return others[-1]


def c05qcf(**changes):
    given = {
        "fcn": fcn, "n": 2, "x": np.ones(2), "fvec": np.zeros(2), "xtol": 1e-10, "maxfev": 99,
        "ml": 1, "mu": 1, "epsfcn": 0.0, "mode": 1, "diag": np.zeros(2), "factor": 100.0,
        "nprint": 1, "nfev": None, "fjac": np.zeros((2, 2)), "r": np.zeros(3), "qtf": np.zeros(2),
        "iuser": None, "ruser": None, "ifail": -1,
    } | changes  # fmt: skip
    return given | fortran.c05qcf(*given.values())._asdict()


def test_the_easy_forms_fill_x_and_fvec_and_leave_the_excess():
    x, fvec = np.array([1, 1, 7.0]), np.full(3, 7.0)
    assert fortran.c05qbf(fcn, 2, x, fvec, 1e-10, None, None, 0) == 0
    assert [*x, *fvec] == pytest.approx([3, 4, 7, 0, 0, 7], abs=1e-8)
    x[:2] = -5
    assert fortran.c05nbf(fcn, 2, x, fvec, 1e-10, np.zeros(19), 19, 0) == 0
    assert x == pytest.approx([-4, -3, 7])


@pytest.mark.parametrize(("mode", "diag"), [(1, [0.0, 0.0]), (2, [1.0, 2.0])])
def test_c05qcf_has_the_toolboxs_outputs(mode, diag):
    def toolbox_fcn(n, x, fvec, user, iflag):
        return circle_and_line(x), user, iflag

    twin = naglike.c05qc(toolbox_fcn, [1, 1], 1, 1, mode, diag, 1, xtol=1e-10, maxfev=99)
    ours = c05qcf(mode=mode, diag=np.array(diag))
    for name in set(twin._fields) - {"user"}:
        assert_array_equal(ours[name], getattr(twin, name))


def test_fcn_gets_iuser_and_ruser_and_may_stop():
    def stop(n, x, fvec, iuser, ruser, iflag):
        iuser.append(ruser)
        return -7

    assert c05qcf(fcn=stop, iuser=(seen := []), ruser="mine")["ifail"] == 6 and seen == ["mine"]
    with pytest.raises(NagError) as stopped:
        fortran.c05nbf(lambda *_: -7, 1, np.ones(1), np.ones(1), 0.0, None, 8, 0)
    assert stopped.value.ifail == -7


@pytest.mark.parametrize(
    ("change", "ifail", "complaint"),
    [
        ({"n": 3}, 11, "x has 2 elements, but needs at least n = 3"),
        ({"x": np.array([1, np.nan])}, 11, "x(2) = nan"),
        ({"r": np.zeros(2)}, 11, "r has 2 elements"),
        ({"fcn": "name"}, 11, "fcn must be a function, not str"),
        ({"fcn": lambda *_: ([0, 0], 1)}, 11, "fcn must return iflag alone"),
        ({"fcn": lambda *_: None}, 4, "fvec is undefined"),
        ({"mode": 2}, 15, "diag(1) = 0.0"),
        ({"maxfev": 0}, 18, "maxfev = 0"),
    ],
)
def test_a_mistake_is_named(change, ifail, complaint, capsys):
    assert c05qcf(**change)["ifail"] == ifail
    assert complaint in capsys.readouterr().out
