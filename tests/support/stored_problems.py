"""Problems that once went wrong, from their numbers in tests/stored_problems/.

Some fail only by their rounding, so never regenerate the numbers, nor reorder this arithmetic.
"""

import json
import zlib
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import numpy as np

from benchmarks.case import Case
from benchmarks.outcome import Verdict
from benchmarks.problem import Answer, Array, Problem
from benchmarks.standards import KnownAnswer, by_error

from .expressions import differentiate

FOLDER = Path(__file__).parents[1] / "stored_problems"
CONVEX_TERMS = {
    "quadratic": lambda s, x: x @ s.h @ x / 2,
    "softplus": lambda s, x: np.logaddexp(0, s.b @ (x - s.m)).sum(),
    "quartic": lambda s, x: np.sum((x - s.m) ** 4) + x @ x / 20,
    "entropy": lambda s, x: np.sum(x * np.log(x / s.m)),
    "linear": lambda s, x: 0.0,
}


def numbers(file: str, name: str) -> SimpleNamespace:
    record = json.loads((FOLDER / f"{file}.json").read_text())[name]
    return SimpleNamespace(**{k: np.array(v) if type(v) is list else v for k, v in record.items()})


def separable(name: str) -> Case:
    """A constant, plus the sum of weights (x / sizes - targets)^power."""
    s = numbers("separable", name)
    w, u, t, p = s.weights, s.sizes, s.targets, s.power
    problem = Problem(
        name,
        s.start,
        s.lower,
        np.full(w.size, np.inf),
        np.empty((0, w.size)),
        lambda x: s.least + float(w @ (x / u - t) ** p),
        lambda x: p * w * (x / u - t) ** (p - 1) / u,
    )

    def judge(answer: Answer) -> Verdict:
        excess = problem.objective(answer.x) - s.least
        return by_error(answer, 0.0, excess / (s.least + min(1, w.max())))

    return Case(name, "", problem, judge, s.has_derivatives)


def convex(name: str) -> Case:
    """A tilted convex term, with linear rows and balls. It has no derivatives."""
    s = numbers("convex", name)
    clean = in_clean_units(s)
    return Case(name, "", with_flaws(in_units(clean, s), s), KnownAnswer(clean, s.unit), False)


def in_clean_units(s: SimpleNamespace) -> Problem:
    """With a stretch, the objective reads a copy of the variables, which rows tie to them."""
    n, total = s.tilt.size, s.answer.size

    def objective(v: Array) -> float:
        x = v[n:] / s.stretch if hasattr(s, "stretch") else v[:n]
        return float(CONVEX_TERMS[s.kind](s, x) + s.tilt @ x)

    def rows(v: Array) -> Array:
        balls = np.sum((v[:n] - s.centres.reshape(-1, n)) ** 2, axis=1)
        return np.concatenate([s.ties.reshape(-1, total) @ v, balls])

    a = s.a.reshape(-1, total)
    return Problem("", s.answer, s.lower, s.upper, a, objective, None, rows, differentiate(rows))


def in_units(p: Problem, s: SimpleNamespace) -> Problem:
    scale = np.concatenate([1 / s.unit, s.row_scale])
    linear, nonlinear = np.split(s.row_scale, [p.nclin])
    return Problem(
        "",
        s.start,
        p.lower * scale,
        p.upper * scale,
        linear[:, None] * p.a * s.unit,
        lambda y: s.f_scale * p.objective(s.unit * y),
        None,
        lambda y: nonlinear * p.constraints(s.unit * y),
    )


def with_flaws(p: Problem, s: SimpleNamespace) -> Problem:
    """F may be rounded, or all functions have relative noise that is the same at the same point."""

    def factors(x: Array) -> Array:
        source = np.random.default_rng([s.noise_key, zlib.crc32(x.tobytes())])
        return 1 + s.noise * source.uniform(-1, 1, 1 + p.ncnln)

    if hasattr(s, "decimals"):
        return replace(p, objective=lambda x: float(f"{p.objective(x):.{s.decimals}e}"))
    if hasattr(s, "noise"):
        return replace(
            p,
            objective=lambda x: p.objective(x) * float(factors(x)[0]),
            constraints=lambda x: p.constraints(x) * factors(x)[1:],
        )
    return p
