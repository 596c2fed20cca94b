"""The parameter listing of e04wd."""

from collections.abc import Iterator

from ..options.table import EPS, Values
from .formats import entry, listing_line, own_options, underlined

# Each item is a label and its option, an option whose choice is the label, or a gap.
Item = tuple[str, str] | str
SECTIONS: dict[str, list[list[Item]]] = {
    "Files": [
        [
            ("Solution file", "Solution File"),
            ("Old basis file ", "Old Basis File"),
            ("(Print file)", "Print File"),
        ],
        [
            ("Insert file", "Insert File"),
            ("New basis file ", "New Basis File"),
            ("(Summary file)", "Summary File"),
        ],
        [("Punch file", "Punch File"), ("Backup basis file", "Backup Basis File")],
        [("Load file", "Load File"), ("Dump file", "Dump File")],
    ],
    "Frequencies": [
        [
            ("Print frequency", "Print Frequency"),
            ("Check frequency", "Check Frequency"),
            ("Save new basis map", "Save Frequency"),
        ],
        [
            ("Summary frequency", "Summary Frequency"),
            ("Factorization frequency", "Factorization Frequency"),
            ("Expand frequency", "Expand Frequency"),
        ],
    ],
    "QP subproblems": [
        ["QPSolver"],
        [
            ("Scale tolerance", "Scale Tolerance"),
            ("Minor feasibility tol", "Minor Feasibility Tolerance"),
            ("Iteration limit", "Iterations Limit"),
        ],
        [
            ("Scale option", "Scale Option"),
            ("Minor optimality  tol", "Minor Optimality Tolerance"),
            ("Minor print level", "Minor Print Level"),
        ],
        [
            ("Crash tolerance", "Crash Tolerance"),
            ("Pivot tolerance", "Pivot Tolerance"),
            ("Partial price", "Partial Price"),
        ],
        [
            ("Crash option", "Crash Option"),
            ("Elastic weight", "Elastic Weight"),
            ("Prtl price section ( A)", "columns a section"),
        ],
        [
            "",
            ("New superbasics", "New Superbasics Limit"),
            ("Prtl price section (-I)", "rows a section"),
        ],
    ],
    "The SQP Method": [
        ["Objective", "Start", ("Proximal Point method", "Proximal Point Method")],
        [
            ("Nonlinear objectiv vars", "n"),
            ("Major optimality tol", "Major Optimality Tolerance"),
            ("Function precision", "Function Precision"),
        ],
        [
            ("Unbounded step size", "Unbounded Step Size"),
            ("Superbasics limit", "Superbasics Limit"),
            ("Difference interval", "Difference Interval"),
        ],
        [
            ("Unbounded objective", "Unbounded Objective"),
            ("Reduced Hessian dim", "Reduced Hessian Dimension"),
            ("Central difference int", "Central Difference Interval"),
        ],
        [
            ("Major step limit", "Major Step Limit"),
            "Linesearch",
            ("Derivative level", "Derivative Level"),
        ],
        [
            ("Major iterations limit", "Major Iterations Limit"),
            ("Linesearch tolerance", "Line Search Tolerance"),
            ("Verify level", "Verify Level"),
        ],
        [
            ("Minor iterations limit", "Minor Iterations Limit"),
            ("Penalty parameter", "Penalty Parameter"),
            ("Major Print Level", "Major Print Level"),
        ],
    ],
    "Hessian Approximation": [
        [
            "Hessian",
            ("Hessian updates", "Hessian Updates"),
            ("Hessian frequency", "Hessian Frequency"),
        ],
        ["", "", ("Hessian flush", "Hessian Flush")],
    ],
    "Nonlinear constraints": [
        [
            ("Nonlinear constraints", "ncnln"),
            ("Major feasibility tol", "Major Feasibility Tolerance"),
            ("Violation limit", "Violation Limit"),
        ],
        [("Nonlinear Jacobian vars", "Jacobian variables")],
    ],
    "Miscellaneous": [
        [
            ("LU factor tolerance", "LU Factor Tolerance"),
            ("LU singularity tol", "LU Singularity Tolerance"),
            ("Timing level", "Timing Level"),
        ],
        [
            ("LU update tolerance", "LU Update Tolerance"),
            ("LU density tolerance", "LU Density Tolerance"),
            ("eps (machine precision)", "eps"),
        ],
        ["LU Pivoting", "Scales", "System Information"],
        [("Infinite bound size", "Infinite Bound Size"), ("Elastic mode", "Elastic Mode")],
    ],
}
DECIMALS = {
    "Scale Tolerance": 3,
    "Crash Tolerance": 3,
    "Line Search Tolerance": 5,
    "LU Factor Tolerance": 2,
    "LU Update Tolerance": 2,
}
# The choices that the listing spells otherwise than the option does.
LABELS = {
    "QPSolver Cholesky": "QPsolver Cholesky",
    "QPSolver CG": "QPsolver CG",
    "QPSolver QN": "QPsolver QN",
    "Cold Start": "Cold start",
    "Warm Start": "Warm start",
    "Feasible Point": "Feasible point",
    "Derivative Linesearch": "Derivative linesearch",
    "Nonderivative Linesearch": "Nonderiv. linesearch",
    "Hessian Full Memory": "Full-Memory Hessian",
    "Hessian Limited Memory": "Limited-Memory Hessian",
}


def fixed_point(value: float, decimals: int) -> str | float:
    """A value too wide for its field is left to E format."""
    text = f"{value:.{decimals}f}"
    return text if len(text) < 10 else value


def parameters(values: Values) -> Iterator[str]:
    sections = max(values["Partial Price"], 1)
    v = {
        **values,
        **{name: fixed_point(values[name], decimals) for name, decimals in DECIMALS.items()},
        "eps": EPS,
        "Jacobian variables": values["n"] if values["ncnln"] else 0,
        "columns a section": values["n"] // sections,
        "rows a section": (values["nclin"] + values["ncnln"]) // sections,
    }

    def show(item: Item) -> str:
        if isinstance(item, str):
            return item and entry(LABELS.get(v[item], v[item]))
        return entry(item[0], v[item[1]])

    yield from ("", *underlined("Parameters", "="))
    for title, lines in SECTIONS.items():
        yield from ("", *underlined(title))
        yield from (listing_line(*map(show, line)) for line in lines)
    yield from own_options(values)
