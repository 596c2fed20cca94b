"""The merit function that both sets of rules search on: the augmented Lagrangian

    phi = F(x) - lam'(c - slack) + sum(rho (c - slack)^2) / 2,

along (p, mu - lam, slack_step). Without nonlinear constraints it is F.
"""

import math

import numpy as np

from ..buffers.fields import Part, Real
from .kernels.merit import merit_terms, move_multipliers, open_search
from .kernels.points import has_unknown, inner
from .layout import RealArray
from .protocol import BOTH, Reals
from .qp.solver import Summary
from .state import State
from .trial import form_gradient, take_values


class Merit(Part):
    value = Real(11)  # at the iterate
    slope = Real(12)
    lam = RealArray(16, "ncnln")
    rho = RealArray(17, "ncnln")
    slack = RealArray(18, "ncnln")
    slack_step = RealArray(19, "ncnln")
    penalty_floor = Real(3)
    # What the slacks pay for leaving their bounds, where the rules let them.
    elastic_term = Real(5)
    elastic_slope = Real(6)


def begin(s: State) -> None:
    m = s[Merit]
    m.penalty_floor = 1.0
    if s.settings.warm_start:
        m.lam[:] = s.mu


def open_along_p(s: State, qp: Summary, price: float = math.inf) -> None:
    """Reset the slacks, and choose the least penalties that make phi'(0) <= -p'Hp / 2."""
    m = s[Merit]
    if not s.sizes.ncnln:
        m.value, m.slope = s.f, qp.slope
        return
    terms, m.slope, m.elastic_term, m.elastic_slope, m.penalty_floor = open_search(
        s.point, s.move, s.lower, s.upper, s.multipliers, m.lam, m.rho, m.slack, m.slack_step,
        qp.slope, qp.curvature, price, m.penalty_floor,
    )  # fmt: skip
    m.value = s.f + terms


@np.errstate(all="ignore")
def open_on_violations(s: State, qp: Summary, penalty: float) -> None:
    """Make phi F plus a multiple of the squared violations, with no multipliers to move."""
    m = s[Merit]
    m.lam[:] = m.slack_step[:] = 0
    m.slack[:] = s.c.clip(s.c_lower, s.c_upper)
    m.rho[:] = np.maximum(m.rho, penalty)
    violations = s.c - m.slack
    pull = m.rho * violations
    m.value = s.f + inner(pull, violations) / 2
    m.slope = qp.slope + inner(pull, s.move[s.sizes.linear :])


def at_trial_point(s: State) -> tuple[float, float | None, float]:
    """Take the caller's reply. Returns phi, its slope if known, and the largest violation."""
    value, slope, violation = take_values(s), 0.0, 0.0
    has_slope = BOTH in (s.objective_need, s.constraint_need) and not has_unknown(
        s.trial_derivatives
    )
    if has_slope:
        form_gradient(s)
        slope = inner(s.trial_g, s.p)
    if s.sizes.ncnln:
        m = s[Merit]
        terms, terms_slope, violation = merit_terms(
            s.alpha, s.trial_c, s.trial_jacobian if has_slope else None, s.p,
            s.c_lower, s.c_upper, s.mu, m.lam, m.rho, m.slack, m.slack_step,
        )  # fmt: skip
        value += terms + m.elastic_term + s.alpha * m.elastic_slope
        slope += terms_slope + m.elastic_slope
    return value, slope if has_slope else None, violation


def size(s: State) -> float:
    """1 + |phi|, where the 1 is no more than the caller's."""
    return min(1.0, 1 / s.f_unit) + abs(s[Merit].value)


def noise(s: State) -> float:
    """The error in a value of phi."""
    gross = size(s)
    if s.y is not None:  # Each residual has the error of the value that it came from.
        gross += math.sqrt(2 * s.f) * float(np.abs(s.values[: s.y.size]).max())
    return s.precision * gross


def follow_step(s: State) -> None:
    move_multipliers(s.alpha, s.mu, s[Merit].lam)


def refresh(s: State) -> None:
    """Take the QP's multipliers at once, and halve the penalties that offset the old ones."""
    m = s[Merit]
    m.lam[:] = s.mu
    m.rho[:] /= 2


def forget(s: State) -> None:
    m = s[Merit]
    m.lam[:] = m.rho[:] = 0


def convert(s: State, c_ratio: Reals, f_ratio: float) -> None:
    """Follow a change of units."""
    m = s[Merit]
    m.value /= f_ratio
    m.lam *= c_ratio / f_ratio
    m.rho *= c_ratio * c_ratio / f_ratio
