"""The parameter listings of e04mf, e04nf and e04nc."""

from collections.abc import Iterator

from ..options.qp import problem_type
from ..options.table import EPS, Values
from .formats import entry, listing_line, underlined

OPTIONS = {
    "Linear constraints": "nclin",
    "Variables": "n",
    "Objective matrix rows": "m",
    "Minimum sum of infeas": "Minimum Sum of Infeasibilities",
    "Max degrees of freedom": "Maximum Degrees of Freedom",
    "Feasibility phase itns": "Feasibility Phase Iteration Limit",
    "Optimality  phase itns": "Optimality Phase Iteration Limit",
}
"""The labels that are not an option's name."""

INFINITIES = "Infinite bound size | start", "Infinite step size | EPS (machine precision)"
CHECKS = "Check frequency | Expand frequency", "Minimum sum of infeas | Crash tolerance"
E04MF = (
    "Problem type", "",
    "Linear constraints | Feasibility tolerance", "Variables | Optimality tolerance", "",
    *INFINITIES, "", *CHECKS, "",
    "Print level | Iteration limit", "Monitoring file",
)  # fmt: skip
E04NF = (
    "Problem type", "",
    "Linear constraints | Feasibility tolerance", "Variables | Optimality tolerance",
    "Hessian rows | Rank tolerance", "",
    *INFINITIES, "", *CHECKS, "",
    "Max degrees of freedom | Print level", "Feasibility phase itns | Monitoring file",
    "Optimality  phase itns",
)  # fmt: skip
E04NC = (
    "Problem type | Hessian", "",
    "Linear constraints | Feasibility tolerance", "Variables | Crash tolerance",
    "Objective matrix rows | Rank tolerance", "",
    *INFINITIES, "",
    "Print level | Feasibility phase itns", "Monitoring file | Optimality  phase itns",
)  # fmt: skip


def parameters(name: str, layout: tuple[str, ...], values: Values) -> Iterator[str]:
    yield from ("", f" *** {name}", "", *underlined("Parameters"), "")
    for line in layout:
        yield listing_line(*(item(label, values) for label in line.split(" | ") if label))


def item(label: str, values: Values) -> str:
    if label == "start":
        return entry("WARM start" if values["Start"] == "Warm Start" else "COLD start")
    if label.startswith("EPS"):
        return entry(label, EPS)
    if label == "Problem type":
        return entry(label, problem_type(values))
    value = values[OPTIONS.get(label, label.title())]
    return entry(label, value.split()[-1].upper() if isinstance(value, str) else value)
