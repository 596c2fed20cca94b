"""The least tolerance under which two printouts would agree."""

from dataclasses import replace
from decimal import ROUND_CEILING, Context
from typing import NamedTuple

from .comparison import Comparison, Difference
from .rounding import Tolerance, is_count, kind_of, sizes_in

UNLIKE = 0.1
"""Figures further apart than this, relatively, have no digit in common."""
NEAR_ZERO = 1e-3
"""If they are also this small beside the others of their kind, both stand for zero."""


class Gap(NamedTuple):
    absolute: float
    relative: float
    is_about_zero: bool


def least_tolerance(
    comparison: Comparison, differences: list[Difference]
) -> Tolerance | Difference:
    """Or else a difference that none should excuse: of words, counts, or signs that matter."""
    given = comparison.tolerance
    gaps = gaps_of(differences)
    if isinstance(gaps, Difference):
        return gaps
    atol = given.atol
    if about_zero := [gap.absolute for gap in gaps if gap.is_about_zero]:
        # An atol replaces the levels of rounding error, so it must cover what they did.
        every = gaps_of([*replace(comparison, tolerance=replace(given, atol=0)).differences()])
        if isinstance(every, Difference):
            return every
        atol = rounded_up(max(*about_zero, *(g.absolute for g in every if g.is_about_zero)))
        gaps = [gap for gap in every if gap.absolute > atol]
    rtol = rounded_up(max((gap.relative for gap in gaps), default=0))
    return replace(given, rtol=max(rtol, given.rtol), atol=atol)


def gaps_of(differences: list[Difference]) -> list[Gap] | Difference:
    """Or the first difference that is no mere gap."""
    matches = {difference.match.number: difference.match for difference in differences}
    sizes = {number: sizes_in(match.old, match.new) for number, match in matches.items()}
    gaps = []
    for difference in differences:
        gap = gap_of(difference, sizes[difference.match.number])
        if not gap or (gap.relative >= 1 and not gap.is_about_zero):
            return difference
        gaps.append(gap)
    return gaps


def gap_of(difference: Difference, sizes: dict[str, float]) -> Gap | None:
    (first, second), column = difference.records, difference.column
    if not (first and second and column) or is_count(first, column, second.cells[column]):
        return None
    a, b = first.cells[column].number, second.cells[column].number
    if a is None or b is None or a == b:
        return None
    larger, kind = max(abs(a), abs(b)), kind_of(first, column)
    relative = abs(a - b) / larger
    is_small = kind is not None and larger <= NEAR_ZERO * sizes[kind.units]
    return Gap(abs(a - b), relative, is_small and relative > UNLIKE)


def rounded_up(value: float) -> float:
    """To two digits, and clear of the rounding error in the test that it must pass."""
    return float(Context(prec=2, rounding=ROUND_CEILING).create_decimal(value * (1 + 1e-12)))
