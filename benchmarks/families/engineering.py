"""Designs in SI units, where pascals stand beside metres and ohms beside farads."""

from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.families.modelling import Rows, model, stacked
from benchmarks.families.reference import Model, Sizes, by_slsqp

STEEL_DENSITY, STEEL_MODULUS, ALLOWED_STRESS = 7850.0, 210e9, 160e6


def cantilever(rng: Generator) -> Model:
    """The lightest rectangular section within limits on stress, sag and slenderness."""
    load, length = rng.uniform([1e3, 1], [2e4, 3])

    def response(x: Any) -> Any:
        width, depth = x[..., 0], x[..., 1]
        stress = 6 * load * length / (width * depth**2)
        return stacked(stress, 4 * load * length**3 / (STEEL_MODULUS * width * depth**3))

    def mass(x: Any) -> Any:
        return STEEL_DENSITY * length * x[..., 0] * x[..., 1]

    limits = [ALLOWED_STRESS, length / 250]
    rows = [Rows([-4, 1], upper=0), Rows(response, upper=limits)]
    p = model(mass, [0.1, 0.1], 1e-3, 1, rows)
    return by_slsqp(p, False, Sizes(0.1, 100, [0.1, *limits]))


def pressure_vessel(rng: Generator) -> Model:
    """The radius, length and wall of the lightest capped cylinder that holds a volume."""
    pressure, volume = rng.uniform([5e5, 2], [5e6, 20])

    def mass(x: Any) -> Any:
        radius, length, wall = np.moveaxis(x, -1, 0)
        return STEEL_DENSITY * wall * np.pi * radius * (2 * length + 4 * radius)

    def duty(x: Any) -> Any:
        radius, length, wall = np.moveaxis(x, -1, 0)
        return stacked(pressure * radius / wall, np.pi * radius**2 * (length + 4 * radius / 3))

    rows = [Rows(duty, [-np.inf, volume], [ALLOWED_STRESS, volume])]
    p = model(mass, [1, 2, 0.01], [0.1, 0, 1e-3], [2, 12, 0.1], rows)
    return by_slsqp(p, False, Sizes([1, 1, 0.01], 1e3, [ALLOWED_STRESS, volume]))


def low_pass_filter(rng: Generator) -> Model:
    """Ohms and farads for a given corner. The cost a R + b C is least where a R = b C."""
    corner, per_ohm, per_farad = rng.uniform([100, 1e-4, 1e7], [1e4, 1e-3, 1e8])
    rows = [Rows(lambda x: 1 / (2 * np.pi * x[..., :1] * x[..., 1:]), corner, corner)]
    prices = np.array([per_ohm, per_farad])
    p = model(lambda x: x @ prices, [1e3, 1e-9], [1, 1e-12], [1e7, 1e-3], rows)
    term = np.sqrt(per_ohm * per_farad / (2 * np.pi * corner))
    return Model(p, term / prices, False, Sizes(term / prices, term, corner))


def pipeline(rng: Generator) -> Model:
    """A bore, a pump's pressure and its power, for the least cost of steel and electricity."""
    flow, length = rng.uniform([0.02, 1e3], [0.3, 1e4])

    def friction(x: Any) -> Any:
        return x[..., 1:2] - 8 * 0.02 * 1000 * length * flow**2 / (np.pi**2 * x[..., :1] ** 5)

    def cost(x: Any) -> Any:
        return 900 * length * x[..., 0] ** 1.5 + 8 * x[..., 2]

    rows = [Rows([0, flow / 0.7, -1], 0, 0), Rows(friction, 0, 0)]
    p = model(cost, [0.2, 0, 0], [0.02, 0, 0], [2, 4e6, np.inf], rows)
    sizes = Sizes([0.1, 1e5, 1e4], 1e5, [1e4, 1e5])
    return by_slsqp(p, False, sizes, start=[0.3, 1e5, 1e4])


def rocket(rng: Generator) -> Model:
    """The kilograms of three stages that give a payload its speed."""
    payload, speed = rng.uniform([500, 8e3], [5e3, 1e4])
    exhaust = rng.uniform(2900, 4200, 3)

    def gain(x: Any) -> Any:
        full = payload + x @ np.tri(3)
        return stacked(np.log(full / (full - 0.9 * x)) @ exhaust)

    p = model(lambda x: x.sum(axis=-1), np.full(3, 1e3), 0, rows=[Rows(gain, lower=speed)])
    return by_slsqp(p, False, Sizes(1e4, 1e4, 1e3), start=payload * np.array([20, 6, 2]))
