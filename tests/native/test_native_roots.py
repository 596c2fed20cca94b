"""The root finders, from Fortran and from C."""

import numpy as np
import pytest
from native_driver import PROGRAMS
from numpy.testing import assert_allclose

from naglike import c05qc

PUBLISHED = [-0.5707, -0.6816, -0.7017, -0.7042, -0.7014, -0.6919, -0.6658, -0.5960, -0.4164]


def tridiagonal(x):
    return (3 - 2 * x) * x - np.r_[0, x[:-1]] - 2 * np.r_[x[1:], 0] + 1


@pytest.fixture(scope="module")
def run(with_gfortran):
    return with_gfortran.run(with_gfortran.compile(PROGRAMS / "roots.f90")).succeeded()


@pytest.mark.parametrize("name", ["c05qbf", "c05nbf", "c05qcf"])
def test_each_finds_the_published_root(name, run):
    ifail, x, fvec = np.split(run[name], [1, 10])
    assert ifail == 0
    assert_allclose(x, PUBLISHED, atol=5e-5)
    assert_allclose(fvec, tridiagonal(x), atol=1e-14)


def test_c05qcf_has_the_toolboxs_outputs_and_monitoring(run):
    def fcn(n, x, fvec, user, iflag):
        return tridiagonal(x), user + (iflag == 0), iflag

    twin = c05qc(fcn, -np.ones(9), 1, 1, 1, np.zeros(9), 2, xtol=1e-8, user=0)
    expected = np.r_[twin.nfev, twin.diag, twin.fjac.ravel("F"), twin.r, twin.qtf]
    assert_allclose(run["expert"], expected, atol=1e-5)
    assert run["monitored"] == [twin.user, *run["c05qcf"][10:]]


def test_a_stop_leaves_the_best_point_and_bad_input_is_named(run):
    assert run["stopped"] == [5, *[-1] * 9]
    assert run.stdout.splitlines()[-3:] == [
        " ** C05NBF: lwa = 179, but must be at least 180 (ifail = 1)",
        " ** C05QBF: n = 0, but must be at least 1 (ifail = 11)",
        " ** C05QBF: xtol = -1e-08, but must be at least 0 (ifail = 12)",
    ]


@pytest.mark.parametrize("width", [[], ["--ilp64"]], ids=["int", "int64_t"])
def test_from_c(width, workshop):
    flags = workshop.flags_from(*width)
    run = workshop.run(workshop.compile(PROGRAMS / "roots.c", "-Wall", flags=flags)).succeeded()
    assert run["root"] == pytest.approx([0, 3, 4])
    assert run["size"] == [8 if width else 4]
    assert run["refused"] == [11, 11]
    assert "fcn must be a function, not a null pointer" in run.stdout
    assert "fvec has 0 elements" in run.stdout
