"""The routines that have saved arrays, by their codes and by their names."""

import re

from .catalogue import ROUTINES
from .errors import InputError
from .owners import Owner
from .qp.family import QP_ROUTINES

OWNERS: dict[int, Owner] = {**ROUTINES, **QP_ROUTINES}
LONG_PREFIX = re.compile("^(nagf?_)?(opt_)?")
OF_E04WB = [owner for owner in OWNERS.values() if owner.initialiser == "e04wb"]
BY_STEM = {
    stem: owner
    for owner in OF_E04WB
    for stem in (
        owner.name, f"{owner.name}a", f"{owner.name}f", LONG_PREFIX.sub("", owner.row.long_name)
    )
}  # fmt: skip


def find_owner(name: object) -> Owner:
    """The routine that e04wb is asked to initialise, under any of its names."""
    text = name.strip().lower() if isinstance(name, str) else ""
    if owner := BY_STEM.get(LONG_PREFIX.sub("", text)):
        return owner
    *others, last = (owner.name for owner in OF_E04WB)
    raise InputError(
        f"routine {name!r:.80} is not {', '.join(others)} or {last}; e04wd's initialiser is e04wc"
    )
