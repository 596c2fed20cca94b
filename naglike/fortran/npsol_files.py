"""Keeps the default Print File of NPSOL and LSSOL, which nobody asked for, from doing harm."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ..options.npsol import PRINT_FILE, PRINT_UNIT
from ..report import units
from ..report.units import FilePath, Lines, Units
from ..routines.owners import Owner
from .options import options_in_common


class ForgivingUnits:
    """Units on which the default Print File is left out if it cannot be written, as in a read-only
    folder, or if the options are being read from its unit."""

    def __init__(self, others: Units) -> None:
        self.others, self.is_input = others, False

    def open(self, unit: int, path: FilePath, mode: int) -> None:
        self.others.open(unit, path, mode)

    def close(self, unit: int) -> None:
        self.others.close(unit)

    def read(self, unit: int) -> Lines:
        self.is_input |= unit == PRINT_UNIT
        return self.others.read(unit)

    def write(self, unit: int, text: str) -> None:
        if unit != PRINT_UNIT:
            self.others.write(unit, text)
        elif not self.is_input:
            with suppress(OSError):
                self.others.write(unit, text)


def units_of(owner: Owner) -> Units:
    given, is_default = units.current.get(), options_in_common(owner).reals[PRINT_FILE.slot] < 0
    return ForgivingUnits(given) if is_default else given


@contextmanager
def optional_print_file(owner: Owner) -> Iterator[None]:
    token = units.current.set(units_of(owner))
    try:
        yield
    finally:
        units.current.reset(token)
