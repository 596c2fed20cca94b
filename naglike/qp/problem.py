"""What a caller gives to `inertia.solver.solve`, and what it gets back."""

from enum import IntEnum
from typing import NamedTuple

from ..linalg import Integers, Reals
from .inertia.objectives import Linear

HELD = 4
"""The side of a variable that a temporary bound holds. `sides.pxd` has the other sides."""


class Problem(NamedTuple):
    """Minimise the objective subject to lower <= (x, a x) <= upper. An absent bound is infinite."""

    objective: Linear
    a: Reals
    lower: Reals
    upper: Reals


class Settings(NamedTuple):
    feasibility_tolerance: float | Reals = 1e-8
    """Absolute: one for all the constraints, or one for each."""
    optimality_tolerance: float = 1e-8
    """What a success may leave of the gradient, relative to the terms that form it."""
    rank_tolerance: float = 0.0
    """A direction with less relative curvature than the square of this counts as flat."""
    crash_tolerance: float = 0.01
    infinite_step: float = 1e20
    feasibility_limit: int = 10_000
    optimality_limit: int = 10_000
    total_limit: int = 2**62
    most_freedom: int = 2**30
    """The largest order of the reduced Hessian."""
    check_frequency: int = 50
    """The iterations after which x is put back on its working set."""
    minimises_infeasibility: bool = False
    """Whether an infeasible problem goes on to the least sum of infeasibilities."""
    only_feasible: bool = False
    """Whether the first feasible point is the answer."""


class Status(IntEnum):
    """As in `inertia/statuses.pxd`."""

    OPTIMAL = 0
    WEAK = 1
    """Another point nearby is as good, or only the necessary conditions could be shown."""
    UNBOUNDED = 2
    INFEASIBLE = 3
    ITERATION_LIMIT = 4
    TOO_MUCH_FREEDOM = 5
    INACCURATE = 6
    """The iterations ended, but at a point that fails the check."""


class Result(NamedTuple):
    status: Status
    x: Reals
    ax: Reals
    sides: Integers
    multipliers: Reals
    value: float
    """The objective, or the sum of infeasibilities if x is not feasible."""
    is_feasible: bool
    iterations: int
    feasibility_iterations: int


class Progress(NamedTuple):
    """What an observer sees at the start, and after each iteration."""

    iterations: int
    deleted: tuple[int, int]
    """The index of a constraint, or -1, and its side."""
    added: tuple[int, int]
    step: float
    """Along the Newton direction, or else along one whose new null vector has unit length."""
    slope: float
    """Of a step with no curvature to follow, and otherwise 0."""
    violated: int
    value: float
    has_become_feasible: bool
    norm_gz: float
    norm_gf: float
    freedom: int
    point: Reals
    sides: Integers
    multipliers: Reals
    t_diagonal: Reals
    rz_diagonal: Reals
