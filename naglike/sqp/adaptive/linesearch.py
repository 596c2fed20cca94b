"""Chooses the step alpha from values and slopes of the merit function phi. Evaluates nothing.

A step is taken when phi has fallen enough, allowing for the functions' precision, and
|phi'(alpha)| <= eta |phi'(0)|. Otherwise the search extrapolates until it brackets a minimum,
and closes the bracket by safeguarded cubic interpolation. Without derivatives the slope is that
of the parabola through the best point, which makes the interpolation quadratic.
"""

import math
from typing import NamedTuple

from ..layout import Part
from ..step.interpolation import MOST_TRIALS, SUFFICIENT_DECREASE, cubic_minimum

MOST_EXTRAPOLATION = 10.0  # of the step, at most, in one extrapolation
NEAR_END, FAR_END = 0.05, 0.9  # where in a bracket the next step may lie
ROUGH = 0.9  # From this eta up, an evaluation is better spent on the next iteration.


class Origin(NamedTuple):
    """phi at alpha = 0."""

    value: float
    slope: float
    size: float
    noise: float

    def sufficiently_low(self, alpha: float) -> float:
        """A slope that is nearly infinite, like that of a root near zero, promises too much."""
        return self.value + SUFFICIENT_DECREASE * max(alpha * self.slope, -self.size)


class Bracket(Part):
    """The best step so far, and the other end of an interval that holds a minimum.

    `judge` and `reject` return the step to try next: the same one to accept it, or 0 to give up.
    """

    trials: int
    most: float
    least: float
    best: float
    best_value: float
    best_slope: float
    far: float
    far_value: float
    far_slope: float

    def begin(self, origin: Origin, least: float, most: float) -> None:
        self.least, self.most, self.far, self.trials = least, most, math.inf, 0
        self.best, self.best_value, self.best_slope = 0.0, origin.value, origin.slope

    def judge(
        self, origin: Origin, alpha: float, value: float, slope: float | None, eta: float
    ) -> float:
        best = self.best
        if alpha == best:  # gone back for the best step
            return alpha
        self.trials += 1
        if slope is None:
            slope = 2 * (value - self.best_value) / (alpha - best) - self.best_slope
        if not value <= min(origin.sufficiently_low(alpha), self.best_value) + origin.noise:
            self.far, self.far_value, self.far_slope = alpha, value, slope
            return self.next_step()
        flat = abs(slope) <= -eta * origin.slope
        if flat or (slope < 0 and alpha >= self.most) or -alpha * origin.slope <= origin.noise:
            return alpha
        if eta >= ROUGH and not self.is_far_too_short(origin, alpha, slope):
            return alpha
        if slope * (alpha - best) > 0:
            self.far, self.far_value, self.far_slope = best, self.best_value, self.best_slope
        earlier_slope = self.best_slope
        self.best, self.best_value, self.best_slope = alpha, value, slope
        if self.trials >= MOST_TRIALS or abs(self.far - alpha) <= 1e-3 * alpha:
            return alpha
        if self.far < math.inf:
            return self.next_step()
        growth = MOST_EXTRAPOLATION
        if slope > earlier_slope:
            growth = min(growth, 1 + (1 - best / alpha) * slope / (earlier_slope - slope))
        return min(self.most, alpha * max(1.1, growth))

    def is_far_too_short(self, origin: Origin, alpha: float, slope: float) -> bool:
        """Whether the step limit held the step back, or phi falls in a line without end."""
        if slope >= 0 or self.far < math.inf:
            return False
        is_ray = self.most > 1e10
        return alpha < 1 or (is_ray and slope <= 0.999 * origin.slope)

    def reject(self, origin: Origin, alpha: float) -> float:
        """The step just tried has no usable merit value."""
        self.trials += 1
        if alpha == self.best:
            self.best, self.best_value, self.best_slope = 0.0, origin.value, origin.slope
        self.far, self.far_value, self.far_slope = alpha, math.nan, math.nan
        return self.next_step()

    def next_step(self) -> float:
        best, width = self.best, self.far - self.best
        if self.trials >= MOST_TRIALS or abs(width) <= max(self.least, 1e-3 * best):
            return best if self.trials < 2 * MOST_TRIALS else 0.0
        rise = self.far_value - self.best_value
        fraction = interpolate(rise, self.best_slope * width, self.far_slope * width)
        nearest = NEAR_END ** (1 if best else min(self.trials, 3))  # Repeated failure needs a leap.
        return best + width * min(FAR_END, max(nearest, fraction))  # This order disposes of NaN.


def interpolate(rise: float, slope0: float, slope1: float) -> float:
    """Where in (0, 1) to look for the minimum, from phi(1) - phi(0), phi'(0) and phi'(1)."""
    if not (math.inf > rise - slope0 > 0 > slope0):
        return 0.25
    quadratic = -slope0 / (2 * (rise - slope0))
    cubic = cubic_minimum(rise, slope0, slope1)
    if not cubic > 0:
        return quadratic
    # A steep wall pulls the cubic's minimum too far out (More and Thuente, 1994).
    return cubic if cubic < quadratic or rise < 0 else (cubic + quadratic) / 2
