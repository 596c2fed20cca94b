"""The engine's vocabulary. The integer values are saved with a paused solve: never renumber."""

from enum import IntEnum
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


class Phase(IntEnum):
    """Where a solve goes on."""

    FINISHED = 0
    START = 1
    FIND_FEASIBLE = 2
    FIRST_POINT = 3
    CHECK = 4
    CHECK_DIRECTION = 5
    CHECK_COLUMN = 6
    CONFIRM_COLUMN = 7
    PREPARE = 8
    CHOOSE_INTERVAL = 9
    SHIFTED_POINT = 10
    CONFIRM_CONSTANT = 11
    FIRST_PROBE = 12
    SECOND_PROBE = 13
    NEW_DERIVATIVES = 14
    ESTIMATE_COLUMN = 15
    SUBPROBLEM = 16
    ADAPTIVE_TRIAL_POINT = 17
    ACCEPT = 18
    SHORTEN = 19
    ESTIMATED = 20
    CONCLUDE = 21
    ESCAPED = 22
    CORRECTED_POINT = 23
    CLASSIC_TRIAL_POINT = 24
    HAND_OVER = 25
    # 26 was a phase of earlier saved formats.
    NOISE_SAMPLE = 27
    TESTED_ASSUMPTIONS = 28
    CONFIRM_DIRECTION = 29
    SHIFTED_BASE = 30
    RETURNED = 31
    CLOSE = 32
    REFUTED = 33
    CONFIRM = 34
    NOISE_FOUND = 35
    CHECK_BEGINS = 36
    NEXT_DIRECTION = 37
    PROBED_DIRECTION = 38
    PROBED_COUPLING = 39
    PROBED_STEP = 40
    CURVATURE_KNOWN = 41
    TRIED_STEP = 42
    UPHELD = 43
    BETTERED = 44
    TRIED_START = 45
    FOLLOW_LEAD = 46
    TRIED_HAIR = 47
    PROBED_BFGS = 48


Outcome: TypeAlias = Phase | Request | Verdict


class Method(IntEnum):
    """The two sets of rules."""

    CLASSIC = 1
    ADAPTIVE = 2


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
