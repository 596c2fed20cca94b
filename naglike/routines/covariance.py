"""The inverse of a measured Hessian, on the moves that keep the active constraints."""

import numpy as np
from scipy import linalg

from ..sqp.protocol import Integers, Reals, Side


def covariance_from(factor: Reals, istate: Integers, normals: Reals) -> Reals:
    """Z (Z'R'RZ)^-1 Z', where `normals` are the gradients of the general constraints.

    The work is done in the coordinates R x, in which H is the identity, so units do not matter.
    """
    n, is_active = len(factor), istate > Side.INACTIVE
    is_free = ~is_active[:n]
    R = linalg.qr(factor[:, is_free], mode="r")[0][: np.count_nonzero(is_free)]
    root = linalg.solve_triangular(R, np.eye(len(R))) if len(R) else R
    rows = normals[is_active[n:]][:, is_free] @ root
    lengths = np.linalg.norm(rows, axis=1)
    if lengths.any():
        root = root @ linalg.null_space(rows[lengths > 0] / lengths[lengths > 0, None], 1e-10)
    covariance = np.zeros((n, n))
    covariance[np.ix_(is_free, is_free)] = root @ root.T
    return covariance
