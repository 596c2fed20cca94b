"""What e04nc leaves in a, b and kx: a pivoted triangular factor of its objective."""

import numpy as np
from scipy.linalg.lapack import dgeqp3, dormqr, dpstrf

from ...linalg import Integers, Reals
from ...linalg.matrices import times_vector
from ...options.table import EPS
from ...qp.inertia.objectives import LeastSquares, Linear, Quadratic


class Triangle:
    """R'R is the Hessian, with its rows and columns in the order `kx`.

    Of a symmetric matrix that is not semidefinite, R covers the part that can be factorized.
    """

    def __init__(self, objective: Linear, tolerance: float) -> None:
        self.objective, self.kx = objective, np.arange(1, objective.c.size + 1)
        self.rank: int | None = None
        self.R = np.empty((0, 0))
        if isinstance(objective, Quadratic):
            self.factorize_symmetric(objective.hessian, tolerance)
        elif isinstance(objective, LeastSquares):
            self.reflections, self.kx[:], self.tau, *_ = dgeqp3(objective.factor)
            self.R = np.triu(self.reflections)
            diagonal = np.abs(self.R.diagonal())
            self.rank = int(np.count_nonzero(diagonal > tolerance * diagonal[0]))

    def factorize_symmetric(self, hessian: Reals, tolerance: float) -> None:
        size = len(hessian)
        least = max(tolerance**2, size * EPS) * max(hessian.diagonal().max(), 0.0)
        factor, self.kx[:size], self.rank, _ = dpstrf(hessian, least)
        self.R = np.triu(factor[: self.rank])

    def store(self, a: np.ndarray, b: np.ndarray | None, kx: Integers, x: Reals) -> None:
        """`a` is m by n. b becomes Q'(b - A x), for the Q of R."""
        rows, columns = self.R.shape
        if b is not None and isinstance(fit := self.objective, LeastSquares):
            with np.errstate(all="ignore"):
                residual = (fit.reduced_target - times_vector(fit.factor, x))[:, None]
            b[:rows] = dormqr("L", "T", self.reflections[:, :rows], self.tau, residual, 1)[0][:, 0]
            b[rows:] = 0
            b[rows : rows + 1] = fit.unreachable
        kx[:], a[...] = self.kx, 0
        a[:rows, :columns] = self.R
