"""Whether a model follows the tangent that a solver believes in, from a few of its values."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..sqp.protocol import Mask, Reals
from .agreement import Tolerance

FORWARD_ERROR, CENTRAL_ERROR = 10, 0.1  # the most in a slope, over the curvature along a move
CLEAR = 1e4  # of a change in a function, over its rounding


class Tangent(NamedTuple):
    """Of the functions at a point, in the caller's units."""

    x: Reals
    values: Reals
    slopes: Reals
    """A row for each function, with 0 for whatever is unknown."""
    is_resting: Mask
    """The variables at a bound or at 0, where data most often hide."""
    is_forward: bool
    """Whether the slopes are from forward differences, and so are off by their curvature."""

    @np.errstate(all="ignore")
    def terms(self) -> Reals:
        terms: Reals = np.nan_to_num(np.abs(self.slopes) @ np.abs(self.x), posinf=0)
        return terms

    def rounding(self, tolerance: Tolerance) -> Reals:
        return math.sqrt(self.x.size) * tolerance.of(self.values, tolerance.value_sizes)

    @np.errstate(all="ignore")
    def effects(self, move: Reals, tolerance: Tolerance) -> Reals:
        """The most that each variable's move changes a function, over that one's rounding."""
        changes = np.abs(self.slopes * move) / self.rounding(tolerance)[:, None]
        effects: Reals = np.fmax.reduce(changes, initial=0)
        return effects


class Trial(NamedTuple):
    """Of a tangent's `rows`, whose values `evaluate` gives. They are NaN where it fails."""

    tangent: Tangent
    rows: Mask
    evaluate: Callable[[Reals], Reals]
    tolerance: Tolerance

    def passes(self, move: Reals) -> bool:
        """One variable's curvature can hide another's slope.

        So those at rest are moved apart from the others, and no further than they need to show.
        """
        is_resting, effects = self.tangent.is_resting, self.tangent.effects(move, self.tolerance)
        moves = move * is_resting / (effects / CLEAR).clip(min=1), move * ~is_resting
        return all(self.passes_along(each) for each in moves if each.any())

    def passes_along(self, move: Reals) -> bool:
        rounding = self.tangent.rounding(self.tolerance)[self.rows]
        if np.all(np.abs(whole := self.departure(move)) <= rounding):
            return True
        half = self.departure(move / 2)
        share = FORWARD_ERROR if self.tangent.is_forward else CENTRAL_ERROR
        with np.errstate(all="ignore"):
            slope_error, curvature = 4 * half - whole, 4 * (whole - 2 * half)
            return bool(np.all(np.abs(slope_error) <= rounding + share * np.abs(curvature)))

    def departure(self, move: Reals) -> Reals:
        x, values, slopes, *_ = self.tangent
        found = self.evaluate(point := x + move)
        with np.errstate(all="ignore"):
            errors: Reals = found - (values + slopes @ (point - x))[self.rows]
        return errors
