import sys

import pytest
from door_problems import HS71, LINEARLY_INFEASIBLE
from door_programs import scipy_arguments
from numpy.testing import assert_array_equal

import naglike

Figure = pytest.importorskip("matplotlib.figure").Figure


def drawn(result):
    figure = naglike.plot_convergence(result, Figure())
    figure.savefig("plot.png", dpi=30)
    return figure.axes


def test_draws_the_history():
    result = naglike.minimize(**scipy_arguments(HS71), maxiter=3)
    above, below = drawn(result)
    lines = {line.get_label(): line.get_ydata() for line in below.lines}
    assert_array_equal(above.lines[0].get_xydata().T, [range(4), result.history.fun])
    assert_array_equal(lines["Optimality"], result.history.optimality)
    assert_array_equal(lines["Constraint violation"], result.history.constr_violation)
    assert (above.get_title(), below.get_yscale()) == (result.message, "log")


def test_draws_a_solve_that_began_at_its_solution():
    above, below = drawn(naglike.minimize(lambda x: x @ x, [0.0], jac=lambda x: 2 * x))
    assert (len(above.lines), len(below.lines)) == (1, 0)


def test_refuses_a_result_with_nothing_to_draw():
    with pytest.raises(ValueError, match=r"must come from naglike\.minimize"):
        naglike.plot_convergence({"x": [0.0]})
    with pytest.raises(ValueError, match="no iterates"):
        naglike.plot_convergence(naglike.minimize(**scipy_arguments(LINEARLY_INFEASIBLE)))


def test_names_the_extra_if_matplotlib_is_missing(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    with pytest.raises(ImportError, match=r"naglike\[plot\]"):
        naglike.plot_convergence(naglike.minimize(**scipy_arguments(HS71)))
