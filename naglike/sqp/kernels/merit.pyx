"""The augmented Lagrangian merit function, less the objective.

With slacks s, multipliers lam, penalties rho and d = c(x) - s,

    M = F(x) - lam'd + sum(rho d^2) / 2 + gamma * (the violation of s),

searched along (p, mu - lam, q), where mu are the QP's multipliers and s + q = c + J p.
Outside elastic mode gamma is infinite and s stays within its bounds.
"""

cimport numpy as cnp
from libc.math cimport INFINITY, fabs, sqrt

from ...buffers.arrays cimport reals, size_of
from .blas cimport dot, larger, smaller

cnp.import_array()


cdef inline double violation(double value, double lower, double upper) noexcept nogil:
    return larger(0, larger(lower - value, value - upper))


cdef inline double best_slack(
    double c, double lower, double upper, double lam, double rho, double gamma
) noexcept nogil:
    if rho == 0:
        return smaller(larger(c, lower), upper)
    cdef double s = c - lam / rho
    if s < lower:
        return smaller(lower, s + gamma / rho)
    if s > upper:
        return larger(upper, s - gamma / rho)
    return s


def open_search(
    point, move, lower, upper, multipliers, lam_, rho_, slack_, slack_step_,
    double slope, double curvature, double gamma, double floor,
):
    """Reset the slacks and choose penalties that make M'(0) <= -p'Hp / 2.

    `slope` is g'p and `curvature` is p'Hp. A penalty far above both its least value and `floor`
    is lowered, and `floor` then doubles, so that this happens only finitely often.
    Returns M - F and M' at zero, the elastic term and its slope, and the new floor.
    """
    cdef Py_ssize_t i, m = size_of(lam_), total = size_of(point), first = total - m
    if first < 0:
        raise ValueError("there are more multipliers than constraints")
    cdef const double *c = reals(point, total) + first
    cdef const double *Jp = reals(move, total) + first
    cdef const double *low = reals(lower, total) + first
    cdef const double *high = reals(upper, total) + first
    cdef const double *mu = reals(multipliers, total) + first
    cdef double *lam = reals(lam_, m)
    cdef double *rho = reals(rho_, m)
    cdef double *s = reals(slack_, m)
    cdef double *q = reals(slack_step_, m)
    cdef double d, least, size = 0, quartic = 0, value = 0, elastic = 0, elastic_slope = 0
    cdef bint lowered = False

    for i in range(m):
        s[i] = best_slack(c[i], low[i], high[i], lam[i], rho[i], gamma)
        q[i] = c[i] + Jp[i] - s[i]
        d = c[i] - s[i]
        if (mu[i] - lam[i]) * d >= 0:  # Taking mu at once does not raise M.
            lam[i] = mu[i]
        slope += (2 * lam[i] - mu[i]) * d
        size = larger(size, fabs(d))
        if gamma < INFINITY:
            elastic += gamma * violation(s[i], low[i], high[i])
            if fabs(mu[i]) >= gamma:
                elastic_slope += gamma * violation(s[i] + q[i], low[i], high[i])
    elastic_slope -= elastic
    slope += elastic_slope

    cdef double need = larger(slope + curvature / 2, 0)
    for i in range(m if size > 0 else 0):
        quartic += ((c[i] - s[i]) / size) ** 4
    for i in range(m):
        d = c[i] - s[i]
        least = need * (d / size) ** 2 / quartic / size / size if size > 1e-100 else 0
        if rho[i] >= 4 * (least + floor):
            rho[i], lowered = sqrt(rho[i] * (least + floor)), True
        rho[i] = larger(rho[i], least)
        value += (rho[i] * d / 2 - lam[i]) * d
        slope -= rho[i] * d * d
    return value + elastic, slope, elastic, elastic_slope, 2 * floor if lowered else floor


def merit_terms(
    double alpha, c_, jacobian, p_, lower, upper, mu_, lam_, rho_, slack_, slack_step_
):
    """The constraints' share of M and M' at step alpha, and their largest violation.

    The share of M' is meaningless when `jacobian` is None.
    """
    cdef Py_ssize_t i, m = size_of(c_), n = size_of(p_)
    cdef const double *c = reals(c_, m)
    cdef const double *J = NULL if jacobian is None else reals(jacobian, m * n)
    cdef const double *p = reals(p_, n)
    cdef const double *low = reals(lower, m)
    cdef const double *high = reals(upper, m)
    cdef const double *mu = reals(mu_, m)
    cdef const double *lam = reals(lam_, m)
    cdef const double *rho = reals(rho_, m)
    cdef const double *s = reals(slack_, m)
    cdef const double *q = reals(slack_step_, m)
    cdef double d, price, value = 0, slope = 0, worst = 0
    for i in range(m):
        d = c[i] - (s[i] + alpha * q[i])
        price = lam[i] + alpha * (mu[i] - lam[i])
        value += (rho[i] * d / 2 - price) * d
        if J != NULL:
            slope += (rho[i] * d - price) * (dot(n, J + i * n, p) - q[i]) - (mu[i] - lam[i]) * d
        worst = larger(worst, violation(c[i], low[i], high[i]))
    return value, slope, worst


def violation_sums(c_, new_c_, lower, upper, mu_):
    """The sum of the violations before and after a step, and their price |mu|'violation before."""
    cdef Py_ssize_t i, m = size_of(c_)
    cdef const double *c = reals(c_, m)
    cdef const double *new_c = reals(new_c_, m)
    cdef const double *low = reals(lower, m)
    cdef const double *high = reals(upper, m)
    cdef const double *mu = reals(mu_, m)
    cdef double before = 0, after = 0, price = 0
    for i in range(m):
        before += violation(c[i], low[i], high[i])
        after += violation(new_c[i], low[i], high[i])
        price += fabs(mu[i]) * violation(c[i], low[i], high[i])
    return before, after, price


def move_multipliers(double alpha, mu_, lam_):
    """lam += alpha (mu - lam)"""
    cdef Py_ssize_t i, m = size_of(lam_)
    cdef const double *mu = reals(mu_, m)
    cdef double *lam = reals(lam_, m)
    for i in range(m):
        lam[i] += alpha * (mu[i] - lam[i])
