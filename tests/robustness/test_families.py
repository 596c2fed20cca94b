"""A sample of the benchmarks' models, which are written as people write them."""

import numpy as np
import pytest

from benchmarks.families.catalogue import MODELS, draw
from benchmarks.families.dynamics import VEHICLE
from benchmarks.families.judge import attempt, grade
from benchmarks.problem import Answer


@pytest.mark.parametrize("name", MODELS)
def test_a_model_is_solved_in_every_way_and_no_verdict_misleads(name):
    outcomes = attempt(name, seed=0)
    assert len(outcomes) >= 6
    assert [str(outcome) for outcome in outcomes if outcome.misleads or not outcome.solved] == []


@pytest.mark.parametrize("name", MODELS)
def test_the_judge_refuses_a_claim_of_success_at_the_start(name):
    case = draw(name, seed=0)[-1]
    assert grade(case, Answer(case.problem.x0, True, "")) == (False, True)


def test_the_vehicles_reference_is_its_known_least_cost():
    case = VEHICLE.plan(np.zeros(4), goal=(2, 2))
    assert case.problem.objective(case.reference) == pytest.approx(29.74758, abs=1e-5)
