"""e04naf and e04mbf: e04nf and e04mf, with arguments for options and other exit codes."""

from dataclasses import replace
from functools import lru_cache

from ...linalg import Reals
from ...options.table import EPS, LARGEST_INTEGER, SLOTS, UNSET, Values
from ...qp.problem import HELD, Result, Status
from ...report.qp import Style
from ..errors import Exit, InputError
from ..problem import element
from .family import E04MF, E04NF, QpRoutine
from .plans import Plan, make_plan

E04NAF = replace(
    E04NF,
    name="e04naf",
    style=Style((), held="TB"),
    codes={
        Status.OPTIMAL: 0, Status.WEAK: 1, Status.UNBOUNDED: 2, Status.INFEASIBLE: 6,
        Status.ITERATION_LIMIT: 5, Status.INACCURATE: 4,
    },
    bad_input=9,
)  # fmt: skip
E04MBF = replace(
    E04MF,
    name="e04mbf",
    style=E04NAF.style,
    codes={
        Status.OPTIMAL: 0, Status.WEAK: 0, Status.UNBOUNDED: 2, Status.INFEASIBLE: 1,
        Status.ITERATION_LIMIT: 4, Status.INACCURATE: 3,
    },
    bad_input=5,
)  # fmt: skip
ZERO_MULTIPLIERS = 3
BEFORE_FEASIBILITY = {Status.INACCURATE: 7, Status.ITERATION_LIMIT: 8}


def defaults(routine: QpRoutine, n: int, nclin: int) -> Values:
    context = {"n": n, "nclin": nclin, "m": 0, "verbose": False}
    values = routine.table.resolve([UNSET] * SLOTS, context)
    return values | {"Minimum Sum of Infeasibilities": "Yes"}


def iteration_limit(itmax: int) -> int:
    return min(itmax, LARGEST_INTEGER) if itmax > 0 else 50


@lru_cache(maxsize=256)
def e04mbf_plan(n: int, nclin: int, itmax: int, msglvl: int, linobj: bool) -> Plan:
    chosen = {
        "Problem Type": "LP" if linobj else "FP",
        "Iteration Limit": iteration_limit(itmax),
        "Print Level": int(msglvl > 0),
    }
    return make_plan(E04MBF, {**defaults(E04MBF, n, nclin), **chosen})


@lru_cache(maxsize=256)
def e04naf_plan(
    n: int, nclin: int, itmax: int, msglvl: int, bigbnd: float, cold: bool, lp: bool
) -> Plan:
    if not bigbnd > 0:
        raise InputError(f"bigbnd = {bigbnd}, but must be positive")
    chosen = {
        "Problem Type": "LP" if lp else "QP2",
        "Start": "Cold Start" if cold else "Warm Start",
        "Feasibility Phase Iteration Limit": iteration_limit(itmax),
        "Optimality Phase Iteration Limit": iteration_limit(itmax),
        "Print Level": max(0, msglvl),
        "Infinite Bound Size": bigbnd,
        "Infinite Step Size": max(bigbnd, 1e20),
    }
    return make_plan(E04NAF, {**defaults(E04NAF, n, nclin), **chosen})


def with_tolerances(plan: Plan, featol: Reals) -> Plan:
    """One that is finer than the machine's precision is raised to that."""
    if (is_bad := ~(featol >= 0)).any():
        raise InputError(f"{element('featol', featol, is_bad)}, but must not be negative")
    return plan._replace(
        settings=plan.settings._replace(feasibility_tolerance=featol.clip(EPS, 1e300)),
        values={**plan.values, "Feasibility Tolerance": float(featol.max())},
    )


def e04naf_ending(plan: Plan, result: Result) -> tuple[Exit, int]:
    """Its exit, and its iter, which counts only the last phase."""
    ending = plan.exits[result.status]
    if not result.is_feasible:
        code = BEFORE_FEASIBILITY.get(result.status, ending.ifail)
        return ending._replace(ifail=code), result.feasibility_iterations
    if result.status == Status.WEAK and HELD not in result.sides:
        ending = ending._replace(ifail=ZERO_MULTIPLIERS)
    return ending, result.iterations - result.feasibility_iterations


def e04naf_workspace(plan: Plan, nrowa: int) -> tuple[int, int]:
    n, nclin = plan.n, plan.nclin
    if plan.is_linear and nclin < n:
        return 2 * n, 2 * (nclin + 1) ** 2 + 4 * n + 2 * nclin + nrowa
    return 2 * n, 2 * n * n + 4 * n + nclin + nrowa


def e04mbf_workspace(plan: Plan, nrowa: int) -> tuple[int, int]:
    n, nclin = plan.n, plan.nclin
    return 2 * n, 2 * min(n, nclin + 1) ** 2 + 6 * n + 4 * nclin + nrowa
