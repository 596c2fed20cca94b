"""Checks lwsav and cwsav, which hold only a mark of having been initialised."""

from typing import Any

import numpy as np

from .catalogue import Routine
from .errors import NotInitialisedError
from .saved import STRINGS, new_logicals, new_strings

MARK = new_logicals().tobytes()


def check_logicals(lwsav: np.ndarray, initialiser: str) -> None:
    """`lwsav` is a vector of bools, cut to its documented length."""
    if lwsav.tobytes() != MARK:
        index = int((lwsav != new_logicals()).argmax()) + 1
        raise NotInitialisedError(
            f"lwsav({index}) shows that lwsav is damaged or not from {initialiser}"
        )


def check_strings(cwsav: Any, routine: Routine, initialiser: str) -> None:
    if read_strings(cwsav)[:STRINGS] != new_strings(routine):
        raise NotInitialisedError(f"cwsav is damaged, or did not come from {initialiser}")


def read_strings(cwsav: Any) -> list[str | None]:
    """None stands for an element that is not text."""
    items = cwsav.ravel() if isinstance(cwsav, np.ndarray) else cwsav
    return list(map(read_string, items)) if isinstance(items, list | tuple | np.ndarray) else []


def read_string(item: Any) -> str | None:
    """A .mat file gives a string back padded, or inside an array."""
    if isinstance(item, np.ndarray) and item.size == 1:
        item = item.item()
    if isinstance(item, bytes):
        item = item.decode("latin-1")
    return item.strip() if isinstance(item, str) else None
