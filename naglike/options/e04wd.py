"""The options of e04wd."""

import math
from collections.abc import Callable

from .common import COMMON, VERIFY_SHORTCUTS, measures_hessian
from .grammar import Newcomer
from .table import EPS, Option, Table, Values, between, choice, non_negative, positive, tolerance

NEVER = 99999999


def size(values: Values) -> int:
    return int(max(values["n"], values["nclin"] + values["ncnln"]))


def idle(
    slot: int, name: str, kind: type[int] | type[float], default: float | Callable[[Values], float]
) -> Option:
    """An option that tunes a sparse basis, which a dense method does not have."""
    return Option(slot, name, kind, default, non_negative, has_effect=False)


BASIS_FILES = tuple(
    idle(slot, f"{name} File", int, 0)
    for slot, name in enumerate(
        ("Insert", "Punch", "Load", "Dump", "Old Basis", "New Basis", "Backup Basis"), start=80
    )
)

OPTIONS = (
    *COMMON,
    Option(11, "Function Precision", float, EPS**0.8, tolerance),
    Option(12, "Minor Feasibility Tolerance", float, 1e-6, positive, ("Feasibility Tolerance",)),
    Option(13, "Major Feasibility Tolerance", float, 1e-6, positive),
    Option(14, "Major Optimality Tolerance", float, 2e-6, positive, ("Optimality Tolerance",)),
    Option(15, "Crash Tolerance", float, 0.1, between(0, 1)),
    Option(
        16, "Difference Interval", float, lambda v: math.sqrt(v["Function Precision"]), positive
    ),
    Option(
        17,
        "Central Difference Interval",
        float,
        # The published listing has 5.57E-05, and an exact cube root prints as 5.56E-05.
        lambda v: v["Function Precision"] ** 0.33333,
        positive,
    ),
    Option(18, "Major Step Limit", float, 2.0, positive, ("Step Limit",)),
    Option(19, "Unbounded Step Size", float, 1e20, positive),
    Option(
        20,
        "Major Iterations Limit",
        int,
        lambda v: max(1000, 3 * size(v)),
        non_negative,
        ("Iterations",),
    ),
    Option(21, "Minor Iterations Limit", int, 500, positive),
    Option(22, "Major Print Level", int, 1, non_negative, ("Print Level",)),
    Option(23, "Minor Print Level", int, 1, non_negative),
    Option(30, "Iterations Limit", int, lambda v: max(10000, 10 * size(v)), non_negative),
    choice(31, "Objective", "Minimize", "Maximize", "Feasible Point"),
    choice(32, "Linesearch", "Derivative Linesearch", "Nonderivative Linesearch"),
    Option(33, "Elastic Weight", float, 1e4, positive),
    Option(34, "Elastic Mode", int, 1, between(0, 2)),
    Option(35, "Violation Limit", float, 1e6, positive),
    Option(36, "Unbounded Objective", float, 1e15, positive, ("Unbounded Objective Value",)),
    Option(
        37,
        "Hessian",
        int,
        lambda v: v["n"] > 75 and not measures_hessian(v),
        between(0, 1),
        choices=("Hessian Full Memory", "Hessian Limited Memory"),
    ),
    Option(38, "Hessian Frequency", int, NEVER, positive),
    Option(39, "Hessian Updates", int, NEVER, positive),
    Option(40, "Print File", int, 0, non_negative),
    Option(41, "Summary File", int, 0, non_negative),
    Option(42, "Solution File", int, 0, non_negative),
    Option(43, "Print Frequency", int, 100, positive),
    Option(44, "Summary Frequency", int, 100, positive),
    choice(45, "Parameters", "Show Parameters", "Suppress Parameters"),
    idle(50, "Check Frequency", int, 60),
    idle(51, "Crash Option", int, 3),
    idle(52, "Expand Frequency", int, 10000),
    idle(53, "Factorization Frequency", int, 50),
    idle(54, "LU Density Tolerance", float, 0.6),
    idle(55, "LU Singularity Tolerance", float, EPS**0.67),
    idle(56, "LU Factor Tolerance", float, 1.1),
    idle(57, "LU Update Tolerance", float, 1.1),
    choice(
        58,
        "LU Pivoting",
        "LU Partial Pivoting",
        "LU Complete Pivoting",
        "LU Rook Pivoting",
        has_effect=False,
    ),
    idle(59, "New Superbasics Limit", int, 99),
    idle(60, "Partial Price", int, 1),
    idle(61, "Pivot Tolerance", float, EPS**0.67),
    idle(62, "Proximal Point Method", int, 1),
    choice(63, "QPSolver", "QPSolver Cholesky", "QPSolver CG", "QPSolver QN", has_effect=False),
    idle(64, "Reduced Hessian Dimension", int, lambda v: v["n"]),
    idle(65, "Superbasics Limit", int, lambda v: v["n"]),
    idle(66, "Scale Option", int, 0),
    idle(67, "Scale Tolerance", float, 0.9),
    choice(68, "Scales", "Scale Noprint", "Scale Print", has_effect=False),
    choice(
        69,
        "System Information",
        "System Information No",
        "System Information Yes",
        has_effect=False,
    ),
    idle(70, "Timing Level", int, 0),
    idle(71, "Save Frequency", int, 100),
    idle(72, "Minor Optimality Tolerance", float, 1e-6),
    Newcomer(73, "Penalty Parameter", float, 0.0, non_negative, has_effect=False),
    Newcomer(74, "Hessian Flush", int, NEVER, positive, has_effect=False),
    Newcomer(75, "Solution", int, 0, between(0, 1), choices=("Solution Yes", "Solution No")),
    *BASIS_FILES,
)

TABLE = Table(OPTIONS, VERIFY_SHORTCUTS)
