"""The caller's saved arrays (iwsav and rwsav, or iw and rw), which are a file format.

    integers   0 tag, 1 version, 2 routine, 3 and 4 checksums of both arrays, 5 verbose defaults,
               6 echo begun, 7 to 9 the last sizes, 10 the last solve's departure,
               100 to 139 the engine's counters up to version 4,
               140 to 149 checksums of a paused solve's other arrays,
               200 to 299 the engine's counters
    reals      0 tag, 1 to 99 the options' slots, 100 to 139 the engine's scalars

Every integer fits 32 bits. A change to this layout needs a new VERSION and a migration from the old
one. So does a new meaning for a field of the State. `migration.py` deals with paused solves.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..buffers.checksum import broken_seal, checksum, write_seals
from ..options.table import SLOTS, UNSET, Values
from ..sqp.layout import COUNTERS, SCALARS, Sizes
from ..sqp.protocol import Integers, Reals
from ..sqp.settings import Settings
from .catalogue import Routine
from .errors import NotInitialisedError
from .owners import Owner
from .registry import OWNERS

TAG = 0x4E41474C
VERSION = 5
INTEGER_SEAL, VERBOSE, ECHO_BEGUN, DEPARTURE = 3, 5, 6, 10
LAST_SIZES = slice(7, 10)
ENGINE_COUNTERS, ENGINE_SCALARS = slice(200, 200 + COUNTERS), slice(100, 100 + SCALARS)
EARLY_COUNTERS = slice(100, 140)
SOLVE_SEALS = 140
LOGICALS, STRINGS = 120, 5
IDENTITIES = {
    np.array([TAG, version, code], np.int64).tobytes(): routine
    for code, routine in OWNERS.items()
    for version in range(1, VERSION + 1)
}


class Configuration(NamedTuple):
    """The options in force for one size of problem."""

    routine: Routine
    sizes: Sizes
    values: Values
    settings: Settings
    prints: bool
    workspace: tuple[int, int]


class Saved:
    """Works in place on contiguous int64 and float64 arrays of the routine's own lengths."""

    __slots__ = ("integers", "reals", "routine")

    def __init__(self, integers: Integers, reals: Reals, *routines: Owner) -> None:
        """Refuses arrays that are damaged, or not meant for one of `routines`."""
        self.integers, self.reals = integers, reals
        routine = IDENTITIES.get(integers[:3].tobytes())
        sealed = integers[VERBOSE:], reals
        if routine not in routines or broken_seal(integers, INTEGER_SEAL, sealed) >= 0:
            raise NotInitialisedError(self.diagnose(routines[0]))
        self.routine: Owner = routine

    @classmethod
    def create(cls, routine: Owner, verbose: bool = False) -> "Saved":
        """Every option at its default. `verbose` chooses the defaults of a Fortran F routine."""
        saved = cls.__new__(cls)
        integers, reals = blank_arrays(routine, verbose)
        saved.integers, saved.reals, saved.routine = integers.copy(), reals.copy(), routine
        return saved

    def diagnose(self, expected: Owner) -> str:
        tag, version, code, integer_seal, _ = self.integers[:5].tolist()
        integers, reals = expected.saved_names
        if tag != TAG or self.reals[0] != TAG:
            name = integers if tag != TAG else reals
            return f"{name}(1) shows that {name} did not come from {expected.initialiser}"
        if not 1 <= version <= VERSION:
            return f"{integers}(2) gives format version {version}, but the latest is {VERSION}"
        if code in OWNERS and code != expected.code:
            owner = OWNERS[code].name
            return f"{integers}(3) shows that it was initialised for {owner}, not {expected.name}"
        if code not in OWNERS or integer_seal != checksum(self.integers, VERBOSE):
            return f"{integers} is damaged: it was altered since the last call that returned it"
        return f"{reals} is damaged, or is not the array that was returned with {integers}"

    def seal(self) -> None:
        """Call after any change. The arrays then have the present format."""
        self.integers[1] = VERSION
        write_seals(self.integers, INTEGER_SEAL, (self.integers[VERBOSE:], self.reals))

    def configure(self, sizes: Sizes) -> Configuration:
        """For a nonlinear solver."""
        return configure(
            self.routine, self.reals[:SLOTS].tobytes(), self.integers.item(VERBOSE), sizes
        )

    def last_values(self) -> Values:
        """The options in force, with any default that depends on the problem as it last was."""
        if isinstance(self.routine, Routine):
            return self.configure(self.last_sizes()).values
        context = {"n": 0, "nclin": 0, "m": 0, "verbose": bool(self.integers[VERBOSE])}
        return self.routine.table.resolve(self.reals[:SLOTS].tolist(), context)

    def remember(self, sizes: Sizes) -> None:
        self.integers[LAST_SIZES] = sizes[:3]

    def note_departure(self, departure: int) -> None:
        if self.integers.item(DEPARTURE) != departure:
            self.integers[DEPARTURE] = departure
            self.seal()

    def last_sizes(self) -> Sizes:
        """Zeros before the first solve."""
        return Sizes(*self.integers[LAST_SIZES].tolist())


@lru_cache
def blank_arrays(routine: Owner, verbose: bool) -> tuple[Integers, Reals]:
    integers, reals = (
        np.zeros(routine.saved_lengths[0], np.int64),
        np.zeros(routine.saved_lengths[1]),
    )
    integers[:3], integers[VERBOSE] = (TAG, VERSION, routine.code), verbose
    reals[0], reals[1:SLOTS] = TAG, UNSET
    write_seals(integers, INTEGER_SEAL, (integers[VERBOSE:], reals))
    return integers, reals


@lru_cache(maxsize=256)
def configure(routine: Routine, options: bytes, verbose: int, sizes: Sizes) -> Configuration:
    context = {"n": sizes.n, "nclin": sizes.nclin, "ncnln": sizes.ncnln}
    context |= {"verbose": bool(verbose), "is_adaptive": routine.is_adaptive}
    values = routine.table.resolve(np.frombuffer(options).tolist(), context)
    return Configuration(
        routine,
        sizes,
        values,
        routine.settings(values),
        routine.report.is_wanted(values),
        routine.workspace(sizes),
    )


def new_logicals() -> np.ndarray[tuple[int], np.dtype[np.bool_]]:
    """lwsav. It holds no state, only a mark of having been initialised."""
    logicals = np.zeros(LOGICALS, bool)
    logicals[0] = True
    return logicals


def new_strings(routine: Owner) -> list[str]:
    """cwsav. It too holds only a mark. No string is empty, which some file formats would drop."""
    return ["naglike", routine.name, *["-"] * (STRINGS - 2)]


def read_departure(integers: Integers) -> int | None:
    """The iteration at which the last solve left the classic rules. It is kept plus 1, or as 0."""
    return int(integers[DEPARTURE]) - 1 if integers[DEPARTURE] else None
