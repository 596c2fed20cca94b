"""The options of e04mf, e04nf, e04nc and LSSOL."""

import math

from .common import LIST, START
from .npsol import PRINT_FILE, SUMMARY_FILE
from .table import EPS, Keyword, Option, Table, Values, between, choice, non_negative, positive

ROOT_EPS = math.sqrt(EPS)
TYPES = ("FP", "LP", "QP1", "QP2", "QP3", "QP4", "LS1", "LS2", "LS3", "LS4")
SYNONYMS = {
    "Feasible Point": "FP", "Linear Program": "LP", "Quadratic Program": "QP2", "QP": "QP2",
    "Least Squares": "LS1", "LS": "LS1", "LSQ": "LS1",
}  # fmt: skip


def problem_type(values: Values) -> str:
    return str(values["Problem Type"][-3:].strip())


def table(last_type: str, default_type: str, *own: Option) -> Table:
    types = TYPES[: TYPES.index(last_type) + 1]
    choices = tuple(f"Problem Type {name}" for name in types)
    valid = between(0, len(types) - 1)
    kind = Option(3, "Problem Type", int, types.index(default_type), valid, choices=choices)
    shortcuts = [
        Keyword(f"Problem Type {phrase}", (kind,), types.index(name))
        for phrase, name in SYNONYMS.items()
        if name in types
    ]
    if MINIMUM_SUM in own:
        answers = {"Min Sum": 1, "Minimum Sum Yes": 1, "Minimum Sum No": 0}
        shortcuts += [Keyword(phrase, (MINIMUM_SUM,), k) for phrase, k in answers.items()]
    return Table((kind, *COMMON, *own), shortcuts)


def is_resolvable(tolerance: float, values: Values) -> bool:
    return tolerance >= EPS


def limit(slot: int, name: str, *aliases: str) -> Option:
    plural = name.replace("Iteration", "Iterations")
    return Option(
        slot, name, int, lambda v: max(50, 5 * (v["n"] + v["nclin"])), non_negative,
        (plural, *aliases),
    )  # fmt: skip


def up_to_n(count: float, values: Values) -> bool:
    return bool(0 <= count <= values["n"])


def rank_tolerance(values: Values) -> float:
    return 100 * EPS if problem_type(values) in ("QP1", "LS1", "LS3") else 10 * ROOT_EPS


COMMON = (
    START,
    LIST,
    Option(4, "Crash Tolerance", float, 0.01, between(0, 1)),
    Option(5, "Feasibility Tolerance", float, ROOT_EPS, is_resolvable),
    Option(6, "Optimality Tolerance", float, ROOT_EPS, is_resolvable),
    Option(7, "Infinite Bound Size", float, 1e20, positive),
    Option(8, "Infinite Step Size", float, lambda v: max(v["Infinite Bound Size"], 1e20), positive),
    Option(9, "Print Level", int, lambda v: 10 * v["verbose"], non_negative),
    Option(10, "Monitoring File", int, -1),
)
PHASE_LIMITS = (
    limit(11, "Feasibility Phase Iteration Limit"),
    limit(
        12, "Optimality Phase Iteration Limit",
        "Iteration Limit", "Iterations Limit", "Iters", "Itns",
    ),
)  # fmt: skip
MINIMUM_SUM = choice(
    13, "Minimum Sum of Infeasibilities",
    "Minimum Sum of Infeasibilities No", "Minimum Sum of Infeasibilities Yes",
)  # fmt: skip
OF_E04MF_AND_E04NF = (
    MINIMUM_SUM,
    Option(14, "Check Frequency", int, 50, positive),
    Option(15, "Expand Frequency", int, 5, positive, has_effect=False),
)
OF_E04NC = (
    *PHASE_LIMITS,
    Option(16, "Rank Tolerance", float, rank_tolerance, lambda r, v: 0 < r < 1),
    choice(19, "Hessian", "Hessian No", "Hessian Yes", has_effect=False),
)

E04MF = table("LP", "LP", *OF_E04MF_AND_E04NF, limit(12, "Iteration Limit", "Iters", "Itns"))
E04NF = table(
    "QP4",
    "QP2",
    *OF_E04MF_AND_E04NF,
    *PHASE_LIMITS,
    Option(16, "Rank Tolerance", float, 100 * EPS, lambda r, v: 0 < r < 1),
    Option(17, "Hessian Rows", int, lambda v: v["n"] * ("QP" in problem_type(v)), up_to_n),
    Option(18, "Maximum Degrees of Freedom", int, lambda v: v["Hessian Rows"], up_to_n),
)
E04NC = table("LS4", "LS1", *OF_E04NC)
LSSOL = table("LS4", "LS1", *OF_E04NC, PRINT_FILE, SUMMARY_FILE)
