"""Masks and complex numbers in the forms that work in place."""

from dataclasses import replace

import numpy as np
import pytest
from door_problems import HS71, Problem
from door_programs import ARGUMENTS, Program

# The first step from 1.5 lands where the logarithm is undefined.
VALLEY = Problem(x0=[1.5], bl=[-np.inf], bu=[np.inf], slope=lambda x: 20 - 1 / x)


@pytest.mark.filterwarnings("ignore:divide by zero")
@pytest.mark.parametrize("log", [np.ma.log, lambda x: np.log(x + 0j)], ids=["masked", "complex"])
@pytest.mark.parametrize("name", [name for name in ARGUMENTS if "us" not in name])
def test_such_an_objective_is_undefined(name, log):
    program = Program(name, replace(VALLEY, value=lambda x: (20 * x - log(x))[0])).solve()
    assert (program.ifail, program.x) == (0, pytest.approx(0.05, abs=1e-5))


@pytest.mark.parametrize("array", ["bu", "x"])
def test_a_masked_element_is_refused_by_name(array, capsys):
    program = Program("e04uca", HS71, ifail=-1)
    setattr(program, array, np.ma.masked_equal(getattr(program, array), 5))
    assert program.solve().ifail == 9
    assert f"{array}({1 + (array == 'x')}) is masked" in capsys.readouterr().out
