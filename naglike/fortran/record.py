"""The record at the end of `work` in which E04UFF keeps the scalars of a paused solve:

    the engine's reals, then its integers packed into whole reals, then a checksum

Whole reals survive a text file. Each integer has the bits that it needs, and those that never move
come first. Versions 2 to 4 had other integers, and version 1 gave each 32 bits and held the sizes.
"""

import numpy as np

from ..buffers.checksum import checksum
from ..routines.saved import EARLY_COUNTERS, ENGINE_COUNTERS, ENGINE_SCALARS, LAST_SIZES, Saved
from ..routines.seals import SEALS
from ..sqp.layout import SCALARS, TABLE, Sizes
from ..sqp.protocol import Integers, Reals

LENGTH, REAL_BITS = 55, 53
# The bits of a counter, with its sign. A flag has 2, and any other 7.
SPECIAL = {
    32: """State.major State.minors State.evaluations State.subproblems State.takeover
        Check.wrong_row Check.worst_row Check.checked_count Check.correct_count
        Noise.noisiest_row State.logged_minors Incumbent.major""",
    18: "Signs.poor_steps Retreat.trapped",
    16: """State.mark State.events Probe.column Check.worst_column Check.wrong_column Factor.row
        Factor.column Factor.coupled""",
    3: """State.method State.objective_need State.constraint_need Spent.new_starts Spent.retreats
        Spent.leaps Spent.elastic_tests Spent.fresh_starts Differences.missing
        Differences.absent""",
}
BITS = dict.fromkeys(TABLE.flags, 2) | {n: w for w, names in SPECIAL.items() for n in names.split()}
SEAL_WIDTHS = [32] * (SEALS.stop - SEALS.start)
WIDTHS = SEAL_WIDTHS + [BITS.get(name, 7) for name in TABLE.counters]
SLOTS = np.r_[SEALS, ENGINE_COUNTERS][: len(WIDTHS)]
PACKED = -(-sum(WIDTHS) // REAL_BITS)
REALS = LENGTH - PACKED - 1

EARLY_SLOTS = np.r_[EARLY_COUNTERS, SEALS][:-1]
EARLY_WIDTHS = [
    *(7, 7, 7, 32, 32, 32, 13, 7, 7, 7, 18, 7, 7, 7, 7, 7, 7, 7, 7, 7),
    *(32, 7, 16, 7, 7, 7, 32, 32, 32, 16, 7, 7, 16, 32, 7, 7, 7, 7, 7, 7),
    *SEAL_WIDTHS[:-1],
]
FIRST_SLOTS, FIRST_LENGTH = np.r_[LAST_SIZES, EARLY_SLOTS], 74


def seal(record: Reals, sizes: Sizes, is_early: bool = False) -> int:
    return checksum(np.concatenate([record[:-1], sizes, [] if is_early else [1.0]]))


def write(saved: Saved, sizes: Sizes, work: Reals) -> None:
    record, whole = work[-LENGTH:], 0
    for value, width in zip(saved.integers[SLOTS[::-1]].tolist(), WIDTHS[::-1], strict=True):
        whole = (whole << width) + value + (1 << width - 1)
    record[:REALS] = saved.reals[ENGINE_SCALARS][:REALS]
    record[REALS:-1][::-1] = [whole >> k * REAL_BITS & (1 << REAL_BITS) - 1 for k in range(PACKED)]
    record[-1] = seal(record, sizes)


def unpack(parts: Reals, widths: list[int]) -> Integers:
    """The lowest bits come first."""
    whole, values = sum(int(part) << k * REAL_BITS for k, part in enumerate(parts.tolist())), []
    for width in widths:
        whole, biased = divmod(whole, 1 << width)
        values.append(biased - (1 << width - 1))
    return np.array(values)


def read(saved: Saved, sizes: Sizes, work: Reals) -> bool:
    """False if `work` ends in no sound record of a solve of these sizes."""
    record = work[-LENGTH:]
    if record.size == LENGTH and record[-1] == seal(record, sizes):
        saved.reals[ENGINE_SCALARS][:REALS] = record[:REALS]
        saved.integers[SLOTS] = unpack(record[REALS:-1][::-1], WIDTHS)
    elif record.size == LENGTH and record[-1] == seal(record, sizes, is_early=True):
        saved.reals[ENGINE_SCALARS] = record[:SCALARS]
        saved.integers[EARLY_SLOTS[::-1]] = unpack(record[SCALARS:-1], EARLY_WIDTHS[::-1])
    else:
        return read_version_1(saved, work[-FIRST_LENGTH:])
    saved.remember(sizes)
    return True


def read_version_1(saved: Saved, record: Reals) -> bool:
    if record.size < FIRST_LENGTH or record[-1] != checksum(record[:-1]):
        return False
    halves = (record[SCALARS:-1].astype(np.int64)[:, None] >> np.array([0, 16, 32])).astype("<u2")
    saved.reals[ENGINE_SCALARS], saved.integers[ENGINE_COUNTERS] = record[:SCALARS], 0
    saved.integers[FIRST_SLOTS] = halves.ravel()[: 2 * FIRST_SLOTS.size].view("<i4")
    return True
