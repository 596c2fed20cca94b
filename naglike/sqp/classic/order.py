"""The log's Cond Hz takes the free variables in the order in which they were freed.

A QP with few variables takes them in their own, so the order is followed here, for an observer.
"""

import math

import numpy as np

from ...buffers.table import RealArray
from ...linalg.matrices import qr_factor
from ...qp.solver import Summary
from ..layout import Part
from ..state import State
from ..step.hessian import Kept


class Order(Part):
    rank = RealArray("n")  # among the free variables, from 1; or 0 on a bound


@np.errstate(all="ignore")
def reduced_condition(s: State, qp: Summary) -> float:
    """Call once an iteration. Factors that are kept have a lasting order already."""
    rank, free = s[Order].rank, qp.free_variables
    order = sorted(free, key=lambda j: rank[j] or math.inf)
    rank[:], rank[order] = 0, 1 + np.arange(len(order))
    if s[Kept].factors.size or not 0 < qp.nz == len(order):
        return qp.cond_hz
    diagonal = np.abs(qr_factor(s.R.take(order, axis=1)).diagonal())
    return float((diagonal.max() / diagonal.min()) ** 2)
