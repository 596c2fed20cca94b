"""When each remedy applies. Asking changes nothing."""

import math

import numpy as np

from ..derivatives import differences, noise
from ..derivatives.verification import are_suspect
from ..protocol import SUCCESSES, VIOLATED, CurvatureCheck, Method, Reason, Standing, Verdict
from ..scaling import factors
from ..scaling.sizes import largest_multiplier_term, observed_change, typical_sizes
from ..state import State
from ..step.pace import PATIENCE
from ..verdict import incumbent, judge
from ..verdict.claim import Claim
from ..verdict.feasibility import is_within_tolerances
from ..verdict.incumbent import Incumbent
from .budgets import Spent

FAR = 100.0  # a move, over 1 + |x| at the start
COARSE = 1e-2  # a difference interval, over its variable's size
# Multipliers this large, beside the gradient, balance it with normals that all but cancel.
HUGE_MULTIPLIER_TERM = 3e3


def always(s: State) -> bool:
    return True


def is_classic(s: State) -> bool:
    return s.method == Method.CLASSIC


def is_optimizing(s: State) -> bool:
    return s.method != Method.RESTORATION


def has_time(s: State) -> bool:
    return s.major < s.settings.major_limit


def may_be_noisy(s: State) -> bool:
    return noise.is_suspected(s, s[Claim].standing)


def can_narrow(s: State) -> bool:
    return differences.can_narrow(s, s[Claim].standing)


def has_claim(s: State) -> bool:
    return judge.standing(s) in (Standing.OPTIMAL, Standing.NEARLY_OPTIMAL)


def may_be_level(s: State) -> bool:
    """A search fails at the answer too, if F is so steep that rounding leaves it a large slope. The
    measured curvature can show that, unless it would rest on derivatives that are in doubt."""
    is_measurable = s.settings.curvature_check != CurvatureCheck.NO and not are_suspect(s)
    is_open = not (s[Claim].is_refuted or has_claim(s)) and lacks_answer(s)
    return is_measurable and is_open and is_within_tolerances(s, on_working_set=False)


def seems_final(s: State) -> bool:
    """A restart has gained nothing, so more would only spend evaluations. Or the differences are
    about to be narrowed, which would spoil them if F is rounded. Other units go first, though."""
    if s[Incumbent].is_unmoved:
        is_due = has_claim(s) or may_be_level(s)
    else:
        is_due = can_narrow(s) and may_be_level(s)
    if s.is_rescaled or not is_due:
        return False
    return bool(s[Spent].rescalings) or not factors.is_badly_scaled(s, is_stuck=True)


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
        is_due = not is_classic(s) and (s.is_rescaled or not s.subproblems)
        is_due = is_due and are_differences_coarse(s)
    elif is_classic(s):  # The adaptive rules too try the caller's units, unless those had long.
        is_due = s.major >= PATIENCE and not (has_claim(s) or s[Incumbent].standing)
    else:
        is_due = s[Claim].standing != Standing.OPTIMAL
    return is_due and factors.is_badly_scaled(s, is_stuck=True)


def needs_units(s: State) -> bool:
    return doubts_units(s) and may_rescale(s)


def was_thrown(s: State) -> bool:
    """Steps in unfit units may have thrown x far away, or uphill, into another basin."""
    if s[Spent].rescalings or s[Spent].leads or not s.major or not doubts_units(s):
        return False
    return (s.f > s.first_f or has_run_off(s)) and factors.is_badly_scaled(s)


def has_run_off(s: State) -> bool:
    sizes = 1 / s.x_unit + np.abs(s.x0)
    return bool((np.abs(s.x - s.x0) > FAR * sizes).any()) and lacks_answer(s)


def awaits_units(s: State) -> bool:
    return bool(s[Spent].awaits_units)


def is_stale(s: State) -> bool:
    """H may hold a curvature that the solve has left behind, as after elastic steps."""
    return bool(s.major) and not s[Spent].has_restarted_here and lacks_answer(s)


def has_strayed_in_other_units(s: State) -> bool:
    """Wrong derivatives would only lead from the best point to one that they make seem optimal."""
    if not s.is_rescaled or are_suspect(s) or s[Incumbent].standing:
        return False
    verdict = Verdict.NONLINEAR_INFEASIBLE if s.reason in VIOLATED else Verdict.NO_PROGRESS
    return incumbent.is_clearly_better(s, verdict)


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
