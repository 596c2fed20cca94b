"""Hands the QP solver the State's own arrays, which spares it checking each of them."""

cimport numpy as cnp

from ...buffers.arrays cimport reals
from ...qp.active_set cimport Constraints
from ...qp.factors cimport open_factors
from ...qp.solver cimport minimise
from ..kernels.state cimport State

cnp.import_array()


def solve_at_iterate(State s not None, factor, kept, jacobian, double elastic_weight, trace):
    """`solve_qp`, with the rest taken from the State."""
    reals(jacobian, s.ncnln * s.n)
    return minimise(
        open_factors(factor, kept, s.n, s.rows_array, jacobian), s.g,
        Constraints(s.lower, s.upper, s.point, s.side, s.move, s.multipliers),
        s.settings.linear_tolerance, s.settings.nonlinear_tolerance, elastic_weight,
        s.settings.minor_limit, trace,
    )
