"""One call of e04uf, in any dialect."""

from typing import NamedTuple

from ..sqp.layout import Sizes
from ..sqp.protocol import Integers, Reals
from .errors import Exit, InputError
from .exchange import exchange, no_solve
from .problem import Arrays
from .saved import (
    Saved,
)
from .workspace import check_workspace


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


def check_sizes_unchanged(irevcm: int, sizes: Sizes, saved: Saved) -> None:
    last = saved.last_sizes()
    if sizes != last:
        if not last.n:
            raise no_solve(irevcm)
        name, now, before = next(
            t for t in zip(Sizes._fields, sizes, last, strict=True) if t[1] != t[2]
        )
        raise InputError(f"{name} = {now}, but was {before} when this solve began")
