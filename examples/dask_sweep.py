"""Trace a portfolio's efficient frontier, with one solve for each target return, on a Dask cluster.

Needs Dask: pip install "dask[distributed]". To use a cluster of your own, give Client its address.
"""

import numpy as np
from dask.distributed import Client, LocalCluster
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult

import naglike

RETURNS = np.array([0.02, 0.05, 0.08, 0.12])
DEVIATIONS = np.array([0.03, 0.10, 0.16, 0.28])
COVARIANCE = np.outer(DEVIATIONS, DEVIATIONS) * (0.3 + 0.7 * np.eye(4))
TARGETS = np.linspace(0.03, 0.11, 9).tolist()


def least_risk(target: float) -> OptimizeResult:
    return naglike.minimize(
        lambda weights: weights @ COVARIANCE @ weights,
        np.full(4, 0.25),
        jac=lambda weights: 2 * COVARIANCE @ weights,
        bounds=Bounds(0, 1),
        constraints=[LinearConstraint(np.ones(4), 1, 1), LinearConstraint(RETURNS, target)],
    )


def main() -> None:
    cluster = LocalCluster(  # type: ignore[no-untyped-call]
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        # No dashboard, and a free port for the scheduler's status pages.
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with cluster, Client(cluster) as client:  # type: ignore[no-untyped-call]
        results = client.gather(client.map(least_risk, TARGETS))

    print("return   risk  weights")
    for target, result in zip(TARGETS, results, strict=True):
        print(f"{target:6.2f} {np.sqrt(result.fun):6.3f}  {result.x.round(3)}")
    serial = map(least_risk, TARGETS)
    is_same = all(np.array_equal(a.x, b.x) for a, b in zip(results, serial, strict=True))
    print(f"Equal to the serial results: {is_same}")


if __name__ == "__main__":  # The workers import this file.
    main()
