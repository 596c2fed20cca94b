"""Tells a project's own routine from one that only lets its tests link."""

import os
import re
from collections.abc import Iterable
from itertools import takewhile
from pathlib import Path

FOR_TESTS = r"(?i:(?<![a-z])(?:unit)?test)|Test"
MADE_UP = r"(?i)stub|mock|fake|dumm(?:y|ies)"


def is_stand_in(definition: Path, callers: Iterable[Path]) -> bool:
    """Judged by the part of its path that a caller does not share."""
    for caller in callers:
        own, callers_own = unshared(definition, caller), unshared(caller, definition)
        if re.search(MADE_UP, own):
            return True
        if re.search(FOR_TESTS, own) and not re.search(FOR_TESTS, callers_own):
            return True
    return False


def unshared(path: Path, other: Path) -> str:
    parts, others = (Path(os.path.abspath(p)).parts for p in (path, other))
    shared = takewhile(lambda pair: pair[0] == pair[1], zip(parts, others, strict=False))
    return "/".join(parts[len([*shared]) :])
