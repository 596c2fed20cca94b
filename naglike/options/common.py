"""Options that every family has, in the same slots."""

from .grammar import Newcomer
from .table import Keyword, Option, Values, between, choice, positive

START = choice(1, "Start", "Cold Start", "Warm Start")
LIST = Option(2, "List", int, lambda v: v["verbose"], between(0, 1), choices=("Nolist", "List"))
VERIFY = Option(3, "Verify Level", int, 0, lambda i, v: -1 <= i <= 3 or 10 <= i <= 13)


# Our own options. The default method is the routine's: classic where NAG's method is this one.
METHODS = ("Method Classic", "Method Adaptive")
METHOD = Option(28, "Method", int, lambda v: v["is_adaptive"], between(0, 1), choices=METHODS)
RESCUE = Newcomer(29, "Rescue", int, 0, between(0, 1), choices=("Rescue Yes", "Rescue No"))
CHECKS = ("Curvature Check Yes", "Curvature Check No", "Curvature Check Full")
CURVATURE_CHECK = Newcomer(46, "Curvature Check", int, 0, between(0, 2), choices=CHECKS)


def measures_hessian(values: Values) -> bool:
    """Then the default is to return it whole."""
    return bool(values["Curvature Check"] == "Curvature Check Full")


def check_range(slot: int, group: str) -> tuple[Option, Option]:
    stop = f"Stop {group} Check At Variable"

    def within_n(j: float, values: Values) -> bool:
        return j > 0 and (j <= values["n"] or not values["n"])  # n is 0 before any solve

    return (
        Option(slot + 1, stop, int, lambda v: v["n"], within_n),
        Option(
            slot,
            f"Start {group} Check At Variable",
            int,
            1,
            lambda j, v: j > 0 and (j <= v[stop] or not v[stop]),
        ),
    )


COMMON = (
    START,
    LIST,
    VERIFY,
    METHOD,
    RESCUE,
    CURVATURE_CHECK,
    *check_range(4, "Objective"),
    *check_range(6, "Constraint"),
    Option(8, "Derivative Level", int, 3, between(0, 3)),
    Option(9, "Infinite Bound Size", float, 1e20, positive),
    Option(
        10, "Line Search Tolerance", float, 0.9, lambda r, v: 0 <= r < 1, ("Linesearch Tolerance",)
    ),
)

VERIFY_SHORTCUTS = (
    Keyword("Verify", (VERIFY,), 3),
    Keyword("Verify Yes", (VERIFY,), 3),
    Keyword("Verify No", (VERIFY,), -1),
    Keyword("Verify Gradients", (VERIFY,), 3),
    Keyword("Verify Objective Gradients", (VERIFY,), 1),
    Keyword("Verify Constraint Gradients", (VERIFY,), 2),
)
