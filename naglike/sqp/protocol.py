"""The engine's vocabulary."""

from enum import IntEnum, auto
from typing import Final, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..linalg import Integers as Integers
from ..linalg import Reals as Reals

Mask: TypeAlias = NDArray[np.bool_]

UNKNOWN: Final = -11111.0
"""A derivative with this value is estimated by differences."""

# What a request needs from a group of functions.
NOTHING: Final = 0
VALUES: Final = 1
DERIVATIVES: Final = 2
BOTH: Final = 3

# The two groups of functions, as bits.
OBJECTIVE: Final = 1
CONSTRAINTS: Final = 2
GROUPS: Final = (CONSTRAINTS, OBJECTIVE)


class Request(NamedTuple):
    """What to evaluate at `State.query`."""

    objective: int
    constraints: int


class Verdict(IntEnum):
    """Why a solve stopped."""

    OPTIMAL = 1
    NEARLY_OPTIMAL = 2
    LINEAR_INFEASIBLE = 3
    NONLINEAR_INFEASIBLE = 4
    ITERATION_LIMIT = 5
    NO_PROGRESS = 6
    UNBOUNDED = 7
    WRONG_DERIVATIVES = 8
    UNDEFINED = 9
    STOPPED = 10


SUCCESSES: Final = (Verdict.OPTIMAL, Verdict.NEARLY_OPTIMAL)


class Standing(IntEnum):
    """What a point is. Each but the first is also a Verdict."""

    UNFINISHED = 0
    OPTIMAL = Verdict.OPTIMAL
    NEARLY_OPTIMAL = Verdict.NEARLY_OPTIMAL
    INFEASIBLE = Verdict.NONLINEAR_INFEASIBLE


class Reason(IntEnum):
    """Why a pass ended. `remedies/table.py` says what happens next."""

    CONVERGED = auto()
    """The stopping tests pass."""
    # The search found no better point.
    NO_DESCENT = auto()
    UNDEFINED_STEP = auto()
    INFEASIBLE_QP = auto()
    LEAST_VIOLATION = auto()
    """The same, with the greatest weight on the violation."""
    # The steps are going badly.
    SLOW = auto()
    TRAPPED = auto()
    RUNAWAY = auto()
    RESTORED = auto()
    """Or the steps can restore no more."""
    ALL_BUT_INFEASIBLE = auto()
    POOR_STEPS = auto()
    WILD_VIOLATION = auto()
    CURVED_MODEL = auto()
    VANISHING_MODEL = auto()
    # Something was measured.
    REFRESHED = auto()
    """The derivatives are new, at the first point or without a step."""
    NOISE = auto()
    CONFIRMED = auto()
    REFUTED = auto()
    LOWER_POINT = auto()
    LOWER_START = auto()


VIOLATED: Final = (Reason.INFEASIBLE_QP, Reason.LEAST_VIOLATION)


class Phase(IntEnum):
    """Where a solve goes on."""

    FINISHED = 0
    START = auto()
    FIND_FEASIBLE = auto()
    FIRST_POINT = auto()
    CHECK_BEGINS = auto()
    CHECK = auto()
    CHECK_DIRECTION = auto()
    CONFIRM_DIRECTION = auto()
    CHECK_COLUMN = auto()
    CONFIRM_COLUMN = auto()
    PREPARE = auto()
    CHOOSE_INTERVAL = auto()
    SHIFTED_POINT = auto()
    CONFIRM_CONSTANT = auto()
    FIRST_PROBE = auto()
    SECOND_PROBE = auto()
    SHIFTED_BASE = auto()
    NEW_DERIVATIVES = auto()
    ESTIMATE_COLUMN = auto()
    ESTIMATED = auto()
    SUBPROBLEM = auto()
    CLASSIC_TRIAL_POINT = auto()
    ADAPTIVE_TRIAL_POINT = auto()
    RESTORING_TRIAL_POINT = auto()
    CORRECTED_POINT = auto()
    SHORTEN = auto()
    ACCEPT = auto()
    END_PASS = auto()
    TESTED_ASSUMPTIONS = auto()
    NOISE_SAMPLE = auto()
    RESTARTED = auto()
    TRIED_START = auto()
    TRIED_HAIR = auto()
    NEXT_DIRECTION = auto()
    PROBED_DIRECTION = auto()
    PROBED_COUPLING = auto()
    PROBED_BFGS = auto()
    PROBED_STEP = auto()
    CURVATURE_KNOWN = auto()
    TRIED_STEP = auto()
    UPHELD = auto()
    RETURNED = auto()
    CLOSE = auto()


Outcome: TypeAlias = Phase | Request | Reason | Verdict


class Method(IntEnum):
    """The two sets of rules that a caller may choose, and a mode that ignores F."""

    CLASSIC = 1
    ADAPTIVE = 2
    RESTORATION = 3


class CurvatureCheck(IntEnum):
    """How much of the curvature is measured before a success."""

    YES = 0
    NO = 1
    FULL = 2


class Side(IntEnum):
    """Where a constraint stands in relation to the working set."""

    BELOW = -2
    ABOVE = -1
    INACTIVE = 0
    AT_LOWER = 1
    AT_UPPER = 2
    EQUALITY = 3


class Event(IntEnum):
    """Bits that record what happened during a major iteration."""

    MODIFIED_UPDATE = 1
    SKIPPED_UPDATE = 4
    SCALED_UPDATE = 8
    HESSIAN_RESET = 16
    INFEASIBLE_QP = 32
    TRUNCATED_QP = 64
    CENTRAL = 128
    STEP_LIMITED = 256
    VIOLATION_LIMITED = 512
    UNDEFINED_POINT = 1024
