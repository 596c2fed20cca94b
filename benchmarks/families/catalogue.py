"""Every model by name, with its family."""

import zlib
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from benchmarks.families import (
    complementarity,
    dynamics,
    engineering,
    epigraphs,
    fits,
    networks,
    sequences,
)
from benchmarks.families.reference import Model
from benchmarks.outcome import silence

Maker = Callable[[Generator], Model | list[Model]]

FAMILIES: dict[str, list[Maker]] = {
    "dynamics": [dynamics.carts, dynamics.vehicle, dynamics.pendulum, dynamics.reactor],
    "networks": [networks.shipping, networks.traffic, networks.power_grid, networks.pooling],
    "epigraphs": [
        epigraphs.minimax,
        epigraphs.least_deviations,
        epigraphs.chebyshev_centre,
        epigraphs.enclosing_ball,
        epigraphs.soft_margin,
    ],
    "fits": [fits.decay, fits.enzyme, fits.spectral_line, fits.growth, fits.unmixing],
    "complementarity": [
        complementarity.either_or,
        complementarity.battery,
        complementarity.leader_and_followers,
    ],
    "engineering": [
        engineering.cantilever,
        engineering.pressure_vessel,
        engineering.low_pass_filter,
        engineering.pipeline,
        engineering.rocket,
    ],
    "sequences": [
        sequences.steering,
        sequences.set_point,
        sequences.frontier,
        sequences.hanging_chain,
    ],
}
MODELS = {make.__name__: (family, make) for family, makers in FAMILIES.items() for make in makers}


def draw(name: str, seed: int) -> list[Model]:
    """One model, or the steps of a sequence."""
    _, make = MODELS[name]
    with silence():
        made = make(np.random.default_rng([seed, zlib.crc32(name.encode())]))
    return made if isinstance(made, list) else [made]
