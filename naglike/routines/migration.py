"""Brings a solve that was paused in format version 1 up to date.

Version 2 only adds to it: scalars in slots that were zero, and arrays after the last. So a State
with no method is of version 1, wherever it was kept.
"""

import math

from ..sqp import ending, rescaling
from ..sqp.verdict import Claim
from ..sqp.derivatives.probe import Probe
from ..sqp.derivatives.verification import Check
from ..sqp.layout import Layout, Sizes, lay_out
from ..sqp.protocol import Method, Verdict
from ..sqp.state import State

LAST_PLACE = 26  # of version 1's arrays


def first_layout(sizes: Sizes) -> Layout:
    return lay_out(sizes, LAST_PLACE)


def upgrade(s: State) -> None:
    """Version 1 had only the adaptive rules, so the solve goes on under those."""
    old = first_layout(s.sizes)
    s.iwork[old.iwork_length : s.layout.iwork_length] = 0
    s.work[old.work_length : s.layout.work_length] = 0
    s.method = Method.ADAPTIVE
    s.precision = s.settings.precision
    rescaling.begin(s)
    if s.fallback in (Verdict.OPTIMAL, Verdict.NEARLY_OPTIMAL):
        s[Claim].offer(Verdict(s.fallback))
        s.fallback = Verdict.NO_PROGRESS
    s[Check].test = s[Probe].attempt  # They shared a slot.
