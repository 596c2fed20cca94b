"""Predictive control: states and controls are all variables, tied by the dynamics, from zeros."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from benchmarks.families.modelling import Rows, derivative, model, squares, stacked
from benchmarks.families.reference import Model, by_slsqp
from benchmarks.problem import Array


class Plant(NamedTuple):
    step: Callable[[Any, Any], Any]
    """The next state, from a state and the controls."""
    controls: int
    limit: float
    """On the size of each control."""
    horizon: int
    is_linear: bool = False

    def plan(self, state: ArrayLike, goal: ArrayLike) -> Model:
        """Bring the leading states to the goal. x holds every step's states, then the controls."""
        first, target = np.array(state, float), np.array(goal, float)
        split, efforts = self.horizon * first.size, self.horizon * self.controls

        def by_step(x: Any) -> Any:
            return x.reshape(*x.shape[:-1], self.horizon, -1)

        def cost(x: Any) -> Any:
            misses = by_step(x[..., :split])[..., : target.size] - target
            return squares(misses).sum(axis=-1) + 0.1 * squares(x[..., split:])

        def defects(x: Any) -> Any:
            after = by_step(x[..., :split])
            before = np.roll(after, 1, axis=-2)
            before[..., 0, :] = first
            return (after - self.step(before, by_step(x[..., split:]))).reshape(*x.shape[:-1], -1)

        zeros = np.zeros(split + efforts)
        rows = Rows(defects, 0, 0)
        if self.is_linear:
            rows = Rows(derivative(defects)(zeros), -defects(zeros), -defects(zeros))
        limits = np.repeat([np.inf, self.limit], [split, efforts])
        return by_slsqp(model(cost, zeros, -limits, limits, [rows]), self.is_linear)

    def advance(self, state: Array, plan: Model) -> Array:
        """The state after the first controls of the reference's plan."""
        after: Array = self.step(
            state, plan.reference[self.horizon * state.size :][: self.controls]
        )
        return after


def _drive(state: Any, controls: Any) -> Any:
    """East, north, heading and speed, under a rate of turn and an acceleration."""
    heading, speed = state[..., 2], state[..., 3]
    velocity = speed * np.cos(heading), speed * np.sin(heading)
    return state + 0.3 * stacked(*velocity, controls[..., 0], controls[..., 1])


VEHICLE = Plant(_drive, controls=2, limit=1.5, horizon=8)


def two_carts(rng: Generator) -> Plant:
    """Their positions and then their speeds. A spring joins them, and only the first is pushed."""
    spring, drag = rng.uniform(0.5, 2), rng.uniform(0.05, 0.5)

    def step(state: Any, force: Any) -> Any:
        pull, speeds = spring * (state[..., 1] - state[..., 0]), (state[..., 2], state[..., 3])
        gains = force[..., 0] + pull - drag * speeds[0], -pull - drag * speeds[1]
        return state + 0.4 * stacked(*speeds, *gains)

    return Plant(step, controls=1, limit=1.0, horizon=int(rng.integers(4, 9)), is_linear=True)


def vehicle(rng: Generator) -> Model:
    return VEHICLE.plan(np.zeros(4), rng.uniform([0.5, -3], 3))


def carts(rng: Generator) -> Model:
    return two_carts(rng).plan(np.zeros(4), np.full(2, rng.uniform(-3, 3)))


def pendulum(rng: Generator) -> Model:
    """Lift it to an angle with a weak motor."""
    gravity = rng.uniform(1, 4)

    def step(state: Any, torque: Any) -> Any:
        angle, rate = state[..., 0], state[..., 1]
        return state + 0.2 * stacked(rate, torque[..., 0] - gravity * np.sin(angle) - 0.1 * rate)

    return Plant(step, 1, limit=2.0, horizon=12).plan(np.zeros(2), [rng.uniform(0.5, 3)])


def reactor(rng: Generator) -> Model:
    """A stirred tank's concentration and temperature, as departures from a steady state."""
    heat = rng.uniform(0.2, 0.8)

    def step(state: Any, cooling: Any) -> Any:
        excess, warmth = state[..., 0], state[..., 1]
        reaction = (1 + excess) * np.exp(warmth / 2) - 1
        return state + 0.25 * stacked(
            -excess - reaction, heat * reaction - warmth - cooling[..., 0]
        )

    return Plant(step, 1, limit=1.0, horizon=10).plan(np.zeros(2), [rng.uniform(-0.5, 0.5)])
