"""The table of remedies, as a reader would rely on it."""

import re
from pathlib import Path

import numpy as np
import pytest
from support.expressions import formula
from support.front_doors import run
from support.problems import INF, ROSENBROCK

from naglike.sqp.remedies import table
from naglike.sqp.remedies.budgets import BUDGETS, Spent

DISC = (lambda x, y: x * x + y * y, -INF, 1)
HARD = {
    "infeasible": formula(lambda x, y: x + y, (3, 1), nonlinear=[DISC, (lambda x, y: x, 2, INF)]),
    "tiny": formula(lambda x, y: 1e-13 * ((x - 1) ** 2 + (y - 2) ** 2), (0, 0), nonlinear=[DISC]),
    "a saddle": formula(lambda x, y: x * x - y * y, (1, 0), [(-1, 1)] * 2),
    "unbounded": formula(lambda x, y: -x, (1, 3), nonlinear=[(lambda x, y: y - x * x, 0, INF)]),
    "a wrong gradient": ROSENBROCK.but(gradient=lambda x: -ROSENBROCK.gradient(x)),
}


def memory(s):
    return [array.tobytes() for array in (s.counters, s.scalars, s.iwork, s.work, s.R)]


@pytest.mark.parametrize("solver", ["e04uc", "e04wd"])
@pytest.mark.parametrize("level", [3, 0])
@pytest.mark.parametrize("name", HARD)
def test_asking_whether_a_remedy_applies_changes_nothing(monkeypatch, solver, level, name):
    after, reasons = table.after, []

    def ask_all_first(s, reason):
        s.reason = reason
        before = memory(s)
        with np.errstate(all="ignore"):
            for remedy in table.REMEDIES:
                remedy.applies(s)
        assert memory(s) == before
        assert all(getattr(s[Spent], budget) <= most for budget, most in BUDGETS.items())
        reasons.append(reason)
        return after(s, reason)

    monkeypatch.setattr(table, "after", ask_all_first)
    run(solver, HARD[name], level, limit=300)
    assert len(reasons) > 1


def test_the_manual_has_the_same_rows_and_limits():
    text = (Path(__file__).parents[2] / "docs/contributing/remedies.md").read_text("utf-8")
    rows = re.findall(r"^\|.*\| (\*?)[^|]+\| ?(\d*)[^|]*\|$", text, re.MULTILINE)[1:]
    assert [bool(star) for star, _ in rows] == [r.begin in table.MEASURES for r in table.REMEDIES]
    pairs = zip(rows, table.REMEDIES, strict=True)
    limits = [(int(times), r.budget) for (_, times), r in pairs if r.budget]
    assert all(times == BUDGETS[budget] for times, budget in limits)
    assert {budget for _, budget in limits} == set(BUDGETS)
