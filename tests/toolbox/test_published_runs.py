"""The classic rules follow published runs of NPSOL and NLSSOL, evaluation for evaluation."""

import numpy as np
import pytest
from support.drivers import solve
from support.published_runs import RUNS

# The digits that agree. compat_matrix.md says what is known of the other runs.
DIGITS = dict.fromkeys(list(RUNS)[:12], 10) | {"head-ranges": 9}


def count_points(result):
    return len(np.unique(result.points(), axis=0))


@pytest.mark.parametrize("name", DIGITS)
def test_a_run_ends_at_the_published_point_after_the_published_count(name, capsys):
    run = RUNS[name]
    result = solve(run.solver, run.problem, *run.options, "Print Level 5")
    assert result.ifail == 0
    assert count_points(result) == run.points
    assert result.x == pytest.approx(run.x, rel=10.0 ** -DIGITS[name])
    assert "Adaptive" not in capsys.readouterr().out


@pytest.mark.parametrize("name", [name for name in DIGITS if RUNS[name].solver == "e04uc"])
def test_e04uf_follows_the_same_runs(name):
    run = RUNS[name]
    result = solve("e04uf", run.problem, *run.options)
    assert count_points(result) == run.points
    assert result.x == pytest.approx(run.x, rel=10.0 ** -DIGITS[name])
