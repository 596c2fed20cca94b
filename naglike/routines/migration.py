"""Brings a solve that was paused in an earlier format version up to date.

Each version fills a slot that was zero before, so a State shows its version wherever it was kept:
version 1 has no method, and version 2 no count of passes. Version 3 differs from the present one
only while it is trying a descent, which is a phase that has gone.
"""

import math

from ..buffers.table import Layout
from ..sqp.adaptive.recovery import Recovery
from ..sqp.derivatives.noise import Noise
from ..sqp.derivatives.probe import Probe
from ..sqp.derivatives.verification import Check
from ..sqp.engine import PHASES
from ..sqp.layout import Sizes, lay_out
from ..sqp.protocol import SUCCESSES, Method, Phase, Verdict
from ..sqp.scaling import rescaling
from ..sqp.scaling.opinion import Opinion
from ..sqp.state import State
from ..sqp.verdict import best
from ..sqp.verdict.best import Best
from ..sqp.verdict.claim import Claim
from ..sqp.verdict.ending import Ending

LAST_ARRAY = "Check.earlier_error"  # of version 1
FINAL_VERDICT = 33  # its slot among version 2's scalars
TESTED_DESCENT = 26  # a phase of versions 2 and 3


def first_layout(sizes: Sizes) -> Layout:
    return lay_out(sizes, LAST_ARRAY)


def is_outdated(s: State) -> bool:
    return not s[Opinion].passes or s.phase == TESTED_DESCENT


def is_paused(s: State) -> bool:
    return s.phase in PHASES or s.phase == TESTED_DESCENT


def upgrade(s: State) -> None:
    if not s.method:
        upgrade_to_2(s)
    if not s[Opinion].passes:
        upgrade_to_3(s)
    if s.phase == TESTED_DESCENT:
        s.phase = Phase.CONFIRM


def upgrade_to_2(s: State) -> None:
    """Version 1 had only the adaptive rules, so the solve goes on under those."""
    old = first_layout(s.sizes)
    s.iwork[old.iwork_length : s.layout.iwork_length] = 0
    s.work[old.work_length : s.layout.work_length] = 0
    s.method = Method.ADAPTIVE
    s.precision = s.settings.precision
    s.first_f = math.inf
    rescaling.begin(s)
    if s.fallback in SUCCESSES:
        s[Claim].offer(Verdict(s.fallback))
        s.fallback = Verdict.NO_PROGRESS
    s[Check].test = s[Probe].attempt  # They shared a slot.


def upgrade_to_3(s: State) -> None:
    """A solve in estimated units goes on as a second opinion, so the caller's units judge it."""
    s[Ending].verdict = int(s.scalars[FINAL_VERDICT])
    s.is_rescaled = bool(s.is_rescaled)  # It was a count.
    s[Opinion].passes = 1 + s.is_rescaled
    s[Best].x[:] = s.x  # The trial point's gradient was here.
    best.begin(s)
    if s.method == Method.ADAPTIVE:
        s[Recovery].takeover = 0  # It was not recorded.
    if s.phase == Phase.NOISE_SAMPLE:
        s[Noise].suspected_level = 0.0
