"""Derivatives that the caller declared to be complete, but did not set.

The manual lets constants be loaded before the solve, and zeros be left out. Scripts also leave out
elements that vary, and pass in the estimates of an earlier solve, which may even be right at the
first point. So such elements are only assumed, until the trapezoidal rule bears them out over a
short step: at the first iterate, and again before any verdict. If it does not, they are estimated.
"""

import numpy as np

from ...linalg.matrices import times_vector
from ..kernels.points import has_unset
from ..layout import Part
from ..protocol import BOTH, CONSTRAINTS, GROUPS, NOTHING, OBJECTIVE, UNKNOWN, Outcome, Phase
from ..state import State
from . import differences, nearby
from .probe import RESIDUE

# Over a short move the rule errs by about its cube, and an element that varies by about its square.
DOUBT = 1e-2 * nearby.SHORT_MOVE


class Assumptions(Part):
    groups: int
    are_tested: bool  # at this iterate

    def leave_iterate(self) -> None:
        self.are_tested = False


def fill_first_gaps(s: State) -> None:
    """Take an unset element for zero, and note the groups with those or with loaded constants."""
    assumed, matrices = s[Assumptions], CONSTRAINTS if s.sizes.ncnln else 0
    matrices |= OBJECTIVE if s.settings.least_squares else 0
    assumed.groups = 0
    for group in GROUPS:
        if group & matrices & ~s.settings.incomplete and has_unset(s, group):
            block = s.trial_derivatives[s.rows(group)]
            gaps = block == UNKNOWN
            if gaps.all():
                continue
            block[gaps] = 0
            assumed.groups |= group


def are_in_doubt(s: State) -> bool:
    return bool(s[Assumptions].groups) and not s[Assumptions].are_tested


def test(s: State) -> Outcome:
    s[Assumptions].are_tested = True
    nearby.scatter(s, nearby.SHORT_MOVE, s.query)
    s.wanted.fill(1)
    groups = s[Assumptions].groups
    objective, constraints = (BOTH if groups & g else NOTHING for g in (OBJECTIVE, CONSTRAINTS))
    return s.ask_for(objective, constraints, then=Phase.TESTED_ASSUMPTIONS)


@np.errstate(all="ignore")
def tested(s: State) -> Outcome:
    """The caller was handed blanks, so the reply shows which elements it leaves alone."""
    assumed, step, withdrawn = s[Assumptions], s.query - s.x, 0
    for group in GROUPS:
        if not group & assumed.groups:
            continue
        rows = s.rows(group)
        here, there = s.derivatives[rows], s.trial_derivatives[rows]
        gaps = there == UNKNOWN
        mean = (here + np.where(gaps, here, there)) / 2
        error = np.abs(s.reply[rows] - s.values[rows] - times_vector(mean, step))
        terms = times_vector(np.abs(mean), np.abs(step))
        allowed = DOUBT * terms + 4 * s.precision * np.abs(s.values[rows])
        if group == CONSTRAINTS:
            allowed += RESIDUE / s.unit[s.sizes.linear :]
        if (gaps.any(axis=1) & ~(error <= allowed)).any():
            here[gaps] = UNKNOWN
            withdrawn |= group
        if withdrawn & group or not gaps.any():
            assumed.groups &= ~group
    s.trial_derivatives[:] = s.derivatives
    if withdrawn:
        differences.note_missing(s, also=withdrawn)
    if not s.subproblems:
        return Phase.CHECK_BEGINS
    return differences.start_afresh(s) if withdrawn else Phase.END_PASS
