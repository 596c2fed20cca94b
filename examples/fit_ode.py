"""Fit a predator-prey model to counts, with the differences in parallel and every run on record.

Stop it at any time and run it again: it goes on from predators.journal. For a cluster, pass a Dask
Client as `workers`.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

import naglike

Vector = NDArray[np.float64]
YEARS = np.linspace(0, 12, 25)


def simulate(rates: Vector) -> Vector:
    birth, predation, growth, death = rates

    def change(_: float, logs: Vector) -> Vector:
        prey, predators = np.exp(logs)
        return np.array([birth - predation * predators, growth * prey - death])

    # The integrator's error is noise to a difference, so its tolerance is tight.
    path = solve_ivp(change, (0, 12), np.log([10, 5]), "DOP853", YEARS, rtol=1e-10, atol=1e-12)
    return np.array(np.exp(path.y))


def misfit(rates: Vector, counts: Vector) -> float:
    return float(np.mean(np.log(simulate(rates) / counts) ** 2))


errors = np.random.default_rng(0).lognormal(0, 0.02, (2, YEARS.size))
observed = simulate(np.array([1.1, 0.4, 0.1, 0.4])) * errors
result = naglike.minimize(
    misfit,
    [1.0, 0.5, 0.12, 0.35],
    args=(observed,),
    bounds=[(0.05, 2)],
    function_precision=1e-10,
    workers=2,
    journal="predators.journal",
    progress=True,
)
print("rates", *result.x.round(3))
runs = naglike.read_journal("predators.journal")
print(f"{result.message} The misfit fell from {runs.f[0]:.4f} to {result.fun:.4f}.")
