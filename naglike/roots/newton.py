"""Tests a success of HYBRD's equation by equation, and goes on by Newton's method if it must."""

import math

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import lstsq
from scipy.linalg.blas import dtpsv

from ..linalg import Reals
from .hybrid import CONVERGED, EPSILON, MARGIN, STALLED, TOO_MANY, Hybrid

MIXED, NEARBY = 1e-2, 0.1  # ratios of the unknowns' sizes, and of a step to them
ZERO = 1e-12  # the tolerance of an unknown near zero, in its unit
FARTHEST = 1e-2  # of a probe for rounding, beside the unknown or 1
ROUNDING = 100  # units in the last place of an equation's terms
CLEAR = 1e3  # of those units, in a difference
TINY = 1e-300
HALVINGS, STRETCHES = [0.5**k for k in range(8)], [4.0, 16.0, 64.0]


def confirm_root(search: Hybrid) -> int:
    """Returns `info`, as HYBRD does."""
    return CONVERGED if has_shown_root(search) else Newton(search).run()


def has_shown_root(search: Hybrid) -> bool:
    """Whether the last steps show, with no more evaluations, that each equation is solved.

    A step of relative length d that changes f_i by c shows that a move of x by the tolerance t
    can change it by c t / d. That says little of an unknown that is small beside the others.
    """
    x, f, _ = search.iterate
    sizes = np.abs(x)
    if not f.any():
        return True
    if sizes.min() <= MIXED * sizes.max():
        return False
    reach = np.zeros(x.size)
    with np.errstate(all="ignore"):
        for earlier in search.improvements:
            if 0 < (distance := np.max(np.abs(earlier.x - x) / sizes)) <= NEARBY:
                reach = np.maximum(reach, np.abs(earlier.f - f) / distance)
        # Equations that share a large term can each be nearly met, and yet conflict.
        q, rows_of_r, _ = search.factors
        correction = dtpsv(x.size, rows_of_r, f @ q, lower=1, trans=1)
        is_settled = np.all(np.abs(correction) <= search.tolerance * sizes)
        return bool(is_settled and np.all(np.abs(f) <= search.tolerance * reach))


class Newton:
    """Tests a success of HYBRD's, and goes on from it if it is no root.

    HYBRD stops when its step is short beside the whole of x, so one large unknown ends the search
    for all. Here x is a root if Newton's correction, from a new J, is within the tolerance of each
    unknown by itself. That does not depend on the units of the equations.
    """

    def __init__(self, search: Hybrid) -> None:
        self.search, self.controls = search, search.controls
        start = np.abs(search.start.x)
        self.units = np.where(start > EPSILON, np.minimum(start, 1), 1)
        """What an unknown is taken to be zero beside."""
        self.noise, self.least_intervals = np.zeros(start.size), np.zeros(start.size)
        self.has_surveyed = False

    def run(self) -> int:
        """Returns `info`, as HYBRD does. A failure leaves the point of the lesser residual."""
        search, first = self.search, self.search.iterate
        while (info := self.iteration()) is None:
            search.steps += 1
        if info != CONVERGED and first.norm <= search.iterate.norm:
            search.iterate = first
        if search.iterate is not first:
            q, r, _ = search.factors
            search.factors = q, r, search.iterate.f @ q
        return info

    def iteration(self) -> int | None:
        search = self.search
        x, f, _ = search.iterate
        if not f.any():
            return CONVERGED
        slack = search.tolerance * np.abs(x) + ZERO * self.units
        jacobian = self.jacobian()
        with np.errstate(all="ignore"):
            rounding = ROUNDING * np.maximum(EPSILON * np.abs(jacobian) @ np.abs(x), self.noise)
            reach = np.abs(jacobian) @ slack
            if not np.isfinite(reach).all():
                return STALLED
            weights = 1 / np.where(reach > 0, reach, np.abs(f) + TINY)
            if np.all(np.abs(f) <= rounding):
                return CONVERGED
            felt = np.where(np.abs(f) > self.noise, f, 0)
            step = newton_step(weights[:, None] * jacobian, weights * felt)
            # A singular J leaves part of f over, and it may fall to a large unknown's equation.
            allowed = (np.abs(felt) + np.abs(jacobian) @ np.abs(step)) / 10 + rounding
            is_consistent = np.all(np.abs(felt + jacobian @ step) <= allowed + EPSILON * reach)
        if is_consistent and np.all(np.abs(step) <= slack):
            return CONVERGED
        if search.evaluations >= self.controls.maxfev:
            return TOO_MANY
        search.offer_monitor()
        if self.descend(step, weights, rounding):
            self.noise[:], self.has_surveyed = 0, False  # Rounding differs from point to point.
            return None
        # At a kink or in noise, an unknown near zero may get no nearer than the others' error.
        is_short = np.all(np.abs(step) <= slack + MARGIN * search.interval * self.units)
        if is_consistent and is_short and np.all(np.abs(f) <= reach):
            return CONVERGED
        if self.has_surveyed:
            return STALLED
        self.survey(np.abs(f) > rounding)
        return None

    def survey(self, is_unsolved: NDArray[np.bool_]) -> None:
        """Measure the rounding of terms that cancel unseen, as in cosh(x) - 1 near 0.

        Moves grow tenfold. The first change in f_i is a unit in the last place, unless it is a
        jump: one that dwarfs f_i, or after which the changes do not grow as a low power does.
        """
        x, f, _ = self.search.iterate
        self.has_surveyed, groups = True, self.search.groups
        sizes = np.abs([x, self.search.start.x]).max(axis=0, initial=1)
        for group in range(groups):
            columns = slice(group, None, groups)
            first, is_open = np.zeros(x.size), is_unsolved.copy()
            farthest = FARTHEST * sizes[columns]
            moves = np.maximum(EPSILON * np.abs(x[columns]), EPSILON**1.5 * self.units[columns])
            while is_open.any() and np.any(moves < farthest):
                moved, moves = x.copy(), np.minimum(10 * moves, farthest)
                moved[columns] += moves
                if not math.isfinite((probe := self.search.point(moved)).norm):
                    break
                change = np.abs(probe.f - f)
                first = np.where(first > 0, first, change)
                is_open &= (first / ROUNDING <= np.abs(f)) & (change / CLEAR**2.5 <= first)
                if (is_clear := is_open & (change / CLEAR > first)).any():
                    self.noise = np.maximum(self.noise, first * is_clear)
                    for j in range(group, x.size, groups):
                        if is_clear[self.controls.band(j)].any():
                            self.least_intervals[j] = moved[j] - x[j]
                    is_open &= ~is_clear

    def jacobian(self) -> Reals:
        """HYBRD's intervals would be lost in rounding where an unknown is near zero."""
        search = self.search
        (x, f, _), relative = search.iterate, MARGIN * search.interval
        near_zero = np.clip(np.abs(x) / 100, ZERO * self.units / 10, relative * self.units)
        intervals = np.max([relative * np.abs(x), near_zero, self.least_intervals], axis=0)
        if self.has_surveyed:  # A forward difference may have straddled a double root.
            intervals[intervals < np.abs(x) / 2] *= -1
        jacobian = np.zeros((x.size, x.size))
        for group in range(search.groups):
            search.stencil = x, intervals, group
            for sign in (1, -1):  # The root may be at the edge of f's domain.
                moved = search.moved(x, sign * intervals, group)
                if math.isfinite((probe := search.point(moved)).norm):
                    break
            with np.errstate(all="ignore"):
                for j in range(group, x.size, search.groups):
                    band = self.controls.band(j)
                    jacobian[band, j] = (probe.f[band] - f[band]) / (moved[j] - x[j])
        search.stencil = None
        return jacobian

    def descend(self, step: Reals, weights: Reals, rounding: Reals) -> bool:
        """Halve a step of up to twice x until the residuals, less rounding, fall by a tenth.

        An interval wide enough to clear the rounding overstates the slope at a multiple root, so
        longer steps are then tried too.
        """

        def merit(f: Reals) -> float:
            with np.errstate(all="ignore"):
                return math.hypot(*(weights * np.maximum(np.abs(f) - rounding, 0)).tolist())

        x, f, _ = self.search.iterate
        with np.errstate(all="ignore"):
            length = np.max(np.abs(step) / np.maximum(np.abs(x), self.units) / 2)
            step = step / max(length, 1)
        stretches = [k for k in STRETCHES if self.has_surveyed and k * length < 1]
        for factor in HALVINGS + stretches if step.any() else ():
            trial = self.search.point(x + factor * step)
            if merit(trial.f) <= 0.9 * merit(f):
                self.search.accept(trial)
                return True
        return False


def newton_step(jacobian: Reals, f: Reals) -> Reals:
    """The least-squares solution of J p = -f, or 0 if they have overflowed."""
    lengths = np.abs(jacobian).max(axis=0)
    lengths[lengths == 0] = 1
    if not (np.isfinite(f).all() and np.isfinite(lengths).all()):
        return np.zeros(f.size)
    step: Reals = lstsq(jacobian / lengths, -f, lapack_driver="gelsy")[0] / lengths
    return step
