"""The check on liwork and lwork, and the probe that asks for them."""

from ..report import e04u_listing, units
from ..sqp.layout import Sizes
from ..sqp.protocol import Integers, Reals
from .catalogue import Routine
from .errors import Exit, InputError


def check_workspace(routine: Routine, sizes: Sizes, iwork: Integers, work: Reals) -> Exit | None:
    """None if there is room. With one element each, the arrays get the lengths they need."""
    liwork, lwork = needed = routine.workspace(sizes)
    if iwork.size >= liwork and work.size >= lwork:
        return None
    if iwork.size == work.size == 1:
        return Exit(routine.bad_input, probe(needed, iwork, work), True)
    raise InputError(shortfalls((iwork.size, work.size), needed))


def probe(needed: tuple[int, int], iwork: Integers, work: Reals) -> str:
    """Prints and stores the lengths, and returns the message."""
    units.write(units.defaults.advisory, *e04u_listing.workspace((1, 1), needed))
    iwork[0], work[0] = needed
    return "this problem needs iwork({}) and work({})".format(*needed)


def check_lengths(provided: tuple[int, int], needed: tuple[int, int]) -> None:
    if complaint := shortfalls(provided, needed):
        raise InputError(complaint)


def shortfalls(provided: tuple[int, int], needed: tuple[int, int]) -> str:
    return "; ".join(
        f"{name} has {size} elements, but needs l{name} >= {length}"
        for name, size, length in zip(("iwork", "work"), provided, needed, strict=True)
        if size < length
    )
