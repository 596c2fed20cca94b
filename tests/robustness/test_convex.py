"""Convex problems built backwards from their answers, so that every verdict can be checked."""

from functools import cache

import numpy as np
import pytest
from support import stored_problems

from benchmarks.convex.cases import CLEAN_UNITS, OTHER_UNITS, draw
from benchmarks.judge import judge as first_order_quality
from benchmarks.problem import Answer
from benchmarks.solvers.by_name import FRONT_DOORS

SEEDS = range(300)


@cache
def cases():
    return [draw(seed) for seed in SEEDS]


@cache
def runs(solver):
    return [case.answer(solver) for case in cases()]


def outcomes(solver):
    return [outcome for _, outcome in runs(solver)]


@pytest.mark.parametrize("solver", FRONT_DOORS)
def test_every_problem_in_clean_units_is_solved(solver):
    clean = [outcome for outcome in outcomes(solver) if outcome.group == CLEAN_UNITS]
    assert len(clean) > len(SEEDS) / 3
    assert [str(outcome) for outcome in clean if not outcome.solved] == []


@pytest.mark.parametrize("solver", FRONT_DOORS)
def test_no_success_is_false(solver):
    assert [str(outcome) for outcome in outcomes(solver) if outcome.false_success] == []
    successes = sum(answer.claims_success and outcome.solved for answer, outcome in runs(solver))
    assert successes >= 0.98 * len(SEEDS)


@pytest.mark.parametrize("solver", FRONT_DOORS)
def test_no_problem_is_called_infeasible_or_unbounded(solver):
    assert [str(outcome) for outcome in outcomes(solver) if outcome.wrong_denial] == []


def test_no_success_rests_on_differences_in_a_unit_that_has_proved_too_large():
    assert stored_problems.convex("unit too large").attempt("minimize").solved


def test_the_chosen_answers_meet_the_first_order_conditions():
    for case in cases():
        quality = first_order_quality(case.judge.clean, case.judge.clean.x0)
        assert quality.violation < 1e-12 and quality.residual < 1e-9, case.name


@pytest.mark.parametrize(
    ("shift", "claims_success", "message", "verdicts"),
    [
        (0, True, "", (True, False, False)),
        (-100, True, "", (False, True, False)),
        (np.nan, True, "", (False, True, False)),
        (-100, False, "Too many major iterations.", (False, False, False)),
        (-100, False, "No feasible point for the linear constraints.", (False, False, True)),
        (0, False, "The problem appears to be unbounded.", (True, False, True)),
    ],
)
def test_the_judge_sees_through_a_claim(shift, claims_success, message, verdicts):
    judge = next(case for case in cases() if case.group == OTHER_UNITS).judge
    answer = Answer((judge.clean.x0 + shift) / judge.unit, claims_success, "", message=message)
    with np.errstate(all="ignore"):
        assert judge(answer)[:3] == verdicts
