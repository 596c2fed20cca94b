"""The merit function that both sets of rules search on: the augmented Lagrangian

    phi = F(x) - lam'd + sum(rho d^2) / 2 + gamma * (the slacks' violation),    d = c(x) - slack,

along (p, mu - lam, slack_step), where mu are the QP's multipliers and slack + slack_step = c + J p.
Outside elastic mode gamma is infinite, and the slacks stay within their bounds. Without nonlinear
constraints phi is F.
"""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs, sqrt

from ...buffers.fields cimport Field
from ...linalg.blas cimport clear, copy, dot, larger, scale, smaller
from ...qp.solver cimport Summary
from ..kernels.codes cimport BOTH
from ..kernels.points cimport any_unknown, violation
from ..kernels.state cimport State
from .trial cimport form_gradient, take_values

from ..layout import Part
from ...buffers.table import RealArray

cnp.import_array()


class Merit(Part):
    value: float  # at the iterate
    slope: float
    lam = RealArray("ncnln")
    rho = RealArray("ncnln")
    slack = RealArray("ncnln")
    slack_step = RealArray("ncnln")
    penalty_floor: float
    # The term in gamma, and its slope.
    elastic_term: float
    elastic_slope: float


cdef Field LAM = Merit.lam, RHO = Merit.rho, SLACK = Merit.slack, SLACK_STEP = Merit.slack_step


def begin(s):
    s[Merit].penalty_floor = 1.0
    if s.settings.warm_start:
        s[Merit].lam[:] = s.mu


cdef inline double best_slack(
    double c, double lower, double upper, double lam, double rho, double gamma
) noexcept:
    if rho == 0:
        return smaller(larger(c, lower), upper)
    cdef double slack = c - lam / rho
    if slack < lower:
        return smaller(lower, slack + gamma / rho)
    if slack > upper:
        return larger(upper, slack - gamma / rho)
    return slack


def open_along_p(State s not None, Summary qp not None, double gamma=INFINITY):
    """Reset the slacks, and choose the least penalties that make phi'(0) <= -p'Hp / 2.

    A penalty far above both its least value and the floor is lowered. The floor then doubles, so
    that this happens only finitely often.
    """
    m = s.part(Merit)
    if not s.ncnln:
        m.value, m.slope = s.f[0], qp.slope
        return
    cdef const double *c = s.point + s.linear
    cdef double *lam = s.reals_at(LAM)
    cdef double *rho = s.reals_at(RHO)
    cdef double *slack = s.reals_at(SLACK)
    cdef double *slack_step = s.reals_at(SLACK_STEP)
    cdef double d, least, size = 0, quartic = 0, terms = 0, elastic = 0, elastic_slope = 0
    cdef double slope = qp.slope, floor = m.penalty_floor
    cdef Py_ssize_t i

    for i in range(s.ncnln):
        slack[i] = best_slack(c[i], s.c_lower[i], s.c_upper[i], lam[i], rho[i], gamma)
        slack_step[i] = c[i] + s.move[s.linear + i] - slack[i]
        d = c[i] - slack[i]
        if (s.mu[i] - lam[i]) * d >= 0:  # Taking mu at once does not raise phi.
            lam[i] = s.mu[i]
        slope += (2 * lam[i] - s.mu[i]) * d
        size = larger(size, fabs(d))
        if gamma < INFINITY:
            elastic += gamma * violation(slack[i], s.c_lower[i], s.c_upper[i])
            if fabs(s.mu[i]) >= gamma:
                d = violation(slack[i] + slack_step[i], s.c_lower[i], s.c_upper[i])
                elastic_slope += gamma * d
    elastic_slope -= elastic
    slope += elastic_slope

    cdef double need = larger(slope + qp.curvature / 2, 0)
    for i in range(s.ncnln if size > 0 and need > 0 else 0):
        quartic += ((c[i] - slack[i]) / size) ** 4
    for i in range(s.ncnln):
        d = c[i] - slack[i]
        least = need * (d / size) ** 2 / quartic / size / size if size > 1e-100 < quartic else 0
        if rho[i] >= 4 * (least + floor):
            rho[i], m.penalty_floor = sqrt(rho[i] * (least + floor)), 2 * floor
        rho[i] = larger(rho[i], least)
        terms += (rho[i] * d / 2 - lam[i]) * d
        slope -= rho[i] * d * d
    m.value, m.slope = s.f[0] + (terms + elastic), slope
    m.elastic_term, m.elastic_slope = elastic, elastic_slope


def open_on_violations(State s not None, Summary qp not None, double penalty):
    """Make phi F plus a multiple of the squared violations, with no multipliers to move."""
    cdef double *rho = s.reals_at(RHO)
    cdef double *slack = s.reals_at(SLACK)
    cdef double pull, squares = 0, slope = 0
    cdef Py_ssize_t i
    clear(s.ncnln, s.reals_at(LAM))
    clear(s.ncnln, s.reals_at(SLACK_STEP))
    for i in range(s.ncnln):
        slack[i] = smaller(larger(s.c[i], s.c_lower[i]), s.c_upper[i])
        rho[i] = larger(rho[i], penalty)
        pull = rho[i] * (s.c[i] - slack[i])
        squares += pull * (s.c[i] - slack[i])
        slope += pull * s.move[s.linear + i]
    m = s.part(Merit)
    m.value, m.slope = s.f[0] + squares / 2, qp.slope + slope


def at_trial_point(State s not None):
    """Take the caller's reply. Returns phi, its slope if known, and the largest violation."""
    cdef double value = take_values(s), slope = 0, worst = 0, alpha = s.alpha[0]
    cdef bint has_slope = s.objective_need[0] == BOTH or s.constraint_need[0] == BOTH
    has_slope = has_slope and not any_unknown(s.functions * s.n, s.trial_derivatives)
    if has_slope:
        form_gradient(s)
        slope = dot(s.n, s.trial_g, s.p)
    if not s.ncnln:
        return value, slope if has_slope else None, worst

    m = s.part(Merit)
    cdef const double *lam = s.reals_at(LAM)
    cdef const double *rho = s.reals_at(RHO)
    cdef const double *slack = s.reals_at(SLACK)
    cdef const double *slack_step = s.reals_at(SLACK_STEP)
    cdef double d, rate, multiplier, terms = 0, terms_slope = 0, elastic_slope = m.elastic_slope
    cdef Py_ssize_t i
    for i in range(s.ncnln):
        d = s.trial_c[i] - (slack[i] + alpha * slack_step[i])
        multiplier = lam[i] + alpha * (s.mu[i] - lam[i])
        terms += (rho[i] * d / 2 - multiplier) * d
        if has_slope:
            rate = dot(s.n, s.trial_jacobian + i * s.n, s.p) - slack_step[i]
            terms_slope += (rho[i] * d - multiplier) * rate - (s.mu[i] - lam[i]) * d
        worst = larger(worst, violation(s.trial_c[i], s.c_lower[i], s.c_upper[i]))
    value += terms + <double>m.elastic_term + alpha * elastic_slope
    return value, slope + (terms_slope + elastic_slope) if has_slope else None, worst


cpdef double size(State s) except? -1:
    """1 + |phi|, where the 1 is no more than the caller's."""
    return min(1.0, 1 / s.f_unit[0]) + fabs(s.part(Merit).value)


cpdef double noise(State s) except? -1:
    """The error in a value of phi."""
    return s.precision[0] * size(s)


def violation_sums(State s not None):
    """Those of the iterate and of the trial point, and sum(|mu| violation) at the iterate."""
    cdef double before = 0, after = 0, penalty = 0
    cdef Py_ssize_t i
    for i in range(s.ncnln):
        before += violation(s.c[i], s.c_lower[i], s.c_upper[i])
        after += violation(s.trial_c[i], s.c_lower[i], s.c_upper[i])
        penalty += fabs(s.mu[i]) * violation(s.c[i], s.c_lower[i], s.c_upper[i])
    return before, after, penalty


def follow_step(State s not None):
    cdef double *lam = s.reals_at(LAM)
    cdef Py_ssize_t i
    for i in range(s.ncnln):
        lam[i] += s.alpha[0] * (s.mu[i] - lam[i])


def refresh(State s not None):
    """Take the QP's multipliers at once, and halve the penalties that offset the old ones."""
    copy(s.ncnln, s.mu, s.reals_at(LAM))
    scale(s.ncnln, 0.5, s.reals_at(RHO))


def forget(s):
    m = s[Merit]
    m.lam[:] = m.rho[:] = 0


def convert(s, c_ratio, f_ratio):
    """Follow a change of units."""
    m = s[Merit]
    m.value /= f_ratio
    m.lam *= c_ratio / f_ratio
    m.rho *= c_ratio * c_ratio / f_ratio
