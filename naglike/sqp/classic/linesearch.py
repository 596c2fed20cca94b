"""Chooses the step alpha by safeguarded interpolation (Gill and Murray, 1974). Evaluates nothing.

It works on psi(alpha) = phi(alpha) - phi(0) - 1e-4 alpha phi'(0), which is negative where the merit
function phi has fallen enough. A step is taken when psi is the lowest yet, and is either flat,
|psi'| <= eta |phi'(0)|, or still falling at the largest step allowed.

x is the best step so far and w the next best, and the minimum lies between `low` and `high`. The
next trial is the minimum of the cubic through x and w. Without derivatives it is that of the
parabola through x, w and the third best step v, and flatness is judged from the chord to `low`.
"""

import math

from ..layout import Part
from ..step.interpolation import MOST_TRIALS, SUFFICIENT_DECREASE, cubic_minimum

GROWTH = 5.0  # An extrapolation is at most this many times the last advance.


class Interval(Part):
    """`judge` and `reject` return the step to try next: the same to accept it, or 0 to give up."""

    trials: int
    most: float
    least: float
    x: float
    psi_x: float
    slope_x: float
    w: float
    psi_w: float
    slope_w: float
    low: float
    psi_low: float
    high: float  # infinite until the minimum is bracketed
    on_values: bool  # Then v is kept in place of the slopes.
    v: float
    psi_v: float

    def begin(self, slope0: float, least: float, most: float) -> None:
        self.trials, self.least, self.most, self.on_values = 0, least, most, False
        self.x = self.psi_x = self.low = self.psi_low = self.w = 0.0
        self.slope_x, self.psi_w, self.high = (1 - SUFFICIENT_DECREASE) * slope0, math.inf, math.inf

    def judge(
        self,
        alpha: float,
        rise: float,
        slope: float | None,
        slope0: float,
        eta: float,
        noise: float,
    ) -> float:
        """`rise` is phi(alpha) - phi(0), and `slope` is phi'(alpha) if that is known."""
        if alpha == self.x:  # gone back for the best step
            return alpha
        self.trials += 1
        psi = rise - SUFFICIENT_DECREASE * alpha * slope0
        if slope is None or self.on_values:
            if not self.on_values:
                self.on_values, self.psi_v = True, math.inf
            slope = math.nan
            below, psi_below = (self.x, self.psi_x) if alpha > self.x else (self.low, self.psi_low)
            is_flat = abs(psi - psi_below) <= -eta * slope0 * (alpha - below) or alpha >= self.most
        else:
            slope -= SUFFICIENT_DECREASE * slope0
            is_flat = abs(slope) <= -eta * slope0 or (slope < 0 and alpha >= self.most)
        # Only the first step may gain nothing that can be seen: near a solution, it is right.
        if psi > self.psi_x + (noise if self.trials == 1 or self.x else 0.0):
            if -alpha * slope0 <= noise:
                return self.x
            self.note_worse(alpha, psi, slope)
        elif is_flat or -alpha * slope0 <= noise:
            return alpha
        else:
            self.note_best(alpha, psi, slope)
        return self.next_step(slope0)

    def reject(self, alpha: float, slope0: float) -> float:
        """The merit function is undefined at alpha."""
        if alpha == self.x:
            return 0.0
        self.trials += 1
        self.note_worse(alpha, math.inf, math.nan)
        return self.next_step(slope0)

    def note_worse(self, alpha: float, psi: float, slope: float) -> None:
        self.bound_by(alpha, psi)
        if psi <= self.psi_w:
            self.demote_w(slope)
            self.w, self.psi_w = alpha, psi
        elif self.on_values and psi <= self.psi_v:
            self.v, self.psi_v = alpha, psi

    def note_best(self, alpha: float, psi: float, slope: float) -> None:
        self.demote_w(self.slope_x)
        self.w, self.psi_w, self.x, self.psi_x = self.x, self.psi_x, alpha, psi
        if not self.on_values:
            self.slope_x = slope
        self.bound_by(self.w, self.psi_w)

    def demote_w(self, new_slope: float) -> None:
        if self.on_values:
            self.v, self.psi_v = self.w, self.psi_w
        else:
            self.slope_w = new_slope

    def bound_by(self, alpha: float, psi: float) -> None:
        """psi is higher at alpha than at x, so the minimum is not beyond it."""
        if alpha > self.x:
            self.high = alpha
        else:
            self.low, self.psi_low = alpha, psi

    def next_step(self, slope0: float) -> float:
        x, back = self.x, self.w - self.x
        slope, move, is_one_sided = self.parabola(slope0) if self.on_values else self.cubic()
        room = (self.high if slope < 0 or not x else self.low) - x
        if self.trials >= MOST_TRIALS or abs(room) <= self.least:
            return x
        if is_one_sided:  # so the curve extrapolates
            limit = extrapolation_limit(abs(back), abs(room))
            if not (move * room > 0 and abs(move) <= limit):
                move = math.copysign(limit, room)
        elif not 0 < move / room < 1:
            move = room / 2 if self.psi_w < math.inf else room / 10
        return min(x + move, self.most) if abs(move) > self.least else x

    def cubic(self) -> tuple[float, float, bool]:
        """The slope at x, the move to the minimum or NaN, and whether that lies beyond the data."""
        back, rise = self.w - self.x, self.psi_w - self.psi_x
        move = back * cubic_minimum(rise, self.slope_x * back, self.slope_w * back)
        return self.slope_x, move, (self.slope_x < 0) == (back < 0)

    def parabola(self, slope0: float) -> tuple[float, float, bool]:
        """As `cubic`. Until a step has gained, or with only two finite values, the slope at 0
        stands in for a third."""
        x, w = self.x, self.w
        if self.psi_w == math.inf:
            return -1.0, math.nan, False
        chord = (self.psi_w - self.psi_x) / (w - x)
        if x and self.psi_v < math.inf and self.v != w:
            bend = (chord - (self.psi_v - self.psi_x) / (self.v - x)) / (w - self.v)
            is_one_sided = (w < x) == (self.v < x)
        else:
            bend = (chord - (1 - SUFFICIENT_DECREASE) * slope0) / max(x, w)
            is_one_sided = False
        slope = chord - bend * (w - x)
        move = -slope / (2 * bend) if bend > 0 else math.nan
        return slope, move, is_one_sided or (slope < 0 and self.high == math.inf)


def extrapolation_limit(advance: float, room: float) -> float:
    """How far to go beyond x, given its distances from w and from the interval's end."""
    if room == math.inf:
        return GROWTH * advance
    if advance < room:
        return math.sqrt(advance * room) / 2
    return 5 / 11 * (0.1 + room / advance) * room
