"""Two kinds of point at which every test for a minimum passes, whether or not it is one.

On a plateau, a term has underflowed or is lost in rounding, so that no slope and no
curvature shows. And if the whole function is tiny, the products in the tests underflow.
"""

from collections.abc import Iterator

import numpy as np

from ...options.table import EPS
from ...sqp.protocol import Reals
from ..errors import Exit

FAR = 0.1  # of max(1, |x|): a move that should raise the function from a minimum
ROUNDED = 1e-13  # of the function: a rise that is none
LEAST_VALUE = 1e-200
TOO_SMALL = Exit(
    8, f"x may be no minimum: the function is below {LEAST_VALUE:g} in size. Scale it up.", True
)


def probes(
    x: Reals, size: float, derivatives: Reals, bl: Reals, bu: Reals
) -> Iterator[tuple[int, Reals]]:
    """A point along each variable whose slopes are lost beside values of this size.

    The variable keeps its sign if there is room.
    """
    slopes = np.abs(np.atleast_2d(derivatives)).max(axis=0)
    is_flat = slopes <= EPS * size / np.maximum(1, np.abs(x))
    for j in np.flatnonzero(is_flat & (bl < bu)).tolist():
        centre = x.item(j)
        move = FAR * max(1.0, abs(centre)) * (-1 if centre < 0 else 1)
        outer, inner = np.clip([centre + move, centre - move], bl[j], bu[j]).tolist()
        point = x.copy()
        point[j] = outer if 2 * abs(outer - centre) >= abs(inner - centre) else inner
        yield j, point


def is_level(f: float, probed: float) -> bool:
    return probed <= f + ROUNDED * abs(f)


def on_a_plateau(j: int) -> Exit:
    message = (
        f"x may be no minimum: the function does not change with x({j + 1}) here. If it should,"
        " start that variable nearer to its answer."
    )
    return Exit(7, message, True)
