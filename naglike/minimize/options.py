"""From SciPy's options, and e04uc's by name, to a Configuration."""

import warnings
from typing import Any

from scipy.optimize import OptimizeWarning

from ..options.grammar import matches, words_of
from ..routines.catalogue import E04UC
from ..routines.coercion import integer_scalar, real_scalar
from ..routines.errors import InputError
from ..routines.option_setters import set_string
from ..routines.saved import Configuration, Saved
from ..sqp.layout import Sizes

# SciPy's users expect neither extra evaluations for a derivative check, nor a limit as low as 50.
DEFAULTS = ("Method = Adaptive", "Verify Level = -1", "Major Iteration Limit = 1000")
LOOSEST_TOLERANCE = 0.1


def configure(
    options: dict[str, Any], sizes: Sizes, derivative_level: int, is_warm: bool
) -> Configuration:
    """Options by name come last, so they win over SciPy's."""
    named = {name: value for name, value in options.items() if value is not None}
    tolerances = [(name, named.pop(name)) for name in ("tol", "ftol") if name in named]
    saved = Saved.create(E04UC)
    for text in (*DEFAULTS, f"Derivative Level = {derivative_level}", *take_scipy_options(named)):
        set_string(saved, text, "minimize")
    for name, value in named.items():
        set_by_name(saved, name, value)
    for name, value in tolerances:
        set_tolerance(saved, sizes, non_negative(name, real_scalar(name, value)), named)
    # The factor is returned untransformed, as a later warm start needs it.
    set_string(saved, "Hessian Yes", "minimize")
    if is_warm:
        set_string(saved, "Warm Start", "minimize")
    config = saved.configure(sizes)
    if config.settings.warm_start and not is_warm:
        raise InputError("a Warm Start needs an earlier result: pass it as warm_start")
    return config


def take_scipy_options(options: dict[str, Any]) -> list[str]:
    texts = ["Major Print Level = 10"] if options.pop("disp", False) else []
    if "maxiter" in options:
        limit = non_negative("maxiter", integer_scalar("maxiter", options.pop("maxiter")))
        texts.append(f"Major Iteration Limit = {limit}")
    for name in ("eps", "finite_diff_rel_step"):
        if name in options:
            interval = non_negative(name, real_scalar(name, options.pop(name)))
            texts.append(f"Difference Interval = {interval}")
    return texts


def set_tolerance(saved: Saved, sizes: Sizes, tol: float, named: dict[str, Any]) -> None:
    """Out of range it would mean the default, which is looser than a tiny tol asks for."""
    if not any(keywords_of(name) == ["Optimality Tolerance"] for name in named):
        tightest = saved.configure(sizes).values["Function Precision"]
        tol = max(min(tol, LOOSEST_TOLERANCE), tightest)
        set_string(saved, f"Optimality Tolerance = {tol}", "minimize")


def set_by_name(saved: Saved, name: str, value: Any) -> None:
    """True sets an option that takes no value."""
    if not keywords_of(name):
        # SciPy's protocol has a method accept parameters that it does not know.
        warnings.warn(f"Unknown solver options: {name}", OptimizeWarning, stacklevel=5)
    elif value is not False:
        phrase = name.replace("_", " ")
        ending = set_string(saved, phrase if value is True else f"{phrase} = {value}", "minimize")
        if ending.ifail:
            raise InputError(ending.message)


def keywords_of(name: str) -> list[str]:
    words = words_of(str(name).replace("_", " "))
    return [keyword.phrase for keyword in matches(E04UC.table.keywords, words)] if words else []


def non_negative(name: str, value: float) -> float:
    if not value >= 0:
        raise InputError(f"{name} = {value}, but must not be negative")
    return value
