"""The easy routines in `naglike.fortran`."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from support import easy_problems as known

from naglike import NagError, e04fy, fortran

LEAST_LW = {"e04fyf": 168, "e04fdf": 168, "e04gyf": 177, "e04gzf": 177}
LEAST_LW |= {"e04jyf": 54, "e04jaf": 54, "e04kyf": 46, "e04kzf": 44}
FITTERS, MINIMISERS = list(LEAST_LW)[:4], list(LEAST_LW)[4:]


def lsfun1(m, n, xc, fvec, *user):
    assert user in ((), ("i", "r"))
    fvec[:] = known.bard(xc)


def lsfun2(m, n, xc, fvec, fjac, ldfjac, iuser, ruser):
    fvec[:], fjac[:ldfjac] = known.bard(xc), known.bard_jacobian(xc)


def funct1(n, xc, fc, *user):
    return known.powell(xc)


def funct2(n, xc, fc, gc, iuser, ruser):
    gc[:] = known.powell_gradient(xc)
    return known.powell(xc)


def run(name, **changes):
    """The outputs, and the arguments afterwards."""
    function, is_fit = getattr(fortran, name), name in FITTERS
    x = np.array(known.BARD_START if is_fit else known.POWELL_START)
    given = {"m": 15, "n": x.size, "x": x, "ibound": 0, "fsumsq": 0, "f": 0, "g": np.zeros(4)}
    given |= {"bl": np.array(known.POWELL_BL), "bu": np.array(known.POWELL_BU)}
    given |= {"iw": np.zeros(6, np.int32), "liw": 1 if is_fit else 6}
    given |= {"w": np.zeros(LEAST_LW[name]), "lw": LEAST_LW[name]}
    given |= {f.__name__: f for f in (lsfun1, lsfun2, funct1, funct2)}
    given |= {"iuser": "i", "ruser": "r", "ifail": 0} | changes
    code = function.__code__
    return function(*map(given.get, code.co_varnames[: code.co_argcount])), given


@pytest.mark.parametrize("name", FITTERS)
def test_bards_fit_and_its_covariance_from_slices_of_w(name):
    (fsumsq, ifail), after = run(name)
    w, cj = after["w"], np.zeros(3)
    s = w[known.BARD_NS["with derivatives" if name[3] == "g" else "without derivatives"] - 1 :]
    known.assert_is_bards_fit(after["x"], fsumsq, s)
    assert ifail == fortran.e04ycf(0, 15, 3, fsumsq, s, s[3:], 3, cj, w, 0) == 0
    assert_allclose(cj, known.BARD_COVARIANCE.diagonal(), rtol=1e-4)
    assert fortran.e04ycf(-1, 15, 3, fsumsq, s, s[3:], 3, None, w, 0) == 0
    assert_allclose(s[3:12], known.BARD_COVARIANCE.ravel(), rtol=1e-4)


def test_it_has_the_toolboxs_very_numbers():
    twin = e04fy(15, lambda m, n, xc, user: (known.bard(xc), user), known.BARD_START)
    _, after = run("e04fyf")
    assert_array_equal(np.r_[after["x"], after["w"]], np.r_[twin.x, twin.w])


@pytest.mark.parametrize("name", MINIMISERS)
def test_powells_quartic(name):
    (f, ifail), after = run(name)
    known.assert_is_powells_minimum(after["x"], f)
    assert (ifail, after["iw"][:5].tolist()) == (0, known.POWELL_IW)
    if name[3] == "k":
        assert_allclose(after["g"], known.POWELL_G, atol=1e-5)


def test_the_bounds_are_overwritten():
    _, after = run("e04kzf", ibound=3)
    assert (after["bl"].tolist(), after["bu"].tolist()) == ([1] * 4, [3] * 4)


@pytest.mark.parametrize("name", LEAST_LW)
def test_a_short_workspace_is_refused(name, capsys):
    least = LEAST_LW[name]
    assert run(name, lw=least - 1, ifail=-1)[0] == (0, 1)
    complaint = f" ** {name.upper()}: lw = {least - 1}, but must be at least {least} (ifail = 1)\n"
    assert capsys.readouterr().out == complaint


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("e04fdf", {"liw": 0}, "liw = 0"),
        ("e04fdf", {"lsfun1": None}, "lsfun1 must be a function"),
        ("e04gyf", {"m": 2}, "m = 2"),
        ("e04jaf", {"liw": 5}, "liw = 5"),
        ("e04jyf", {"funct1": lambda *_: None}, "the fc from funct1"),
        ("e04kyf", {"bl": [0] * 4}, "bl cannot be updated in place"),
    ],
)
def test_bad_input_is_named(name, change, cause):
    with pytest.raises(NagError, match=cause) as raised:
        run(name, **change)
    assert raised.value.ifail == 1


def test_a_residual_that_is_left_unset_is_no_zero():
    assert run("e04fyf", lsfun1=lambda *_: None, ifail=1)[0].ifail == 4


def test_a_plateau_is_no_success():
    calls = []

    def level(n, xc, fc, iuser, ruser):
        calls.append(xc)
        return 1.0

    (f, ifail), given = run("e04jyf", funct1=level, ifail=1)
    assert (f, ifail) == (1, 7)
    assert_array_equal(calls[-1], given["x"])


def test_e04ycf_needs_room_for_v():
    assert fortran.e04ycf(-1, 5, 2, 1.0, [2, 1], np.eye(2), 1, None, None, 1) == 1
