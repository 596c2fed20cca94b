"""The record at the end of `work` in which E04UFF keeps the scalars of a paused solve:

    the engine's reals, then its integers packed into whole reals, then a checksum

Whole reals survive a text file. Since format version 2, each integer is packed in the bits that it
needs, which makes up for longer arrays. Version 1 gave each 32 bits, and held the sizes too.
"""

import numpy as np

from ..buffers.checksum import checksum
from ..routines.reverse import SEALS
from ..routines.saved import ENGINE_COUNTERS, ENGINE_SCALARS, LAST_SIZES, Saved
from ..sqp.layout import TABLE, Sizes
from ..sqp.protocol import Reals
from ..sqp.state import SCALARS

SLOTS = np.r_[ENGINE_COUNTERS, SEALS]
WIDTHS = [*TABLE.counter_bits, *[32] * (SEALS.stop - SEALS.start)]  # with a sign
REAL_BITS = 53
PACKED = -(-sum(WIDTHS) // REAL_BITS)
LENGTH = SCALARS + PACKED + 1

FIRST_SLOTS = np.r_[LAST_SIZES, SLOTS]
FIRST_LENGTH = 74


def seal(record: Reals, sizes: Sizes) -> int:
    return checksum(np.concatenate([record[:-1], sizes]))


def write(saved: Saved, sizes: Sizes, work: Reals) -> None:
    record, whole = work[-LENGTH:], 0
    for value, width in zip(saved.integers[SLOTS].tolist(), WIDTHS, strict=True):
        whole = (whole << width) + value + (1 << width - 1)
    record[:SCALARS] = saved.reals[ENGINE_SCALARS]
    record[SCALARS:-1] = [whole >> k * REAL_BITS & (1 << REAL_BITS) - 1 for k in range(PACKED)]
    record[-1] = seal(record, sizes)


def read(saved: Saved, sizes: Sizes, work: Reals) -> bool:
    """False if `work` ends in no sound record of a solve of these sizes."""
    record = work[-LENGTH:]
    if record.size < LENGTH or record[-1] != seal(record, sizes):
        return read_version_1(saved, work[-FIRST_LENGTH:])
    whole = sum(int(part) << k * REAL_BITS for k, part in enumerate(record[SCALARS:-1].tolist()))
    values = []
    for width in reversed(WIDTHS):
        whole, biased = divmod(whole, 1 << width)
        values.append(biased - (1 << width - 1))
    saved.reals[ENGINE_SCALARS], saved.integers[SLOTS] = record[:SCALARS], values[::-1]
    saved.remember(sizes)
    return True


def read_version_1(saved: Saved, record: Reals) -> bool:
    if record.size < FIRST_LENGTH or record[-1] != checksum(record[:-1]):
        return False
    halves = (record[SCALARS:-1].astype(np.int64)[:, None] >> np.array([0, 16, 32])).astype("<u2")
    saved.reals[ENGINE_SCALARS] = record[:SCALARS]
    saved.integers[FIRST_SLOTS] = halves.ravel()[: 2 * FIRST_SLOTS.size].view("<i4")
    return True
