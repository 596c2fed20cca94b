"""Design the one-litre can that uses least metal, and price its volume with the multiplier."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import NonlinearConstraint

import naglike


def area(x: NDArray[np.float64]) -> float:
    radius, height = x
    return float(2 * np.pi * radius * (radius + height))


def litres(x: NDArray[np.float64]) -> list[float]:
    radius, height = x
    return [np.pi * radius**2 * height / 1000]


centimetres = [(1, None), (1, None)]
can = naglike.minimize(
    area, [3, 20], bounds=centimetres, constraints=NonlinearConstraint(litres, 1, np.inf)
)
print(can.message)
print(f"radius {can.x[0]:.3f} cm, height {can.x[1]:.3f} cm, area {can.fun:.2f} cm2")
print(f"1% more volume should cost {0.01 * can.multipliers[0]:.2f} cm2")

larger = naglike.minimize(
    area,
    can.x,
    bounds=centimetres,
    constraints=NonlinearConstraint(litres, 1.01, np.inf),
    warm_start=can,
)
print(f"It costs {larger.fun - can.fun:.2f} cm2, found in {larger.nit} iterations, not {can.nit}")
