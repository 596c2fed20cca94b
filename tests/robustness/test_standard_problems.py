"""A quick guard on reliability and economy, from Hock and Schittkowski's collection (1981).

The least values are theirs. SciPy's SLSQP sets the ceiling on evaluations.
"""

import numpy as np
import pytest
from numpy import exp, log, sin, sqrt
from scipy.optimize import Bounds, NonlinearConstraint, minimize
from support.drivers import solve
from support.expressions import formula, normals_at, values_at, violations
from support.problems import HEXAGON, HS71, INF

POSITIVE = (0, INF)


def zero(*functions):
    return [(function, 0, 0) for function in functions]


def at_least_zero(*functions):
    return [(function, 0, INF) for function in functions]


def rosenbrock(x, y):
    return 100 * (y - x * x) ** 2 + (1 - x) ** 2


def wood(a, b, c, d):
    coupling = 10.1 * ((b - 1) ** 2 + (d - 1) ** 2) + 19.8 * (b - 1) * (d - 1)
    return rosenbrock(a, b) + 90 * (d - c * c) ** 2 + (1 - c) ** 2 + coupling


def hs100(a, b, c, d, e, f, g):
    first = (a - 10) ** 2 + 5 * (b - 12) ** 2 + c**4 + 3 * (d - 11) ** 2 + 10 * e**6
    return first + 7 * f * f + g**4 - 4 * f * g - 10 * f - 8 * g


# fmt: off
PROBLEMS = {
    1: formula(rosenbrock, (-2, 1), [(-INF, INF), (-1.5, INF)], best_f=0),
    6: formula(lambda x, y: (1 - x) ** 2, (-1.2, 1),
               nonlinear=zero(lambda x, y: 10 * (y - x * x)), best_f=0),
    7: formula(lambda x, y: log(1 + x * x) - y, (2, 2),
               nonlinear=zero(lambda x, y: (1 + x * x) ** 2 + y * y - 4), best_f=-sqrt(3)),
    10: formula(lambda x, y: x - y, (-10, 10),
                nonlinear=at_least_zero(lambda x, y: 1 - 3 * x * x + 2 * x * y - y * y), best_f=-1),
    15: formula(rosenbrock, (-2, 1), [(-INF, 0.5), (-INF, INF)],
                nonlinear=at_least_zero(lambda x, y: x * y - 1, lambda x, y: x + y * y),
                best_f=306.5),
    18: formula(lambda x, y: x * x / 100 + y * y, (2, 2), [(2, 50), (0, 50)],
                nonlinear=at_least_zero(lambda x, y: x * y - 25, lambda x, y: x * x + y * y - 25),
                best_f=5),
    26: formula(lambda x, y, z: (x - y) ** 2 + (y - z) ** 4, (-2.6, 2, 2),
                nonlinear=zero(lambda x, y, z: (1 + y * y) * x + z**4 - 3), best_f=0),
    34: formula(lambda x, y, z: -x, (0, 1.05, 2.9), [(0, 100), (0, 100), (0, 10)],
                nonlinear=at_least_zero(lambda x, y, z: y - exp(x), lambda x, y, z: z - exp(y)),
                best_f=-log(log(10))),
    37: formula(lambda x, y, z: -x * y * z, (10, 10, 10), [(0, 42)] * 3, [((1, 2, 2), 0, 72)],
                best_f=-3456),
    38: formula(wood, (-3, -1, -3, -1), [(-10, 10)] * 4, best_f=0),
    39: formula(lambda a, b, c, d: -a, (2, 2, 2, 2),
                nonlinear=zero(lambda a, b, c, d: b - a**3 - c * c,
                               lambda a, b, c, d: a * a - b - d * d), best_f=-1),
    61: formula(lambda x, y, z: 4 * x * x + 2 * y * y + 2 * z * z - 33 * x + 16 * y - 24 * z,
                (0, 0, 0), nonlinear=zero(lambda x, y, z: 3 * x - 2 * y * y - 7,
                                          lambda x, y, z: 4 * x - z * z - 11),
                best_f=-143.6461422),
    63: formula(lambda x, y, z: 1000 - x * x - 2 * y * y - z * z - x * y - x * z, (2, 2, 2),
                [POSITIVE] * 3, [((8, 14, 7), 56, 56)],
                zero(lambda x, y, z: x * x + y * y + z * z - 25), best_f=961.7151721),
    64: formula(lambda x, y, z: 5 * x + 5e4 / x + 20 * y + 7.2e4 / y + 10 * z + 1.44e5 / z,
                (1, 1, 1), [(1e-5, INF)] * 3,
                nonlinear=at_least_zero(lambda x, y, z: 1 - 4 / x - 32 / y - 120 / z),
                best_f=6299.842428),
    71: HS71,
    77: formula(lambda a, b, c, d, e: (a - 1) ** 2 + (a - b) ** 2 + (c - 1) ** 2 + (d - 1) ** 4
                + (e - 1) ** 6, (2,) * 5,
                nonlinear=zero(lambda a, b, c, d, e: a * a * d + sin(d - e) - 2 * sqrt(2),
                               lambda a, b, c, d, e: b + c**4 * d * d - 8 - sqrt(2)),
                best_f=0.24150513),
    100: formula(hs100, (1, 2, 0, 4, 0, 1, 1), best_f=680.6300573, nonlinear=at_least_zero(
        lambda a, b, c, d, e, f, g: 127 - 2 * a * a - 3 * b**4 - c - 4 * d * d - 5 * e,
        lambda a, b, c, d, e, f, g: 282 - 7 * a - 3 * b - 10 * c * c - d + e,
        lambda a, b, c, d, e, f, g: 196 - 23 * a - b * b - 6 * f * f + 8 * g,
        lambda a, b, c, d, e, f, g: 3 * a * b - 4 * a * a - b * b - 2 * c * c - 5 * f + 11 * g)),
    106: formula(lambda *x: x[0] + x[1] + x[2], (5000, 5000, 5000, 200, 350, 150, 225, 425),
                 [(100, 1e4), (1e3, 1e4), (1e3, 1e4)] + [(10, 1e3)] * 5,
                 [((0, 0, 0, 1, 0, 1, 0, 0), -INF, 400), ((0, 0, 0, -1, 1, 0, 1, 0), -INF, 400),
                  ((0, 0, 0, 0, -1, 0, 0, 1), -INF, 100)],
                 at_least_zero(
                     lambda *x: x[0] * x[5] - 833.33252 * x[3] - 100 * x[0] + 83333.333,
                     lambda *x: x[1] * x[6] - 1250 * x[4] - x[1] * x[3] + 1250 * x[3],
                     lambda *x: x[2] * x[7] - 1250000 - x[2] * x[4] + 2500 * x[4]),
                 best_f=7049.248021),  # CUTEst's value, which is lower than the book's
    "hexagon": HEXAGON,
}
# fmt: on


def reaches_best(problem, x, feasible=1e-6):
    is_least = problem.objective(x) == pytest.approx(problem.best_f, rel=1e-5, abs=1e-6)
    return is_least and violations(problem, x).max() <= feasible


@pytest.mark.parametrize("level", [3, 0])
@pytest.mark.parametrize("solver", ["e04uf", "e04wd"])
@pytest.mark.parametrize("name", PROBLEMS)
def test_the_published_minimum_is_reached(name, solver, level):
    problem = PROBLEMS[name]
    options = f"Derivative Level = {level}", "Major Iterations Limit = 100"
    result = solve(solver, problem.at_derivative_level(level), *options)
    assert result.ifail == 0
    assert reaches_best(problem, result.x, 1e-6 if level else 1e-5)


def slsqp_points(problem):
    """None if SLSQP does not solve the problem."""
    n, points = problem.n, set()
    bl, bu = np.array(problem.bl, float), np.array(problem.bu, float)
    groups = [n + np.flatnonzero(mask[n:]) for mask in (bl == bu, bl < bu)]
    constraints = [
        NonlinearConstraint(
            lambda x, rows=rows: values_at(problem, x)[rows],
            np.where(bl[rows] < -1e20, -INF, bl[rows]),
            np.where(bu[rows] > 1e20, INF, bu[rows]),
            lambda x, rows=rows: normals_at(problem, x)[rows],
        )
        for rows in groups
        if rows.size
    ]
    result = minimize(
        lambda x: points.add(x.tobytes()) or problem.objective(x),
        np.clip(problem.x0, bl[:n], bu[:n]),
        jac=lambda x: np.ascontiguousarray(problem.gradient(x)),
        method="SLSQP",
        bounds=Bounds(bl[:n], bu[:n]),
        constraints=constraints,
        options={"ftol": 1e-9, "maxiter": 1000},
    )
    return len(points) if reaches_best(problem, result.x) else None


@pytest.mark.filterwarnings("ignore:Values in x were outside bounds")
def test_the_adaptive_rules_evaluate_fewer_points_than_slsqp():
    ratios = []
    for problem in PROBLEMS.values():
        if theirs := slsqp_points(problem):
            result = solve("e04uc", problem, "Major Iterations Limit = 100", "Method = Adaptive")
            ratios.append(len(np.unique(result.points(), axis=0)) / theirs)
    assert len(ratios) >= 15
    assert np.exp(np.mean(np.log(ratios))) <= 0.9
    assert max(ratios) <= 2
