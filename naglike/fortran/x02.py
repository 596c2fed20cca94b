"""X02AJF."""

from ..options.table import EPS


def x02ajf() -> float:
    """The machine precision, 2**-53, which is eps in the options' defaults."""
    return EPS
