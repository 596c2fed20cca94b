"""What changes when the caller is a compiled program."""

from collections.abc import Generator, Mapping
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import TypeAlias, TypeVar

from ..routines.catalogue import E04UC, E04UF, E04US
from ..routines.npsol import NPSOL
from ..routines.owners import Owner
from ..routines.qp.family import LSSOL, QP_ROUTINES
from ..routines.saved import Saved

Result = TypeVar("Result")
Steps: TypeAlias = Generator[int, None, Result]
"""Work that pauses for each of the program's callbacks. It yields what the callback does."""


def default_options() -> dict[Owner, Saved]:
    """Those of the routines that have no saved arrays."""
    owners = E04UC, E04US, NPSOL, LSSOL, *QP_ROUTINES.values()
    options = {owner: Saved.create(owner, verbose=True) for owner in owners}
    return options | {E04UF: options[E04UC]}


@dataclass
class Program:
    """It has no use for Python's warnings, so its failures are printed on the error unit."""

    options: dict[Owner, Saved] = field(default_factory=default_options)
    """As in a COMMON block, all its threads share them."""
    names: Mapping[str, str] = field(default_factory=dict)
    """What it calls the routines, where that is not their Fortran name."""


calling: ContextVar[Program | None] = ContextVar("calling", default=None)
