"""From SciPy's options, and e04uc's by name, to a Configuration."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from ..options.grammar import matches, words_of
from ..options.table import EPS
from ..routines.catalogue import E04UC
from ..routines.coercion import REAL, numeric, real_scalar
from ..routines.errors import InputError
from ..routines.option_setters import set_string
from ..routines.problem import require_finite
from ..routines.saved import Configuration, Saved
from ..sqp.layout import Sizes
from ..sqp.protocol import Method, Reals
from .caution import warn

# SciPy's users expect neither extra evaluations for a derivative check, nor a limit as low as 50.
DEFAULTS = ("Method = Adaptive", "Verify Level = -1", "Major Iteration Limit = 1000")
LOOSEST_TOLERANCE = 0.1
LEAST_VIOLATION = math.sqrt(EPS)  # e04uc's default Feasibility Tolerance
MOST_VIOLATION = 1e-6  # SLSQP's default ftol, which also bounds the violation that it accepts
MOST_ITERATIONS = 2**31 - 1


def configure(
    options: dict[str, Any], sizes: Sizes, derivative_level: int, is_warm: bool, start: Reals
) -> Configuration:
    """Options by name come last, so they win over SciPy's."""
    named = {name: value for name, value in options.items() if value is not None}
    tol = take_tolerance(named)
    intervals = take_intervals(named, start)
    texts = *DEFAULTS, f"Derivative Level = {derivative_level}", *take_scipy_options(named)
    # An option by name may warn or print as it is set, so it is set every time.
    read = read_options if named else read_usual_options
    config = read(texts, tuple(named.items()), tol, sizes, derivative_level, is_warm)
    return config if intervals is None else with_intervals(config, intervals)


def read_options(
    texts: tuple[str, ...],
    pairs: tuple[tuple[str, Any], ...],
    tol: float | None,
    sizes: Sizes,
    derivative_level: int,
    is_warm: bool,
) -> Configuration:
    saved, named = Saved.create(E04UC), dict(pairs)
    for text in texts:
        set_string(saved, text, "minimize")
    if derivative_level < 2 and sizes.ncnln:  # e04uc's own default is then 5e-6.
        violation = (
            MOST_VIOLATION if tol is None else min(max(tol, LEAST_VIOLATION), MOST_VIOLATION)
        )
        set_string(saved, f"Nonlinear Feasibility Tolerance = {violation}", "minimize")
    for name, value in named.items():
        set_by_name(saved, name, value)
    if tol is not None:
        set_tolerance(saved, sizes, tol, named)
    # The factor is returned untransformed, as a later warm start needs it.
    set_string(saved, "Hessian Yes", "minimize")
    if is_warm:
        set_string(saved, "Warm Start", "minimize")
    config = economical(saved.configure(sizes))
    if config.settings.warm_start and not is_warm:
        raise InputError("a Warm Start needs an earlier result: pass it as warm_start")
    return config


read_usual_options = lru_cache(maxsize=64)(read_options)


def economical(config: Configuration) -> Configuration:
    """SciPy's users count evaluations, so differences are forward for as long as those serve."""
    if not config.settings.incomplete or config.settings.method != Method.ADAPTIVE:
        return config
    return config._replace(settings=replace(config.settings, surveys_intervals=False))


def take_scipy_options(options: dict[str, Any]) -> list[str]:
    is_shown, detail = options.pop("disp", False), real_scalar("iprint", options.pop("iprint", 1))
    texts = ["Major Print Level = 10"] if is_shown and detail > 0 else []
    if "maxiter" in options:
        limit = non_negative("maxiter", real_scalar("maxiter", options.pop("maxiter")))
        texts.append(f"Major Iteration Limit = {int(min(limit, MOST_ITERATIONS))}")
    return texts


def take_tolerance(options: dict[str, Any]) -> float | None:
    tol = None
    for name in ("tol", "ftol"):
        if name in options:
            tol = non_negative(name, real_scalar(name, options.pop(name)))
    return tol


def take_intervals(options: dict[str, Any], start: Reals) -> Reals | None:
    """Each variable's difference interval, over 1 + |x| at the start. SciPy's eps is absolute."""
    intervals = None
    if "eps" in options:
        intervals = read_steps("eps", options.pop("eps"), start.size) / (1 + np.abs(start))
    if (name := "finite_diff_rel_step") in options:
        intervals = read_steps(name, options.pop(name), start.size)
    return None if is_named("Difference Interval", options) else intervals


def read_steps(name: str, given: Any, n: int) -> Reals:
    steps = numeric(name, given).astype(REAL).ravel()
    if steps.size not in (1, n):
        raise InputError(f"{name} has {steps.size} elements, but needs 1 or {n}")
    require_finite(name, steps)
    return np.resize(np.abs(steps), n)


def with_intervals(config: Configuration, intervals: Reals) -> Configuration:
    """As in SciPy, a step that rounding would swallow gives way to the usual one."""
    precision = config.values["Function Precision"]
    each = np.where(intervals > precision, intervals, math.sqrt(precision)).tolist()
    interval = tuple(each) if len(set(each)) > 1 else each[0]
    return config._replace(
        values={**config.values, "Difference Interval": max(each)},
        settings=replace(config.settings, forward_interval=interval, intervals_follow_x=False),
    )


def set_tolerance(saved: Saved, sizes: Sizes, tol: float, named: dict[str, Any]) -> None:
    """Out of range it would mean the default, which is looser than a tiny tol asks for."""
    if not is_named("Optimality Tolerance", named):
        tightest = saved.configure(sizes).values["Function Precision"]
        tol = max(min(tol, LOOSEST_TOLERANCE), tightest)
        set_string(saved, f"Optimality Tolerance = {tol}", "minimize")


def set_by_name(saved: Saved, name: str, value: Any) -> None:
    """True sets an option that takes no value. True and False also stand for Yes and No."""
    phrase = str(name).replace("_", " ")
    if isinstance(value, bool | np.bool_) and keywords_of(f"{name} No") == [f"{phrase.title()} No"]:
        value = "Yes" if value else "No"
    if not keywords_of(name):
        # SciPy's protocol has a method accept parameters that it does not know.
        warn(f"Unknown solver options: {name}")
    elif value is not False:
        ending = set_string(saved, phrase if value is True else f"{phrase} = {value}", "minimize")
        if ending.ifail:
            raise InputError(ending.message)


def is_named(phrase: str, options: dict[str, Any]) -> bool:
    return any(keywords_of(name) == [phrase] for name in options)


def keywords_of(name: str) -> list[str]:
    words = words_of(str(name).replace("_", " "))
    return [keyword.phrase for keyword in matches(E04UC.table.keywords, words)] if words else []


def non_negative(name: str, value: float) -> float:
    if not value >= 0:
        raise InputError(f"{name} = {value}, but must not be negative")
    return value
