"""What the line searches of both sets of rules have in common."""

import math

SUFFICIENT_DECREASE = 1e-4  # Armijo's constant
MOST_TRIALS = 20


def cubic_minimum(rise: float, slope0: float, slope1: float) -> float:
    """Where the cubic with this rise from 0 to 1, and these slopes there, is least. Or NaN."""
    b, c = 3 * rise - 2 * slope0 - slope1, slope0 + slope1 - 2 * rise
    discriminant = b * b - 3 * c * slope0
    denominator = b + math.sqrt(discriminant) if discriminant >= 0 else 0.0
    return -slope0 / denominator if denominator else math.nan
