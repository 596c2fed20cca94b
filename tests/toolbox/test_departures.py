"""`Rescue = No`, and how a program learns that its solve left NAG's path."""

import re

import numpy as np
import pytest
from support.drivers import E04U, SOLVERS, saved_arrays, solve
from support.problems import HS57, NONLINEAR_INFEASIBLE, unconstrained
from support.published_runs import RUNS

import naglike

CRAWL = RUNS["head-equality"]
# The usual tests pass at the start, which is a third of the answer.
FLAT = unconstrained(lambda x: (x[0] / 1e6 - 3) ** 2, lambda x: 2e-6 * (x / 1e6 - 3), (1e6,))


def departure(solver, result):
    return naglike.left_path_at(result.iw if solver == "e04wd" else result.iwsav)


@pytest.mark.parametrize("solver", SOLVERS)
def test_there_is_no_departure_while_the_classic_rules_hold(solver):
    assert departure(solver, solve(solver, HS57, "Method = Classic")) is None
    assert departure(solver, solve(solver, HS57, "Method = Adaptive")) == 0


@pytest.mark.parametrize("solver", ["e04uc", "e04uf"])
def test_the_departure_is_the_iteration_in_the_printout(solver, capsys):
    result = solve(solver, CRAWL.problem, *CRAWL.options, "Print Level = 5")
    before, _ = capsys.readouterr().out.split(" Adaptive rules take over")
    assert departure(solver, result) == int(before.splitlines()[-1].split()[0]) > 0


@pytest.mark.parametrize("solver", E04U)
def test_arrays_that_are_used_again_tell_of_the_last_solve(solver):
    first = solve(solver, NONLINEAR_INFEASIBLE)
    again = solve(solver, HS57, **{name: getattr(first, name) for name in saved_arrays(solver)})
    assert departure(solver, first) is not None
    assert (again.ifail, departure(solver, again)) == (0, None)


@pytest.mark.parametrize("array", [[], np.zeros(610), "iwsav", None])
def test_another_array_is_refused(array):
    with pytest.raises(ValueError, match="iwsav must be"):
        naglike.left_path_at(array)


@pytest.mark.parametrize("solver", ["e04uc", "e04uf"])
def test_without_a_rescue_a_refuted_success_is_a_failure(solver):
    rescued, left = solve(solver, FLAT), solve(solver, FLAT, "Rescue = No")
    assert (rescued.ifail, rescued.x) == (0, pytest.approx([3e6]))
    assert (left.ifail, left.x) == (6, pytest.approx([1e6]))
    assert departure(solver, left) is None


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("level", [3, 0])
def test_the_option_changes_nothing_where_no_rescue_is_due(solver, level):
    given = HS57.at_derivative_level(level), f"Derivative Level = {level}", "Method = Classic"
    np.testing.assert_equal(solve(solver, *given, "Rescue No").calls, solve(solver, *given).calls)


@pytest.mark.parametrize("solver", SOLVERS)
def test_the_listing_names_the_option_only_when_it_is_set(solver, capsys):
    level = "Print File = 6" if solver == "e04wd" else "Print Level = 10"
    solve(solver, HS57, level)
    assert "Rescue" not in capsys.readouterr().out
    solve(solver, HS57, level, "Rescue = No")
    assert re.search(r" Rescue\.+ +No\n", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("rescue", "status"), [(True, 0), ("Yes", 0), (False, 6), ("No", 6)], ids=str
)
def test_minimize_takes_the_option_and_reports_the_departure(rescue, status):
    options = {"Method": "Classic", "rescue": rescue}
    result = naglike.minimize(FLAT.objective, FLAT.x0, jac=FLAT.gradient, options=options)
    assert (result.status, result.left_path_at) == (status, None if status else 0)
