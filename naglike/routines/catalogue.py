"""The four nonlinear solvers: their options, workspace formulas and exit codes."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace

from ..catalogue import TOOLBOX
from ..options import e04u as e04u_options
from ..options import e04wd as e04wd_options
from ..options.table import Values
from ..report.base import Report
from ..report.e04u import E04uReport
from ..report.e04wd import E04wdReport
from ..sqp.layout import Sizes
from ..sqp.protocol import Verdict
from ..sqp.settings import Settings
from . import settings
from .errors import Exit
from .owners import Owner

E04U_EXITS = {
    Verdict.OPTIMAL: Exit(0, "Optimal solution found."),
    Verdict.NEARLY_OPTIMAL: Exit(
        1, "Optimal solution found, but requested accuracy not achieved.", True
    ),
    Verdict.LINEAR_INFEASIBLE: Exit(2, "No feasible point for the linear constraints.", True),
    Verdict.NONLINEAR_INFEASIBLE: Exit(3, "No feasible point for the nonlinear constraints.", True),
    Verdict.ITERATION_LIMIT: Exit(4, "Too many major iterations.", True),
    Verdict.NO_PROGRESS: Exit(6, "Current point cannot be improved upon.", True),
    Verdict.UNBOUNDED: Exit(6, "The problem appears to be unbounded.", True),
    Verdict.UNDEFINED: Exit(
        6,
        "The functions are undefined (NaN or infinite) at or beside the current point.",
        True,
    ),
    Verdict.WRONG_DERIVATIVES: Exit(7, "Large errors found in the derivatives."),
    Verdict.STOPPED: Exit(-1, "User requested termination.", True),
}
E04WD_EXITS = {
    Verdict.OPTIMAL: Exit(0, "Optimal solution found."),
    Verdict.NEARLY_OPTIMAL: Exit(3, "Requested accuracy could not be achieved.", True),
    Verdict.LINEAR_INFEASIBLE: Exit(4, "The linear constraints appear to be infeasible.", True),
    Verdict.NONLINEAR_INFEASIBLE: Exit(
        4, "The nonlinear constraints appear to be infeasible.", True
    ),
    Verdict.UNBOUNDED: Exit(5, "The problem appears to be unbounded (or badly scaled).", True),
    Verdict.ITERATION_LIMIT: Exit(6, "Iteration limit reached.", True),
    Verdict.NO_PROGRESS: Exit(7, "Numerical difficulties: no further progress can be made.", True),
    Verdict.WRONG_DERIVATIVES: Exit(8, "A derivative appears to be incorrect."),
    Verdict.UNDEFINED: Exit(9, "Undefined user-supplied function."),
    Verdict.STOPPED: Exit(10, "User requested termination.", True),
}


def e04uc_work(sizes: Sizes) -> int:
    n, nclin, ncnln, _ = sizes
    if ncnln:
        return 2 * n * n + n * nclin + 2 * n * ncnln + 20 * n + 11 * nclin + 21 * ncnln
    return 2 * n * n + 20 * n + 11 * nclin if nclin else 20 * n


def e04uf_work(sizes: Sizes) -> int:
    return e04uc_work(sizes) + sizes.n + (sizes.ncnln + 1 if sizes.ncnln else 2)


def e04us_work(sizes: Sizes) -> int:
    return e04uc_work(sizes) + sizes.terms * (sizes.n + 3)


@dataclass(frozen=True, eq=False)
class Routine(Owner):
    work_length: Callable[[Sizes], int]
    exits: Mapping[Verdict, Exit]
    settings: Callable[[Values], Settings] = settings.for_e04u
    report: type[Report] = E04uReport
    function_names: tuple[str, str] = ("c", "objgrd")
    """Its names for the constraints' values and the objective's derivatives."""
    feasibility_option: str = "Nonlinear Feasibility Tolerance"
    is_adaptive: bool = False
    """Whether it begins with the adaptive rules by default."""
    stops_with_mode: bool = True
    """Whether a callback's negative mode becomes ifail."""
    may_be_undefined: bool = False
    """Whether mode -1 shortens the step. If it also becomes ifail, that is when no step is left."""
    reports_regions: bool = False
    """Whether istate tells where each value lies, and not what is in the working set."""
    takes_factor: bool = True
    """Whether the Hessian is passed as its Cholesky factor."""

    def workspace(self, sizes: Sizes) -> tuple[int, int]:
        """The least liwork and lwork."""
        return 3 * sizes.n + sizes.nclin + 2 * sizes.ncnln, self.work_length(sizes)


E04UC = Routine("e04uc", TOOLBOX["e04uc"], 1, e04u_options.GENERAL, e04uc_work, E04U_EXITS)
E04UF = replace(
    E04UC,
    name="e04uf",
    row=TOOLBOX["e04uf"],
    code=2,
    work_length=e04uf_work,
    exits=E04U_EXITS | {Verdict.ITERATION_LIMIT: Exit(4, "Too many major iterations.")},
)
E04US = Routine(
    "e04us",
    TOOLBOX["e04us"],
    3,
    e04u_options.LEAST_SQUARES,
    e04us_work,
    E04U_EXITS,
    function_names=("c", "fjac"),
)
E04WD = Routine(
    "e04wd",
    TOOLBOX["e04wd"],
    4,
    e04wd_options.TABLE,
    e04uc_work,
    E04WD_EXITS,
    settings.for_e04wd,
    E04wdReport,
    function_names=("ccon", "grad"),
    feasibility_option="Major Feasibility Tolerance",
    initialiser="e04wc",
    saved_names=("iw", "rw"),
    saved_lengths=(600, 600),
    bad_input=2,
    not_initialised=1,
    bad_option=Exit(2),
    is_adaptive=True,
    stops_with_mode=False,
    may_be_undefined=True,
    reports_regions=True,
    takes_factor=False,
)
ROUTINES = {routine.code: routine for routine in (E04UC, E04UF, E04US, E04WD)}
