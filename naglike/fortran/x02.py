"""The machine constants, which are those of IEEE double precision."""

from sys import float_info

from ..options.table import EPS


def x02ajf() -> float:
    """The machine precision, 2**-53, which is eps in the options' defaults."""
    return EPS


def x02akf() -> float:
    """The smallest positive number that has full precision."""
    return float_info.min


def x02alf() -> float:
    """The largest number."""
    return float_info.max


def x02amf() -> float:
    """The safe range: the smallest z such that z and 1 / z both have full precision."""
    return float_info.min


def x02bbf(x: object = None) -> int:
    """The largest integer of 32 bits. x is not used."""
    return 2**31 - 1


def x02bef(x: object = None) -> int:
    """The number of decimal digits that are always kept. x is not used."""
    return float_info.dig


def x02bhf() -> int:
    """The base of the arithmetic."""
    return float_info.radix


def x02bjf() -> int:
    """The number of digits in that base."""
    return float_info.mant_dig


def x02bkf() -> int:
    """The least exponent, of a number whose fraction is from 1/2 to 1."""
    return float_info.min_exp


def x02blf() -> int:
    """The greatest such exponent."""
    return float_info.max_exp
