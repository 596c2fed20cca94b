"""Problems that are infeasible or unbounded by construction get that verdict, in any units."""

import pytest

from benchmarks import denials
from benchmarks.solvers.by_name import FRONT_DOORS

pytestmark = [
    pytest.mark.parametrize("solver", FRONT_DOORS),
    pytest.mark.filterwarnings("ignore::RuntimeWarning"),
]


@pytest.mark.parametrize("kind", [denials.infeasible, denials.unbounded])
def test_the_verdict_names_what_is_wrong(solver, kind):
    seeds = range(denials.KINDS.index(kind), 45, len(denials.KINDS))
    outcomes = [denials.attempt(seed, solver) for seed in seeds]
    assert [str(outcome) for outcome in outcomes if not outcome.solved] == []
