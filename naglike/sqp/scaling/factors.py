"""Chooses scale factors, here called units, from the typical sizes that `sizes.pyx` estimates."""

import numpy as np

from ..protocol import Reals
from ..state import State
from ..verdict.claim import Claim
from . import rescaling
from .sizes import (
    NEGLIGIBLE_RATIO,
    Scales,
    observed_change,
    typical_sizes,
)

# Sizes within these bounds count as 1. A rescaling costs all that H has learnt.
VARIABLE_RANGE = 1e-3, 1e3
RANGE_WHEN_STUCK = 1 / 30, 30.0
MOST_UNIT_GROWTH = 1e3  # in one pass, of the unit of a variable that has yet to move far
LEAST_UNIT = 1e-100  # and its inverse the most, so that a product of units cannot overflow


def smallest_size(s: State) -> float:
    too_small = typical_sizes(s, abs(s.f)).too_small
    return 1 / too_small if too_small else 1.0


def forget_steps(s: State) -> None:
    s[Scales].sensitivity[:] = s[Scales].largest_change = 0


def forget_slopes(s: State) -> None:
    s[Scales].sensitivity[:] = 0


def is_badly_scaled(s: State, is_stuck: bool = False) -> bool:
    """Whether some size is out of range in the present units. A large F does no harm."""
    e, (low, high) = typical_sizes(s, abs(s.f)), RANGE_WHEN_STUCK if is_stuck else VARIABLE_RANGE
    if e.too_small > 1 / low or e.too_large > high:
        return True
    objective = max(e.objective, e.slope, observed_change(s))
    row = e.most[s.sizes.n :].max(initial=0)
    return 0 < objective < 1 / NEGLIGIBLE_RATIO or row > NEGLIGIBLE_RATIO


@np.errstate(all="ignore")
def fit_units(s: State, is_coarse: bool) -> None:
    """Make every size about 1.

    A variable that the functions hardly feel gets a larger unit than any that has been seen.
    Slopes from coarse differences may be far too steep, so they enlarge no function's unit.
    """
    n, e = s.sizes.n, typical_sizes(s, abs(s.f))
    least, most = e.least[:n], e.most[:n]
    ceiling = MOST_UNIT_GROWTH * np.maximum(1 / s.x_unit, max(1.0, least.max()))
    size = np.where(most <= NEGLIGIBLE_RATIO * least, least, np.minimum(most, ceiling))
    size = np.where(size > 0, size, 1.0)
    moves = np.where(s.lower[:n] < s.upper[:n], size, 0.0)
    if is_coarse or s[Claim].is_refuted:  # Either way, the sensitivity has misled.
        s[Scales].sensitivity[:] = 0
    objective = float((np.maximum(s[Scales].sensitivity, np.abs(s.g)) * moves).max())
    take_sizes(s, size, objective, is_coarse)


@np.errstate(all="ignore")
def take_sizes(s: State, size: Reals, objective: float, is_coarse: bool = False) -> None:
    """Make these the units of the variables and of F. A row's is its largest term."""
    n = s.sizes.n
    terms = np.concatenate([(np.abs(rows) * size).max(axis=1) for rows in (s.a, s.jacobian)])
    rows = np.where(terms > 0, terms, np.maximum(s.lower - s.point, s.point - s.upper)[n:])
    rows[: s.sizes.nclin] = terms[: s.sizes.nclin]
    if is_coarse:
        objective, rows[s.sizes.nclin :] = min(objective, 1.0), rows[s.sizes.nclin :].clip(max=1)
    ratio = nearest_power(2.0, np.concatenate([size, rows]), s.unit)
    f_ratio = nearest_power(4.0, np.array([objective]), np.array([s.f_unit])).item()
    rescaling.change(s, ratio, f_ratio)


def take_measured(s: State, size: Reals, change: float) -> None:
    """Change to units that a measured curvature gives: F changes so much over these sizes.

    That outdates what the steps before it showed.
    """
    s[Scales].sensitivity[:], s[Scales].largest_change = change / size, 0
    s[Scales].start_misleads = True
    take_sizes(s, size, change)
    s.units_are_measured = True


def nearest_power(base: float, sizes: Reals, units: Reals) -> Reals:
    """1 for an unknown size, which is 0."""
    is_usable = (sizes * units > LEAST_UNIT) & (sizes * units < 1 / LEAST_UNIT)
    return np.where(is_usable, base ** np.round(np.log(sizes) / np.log(base)), 1.0)
