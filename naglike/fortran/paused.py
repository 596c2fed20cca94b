"""Where E04UFF, which has no iwsav or rwsav, keeps the scalars of a paused solve.

They go in a record at the end of `work`, beyond what the engine uses:

    the engine's reals, then its integers packed 48 bits to a real, then a checksum of both

Each packed real is a whole number, so it survives a text file. The least `work` of a very small
problem has no room for the record, and then the thread keeps it, as Fortran's COMMON would.
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from ..options.table import SLOTS
from ..routines.catalogue import E04UF
from ..routines.errors import InputError
from ..routines.reverse import SEALS
from ..routines.saved import ENGINE_COUNTERS, ENGINE_SCALARS, LAST_SIZES, Saved
from ..sqp.kernels.checksum import checksum
from ..sqp.layout import Sizes, lay_out
from ..sqp.protocol import Integers, Reals
from ..sqp.state import SCALARS
from .options import common

INTEGER_SLOTS = np.r_[LAST_SIZES, ENGINE_COUNTERS, SEALS]
SHIFTS = np.array([0, 16, 32])
PACKED = -(-2 * INTEGER_SLOTS.size // SHIFTS.size)
RECORD = SCALARS + PACKED + 1


@contextmanager
def paused_solve(irevcm: int, sizes: Sizes, work: Reals, options: Saved) -> Iterator[Saved]:
    """The saved arrays that E04UFA would have been given."""
    enough = lay_out(sizes).work_length + RECORD
    home = in_record(irevcm, work[-RECORD:]) if work.size >= enough else in_thread(irevcm, enough)
    with home as saved:
        saved.reals[:SLOTS] = options.reals[:SLOTS]
        yield saved


@contextmanager
def in_record(irevcm: int, record: Reals) -> Iterator[Saved]:
    saved = Saved.create(E04UF, verbose=True)
    if irevcm:
        if record[-1] != checksum(record[:-1]):
            raise InputError(
                f"irevcm = {irevcm}, but work is damaged or holds no solve in progress:"
                " begin with 0, and then change neither work nor lwork"
            )
        saved.reals[ENGINE_SCALARS] = record[:SCALARS]
        saved.integers[INTEGER_SLOTS] = unpack(record[SCALARS:-1])
    yield saved
    record[:SCALARS] = saved.reals[ENGINE_SCALARS]
    record[SCALARS:-1] = pack(saved.integers[INTEGER_SLOTS])
    record[-1] = checksum(record[:-1])


@contextmanager
def in_thread(irevcm: int, enough: int) -> Iterator[Saved]:
    try:
        yield common.paused
    except InputError as error:
        if not irevcm:
            raise
        raise InputError(
            f"{error}. To interleave solves of this size, or to move one to another thread or"
            f" process, begin with lwork >= {enough} or use e04ufa"
        ) from None


def pack(integers: Integers) -> Integers:
    halves = np.zeros((PACKED, SHIFTS.size), np.int64)
    halves.flat[: 2 * integers.size] = integers.astype("<i4").view("<u2")
    packed: Integers = halves @ (1 << SHIFTS)
    return packed


def unpack(reals: Reals) -> Integers:
    halves = (reals.astype(np.int64)[:, None] >> SHIFTS).astype("<u2")
    return np.array(halves.ravel()[: 2 * INTEGER_SLOTS.size].view("<i4"), np.int64)
