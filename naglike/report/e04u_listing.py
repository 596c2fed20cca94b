"""The parameter listing of the e04u routines."""

from collections.abc import Iterator

from ..options.table import EPS, Values
from ..sqp.layout import Sizes
from .formats import entry, listing_line, own_options, underlined


def parameters(name: str, v: Values, sizes: Sizes) -> Iterator[str]:
    def pair(left: str, left_option: str, right: str, right_option: str) -> str:
        return listing_line(entry(left, v[left_option]), entry(right, v[right_option]))

    is_least_squares = "Reset Frequency" in v
    yield from ("", f" *** {name}", "", *underlined("Parameters"), "")
    yield pair("Linear constraints", "nclin", "Variables", "n")
    terms = entry("Subfunctions", sizes.terms) if is_least_squares else ""
    yield listing_line(entry("Nonlinear constraints", sizes.ncnln), terms)
    yield ""
    start = "WARM start" if v["Start"] == "Warm Start" else "COLD start"
    hessian = "YES" if v["Hessian"] == "Hessian Yes" else "NO"
    yield listing_line(entry("Infinite bound size", v["Infinite Bound Size"]), entry(start))
    eps = entry("EPS (machine precision)", EPS)
    yield listing_line(entry("Infinite step size", v["Infinite Step Size"]), eps)
    yield listing_line(entry("Step limit", v["Step Limit"]), entry("Hessian", hessian))
    yield ""
    yield pair(
        "Linear feasibility", "Linear Feasibility Tolerance", "Crash tolerance", "Crash Tolerance"
    )
    yield pair(
        "Nonlinear feasibility",
        "Nonlinear Feasibility Tolerance",
        "Optimality tolerance",
        "Optimality Tolerance",
    )
    yield pair(
        "Line search tolerance", "Line Search Tolerance", "Function precision", "Function Precision"
    )
    yield ""
    yield pair("Derivative level", "Derivative Level", "Monitoring file", "Monitoring File")
    yield listing_line(entry("Verify level", v["Verify Level"]))
    yield from own_options(v)
    if v["Verify Level"] > 0:
        for short, group in (("obj", "Objective"), ("con", "Constraint")):
            yield pair(
                f"Start {short} chk at varble",
                f"Start {group} Check At Variable",
                f"Stop {short} chk at varble",
                f"Stop {group} Check At Variable",
            )
    if v["Difference Interval"] or v["Central Difference Interval"]:
        yield listing_line(
            entry("Difference interval", v["Difference Interval"] or "computed"),
            entry("Central diffce interval", v["Central Difference Interval"] or "computed"),
        )
    yield ""
    yield pair(
        "Major iterations limit", "Major Iteration Limit", "Major print level", "Major Print Level"
    )
    yield pair(
        "Minor iterations limit", "Minor Iteration Limit", "Minor print level", "Minor Print Level"
    )
    if is_least_squares:
        initial = "J'J" if v["Initial Hessian"] == "JTJ Initial Hessian" else "Unit"
        yield ""
        yield listing_line(
            entry(f"{initial} initial Hessian"), entry("Reset frequency", v["Reset Frequency"])
        )
    if v["Derivative Level"] < 3 and not v["Difference Interval"]:
        yield from ("", " Difference intervals to be computed.")


def workspace(provided: tuple[int, int], needed: tuple[int, int]) -> list[str]:
    return [
        "",
        " Workspace provided is     IWORK({:8d}),  WORK({:8d}).".format(*provided),
        " To solve problem we need  IWORK({:8d}),  WORK({:8d}).".format(*needed),
    ]
