"""Read NIST's Statistical Reference Datasets for nonlinear regression.

The files give the data, two starts and the certified parameters. The models are written out here,
in a form that takes complex parameters, so that a complex step gives exact Jacobians.
"""

import re
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy import arctan, cos, exp, pi, sin
from numpy.polynomial.polynomial import polyval

from benchmarks.problem import Array, Fit

Model = Callable[[Any, Any], Any]  # (parameters, predictors) to values

COMPLEX_STEP = 1e-100


def _saturation(b: Any, x: Any) -> Any:
    return b[0] * (1 - exp(-b[1] * x))


def _chwirut(b: Any, x: Any) -> Any:
    return exp(-b[0] * x) / (b[1] + b[2] * x)


def _enso(b: Any, x: Any) -> Any:
    cycles = ((12, b[1], b[2]), b[3:6], b[6:9])
    return b[0] + sum(c * cos(2 * pi * x / p) + s * sin(2 * pi * x / p) for p, c, s in cycles)


def _gauss(b: Any, x: Any) -> Any:
    peaks = (height * exp(-(((x - mean) / width) ** 2)) for height, mean, width in (b[2:5], b[5:8]))
    return b[0] * exp(-b[1] * x) + sum(peaks)


def _lanczos(b: Any, x: Any) -> Any:
    return b[0] * exp(-b[1] * x) + b[2] * exp(-b[3] * x) + b[4] * exp(-b[5] * x)


def _rational(b: Any, x: Any) -> Any:
    split = len(b) // 2 + 1
    return polyval(x, b[:split]) / (1 + x * polyval(x, b[split:]))


MODELS: dict[str, Model] = {
    "Bennett5": lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2]),
    "BoxBOD": _saturation,
    "Chwirut1": _chwirut,
    "Chwirut2": _chwirut,
    "DanWood": lambda b, x: b[0] * x ** b[1],
    "ENSO": _enso,
    "Eckerle4": lambda b, x: b[0] / b[1] * exp(-0.5 * ((x - b[2]) / b[1]) ** 2),
    "Gauss1": _gauss,
    "Gauss2": _gauss,
    "Gauss3": _gauss,
    "Hahn1": _rational,
    "Kirby2": _rational,
    "Lanczos1": _lanczos,
    "Lanczos2": _lanczos,
    "Lanczos3": _lanczos,
    "MGH09": lambda b, x: b[0] * (x**2 + x * b[1]) / (x**2 + x * b[2] + b[3]),
    "MGH10": lambda b, x: b[0] * exp(b[1] / (x + b[2])),
    "MGH17": lambda b, x: b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
    "Misra1a": _saturation,
    "Misra1b": lambda b, x: b[0] * (1 - (1 + b[1] * x / 2) ** -2),
    "Misra1c": lambda b, x: b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
    "Misra1d": lambda b, x: b[0] * b[1] * x / (1 + b[1] * x),
    "Nelson": lambda b, x: b[0] - b[1] * x[0] * exp(-b[2] * x[1]),
    "Rat42": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)),
    "Rat43": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Roszman1": lambda b, x: b[0] - b[1] * x - arctan(b[2] / (x - b[3])) / pi,
    "Thurber": _rational,
}


class Dataset(NamedTuple):
    fits: list[Fit]  # one for each start
    certified: Array
    deviations: Array  # the certified standard deviations


def read(folder: Path, name: str) -> Dataset:
    text = (folder / f"{name}.dat").read_text()
    parameters = np.loadtxt(re.findall(r"^\s*b\d+\s*=(.*)$", text, re.MULTILINE))
    data = np.loadtxt(text.rpartition("Data:")[2].splitlines()[1:])
    y = np.log(data[:, 0]) if "log[y]" in text else data[:, 0]
    x = data[:, 1:].T.squeeze()
    fits = [_fit(f"{name}, start {i + 1}", MODELS[name], x, y, parameters[:, i]) for i in (0, 1)]
    return Dataset(fits, parameters[:, 2], parameters[:, 3])


def _fit(name: str, model: Model, x: Array, y: Array, start: Array) -> Fit:
    def jacobian(b: Array) -> Array:
        steps = 1j * COMPLEX_STEP * np.eye(b.size)
        return np.column_stack([model(b + step, x).imag / COMPLEX_STEP for step in steps])

    unbounded = np.full(start.size, np.inf)
    return Fit(name, start.copy(), -unbounded, unbounded, y, lambda b: model(b, x), jacobian)
