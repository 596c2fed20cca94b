"""Runs SciPy's copy of MINPACK's HYBRD, and follows it through the points that it asks for.

HYBRD evaluates f at the start, then takes differences for a Jacobian J, then tries steps. It takes
differences again after two poor steps in a row. SciPy reports none of this as it goes, so the
iterate, the scales and the times to monitor are worked out here.
"""

import math
from collections import deque
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..linalg import Reals

EPSILON = float(np.finfo(float).eps)
LARGEST_COUNT = 2**31 - 1  # MINPACK's integers have 32 bits.
OVERSHOOT = -2.0
"""NaN would spoil J, so where f is undefined HYBRD is told that it is this multiple of the
iterate's. That is worse, so the step is refused, and has changed sign, so the next is shorter."""
CONVERGED, TOO_MANY, STALLED = 1, 2, 0
"""Values of `info`. The last is never HYBRD's, once its input has been checked."""
MARGIN = 10  # of the least tolerance, over HYBRD's difference interval
LOOSEST = 1e-2  # Beyond this tolerance, a minimum of |f| would pass for a root.


class Controls(NamedTuple):
    """HYBRD's arguments. A `diag` of None has it scale by J's columns."""

    xtol: float
    maxfev: int
    ml: int
    mu: int
    epsfcn: float
    factor: float
    diag: Reals | None
    nprint: int

    def band(self, column: int) -> slice:
        """The rows of J that the column may fill."""
        return slice(max(column - self.mu, 0), column + self.ml + 1)


class Point(NamedTuple):
    x: Reals
    f: Reals
    norm: float


class UndefinedStart(Exception):
    """f is NaN or infinite at the starting point."""


class Stopped(Exception):
    """fcn returned a negative iflag, which is the argument."""


class Hybrid:
    """`evaluate(x, f)` and `monitor(x, f)` may end the run by raising. `f` is the iterate's."""

    def __init__(
        self,
        x: Reals,
        controls: Controls,
        evaluate: Callable[[Reals, Reals], Reals],
        monitor: Callable[[Reals, Reals], object],
    ) -> None:
        n = x.size
        self.controls, self.evaluate, self.monitor = controls, evaluate, monitor
        self.start = self.iterate = Point(x, np.zeros(n), math.inf)
        # HYBRD refuses a step that gains very little, so it may be up to two of these behind.
        self.improvements: deque[Point] = deque(maxlen=3)
        self.evaluations = self.steps = 0
        self.interval = math.sqrt(max(controls.epsfcn, EPSILON))
        self.tolerance = min(max(controls.xtol, MARGIN * self.interval), LOOSEST)
        self.groups = min(controls.ml + controls.mu + 1, n)
        self.differences: list[Reals] = []
        """The changes in f for the latest J, one for each group of columns."""
        self.stencil: tuple[Reals, Reals | None, int] | None = None
        """Of a J being formed: its point, its intervals unless they are HYBRD's, and its group."""
        self.scales = np.zeros(n)
        self.factors = np.zeros((n, n)), np.zeros(n * (n + 1) // 2), np.zeros(n)
        """Q, the rows of R and Q'f, for J = Q R. SciPy gives them only when HYBRD returns."""

    def run(self, confirm: Callable[["Hybrid"], int]) -> int:
        """Returns HYBRD's `info`, or after a success what `confirm` makes of it."""
        from scipy.optimize import fsolve  # Loading it would double the time to import naglike.

        x, c = self.start.x, self.controls
        self.start = self.point(x)
        self.accept(self.start)
        if not math.isfinite(self.start.norm):
            raise UndefinedStart
        x, found, info, _ = fsolve(
            self.answer,
            x.copy(),
            full_output=True,
            xtol=c.xtol,
            maxfev=min(c.maxfev, LARGEST_COUNT),
            band=(min(c.ml, x.size), min(c.mu, x.size)),
            epsfcn=c.epsfcn,
            factor=c.factor,
            diag=None if c.diag is None else c.diag.copy(),
        )
        self.stencil = None
        f, self.factors = found["fvec"], (found["fjac"].T, found["r"], found["qtf"])
        self.iterate = Point(x, f, math.hypot(*f.tolist()))
        verdict = confirm(self) if info == CONVERGED else int(info)
        if c.nprint > 0:
            self.monitor(self.iterate.x, self.iterate.f)
        return verdict

    def answer(self, x: Reals) -> Reals:
        """Always a new array, since SciPy works in the first that it is given."""
        if self.evaluations == 1 and x.tobytes() == self.start.x.tobytes():
            return self.start.f.copy()  # SciPy asks here up to three times.
        if len(self.differences) == self.groups and (base := self.base_of_differences(x)):
            self.iterate, self.differences = base, []
        if len(self.differences) < self.groups:
            self.stencil = self.iterate.x, None, len(self.differences)
            return self.difference(x)
        self.stencil = None
        self.offer_monitor()
        trial = self.point(x.copy())
        if trial.norm < self.iterate.norm:
            self.accept(trial)
            self.steps += 1
        return trial.f.copy() if math.isfinite(trial.norm) else OVERSHOOT * self.iterate.f

    def jacobian(self) -> Reals:
        """HYBRD's last estimate."""
        q, rows_of_r, _ = self.factors
        r = np.zeros_like(q)
        r[np.triu_indices(len(q))] = rows_of_r
        with np.errstate(all="ignore"):
            return q @ r

    def offer_monitor(self) -> None:
        if self.controls.nprint > 0 and self.steps % self.controls.nprint == 0:
            self.monitor(self.iterate.x, self.iterate.f)

    def point(self, x: Reals) -> Point:
        if not np.isfinite(x).all():  # J overflowed, or f was undefined at a difference.
            return Point(x, np.full(x.size, math.nan), math.nan)
        self.evaluations += 1
        f = self.evaluate(x, self.iterate.f)
        return Point(x, f, math.hypot(*f.tolist()))

    def accept(self, point: Point) -> None:
        self.iterate = point
        self.improvements.appendleft(point)

    def intervals(self, x: Reals) -> Reals:
        h = self.interval * np.abs(x)
        return np.where(h == 0, self.interval, h)

    def moved(self, x: Reals, intervals: Reals, group: int) -> Reals:
        """The point that differences a group of columns."""
        point = x.copy()
        point[group :: self.groups] += intervals[group :: self.groups]
        return point

    def coming_differences(self) -> list[Reals]:
        """The points that the J being formed has yet to ask for, after the present one."""
        if self.stencil is None:
            return []
        x, intervals, done = self.stencil
        intervals = self.intervals(x) if intervals is None else intervals
        with np.errstate(all="ignore"):
            return [self.moved(x, intervals, group) for group in range(done + 1, self.groups)]

    def base_of_differences(self, x: Reals) -> Point | None:
        """The iterate, if x is the first point of a new J."""
        for base in self.improvements:
            h = self.interval * abs(base.x.item(0)) or self.interval
            if math.isclose(x.item(0) - base.x.item(0), h, rel_tol=math.sqrt(self.interval)):
                moved = np.flatnonzero(x != base.x).tolist()
                if moved == list(range(0, x.size, self.groups)):
                    return base
        return None

    def difference(self, x: Reals) -> Reals:
        f = self.point(x).f
        with np.errstate(all="ignore"):
            self.differences.append(f - self.iterate.f)
            if self.controls.diag is None and len(self.differences) == self.groups:
                self.rescale()
        return f

    def rescale(self) -> None:
        """A variable's scale is the largest norm that its column has had, or 1 if that began 0."""
        columns = (
            self.differences[j % self.groups][self.controls.band(j)]
            for j in range(self.scales.size)
        )
        norms = np.array([math.hypot(*c.tolist()) for c in columns])
        scales = np.fmax(self.scales, norms / self.intervals(self.iterate.x))
        self.scales = np.where(scales == 0, 1.0, scales)
