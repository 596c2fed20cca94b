"""e04uc's method behind SciPy's interface."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from numpy.typing import ArrayLike

from ..routines.errors import InputError

if TYPE_CHECKING:
    from scipy.optimize import OptimizeResult


def minimize(
    fun: Callable[..., Any],
    x0: ArrayLike,
    args: Any = (),
    *,
    jac: Callable[..., Any] | bool | str | None = None,
    hess: object = None,
    hessp: object = None,
    bounds: Any = None,
    constraints: Any = (),
    callback: Callable[..., Any] | None = None,
    options: Mapping[str, Any] | None = None,
    **more_options: Any,
) -> "OptimizeResult":
    """Minimise fun(x, *args) from x0, subject to bounds and constraints.

    Call it directly, or as `scipy.optimize.minimize(..., method=naglike.minimize)`.

    jac          jac(x, *args), or True if fun returns (value, gradient). Otherwise it is estimated.
    hess, hessp  Ignored: the method builds its own approximation.
    bounds       A Bounds, or a (low, high) pair for each variable, with None for no bound.
    constraints  A LinearConstraint, a NonlinearConstraint or a dict, or a sequence of them. A dict
                 has 'type' ('eq' for fun(x) = 0, 'ineq' for fun(x) >= 0) and 'fun', and may have
                 'jac' and 'args'.
    callback     callback(xk), callback(intermediate_result) or callback(xk, state), called after
                 each iteration. It may raise StopIteration, and the last form may return True.

    Options go in `options` or as keywords:

    tol          The relative accuracy wanted in the objective: e04uc's Optimality Tolerance.
    maxiter      The most major iterations, by default 1000.
    disp         True to print the iteration log and the solution.
    eps          The step of the differences: one for all the variables, or one for each.
    warm_start   An earlier result, whose active set, multipliers and Hessian to start from.
    workers      Who takes the differences: a count of processes, -1 for all, a map-like function,
                 an Executor or a Dask Client. The result does not depend on them.
    journal      A file that keeps every evaluation. The same call goes on from it after a crash.
    progress     True to show a line of progress, on a terminal.
    Any option of e04uc, as {'Step Limit': 0.5} or step_limit=0.5.

    Returns an OptimizeResult with:

    x, fun, jac, success, message, and status, which is e04uc's ifail or 99 after StopIteration
    constr, multipliers, active       an element for each row of the constraints, in their order
    bound_multipliers, active_bounds  an element for each variable
    constr_violation, optimality, complementarity  the residuals of the first-order conditions
    nit, nfev, njev, constr_nfev, constr_njev      counts
    covariance                        with curvature_check='Full': the measured Hessian's inverse
    history                           a record for each iterate, for `plot_convergence`

    A multiplier is positive at a lower bound and negative at an upper one. Bad input raises a
    ValueError. A failure to converge is reported only in the result.
    """
    from .solve import solve  # It imports scipy.optimize, which is slow.

    try:
        return solve(
            fun, x0, args, jac, bounds, constraints, callback, {**(options or {}), **more_options}
        )
    except InputError as error:
        raise ValueError(str(error)) from None


# shgo takes any method for a string, and looks it up in a table with this key for a function.
vars(minimize)["lower"] = lambda: "_custom"
