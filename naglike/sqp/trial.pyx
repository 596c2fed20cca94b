"""From the functions' values and derivatives to F and its gradient, and from trial to iterate."""

import numpy as np

from .kernels.blas cimport copy, dots, scale
from .kernels.state cimport State


cpdef double take_values(State s) except? -1:
    """Count the caller's reply as an evaluation at the trial point, and return F there."""
    s.evaluations[0] += 1
    copy(s.functions, s.reply, s.trial_values)
    s.trial_f[0] = s.settings.sense * s.trial_values[0] if s.y is None else half_squares(s)
    return s.trial_f[0]


cpdef form_gradient(State s):
    if s.y is not None:
        weigh_residuals(s)
        return
    copy(s.n, s.trial_derivatives, s.trial_g)
    if s.settings.sense != 1:
        scale(s.n, -1, s.trial_g)


@np.errstate(all="ignore")
def half_squares(s):
    residuals = s.trial_values[: s.y.size] - s.y
    return float(residuals @ residuals) / 2


@np.errstate(all="ignore")
def weigh_residuals(s):
    np.dot(s.trial_values[: s.y.size] - s.y, s.trial_objective_derivatives, out=s.trial_g)


def adopt_trial(State s not None):
    s.f[0] = s.trial_f[0]
    copy(s.n, s.trial_g, s.g)
    copy(s.functions, s.trial_values, s.values)
    copy(s.functions * s.n, s.trial_derivatives, s.derivatives)
    copy(s.n, s.trial_x, s.x)
    dots(s.nclin, s.n, s.A, s.n, s.x, s.point + s.n)
    copy(s.ncnln, s.trial_c, s.point + s.linear)


def return_to_iterate(State s not None):
    s.trial_f[0] = s.f[0]
    copy(s.n, s.x, s.trial_x)
    copy(s.functions, s.values, s.trial_values)
    copy(s.functions * s.n, s.derivatives, s.trial_derivatives)
