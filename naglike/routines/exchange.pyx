"""Takes the reply of e04uf's caller, and advances to the next thing to ask.

The engine asks for both groups of functions at once. e04uf asks for the constraints, with irevcm
4 to 6, and then for the objective, with irevcm 1 to 3. Between those two the engine does not move.
"""

cimport numpy as cnp
from libc.string cimport memmove

from ..buffers.arrays cimport integers, reals
from ..linalg.blas cimport copy
from ..sqp.kernels.codes cimport CONSTRAINTS, DERIVATIVES, OBJECTIVE, VALUES
from ..sqp.kernels.state cimport State as Pointers

from ..sqp.derivatives.blanks import blank_derivatives
from ..sqp.engine import advance
from ..sqp.protocol import Verdict
from ..sqp.state import State
from .errors import InputError
from .migration import MARK, pending_request, upgrade
from .problem import start_solve
from .results import finish, objective_value
from .saved import EARLY_COUNTERS, ENGINE_COUNTERS, ENGINE_SCALARS
from .seals import Extent, check_seals, write_seals

cnp.import_array()

CONSTRAINT_REQUEST = 3  # added to a need, to make irevcm 4 to 6
cdef object REPLY = Extent.REPLY, ENGINE = Extent.ENGINE, ALL = Extent.ALL


def exchange(irevcm, objf, config, arrays, needc, iwork, work, saved, name="e04uf"):
    """Works in place, for sizes and workspace that are known to be right."""
    store = saved.integers
    buffers = store[ENGINE_COUNTERS], saved.reals[ENGINE_SCALARS], iwork, work
    report = config.routine.report(name, config.values) if config.prints else None
    if irevcm == 0:
        s = start(config, arrays, buffers, report)
        saved.remember(config.sizes)
        s.mark, store[EARLY_COUNTERS], changed = MARK, 0, ALL
    else:
        s = State(config.sizes, config.settings, arrays.a, arrays.r, buffers, report)
        changed = resume(s, irevcm, objf, arrays, saved)

    if changed is REPLY:
        irevcm = ask_objective(s, arrays)
    elif isinstance(outcome := Verdict.STOPPED if irevcm < 0 else advance(s), Verdict):
        ending = finish(s, config, arrays, outcome, irevcm)
        s.pending = 0
        saved.note_departure(arrays.departure)
        saved.seal()
        return 0, s.major, objective_value(s), ending
    else:
        irevcm = ask_constraints(s, arrays, needc) if outcome[1] else ask_objective(s, arrays)
    s.pending = irevcm
    write_seals(s, arrays, store, changed)
    saved.seal()
    return irevcm, s.major, objf, None


cdef start(config, arrays, tuple buffers, report):
    """The problem is checked on buffers of our own, so that a refusal leaves the caller's whole."""
    checked = State(config.sizes, config.settings, arrays.a, arrays.r)
    start_solve(checked, config, arrays)
    own = checked.counters, checked.scalars, checked.iwork, checked.work
    for buffer, source in zip(buffers, own, strict=True):
        buffer[: source.size] = source
    s = State(config.sizes, config.settings, arrays.a, arrays.r, buffers, report)
    if report:
        report.opening(s, (s.iwork.size, s.work.size), config.workspace)
    return s


cdef resume(s, irevcm, objf, arrays, saved):
    """Returns how much of the solve this call may change. What it leaves is checked later."""
    if irevcm != s.pending:
        check_request(irevcm, pending_request(s, saved))
    if s.mark != MARK:
        check_seals(s, arrays, saved, ALL)
        upgrade(s, saved, arrays.cjac, is_stopping=irevcm < 0)
        return ALL
    is_between = irevcm > CONSTRAINT_REQUEST and s.objective_need
    check_seals(s, arrays, saved, REPLY if is_between else ALL)
    take_reply(s, max(irevcm, 0), objf, arrays)
    return REPLY if is_between else ENGINE


def no_solve(irevcm):
    return InputError(f"irevcm = {irevcm}, but iwsav holds no solve in progress: begin with 0")


cdef check_request(irevcm, pending):
    if not pending:
        raise no_solve(irevcm)
    if 0 < irevcm != pending:
        raise InputError(f"irevcm = {irevcm}, but must stay {pending} or be made negative")


cdef take_reply(Pointers s, int irevcm, objf, arrays):
    if irevcm > CONSTRAINT_REQUEST:
        if s.constraint_need[0] & VALUES:
            copy(s.ncnln, reals(arrays.c, s.ncnln), s.reply + s.terms)
        if s.constraint_need[0] & DERIVATIVES:
            copy(s.ncnln * s.n, reals(arrays.cjac, s.ncnln * s.n), s.trial_jacobian)
        return
    if irevcm & VALUES:
        s.reply[0] = objf
    if irevcm & DERIVATIVES:
        copy(s.n, reals(arrays.objgrd, s.n), s.trial_derivatives)


cdef ask_constraints(Pointers s, arrays, needc):
    cdef Py_ssize_t size = s.ncnln * s.n
    copy(s.n, s.query, reals(arrays.x, s.n))
    memmove(integers(needc, s.ncnln), s.wanted + s.terms, s.ncnln * sizeof(s.wanted[0]))
    if s.constraint_need[0] & DERIVATIVES:
        blank = blank_derivatives(s, CONSTRAINTS)
        copy(size, reals(blank, size), reals(arrays.cjac, size))
    return CONSTRAINT_REQUEST + s.constraint_need[0]


cdef ask_objective(Pointers s, arrays):
    copy(s.n, s.query, reals(arrays.x, s.n))
    if s.objective_need[0] & DERIVATIVES:
        blank = blank_derivatives(s, OBJECTIVE)
        copy(s.n, reals(blank, s.n), reals(arrays.objgrd, s.n))
    return s.objective_need[0]
