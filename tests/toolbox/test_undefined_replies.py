"""A complex or masked value from a user's function is undefined, exactly as NaN is."""

import numpy as np
import pytest
from support.drivers import SOLVERS, Functions, arguments, run
from support.problems import INF, least_squares

import naglike

# The first step from 4 lands where the logarithm is undefined.
LOGARITHM = least_squares(
    lambda x: 10 * np.log(x),
    lambda x: np.diag(10 / x),
    np.array([-10.0, -10.0]),
    x0=(4, 4),
    bl=(-INF, -INF, -5),
    bu=(INF, INF, INF),
    constraints=lambda x: np.log(x[:1]),
    jacobian=lambda x: np.array([[1 / x[0], 0]]),
)


def as_complex(values):
    """The real part would look like a fine value."""
    return np.where(np.isnan(values), 1j, values)[()]


def as_masked(values):
    return np.ma.array(np.nan_to_num(values), mask=np.isnan(values))[()]


def as_list(values):
    return list(as_masked(values)) if np.ndim(values) else as_masked(values)


class Disguised(Functions):
    """Its replies, derivatives included, pass through `disguise`."""

    def __init__(self, problem, disguise):
        super().__init__(problem)
        for name in ("objfun", "model", "confun"):
            setattr(self, name, self.disguised(getattr(self, name), disguise))

    @staticmethod
    def disguised(function, disguise):
        @np.errstate(all="ignore")
        def callback(*given):
            mode, values, derivatives, user = function(*given)
            return mode, disguise(values), disguise(derivatives), user

        return callback


def solve_disguised(solver, level, disguise):
    functions = Disguised(LOGARITHM.at_derivative_level(level), disguise)
    inputs = arguments(solver, LOGARITHM, f"Derivative Level = {level}", functions=functions)
    return run(solver, inputs, functions), np.array([call.x for call in functions.calls])


@pytest.mark.parametrize("disguise", [as_complex, as_masked, as_list])
@pytest.mark.parametrize("level", [0, 3])
@pytest.mark.parametrize("solver", SOLVERS)
def test_the_solve_is_the_one_that_nan_gives(solver, level, disguise):
    outputs, points = solve_disguised(solver, level, disguise)
    assert outputs.x == pytest.approx(np.exp(-1), abs=1e-5)
    assert points.min() < 0
    np.testing.assert_equal(points, solve_disguised(solver, level, lambda values: values)[1])


@pytest.mark.parametrize("undefined", [np.ma.masked, 1j, np.complex64(2 - 1j), [np.ma.masked]])
def test_an_objective_that_is_never_defined_is_not_taken_for_a_number(undefined):
    def objfun(mode, n, x, objgrd, nstate, user):
        return mode, undefined, np.zeros(n), user

    with pytest.warns(naglike.NagWarning, match="undefined"):
        naglike.e04uc(**arguments("e04uc", LOGARITHM) | {"objfun": objfun})
