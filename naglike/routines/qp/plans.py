"""What the options in force mean for one size of problem."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...options.qp import problem_type
from ...options.table import SLOTS, Values
from ...qp.problem import Settings, Status
from ..errors import Exit, InputError
from ..problem import MOST_ELEMENTS
from ..saved import VERBOSE, Saved
from .family import MESSAGES, QpRoutine, has_cost

SETTINGS = {
    "Feasibility Tolerance": "feasibility_tolerance",
    "Optimality Tolerance": "optimality_tolerance",
    "Rank Tolerance": "rank_tolerance",
    "Crash Tolerance": "crash_tolerance",
    "Infinite Step Size": "infinite_step",
    "Feasibility Phase Iteration Limit": "feasibility_limit",
    "Optimality Phase Iteration Limit": "optimality_limit",
    "Iteration Limit": "total_limit",
    "Maximum Degrees of Freedom": "most_freedom",
    "Check Frequency": "check_frequency",
}


class Plan(NamedTuple):
    routine: QpRoutine
    values: Values
    settings: Settings
    exits: dict[Status, Exit]
    kind: str
    """The problem type, such as QP2."""
    has_cost: bool
    is_warm: bool
    n: int
    nclin: int
    rows: int
    """Those of the objective's matrix that are read."""

    @property
    def workspace(self) -> tuple[int, int]:
        return self.routine.workspace(self.n, self.nclin, self.kind)

    @property
    def is_linear(self) -> bool:
        return self.kind in ("FP", "LP")

    @property
    def is_symmetric(self) -> bool:
        return self.kind in ("QP1", "QP2")

    @property
    def is_trapezoidal(self) -> bool:
        return self.kind[-1] in "34"

    @property
    def is_fit(self) -> bool:
        return self.kind.startswith("LS")

    @property
    def columns(self) -> int:
        return self.rows if self.is_symmetric else self.n


def plan_for(routine: QpRoutine, saved: Saved, n: int, nclin: int, m: int = 0) -> Plan:
    """Call before anything of the problem's size is allocated. Only e04nc has an m."""
    options = saved.reals[:SLOTS].tobytes()
    return stored_plan(routine, options, saved.integers.item(VERBOSE), n, nclin, m)


@lru_cache(maxsize=256)
def stored_plan(
    routine: QpRoutine, options: bytes, verbose: int, n: int, nclin: int, m: int
) -> Plan:
    context = {"n": n, "nclin": nclin, "m": m, "verbose": bool(verbose)}
    return make_plan(routine, routine.table.resolve(np.frombuffer(options).tolist(), context))


def make_plan(routine: QpRoutine, values: Values) -> Plan:
    kind, n, nclin = problem_type(values), values["n"], values["nclin"]
    rows = 0 if kind in ("FP", "LP") else values.get("Hessian Rows", values["m"])
    if n < 1 or nclin < 0:
        cause = f"n = {n}, but must be at least 1"
        raise InputError(cause if n < 1 else f"nclin = {nclin}, but must not be negative")
    if rows < 1 and kind not in ("FP", "LP") and "Hessian Rows" not in values:
        raise InputError(f"m = {rows}, but must be at least 1 for Problem Type {kind}")
    if kind in ("QP1", "QP2"):
        rows = min(rows, n)
    if (n + 8) * (4 * min(n, rows) + rows + 2 * min(n, nclin) + nclin + 32) > MOST_ELEMENTS:
        raise InputError(
            f"the problem is too large: n = {n} and nclin = {nclin}, with {rows} rows in the"
            f" objective's matrix, would need over {MOST_ELEMENTS * 8 // 2**30} GiB of memory"
        )
    unlimited = Settings().total_limit
    settings = Settings(
        feasibility_limit=unlimited,
        optimality_limit=unlimited,
        minimises_infeasibility="No" not in values.get("Minimum Sum of Infeasibilities", ""),
        only_feasible=kind == "FP",
    )._replace(**{field: values[name] for name, field in SETTINGS.items() if name in values})
    messages = MESSAGES | ({Status.OPTIMAL: "Feasible point found."} if kind == "FP" else {})
    exits = {
        status: Exit(code, messages[status].format(kind[:2]), bool(code))
        for status, code in routine.codes.items()
    }
    is_warm = values["Start"] == "Warm Start"
    return Plan(routine, values, settings, exits, kind, has_cost(kind), is_warm, n, nclin, rows)
