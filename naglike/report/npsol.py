"""NPSOL's two files. The Print File has e04uc's printout around NPSOL's own log."""

from collections.abc import Iterator

from ..options.table import Values
from ..sqp.observer import Iteration
from ..sqp.protocol import Integers
from ..sqp.state import State
from ..sqp.step.merit import Merit
from . import units
from .base import letters, write_columns
from .e04u import LETTERS, E04uReport, columns
from .formats import e_format


class NpsolReport(E04uReport):
    def __init__(self, name: str, values: Values) -> None:
        super().__init__(name, values)
        self.advisory = self.summary = values["Print File"] or -1
        self.unit = self.advisory if self.level else -1
        self.logs = {values["Print File"], values["Summary File"]} - {0}
        self.monitoring = E04uReport(name, values)
        self.monitoring.summary = -1

    def major_iteration(self, s: State, iteration: Iteration) -> None:
        self.monitoring.major_iteration(s, iteration)
        if self.level < 5:
            return
        fields, flags = dict(npsol_columns(s, iteration)), letters(s.events, LETTERS)
        for unit in self.logs:
            write_columns(unit, fields, flags, not s.subproblems or self.minor_level > 0)

    def closing(self, s: State, istate: Integers, ifail: int, message: str) -> None:
        super().closing(s, istate, ifail, message)
        if self.level:
            for unit in self.logs - {self.unit}:
                units.write(unit, "", f" Exit {self.name} - {message}")


def npsol_columns(s: State, iteration: Iteration) -> Iterator[tuple[str, str]]:
    e04uc = dict(columns(s, iteration, iteration.qp.cond_hz, long=True))
    yield from (("Majr", e04uc["Maj"]), ("Minr", e04uc["Mnr"]), ("Step", e04uc["Step"]))
    yield "Fun", e04uc["Nfun"].removeprefix(" ")
    yield "Merit function" if s.sizes.ncnln else "Objective", e_format(s[Merit].value, 16, 8)
    for name in ("Norm gZ", "Violtn", "nZ", "Penalty"):
        if text := next((v for k, v in e04uc.items() if k.lower() == name.lower()), ""):
            yield name, text
    tests = e04uc["Conv"].strip()
    yield "Conv", f" {tests[0]} {tests[1:]}"
