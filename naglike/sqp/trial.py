"""From the functions' values and derivatives to F and its gradient, and from trial to iterate."""

import numpy as np

from ..buffers.copies import assign
from .kernels.points import locate
from .state import State


def take_values(s: State) -> float:
    """Count the caller's reply as an evaluation at the trial point, and return F there."""
    s.evaluations += 1
    assign(s.trial_values, s.reply)
    if s.y is None:
        s.trial_f = f = s.settings.sense * s.trial_values.item(0)
    else:
        with np.errstate(all="ignore"):
            residuals = s.trial_values[: s.y.size] - s.y
            s.trial_f = f = float(residuals @ residuals) / 2
    return f


def form_gradient(s: State) -> None:
    if s.y is not None:
        with np.errstate(all="ignore"):
            residuals = s.trial_values[: s.y.size] - s.y
            np.dot(residuals, s.trial_objective_derivatives, out=s.trial_g)
    elif s.settings.sense == 1:
        assign(s.trial_g, s.trial_objective_derivatives)
    else:
        s.trial_g[:] = -s.trial_objective_derivatives


def adopt_trial(s: State) -> None:
    s.f = s.trial_f
    assign(s.g, s.trial_g)
    assign(s.values, s.trial_values)
    assign(s.derivatives, s.trial_derivatives)
    locate(s.trial_x, s.a, s.trial_c, s.point)


def return_to_iterate(s: State) -> None:
    s.trial_f = s.f
    assign(s.trial_x, s.x)
    assign(s.trial_values, s.values)
    assign(s.trial_derivatives, s.derivatives)
