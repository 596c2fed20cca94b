"""What the e04u routines print about the derivatives that they estimate."""

from collections.abc import Iterator

import numpy as np

from ..sqp.derivatives.probe import Probe
from ..sqp.derivatives.spacing import LEAST_CANCELLATION, cancellation, default_interval
from ..sqp.protocol import CONSTRAINTS, GROUPS, UNKNOWN
from ..sqp.state import State
from .formats import e_format, underlined

HEADING = "    J      X(J)   Forward DX(J)   Central DX(J)      Error est."


def counts(s: State) -> Iterator[str]:
    for group in GROUPS:
        block = s.derivatives[s.rows(group)]
        unknown = np.count_nonzero(block == UNKNOWN)
        whose = "constraint" if group == CONSTRAINTS else "objective"
        what = "Jacobian" if group == CONSTRAINTS or s.settings.least_squares else "gradient"
        if unknown:
            yield ""
            share = f"{block.size - unknown:7d}   out of{block.size:6d}"
            yield f" The user sets{share}   {whose} {what} elements."
            yield f" Each iteration,{unknown:7d}   {what} elements will be estimated numerically."


def interval(s: State, forward: float) -> Iterator[str]:
    """The error is a forward difference's, over the first trial interval if that has served."""
    j, central = s[Probe].column, default_interval(s)
    if not (s.trial_derivatives[:, :j] == UNKNOWN).any():
        yield from ("", "", *underlined("Computation of the finite-difference intervals"))
        yield from ("", "", HEADING, "")
    rounding = s.precision * (1 + np.abs(s.values).max(initial=0, where=s.wanted > 0))
    has_served = s[Probe].attempt == 1 and cancellation(s, central) >= LEAST_CANCELLATION
    error = 4 * rounding / forward * (central / forward / 2 if has_served else 1)
    figures = "".join(e_format(value, 16, 6) for value in (forward, central, error))
    yield f"{j + 1:5d}{e_format(s.x[j], 10, 2)}{figures}"
