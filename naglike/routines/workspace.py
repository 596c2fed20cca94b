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
        units.write(units.defaults.advisory, *e04u_listing.workspace((1, 1), needed))
        iwork[0], work[0] = needed
        return Exit(
            routine.bad_input, f"this problem needs iwork({liwork}) and work({lwork})", True
        )
    shortfalls = [
        f"{name} has {array.size} elements, but needs l{name} >= {length}"
        for name, array, length in (("iwork", iwork, liwork), ("work", work, lwork))
        if array.size < length
    ]
    raise InputError("; ".join(shortfalls))
