"""Changes the units that the engine works in. `factors.py` chooses them.

The engine holds x, F and each row divided by its `unit`. So elsewhere "1 + |x|" and "1 + |F|" are
sound measures in any problem, and nothing need know of tiny or huge ones. Units are powers of two,
so a change loses nothing. Results are converted here, and requests in `kernels/units.pyx`.
"""

import math

import numpy as np

from ..kernels import units
from ..protocol import UNKNOWN, Reals
from ..remedies.budgets import Spent
from ..state import State
from ..step import hessian, merit
from ..verdict import incumbent
from .sizes import Scales


def begin(s: State) -> None:
    s.unit.fill(1.0)
    s.f_unit = 1.0


def per_function(s: State, unit: Reals, f_unit: float) -> Reals:
    """The terms of a sum of squares have the root of its unit."""
    term = math.sqrt(f_unit) if s.settings.least_squares else f_unit
    return np.concatenate([np.full(s.sizes.terms, term), unit[s.sizes.linear :]])


def convert_derivatives(block: Reals, rows: Reals, columns: Reals) -> None:
    np.copyto(block, block * columns / rows[:, None], where=block != UNKNOWN)


@np.errstate(all="ignore")
def change(s: State, ratio: Reals, f_ratio: float) -> None:
    """Multiply the units of (x, A x, c) by `ratio`, and F's by `f_ratio`, a power of four."""
    x_ratio = ratio[: s.sizes.n]
    R = hessian.factor(s) * (x_ratio / math.sqrt(f_ratio))
    convert(s, ratio, f_ratio)
    s.is_rescaled, s.units_are_measured = True, False
    bind_data(s)
    hessian.set_factor(s, R)


@np.errstate(all="ignore")
def convert(s: State, ratio: Reals, f_ratio: float) -> None:
    x_ratio, rows = ratio[: s.sizes.n], per_function(s, ratio, f_ratio)
    for places in (s.point, s.lower, s.upper, s.move):
        places /= ratio
    for x in (s.trial_x, s.x0, s.query):
        x /= x_ratio
    incumbent.convert(s, x_ratio)
    for values in (s.values, s.trial_values, s.reply):
        values /= rows
    s.g *= x_ratio / f_ratio
    s[Scales].sensitivity *= x_ratio / f_ratio
    s[Scales].largest_change /= f_ratio
    for block in (s.derivatives, s.trial_derivatives):
        convert_derivatives(block, rows, x_ratio)
    s.multipliers *= ratio / f_ratio
    s.f, s.trial_f = s.f / f_ratio, s.trial_f / f_ratio
    merit.convert(s, ratio[s.sizes.linear :], f_ratio)
    s.unit *= ratio
    s.f_unit *= f_ratio


@np.errstate(all="ignore")
def bind_data(s: State) -> None:
    """The caller's A and y are never written, so the engine's are scratch copies."""
    s.a = s.callers_a * s.x_unit / s.unit[s.sizes.n : s.sizes.linear, None]
    if s.callers_y is not None:
        s.y = s.callers_y / math.sqrt(s.f_unit)


def restore(s: State) -> None:
    """Return to the caller's units."""
    if s.is_rescaled:
        change(s, 1 / s.unit, 1 / s.f_unit)
        s.is_rescaled = False


def close(s: State) -> None:
    """The same, when estimated units have had their say at this point."""
    if s.is_rescaled:
        s[Spent].note_rescaling()
        restore(s)


def as_callers(s: State) -> State:
    """The solve as an observer should see it: in the caller's units, but for the Hessian."""
    if not s.is_rescaled:
        return s
    buffers = s.counters.copy(), s.scalars.copy(), s.iwork.copy(), s.work.copy()
    view = State(s.sizes, s.settings, s.callers_a, s.R.copy(), buffers, None, s.callers_y)
    convert(view, 1 / s.unit, 1 / s.f_unit)
    return view


def receive_reply(s: State) -> None:
    if s.a is s.callers_a:
        bind_data(s)
    units.receive_reply(s)
