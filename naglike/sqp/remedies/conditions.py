"""When each remedy applies. Asking changes nothing."""

import math

import numpy as np

from ..derivatives import differences, noise
from ..derivatives.verification import Check
from ..protocol import SUCCESSES, Method, Reason, Standing, Verdict
from ..scaling import factors
from ..scaling.sizes import largest_multiplier_term, observed_change, typical_sizes
from ..state import State
from ..step.pace import PATIENCE
from ..verdict import incumbent, judge
from ..verdict.claim import Claim
from ..verdict.incumbent import Incumbent
from .budgets import Spent

FAR = 100.0  # a move, over 1 + |x| at the start
COARSE = 1e-2  # a difference interval, over its variable's size
RESTORATION_UNIT = 4.0**20  # of F, over its size, so that only the constraints count
# Multipliers this large, beside the gradient, balance it with normals that all but cancel.
HUGE_MULTIPLIER_TERM = 3e3
VIOLATED = (Reason.INFEASIBLE_QP, Reason.LEAST_VIOLATION)


def always(s: State) -> bool:
    return True


def is_classic(s: State) -> bool:
    return s.method == Method.CLASSIC


def has_time(s: State) -> bool:
    return s.major < s.settings.major_limit


def may_be_noisy(s: State) -> bool:
    return noise.is_suspected(s, s[Claim].standing)


def can_narrow(s: State) -> bool:
    return differences.can_narrow(s, s[Claim].standing)


def has_claim(s: State) -> bool:
    return judge.standing(s) in SUCCESSES


def has_firm_claim(s: State) -> bool:
    return (s[Claim].standing == Standing.OPTIMAL or is_classic(s)) and has_claim(s)


def lacks_answer(s: State) -> bool:
    return s[Incumbent].standing not in SUCCESSES


def are_differences_coarse(s: State) -> bool:
    """Near zero a variable may only seem small, so its difference must also change a lot."""
    if not differences.are_used(s):
        return False
    interval, slopes = math.sqrt(s.precision), np.abs(s.derivatives).max(axis=1)
    is_steep = (interval * slopes > COARSE * (1 + np.abs(s.values))).any()
    return bool(is_steep) and interval > COARSE * factors.smallest_size(s)


def may_rescale(s: State) -> bool:
    """Coarse differences give a poor estimate, which may be made again from better ones."""
    return not s[Spent].has_rescaled_here or (s.is_rescaled and are_differences_coarse(s))


def doubts_units(s: State) -> bool:
    if s.reason == Reason.SLOW:
        return factors.is_badly_scaled(s)
    if s.reason == Reason.REFRESHED:
        is_new = s.is_rescaled or not s.subproblems
        is_due = is_new and not is_classic(s) and are_differences_coarse(s)
    elif is_classic(s):
        is_due = s.major >= PATIENCE and not (s[noise.Noise].is_new or s[Incumbent].standing)
    elif s.reason == Reason.RESTORING:
        return False
    else:
        is_known = s.is_rescaled and judge.standing(s) == Standing.INFEASIBLE
        is_due = s[Claim].standing != Standing.OPTIMAL and not is_known
    return is_due and factors.is_badly_scaled(s, is_stuck=True)


def needs_units(s: State) -> bool:
    return doubts_units(s) and may_rescale(s)


def was_thrown(s: State) -> bool:
    """Steps in unfit units may have thrown x far away, or uphill, into another basin."""
    if s[Spent].rescalings or not s.major or not doubts_units(s):
        return False
    moves = np.abs(s.x - s.x0) / (1 + np.abs(s.x0))
    return bool(s.f > s.first_f or moves.max() > FAR) and factors.is_badly_scaled(s)


def awaits_units(s: State) -> bool:
    return bool(s[Spent].new_starts and not s[Spent].rescalings)


def can_restore(s: State) -> bool:
    """Not if F is nothing already, or if its unit would soon overflow."""
    return abs(s.f) >= 1 / math.sqrt(RESTORATION_UNIT) and s.f_unit <= 1 / factors.LEAST_UNIT


def has_strayed(s: State) -> bool:
    """Wrong derivatives would only lead from the best point to one that they make seem optimal."""
    verdict = Verdict.NONLINEAR_INFEASIBLE if s.reason in VIOLATED else Verdict.NO_PROGRESS
    is_known = s[Check].suspected or s[Incumbent].standing
    return not is_known and incumbent.is_clearly_better(s, verdict)


def has_strayed_in_other_units(s: State) -> bool:
    return s.is_rescaled and has_strayed(s)


def other_units_failed(s: State) -> bool:
    return s.is_rescaled and lacks_answer(s) and judge.standing(s) != Standing.INFEASIBLE


def has_huge_multipliers(s: State) -> bool:
    if not s.sizes.ncnln:
        return False
    e = typical_sizes(s)
    f_size = max(e.slope, observed_change(s))
    return largest_multiplier_term(s, e) > HUGE_MULTIPLIER_TERM * f_size > 0


def doubts_multipliers(s: State) -> bool:
    return has_time(s) and lacks_answer(s) and has_huge_multipliers(s)
