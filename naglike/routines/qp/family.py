"""e04mf, e04nf, e04nc and LSSOL: their options, workspace formulas and exit codes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from ...catalogue import TOOLBOX
from ...options import qp as options
from ...qp.problem import Status
from ...report import qp_listing
from ...report.qp import Style
from ..owners import Owner

MESSAGES = {
    Status.OPTIMAL: "Optimal {} solution.",
    Status.WEAK: "Weak {} solution.",
    Status.UNBOUNDED: "{} solution is unbounded.",
    Status.INFEASIBLE: "No feasible point for the linear constraints.",
    Status.ITERATION_LIMIT: "Too many iterations.",
    Status.TOO_MUCH_FREEDOM: "Reduced Hessian exceeds Maximum Degrees of Freedom.",
    Status.INACCURATE: "Rounding errors prevent an accurate {} solution.",
}
CODES = {status: int(status) for status in Status}


def square(n: int, nclin: int, kind: str) -> int:
    """The room for the factors of the working set. An LP's has at most nclin + 1 free variables."""
    return 2 * (min(n, nclin + 1) if kind in ("FP", "LP") else n) ** 2


def has_cost(kind: str) -> bool:
    return kind == "LP" or kind[-1] in "24"


def e04mf_workspace(n: int, nclin: int, kind: str) -> tuple[int, int]:
    rest = square(n, nclin, kind) + 5 * nclin if nclin else 1
    return 2 * n + 3, (6 + has_cost(kind)) * n + rest


def e04nf_workspace(n: int, nclin: int, kind: str) -> tuple[int, int]:
    rest = square(n, nclin, kind) + 5 * nclin if nclin else n * n if "QP" in kind else 1
    return 2 * n + 3, (7 + has_cost(kind)) * n + rest


def e04nc_workspace(n: int, nclin: int, kind: str) -> tuple[int, int]:
    vectors = (6 if kind in ("FP", "LP") else 9) + has_cost(kind)
    return n, vectors * n + (square(n, nclin, kind) + 6 * nclin if nclin else 0)


@dataclass(frozen=True, eq=False)
class QpRoutine(Owner):
    workspace: Callable[[int, int, str], tuple[int, int]]
    """The least liwork and lwork, from n, nclin and the problem type."""
    published: tuple[str, ...]
    """The types whose lwork is known for certain. No other's is enforced."""
    style: Style
    codes: Mapping[Status, int]
    matrix_name: str = "a"
    """That of the constraints."""


E04MF = QpRoutine(
    "e04mf", TOOLBOX["e04mf"], 21, options.E04MF, e04mf_workspace, ("LP",),
    Style(qp_listing.E04MF), CODES | {Status.INACCURATE: 4}, bad_input=6, not_initialised=6,
)  # fmt: skip
E04NF = QpRoutine(
    "e04nf", TOOLBOX["e04nf"], 22, options.E04NF, e04nf_workspace, ("QP2",),
    Style(qp_listing.E04NF, marks_feasibility=True), E04MF.codes, bad_input=6, not_initialised=6,
)  # fmt: skip
E04NC = QpRoutine(
    "e04nc", TOOLBOX["e04nc"], 23, options.E04NC, e04nc_workspace, ("LS1", "QP2", "QP4"),
    Style(qp_listing.E04NC, is_least_squares=True), CODES | {Status.INACCURATE: 5}, "c",
    bad_input=6, not_initialised=6,
)  # fmt: skip
LSSOL = replace(E04NC, name="lssol", table=options.LSSOL)
QP_ROUTINES = {routine.code: routine for routine in (E04MF, E04NF, E04NC)}
