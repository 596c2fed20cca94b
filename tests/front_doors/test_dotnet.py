"""What is particular to the .NET forms. The shared conventions are tested with Fortran's."""

import numpy as np
import pytest
from door_problems import HS71, ROSENBROCK
from door_programs import Program
from numpy.testing import assert_allclose

from naglike import NagError, dotnet


def test_e04wd_callbacks_have_no_leading_dimension_or_user_arrays():
    def objfun(mode, n, x, objf, grad, nstate):
        grad[:] = HS71.gradient(x)
        return mode, HS71.objective(x)

    def confun(mode, ncnln, n, needc, x, ccon, cjac, nstate):
        ccon[:], cjac[:] = HS71.constraints(x), HS71.jacobian(x)
        return mode

    x, istate = np.array(HS71.x0), np.zeros(7, np.int32)
    majits, objf, ifail = dotnet.e04wd(
        4, 1, 2, HS71.a, HS71.bl, HS71.bu, confun, objfun, None, istate, np.zeros(2),
        np.zeros((2, 4)), np.zeros(7), None, np.zeros(4), np.zeros((4, 4)), x,
        dotnet.e04wdOptions(),
    )  # fmt: skip
    assert (ifail, objf) == (0, pytest.approx(17.014017, rel=1e-6)) and majits > 0
    assert_allclose(x, HS71.solution, atol=1e-5)


@pytest.mark.parametrize(("name", "ifail"), [("e04uf", 4), ("e04wd", 6)])
def test_a_failure_is_printed_and_returned_whatever_ifail_was(name, ifail, capsys):
    assert Program(name, HS71, "Major Iterations Limit = 1", ifail=0).solve().ifail == ifail
    assert f"** {name}: " in capsys.readouterr().out


@pytest.mark.parametrize("name", ["e04uf", "e04wd"])
def test_options_stay_with_their_object(name):
    limited, other = Program(name, ROSENBROCK, "Major Iterations = 2"), Program(name, ROSENBROCK)
    assert limited.solve().iter == limited.solve().iter == 2 < other.solve().iter


@pytest.mark.parametrize("options", [dotnet.e04ufOptions, dotnet.e04wdOptions])
@pytest.mark.parametrize(("text", "complaint"), [("Verfy Level 1", "nearest"), (3, "a string")])
def test_an_invalid_option_raises(options, text, complaint):
    with pytest.raises(NagError, match=complaint):
        options().Set(text)


def test_the_other_routines_options_are_refused():
    run = Program("e04uf", HS71)
    run.options = dotnet.e04wdOptions()
    with pytest.raises(NagError, match="options must be an e04ufOptions"):
        run.call()
