"""Where E04UFF, which has no iwsav or rwsav, keeps the scalars of a paused solve.

They go in a record at the end of `work`, beyond what the engine uses. The least `work` of a very
small problem has no room for that, and then the thread keeps them, as Fortran's COMMON would.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ..options.table import SLOTS
from ..routines.catalogue import E04UF
from ..routines.errors import InputError
from ..routines.saved import Saved
from ..sqp.layout import Sizes, lay_out
from ..sqp.protocol import Reals
from . import record
from .options import common


@contextmanager
def paused_solve(irevcm: int, sizes: Sizes, work: Reals, options: Saved) -> Iterator[Saved]:
    """The saved arrays that E04UFA would have been given."""
    enough = lay_out(sizes).work_length + record.LENGTH
    has_room = work.size >= enough
    with in_record(irevcm, sizes, work) if has_room else in_thread(irevcm, work, enough) as saved:
        saved.reals[:SLOTS] = options.reals[:SLOTS]
        yield saved


@contextmanager
def in_record(irevcm: int, sizes: Sizes, work: Reals) -> Iterator[Saved]:
    saved = Saved.create(E04UF, verbose=True)
    if irevcm and not record.read(saved, sizes, work):
        raise InputError(
            f"irevcm = {irevcm}, but work is damaged or holds no solve in progress:"
            " begin with 0, and then change neither the sizes nor work nor lwork"
        )
    yield saved
    record.write(saved, sizes, work)


@contextmanager
def in_thread(irevcm: int, work: Reals, enough: int) -> Iterator[Saved]:
    if irevcm and record.read_version_1(common.paused, work[-record.FIRST_LENGTH :]):
        work[-1] = -1  # It had room then. Now it moves to the thread, and is read only once.
    try:
        yield common.paused
    except InputError as error:
        if not irevcm:
            raise
        raise InputError(
            f"{error}. To interleave solves of this size, or to move one to another thread or"
            f" process, begin with lwork >= {enough} or use e04ufa"
        ) from None
