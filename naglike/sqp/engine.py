"""The state machine. It solves

    minimise F(x)  subject to  lower <= (x, A x, c(x)) <= upper.

A driver calls `start.begin`, then `advance` until that returns a Verdict. After a Request it
evaluates the functions in `wanted` at `query`, and writes their values to `reply` and their
derivatives to `trial_derivatives`. A function that is undefined there is given as NaN.

    FIND_FEASIBLE -> FIRST_POINT -> CHECK -> PREPARE -> SUBPROBLEM -> a search -> ACCEPT
                                                            ^-----------------------'

A pass of those iterations ends with a Reason, and `remedies/table.py` says what happens next.
"""

from . import iteration, rules, start
from .curvature import borrowed, factor, gradients, survey
from .derivatives import assumptions, columns, intervals, noise, probe, verification
from .kernels.units import send_request
from .protocol import Phase, Reason, Request, Verdict
from .remedies import restarts, table
from .scaling import rescaling
from .state import Phases, State
from .verdict import decrement, ending, judge

# In these two groups, the points asked for hardly depend on each other's values.
DIFFERENCING: Phases = {
    Phase.TESTED_ASSUMPTIONS: assumptions.tested,
    Phase.NOISE_SAMPLE: noise.sampled,
    Phase.SHIFTED_BASE: probe.shifted_base,
    Phase.CONFIRM_DIRECTION: verification.confirm_direction,
    Phase.CHECK_BEGINS: verification.begin,
    Phase.CHECK: verification.next_group,
    Phase.CHECK_DIRECTION: verification.check_direction,
    Phase.CHECK_COLUMN: verification.check_column,
    Phase.CONFIRM_COLUMN: verification.confirm_column,
    Phase.CHOOSE_INTERVAL: intervals.choose_interval,
    Phase.SHIFTED_POINT: intervals.shifted_point,
    Phase.CONFIRM_CONSTANT: intervals.confirm_constant,
    Phase.FIRST_PROBE: probe.first_probe,
    Phase.SECOND_PROBE: probe.second_probe,
    Phase.NEW_DERIVATIVES: columns.new_derivatives,
    Phase.ESTIMATE_COLUMN: columns.estimate_column,
    Phase.ESTIMATED: columns.estimated,
}
PROBING: Phases = {
    Phase.PROBED_DIRECTION: factor.probed,
    Phase.PROBED_COUPLING: factor.coupled,
}
PHASES: Phases = {
    Phase.START: start.start,
    Phase.FIND_FEASIBLE: start.find_feasible,
    Phase.FIRST_POINT: start.first_point,
    Phase.PREPARE: start.prepare,
    Phase.SUBPROBLEM: iteration.solve_and_judge,
    Phase.SHORTEN: iteration.shorten,
    Phase.ACCEPT: iteration.accept,
    Phase.END_PASS: lambda s: Reason(s.reason),
    Phase.RESTARTED: restarts.restarted,
    Phase.TRIED_HAIR: survey.tried_hair,
    Phase.NEXT_DIRECTION: factor.next_row,
    Phase.PROBED_BFGS: borrowed.probed_bfgs,
    Phase.PROBED_STEP: gradients.probed,
    Phase.CURVATURE_KNOWN: iteration.curvature_known,
    Phase.TRIED_STEP: decrement.tried,
    Phase.UPHELD: judge.upheld,
    Phase.TRIED_START: judge.tried_start,
    Phase.RETURNED: ending.returned,
    Phase.CLOSE: ending.close,
    **DIFFERENCING,
    **PROBING,
    **rules.PHASES,
}


def advance(s: State) -> Request | Verdict:
    """Run until something must be evaluated, or the solve is over."""
    if s.is_rescaled:
        rescaling.receive_reply(s)
    outcome = PHASES[s.phase](s)
    while not isinstance(outcome, Request):
        if isinstance(outcome, Phase):
            outcome = PHASES[outcome](s)
        elif isinstance(outcome, Reason):
            outcome = table.after(s, outcome)
        elif ending.is_final(s, outcome):
            break
        else:
            outcome = ending.begin(s, outcome)
    if s.is_rescaled:
        send_request(s)
    return outcome
