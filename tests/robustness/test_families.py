"""A sample of the benchmarks' models, which are written as people write them."""

import numpy as np
import pytest

from benchmarks.families.catalogue import MODELS, draw
from benchmarks.families.dynamics import VEHICLE
from benchmarks.families.tasks import attempt
from benchmarks.problem import Answer
from benchmarks.registry import SETS


@pytest.mark.parametrize("name", MODELS)
def test_a_model_is_solved_in_every_way_and_no_verdict_misleads(name):
    outcomes = attempt(name, 0, SETS["families"].solvers)
    assert len(outcomes) >= 6
    assert [str(outcome) for outcome in outcomes if outcome.misleads or not outcome.solved] == []


@pytest.mark.parametrize("name", MODELS)
def test_the_judge_refuses_a_claim_of_success_at_the_start(name):
    model = draw(name, seed=0)[-1]
    verdict = model.verdict(Answer(model.problem.x0, True, ""))
    assert verdict.false_success and not verdict.solved


def test_the_vehicles_reference_is_its_known_least_cost():
    model = VEHICLE.plan(np.zeros(4), goal=(2, 2))
    assert model.problem.objective(model.reference) == pytest.approx(29.74758, abs=1e-5)
