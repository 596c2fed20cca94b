"""Warnings that point at the user's own call, however deep in a solve they arise."""

import inspect
import traceback
import warnings

from scipy.optimize import OptimizeWarning

LIBRARIES = ("naglike.", "scipy.optimize._")


def warn(message: str) -> None:
    stack = traceback.walk_stack(inspect.currentframe())
    modules = (frame.f_globals.get("__name__", "") for frame, _ in stack)
    level = next((k for k, name in enumerate(modules, 1) if not name.startswith(LIBRARIES)), 1)
    warnings.warn(message, OptimizeWarning, stacklevel=level)
