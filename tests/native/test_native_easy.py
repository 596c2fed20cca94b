"""The easy routines from Fortran and from C, and the callbacks that they find by name."""

from pathlib import Path

import numpy as np
import pytest
from native_driver import EXAMPLES, PROGRAMS
from numpy.testing import assert_allclose
from support import easy_problems as known


@pytest.fixture(scope="module")
def run(with_gfortran):
    return with_gfortran.run(with_gfortran.compile(PROGRAMS / "easy.f90")).succeeded()


@pytest.mark.parametrize("name", ["e04fyf", "e04gyf", "e04gzf"])
def test_bards_fit(name, run):
    (calls,), x, (fsumsq,), s_and_v = np.split(run[name], [1, 4, 5])
    known.assert_is_bards_fit(x, fsumsq, s_and_v)
    assert 0 < calls < 150


def test_its_covariance(run):
    assert_allclose(run["e04ycf"], known.BARD_COVARIANCE.ravel(), rtol=1e-4)


@pytest.mark.parametrize("name", ["e04jyf", "e04jaf", "e04kyf", "e04kzf"])
def test_powells_quartic(name, run):
    x, (f,), iw, last_call, g = np.split(run[name], [4, 5, 10, 14])
    known.assert_is_powells_minimum(x, f)
    assert (iw.tolist(), last_call.tolist()) == (known.POWELL_IW, x.tolist())
    assert_allclose(g, known.POWELL_G if name[3] == "k" else [], atol=1e-5)


def test_a_program_with_no_lsfun1_links_and_is_told_so(run):
    assert run["e04fdf"] == [1]
    assert " ** E04FDF: the program has no subroutine LSFUN1." in run.stdout


@pytest.mark.parametrize("linking", ["flags first", "flags last", "archive"])
def test_a_program_with_its_own_lsfun1_needs_no_edit(linking, with_gfortran):
    installed = Path(with_gfortran.printed_by_flags("--prefix"), "lib", "libnag_nag.a")
    archive = [installed] if linking == "archive" else None
    source, flags_last = EXAMPLES / "fortran" / "e04fdf_bard.f", linking != "flags first"
    program = with_gfortran.compile(source, "-O2", flags=archive, flags_last=flags_last)
    run = with_gfortran.run(program).succeeded()
    assert (run["fsumsq"], run["x"]) == ([0.0082], [0.0824, 1.1330, 2.3437])
    assert run["variances"] == [0.0002, 0.0948, 0.0878]


@pytest.mark.parametrize("width", [[], ["--ilp64"]], ids=["int", "int64_t"])
def test_from_c(width, workshop):
    flags = workshop.flags_from(*width)
    run = workshop.run(workshop.compile(PROGRAMS / "easy.c", "-Wall", flags=flags)).succeeded()
    known.assert_is_powells_minimum(run["minimum"][:4], run["minimum"][4])
    assert run["iw"] == known.POWELL_IW
