"""The options of e04uf and e04uc, and those of e04us."""

import math

from .common import COMMON, VERIFY_SHORTCUTS, measures_hessian
from .table import EPS, Keyword, Option, Table, between, choice, non_negative, positive, tolerance

LINEAR_TOLERANCE = Option(12, "Linear Feasibility Tolerance", float, math.sqrt(EPS), tolerance)
NONLINEAR_TOLERANCE = Option(
    13,
    "Nonlinear Feasibility Tolerance",
    float,
    lambda v: EPS**0.33 if v["Derivative Level"] < 2 else math.sqrt(EPS),
    tolerance,
)

OPTIONS = (
    *COMMON,
    Option(11, "Function Precision", float, EPS**0.9, tolerance),
    LINEAR_TOLERANCE,
    NONLINEAR_TOLERANCE,
    Option(
        14,
        "Optimality Tolerance",
        float,
        lambda v: v["Function Precision"] ** 0.8,
        lambda r, v: v["Function Precision"] <= r < 1,
    ),
    Option(15, "Crash Tolerance", float, 0.01, between(0, 1)),
    # Zero stands for intervals that are computed.
    Option(16, "Difference Interval", float, 0.0, positive),
    Option(17, "Central Difference Interval", float, 0.0, positive),
    Option(18, "Step Limit", float, 2.0, positive),
    Option(
        19, "Infinite Step Size", float, lambda v: max(v["Infinite Bound Size"], 1e20), positive
    ),
    Option(
        20,
        "Major Iteration Limit",
        int,
        lambda v: max(50, 3 * (v["n"] + v["nclin"]) + 10 * v["ncnln"]),
        non_negative,
        ("Major Iterations Limit", "Iteration Limit", "Iterations Limit", "Iters", "Itns"),
    ),
    Option(
        21,
        "Minor Iteration Limit",
        int,
        lambda v: max(50, 3 * (v["n"] + v["nclin"] + v["ncnln"])),
        positive,
        ("Minor Iterations Limit",),
    ),
    Option(
        22, "Major Print Level", int, lambda v: 10 * v["verbose"], non_negative, ("Print Level",)
    ),
    Option(23, "Minor Print Level", int, 0, non_negative),
    Option(24, "Monitoring File", int, -1),
    Option(
        25, "Hessian", int, measures_hessian, between(0, 1), choices=("Hessian No", "Hessian Yes")
    ),
)
SHORTCUTS = (
    *VERIFY_SHORTCUTS,
    Keyword("Feasibility Tolerance", (LINEAR_TOLERANCE, NONLINEAR_TOLERANCE)),
)

GENERAL = Table(OPTIONS, SHORTCUTS)
LEAST_SQUARES = Table(
    (
        *OPTIONS,
        choice(26, "Initial Hessian", "JTJ Initial Hessian", "Unit Initial Hessian"),
        Option(27, "Reset Frequency", int, 2, positive),
    ),
    SHORTCUTS,
)
