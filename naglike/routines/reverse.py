"""One call of e04uf: take the caller's reply, and advance to the next thing to ask.

The engine asks for both groups of functions at once. e04uf asks for the constraints, with irevcm
4 to 6, and then for the objective, with irevcm 1 to 3.
"""

from typing import NamedTuple

from ..buffers.checksum import broken_seal, write_seals
from ..buffers.copies import assign
from ..buffers.table import Layout
from ..report.base import Report
from ..sqp.derivatives.blanks import blank_derivatives
from ..sqp.engine import advance
from ..sqp.layout import Sizes
from ..sqp.protocol import CONSTRAINTS, DERIVATIVES, OBJECTIVE, VALUES, Integers, Reals, Verdict
from ..sqp.state import State
from .errors import Exit, InputError
from .migration import MARK, layout_as_left, pending_request, upgrade
from .problem import Arrays, start_solve
from .results import finish, objective_value
from .saved import (
    EARLY_COUNTERS,
    ENGINE_COUNTERS,
    ENGINE_SCALARS,
    SOLVE_SEALS,
    Configuration,
    Saved,
)
from .workspace import check_workspace

CONSTRAINT_REQUEST = 3  # added to a need, to make irevcm 4 to 6
SEALED = ("work", "iwork", "r", "a", "bl", "bu")
SEALS = slice(SOLVE_SEALS, SOLVE_SEALS + len(SEALED))


class Step(NamedTuple):
    """What is not written to the arrays. `ending` is None until the final exit."""

    irevcm: int
    iterations: int
    objf: float
    ending: Exit | None


def step(
    irevcm: int,
    objf: float,
    sizes: Sizes,
    arrays: Arrays,
    needc: Integers,
    iwork: Integers,
    work: Reals,
    saved: Saved,
    name: str = "e04uf",
) -> Step:
    """Works in place. An InputError is raised before anything that a solve needs has changed."""
    if irevcm > 6:
        raise InputError(f"irevcm = {irevcm}, but must be at most 6")
    if irevcm:
        check_sizes_unchanged(irevcm, sizes, saved)
    config = saved.configure(sizes)
    if probe := check_workspace(config.routine, sizes, iwork, work):
        return Step(0, 0, objf, probe)
    return Step(*exchange(irevcm, objf, config, arrays, needc, iwork, work, saved, name))


def exchange(
    irevcm: int,
    objf: float,
    config: Configuration,
    arrays: Arrays,
    needc: Integers,
    iwork: Integers,
    work: Reals,
    saved: Saved,
    name: str = "e04uf",
) -> tuple[int, int, float, Exit | None]:
    """`step`, for sizes and workspace that are known to be right."""
    buffers = saved.integers[ENGINE_COUNTERS], saved.reals[ENGINE_SCALARS], iwork, work
    report = config.routine.report(name, config.values) if config.prints else None
    if irevcm == 0:
        s = start(config, arrays, buffers, report)
        saved.remember(config.sizes)
        s.mark, saved.integers[EARLY_COUNTERS] = MARK, 0
    else:
        s = State(config.sizes, config.settings, arrays.a, arrays.r, buffers, report)
    sealed = sealed_arrays(s, s.layout, arrays)
    if irevcm == 0:
        write_seals(saved.integers, SOLVE_SEALS, sealed)
    else:
        if irevcm != s.pending:
            check_request(irevcm, pending_request(s, saved))
        check_seals(s, sealed, arrays, saved)
        if s.mark != MARK:
            upgrade(s, saved, arrays.cjac, is_stopping=irevcm < 0)
            write_seals(saved.integers, SOLVE_SEALS, sealed)
        take_reply(s, irevcm, objf, arrays)

    changed: tuple[Reals | Integers, ...]
    if irevcm > CONSTRAINT_REQUEST and s.objective_need:
        irevcm, changed = ask_objective(s, arrays), sealed[:1]
    elif isinstance(outcome := Verdict.STOPPED if irevcm < 0 else advance(s), Verdict):
        ending = finish(s, config, arrays, outcome, irevcm)
        s.pending = 0
        saved.note_departure(arrays.departure)
        saved.seal()
        return 0, s.major, objective_value(s), ending
    elif outcome.constraints:
        irevcm, changed = ask_constraints(s, arrays, needc), sealed[:3]
    else:
        irevcm, changed = ask_objective(s, arrays), sealed[:3]
    s.pending = irevcm
    assign(arrays.x, s.query)
    write_seals(saved.integers, SOLVE_SEALS, changed)
    saved.seal()
    return irevcm, s.major, objf, None


def sealed_arrays(s: State, layout: Layout, arrays: Arrays) -> tuple[Reals | Integers, ...]:
    _, iwork_length, work_length = layout
    return s.work[:work_length], s.iwork[:iwork_length], arrays.r, arrays.a, arrays.bl, arrays.bu


def check_seals(
    s: State, sealed: tuple[Reals | Integers, ...], arrays: Arrays, saved: Saved
) -> None:
    as_left = sealed if s.pending else sealed_arrays(s, layout_as_left(s, saved), arrays)
    if (broken := broken_seal(saved.integers, SOLVE_SEALS, as_left)) >= 0:
        raise InputError(
            f"{SEALED[broken]} is damaged or was changed: it must be as the last call left it"
        )


def start(
    config: Configuration,
    arrays: Arrays,
    buffers: tuple[Integers, Reals, Integers, Reals],
    report: Report | None,
) -> State:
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


def check_sizes_unchanged(irevcm: int, sizes: Sizes, saved: Saved) -> None:
    last = saved.last_sizes()
    if sizes != last:
        if not last.n:
            raise no_solve(irevcm)
        name, now, before = next(
            t for t in zip(Sizes._fields, sizes, last, strict=True) if t[1] != t[2]
        )
        raise InputError(f"{name} = {now}, but was {before} when this solve began")


def no_solve(irevcm: int) -> InputError:
    return InputError(f"irevcm = {irevcm}, but iwsav holds no solve in progress: begin with 0")


def check_request(irevcm: int, pending: int) -> None:
    if not pending:
        raise no_solve(irevcm)
    if 0 < irevcm != pending:
        raise InputError(f"irevcm = {irevcm}, but must stay {pending} or be made negative")


def take_reply(s: State, irevcm: int, objf: float, arrays: Arrays) -> None:
    if irevcm > CONSTRAINT_REQUEST:
        if s.constraint_need & VALUES:
            assign(s.constraint_reply, arrays.c)
        if s.constraint_need & DERIVATIVES:
            assign(s.trial_jacobian, arrays.cjac)
    elif irevcm > 0:
        if irevcm & VALUES:
            s.reply[0] = objf
        if irevcm & DERIVATIVES:
            assign(s.trial_objective_row, arrays.objgrd)


def ask_constraints(s: State, arrays: Arrays, needc: Integers) -> int:
    assign(needc, s.wanted_constraints)
    if s.constraint_need & DERIVATIVES:
        assign(arrays.cjac, blank_derivatives(s, CONSTRAINTS))
    return CONSTRAINT_REQUEST + s.constraint_need


def ask_objective(s: State, arrays: Arrays) -> int:
    if s.objective_need & DERIVATIVES:
        assign(arrays.objgrd, blank_derivatives(s, OBJECTIVE))
    return s.objective_need
