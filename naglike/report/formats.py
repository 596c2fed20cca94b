"""Fortran's edit descriptors, with the scale factor 1P."""

import math
from collections.abc import Iterable, Iterator

from ..options.table import Values


def e_format(value: float, width: int, digits: int) -> str:
    if not math.isfinite(value):
        return ("NaN" if math.isnan(value) else "Inf" if value > 0 else "-Inf").rjust(width)
    mantissa, exponent = f"{value + 0.0:.{digits}E}".split("E")
    return (mantissa + ("E" if len(exponent) == 3 else "") + exponent).rjust(width)


def g_format(value: float, width: int, digits: int) -> str:
    """Fixed point and four blanks from 0.1 up to 10^digits, and otherwise E format."""
    if math.isfinite(value):
        exponent = int(f"{value:.{digits - 1}E}".split("E")[1])
        if -1 <= exponent < digits:
            return f"{value:#{width - 4}.{digits - 1 - exponent}f}    "
    return e_format(value, width, digits)


def plain_g_format(value: float, width: int, digits: int) -> str:
    """Without the scale factor, so that E format begins with "0."."""
    text = g_format(value, width, digits)
    if value == 0 or not math.isfinite(value) or text.endswith(" "):
        return text
    mantissa, exponent = f"{abs(value):.{digits - 1}E}".split("E")
    sign = "-" if value < 0 else ""
    return f"{sign}0.{mantissa.replace('.', '')}E{int(exponent) + 1:+03d}".rjust(width)


def in_rows(values: Iterable[float], count: int = 5) -> Iterator[str]:
    fields = [e_format(value, 15, 6) for value in values]
    for start in range(0, len(fields), count):
        yield " " + "".join(fields[start : start + count])


def titled(title: str, values: Iterable[float]) -> list[str]:
    rows = list(in_rows(values))
    return ["", f" {title}", *rows] if rows else []


def underlined(title: str, rule: str = "-") -> list[str]:
    return [f" {title}", f" {rule * len(title)}"]


def entry(label: str, value: object = "") -> str:
    """One item of a parameter listing."""
    text = e_format(value, 10, 2) if isinstance(value, float) else str(value)
    return f"{label:.<23}{text:>10}"


def listing_line(*entries: str) -> str:
    return " " + "".join(f"{text:<40}" for text in entries)


def own_options(values: Values) -> Iterator[str]:
    """NAG's listing lacks these, so each has a line only when it is set."""
    for name in ("Method", "Rescue", "Curvature Check"):
        if name not in values["defaulted"]:
            yield listing_line(entry(name, values[name].removeprefix(f"{name} ")))
