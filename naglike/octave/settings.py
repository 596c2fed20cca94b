"""The process-wide settings, as text that Octave keeps and gives to any replacement process."""

import json
import os
from collections.abc import Sequence
from contextlib import suppress
from typing import Any
from urllib.parse import quote, unquote

from ..report import units
from ..routines.errors import policy

SETTERS = frozenset({"nag_issue_warnings", "x04aa", "x04ab", "x04ac", "x04ad"})


class Settings:
    def __init__(self, saved: str = "") -> None:
        self.files: dict[int, tuple[str, int]] = {}
        if saved:
            self.restore(saved)

    def record(self, name: str, arguments: Sequence[Any], output: Any) -> str:
        """Call after one of the SETTERS returns. Gives text that any command line keeps intact."""
        if name == "x04ac" and output == 0:
            unit, path, mode = arguments
            reopening = units.READ if mode == units.READ else units.APPEND
            self.files[int(unit)] = os.path.abspath(path), reopening
        elif name == "x04ad" and output == 0:
            self.files.pop(int(arguments[0]), None)
        defaults = units.defaults
        state = [policy.always_warn, defaults.advisory, defaults.error, self.files]
        return quote(json.dumps(state))

    def restore(self, saved: str) -> None:
        state = json.loads(unquote(saved))
        policy.always_warn, units.defaults.advisory, units.defaults.error, files = state
        for unit, (path, mode) in files.items():
            with suppress(OSError):
                units.open_unit(int(unit), path, mode)
                self.files[int(unit)] = path, mode
