"""One adapter a solver, all over the same callbacks. A solver is imported only when asked for."""

from collections.abc import Callable
from importlib import import_module

from benchmarks.problem import Answer, Fit, Problem

Solver = Callable[[Problem], Answer]
Fitter = Callable[[Fit], Answer]

FRONT_DOORS = ("e04uc", "e04wd", "minimize")
NO_DERIVATIVES = "e04uf_fd"
NAGLIKE = ("e04uf", "e04uf_adaptive", "e04uc", "e04wd", NO_DERIVATIVES)
PEERS = ("slsqp", "nlopt", "ipopt", "uno")
FITTING_PEERS = ("least_squares", "minuit")
FITTERS = ("e04us", "e04us_adaptive", "least_squares")

_MODULES = {
    **dict.fromkeys((*NAGLIKE, "e04us", "e04us_adaptive"), "with_naglike"),
    "slsqp": "with_scipy",
    "least_squares": "with_scipy",
    "nlopt": "with_nlopt",
    "ipopt": "with_ipopt",
    "uno": "with_uno",
}


def load_solver(name: str) -> Solver:
    solver: Solver = _adapter(name)
    return solver


def load_fitter(name: str) -> Fitter:
    fitter: Fitter = _adapter(name)
    return fitter


def _adapter(name: str) -> Callable[..., Answer]:
    module = import_module(f"{__name__}.{_MODULES[name]}")
    adapter: Callable[..., Answer] = getattr(module, name)
    return adapter
