"""Puts the measured curvature in BFGS's place: to go on with, or for the caller."""

import numpy as np

from ...linalg.matrices import qr_factor, times_vector, vector_times
from ..kernels.points import inner
from ..protocol import Reals, Side
from ..scaling import factors
from ..state import State
from ..step import hessian
from . import model, survey
from .factor import FLAT, PIVOT, UPHILL, Factor, directions
from .margins import reach

LEAST_SIZE = 1e-9  # over the variable's value
LEAST_DIAGONAL = 1e-7  # of the factor, in the new units, to keep it well within its condition


@np.errstate(all="ignore")
def go_on_with(s: State, change: float) -> bool:
    """Take the measured H, and units over which it changes F by about this much.

    False if they overflow.
    """
    measured = root(s)
    sizes = np.maximum(
        all_sizes(s, felt_sizes(s, measured, change), change), LEAST_SIZE * np.abs(s.x)
    )
    diagonal = change / sizes**2
    # A direction that showed no curvature gets that of the new units, as at a fresh start.
    Z = directions(s).Z
    is_flat = s[Factor].kinds[: len(Z)] & FLAT > 0
    roots = (np.abs(Z) * np.sqrt(diagonal)).max(axis=1)
    added = (coordinates(s) * roots[:, None])[is_flat], np.diag(LEAST_DIAGONAL * np.sqrt(diagonal))
    if not install(s, np.vstack([measured, *added]), diagonal):
        return False
    factors.take_measured(s, sizes, change)
    return True


@np.errstate(all="ignore")
def keep(s: State) -> None:
    """Leave the measured H in R, with BFGS's curvature for the moves that are not free."""
    install(s, root(s), hessian.diagonal(s))


def root(s: State) -> Reals:
    """A matrix with a row for each free direction, whose Gram matrix is H on the free moves."""
    C, roots = model.convex_factor(s)
    k = roots.size
    L = np.eye(k) + np.tril(s.R[:k, :k], -1) * (s[Factor].kinds[:k] & PIVOT)
    return product(product(C * roots, L.T), coordinates(s))


def coordinates(s: State) -> Reals:
    """The matrix that takes a free move to its multiples of the directions Z."""
    found, n, normals = directions(s), s.sizes.n, np.vstack([s.a, s.jacobian])
    rows = np.zeros_like(found.Z)
    for row, z, i in zip(rows, found.Z, found.frame.coordinates, strict=True):
        row[:] = normals[i - n] if i >= n else np.arange(n) == i
        row /= inner(row, z)
    return rows


def product(left: Reals, right: Reals) -> Reals:
    rows, right = np.ascontiguousarray(left), np.ascontiguousarray(right)
    return np.array([vector_times(row, right) for row in rows]).reshape(len(rows), right.shape[1])


def felt_sizes(s: State, measured: Reals, change: float) -> Reals:
    """How far each variable goes along a free direction that changes the model by about this much.

    Zero for one that no such direction moves.
    """
    Z, factor = directions(s).Z, s[Factor]
    lengths = np.sqrt(change / np.square(product(Z, measured.T)).sum(axis=1))
    for k in np.flatnonzero(factor.kinds[: len(Z)] & (FLAT | UPHILL)):
        slope, far = abs(factor.slopes[k]), 10 * reach(s, Z[k])[1]
        lengths[k] = min(change / slope, far) if slope else 0
    moves: Reals = np.nan_to_num(np.abs(Z) * lengths[:, None], posinf=0)
    return np.asarray(moves.max(axis=0, initial=0))


def all_sizes(s: State, felt: Reals, change: float) -> Reals:
    """Any other variable has a size by its bound's price, and swamps no working row's terms."""
    n = s.sizes.n
    rows = np.abs(np.vstack([s.a, s.jacobian])[s.side[n:] > Side.INACTIVE])
    terms = (rows * felt).max(axis=1, keepdims=True)
    by_rows = (terms / rows).min(axis=0, initial=np.inf, where=(terms > 0) & (rows > 0))
    by_price = np.fmin(change / np.abs(s.multipliers[:n]), 1 + np.abs(s.x))
    return np.where(felt > 0, felt, np.minimum(by_price, by_rows))


def install(s: State, measured: Reals, diagonal: Reals) -> bool:
    """End the survey, and make H whole: a move off what holds the point has this diagonal's
    curvature. False, with R as it was, if that overflows."""
    n, is_held = s.sizes.n, directions(s).frame.is_held
    rows = np.vstack([s.a, s.jacobian])[is_held[n:]]
    lengths = np.sqrt(times_vector(rows * rows, 1 / diagonal))
    rows = rows[lengths > 0] / lengths[lengths > 0, None]
    R = qr_factor(np.vstack([measured, rows, np.diag(np.sqrt(diagonal))[is_held[:n]]]))
    survey.end(s)
    if not (np.isfinite(R).all() and R.diagonal().all()):
        return False
    hessian.set_factor(s, R)
    return True
