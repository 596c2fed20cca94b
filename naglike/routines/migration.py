"""Goes on with a solve that was paused in another layout, as a warm start.

It keeps its iterate and its Hessian, and all else begins again. So phases and slots are free to
change between releases, but for those that `sqp/layout.py` fixes.
"""

import zlib

import numpy as np

from ..buffers.table import Layout
from ..sqp.layout import TABLE, lay_out
from ..sqp.protocol import Phase, Reals, Reason
from ..sqp.scaling import rescaling
from ..sqp.start import begin
from ..sqp.state import State
from ..sqp.step import hessian
from .problem import load_constants
from .saved import EARLY_COUNTERS, VERSION, Saved

# Where versions 1 to 4 kept the fixed fields. Version 1 had no method, and fewer arrays.
PENDING, HAS_VALUES, IS_RESCALED, MAJOR, METHOD, F_UNIT = 31, 7, 38, 3, 36, 28
LAST_OF_VERSION_1, LAST_KEPT = "Check.earlier_error", "State.upper"

MARK = zlib.crc32(repr((VERSION, TABLE.counters, TABLE.scalars, [*Phase, *Reason])).encode()) >> 17
"""Of this layout. A paused solve that bears it goes on exactly."""


def pending_request(s: State, saved: Saved) -> int:
    """The irevcm at which a solve is paused, or 0."""
    return s.pending or saved.integers[EARLY_COUNTERS].item(PENDING)


def layout_as_left(s: State, saved: Saved) -> Layout:
    is_version_1 = not (s.pending or saved.integers[EARLY_COUNTERS].item(METHOD))
    return lay_out(s.sizes, LAST_OF_VERSION_1) if is_version_1 else s.layout


def upgrade(s: State, saved: Saved, cjac: Reals, is_stopping: bool) -> None:
    """A solve that is being stopped keeps its count of iterations."""
    s.work[layout_as_left(s, saved).work_length : s.layout.work_length] = 0
    if not s.pending:
        early = saved.integers[EARLY_COUNTERS].tolist()
        s.has_values, s.is_rescaled, s.major = early[HAS_VALUES], early[IS_RESCALED], early[MAJOR]
        s.f_unit = s.scalars.item(F_UNIT)
    s.R[:] = np.triu(s.R)  # The check of a claim keeps another factor below.
    rescaling.restore(s)
    has_values, major, f, R = s.has_values, s.major, s.f, hessian.factor(s).copy()
    x = (s.x if has_values else s.x0).copy()
    if s.sizes.ncnln and not has_values:  # Constants may come with the first reply alone.
        load_constants(s.jacobian, cjac)

    _, iwork_kept, work_kept = lay_out(s.sizes, LAST_KEPT)
    s.iwork[iwork_kept : s.layout.iwork_length] = s.work[work_kept : s.layout.work_length] = 0
    s.counters[:] = s.scalars[:] = saved.integers[EARLY_COUNTERS] = 0
    begin(s, x)
    hessian.start_from(s, R)
    s.mark, s.has_values, s.f, s.major = MARK, has_values, f, major * is_stopping
