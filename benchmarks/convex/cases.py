"""The problem of each seed."""

from dataclasses import replace

import numpy as np
from numpy.random import Generator

from benchmarks.case import Case
from benchmarks.convex.backwards import KINDS, solved_at_start
from benchmarks.convex.forms import FORMS, in_units
from benchmarks.problem import Array
from benchmarks.standards import KnownAnswer

STARTS = ("zero", "ones", "tiny", "dust", "far", "answer")
UNITS = ("clean", "clean", "clean", "mixed", "large", "small")
CLEAN_UNITS, OTHER_UNITS = "clean units", "other units"


def draw(seed: int) -> Case:
    rng = np.random.default_rng(seed)
    kind, form, start = (str(rng.choice(list(names))) for names in (KINDS, FORMS, STARTS))
    clean = FORMS[form](solved_at_start(rng, kind), rng)
    units, has_derivatives = str(rng.choice(UNITS)), rng.random() < 0.6
    choices = {"clean": 1.0, "mixed": _powers(rng, clean.n, 4), "large": 1e-5, "small": 1e5}
    unit = np.full(clean.n, choices[units])
    f_scale, row_scale = 1.0, np.ones(clean.nclin + clean.ncnln)
    if units != "clean":
        f_scale, row_scale = _powers(rng, 1, 4)[0], _powers(rng, row_scale.size, 3)
    started = replace(clean, x0=_starts(rng, clean.x0)[start])
    given = in_units(started, unit, f_scale, row_scale)
    traits = [kind, form, f"{start} start", f"{units} units"]
    name = ", ".join([f"seed {seed}", *traits, *([] if has_derivatives else ["no derivatives"])])
    group = CLEAN_UNITS if units == "clean" else OTHER_UNITS
    return Case(name, group, given, KnownAnswer(clean, unit), has_derivatives)


def _powers(rng: Generator, size: int, most: int) -> Array:
    powers: Array = np.power(10.0, rng.integers(-most, most + 1, size))
    return powers


def _starts(rng: Generator, answer: Array) -> dict[str, Array]:
    n = answer.size
    return {
        "zero": np.zeros(n),
        "ones": np.ones(n),
        "far": 100 * rng.normal(size=n),
        "answer": answer,
        "tiny": np.full(n, 10.0 ** -rng.choice([6, 8, 12, 16, 30])),
        "dust": np.where(rng.random(n) < 0.5, 1e-16 * rng.random(n), 1.0),
    }
