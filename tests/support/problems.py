"""Problems whose answers are published, or can be worked out by hand."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

INF = np.inf


@dataclass(frozen=True)
class Problem:
    """Minimise objective(x) subject to bl <= (x, a @ x, constraints(x)) <= bu.

    A derivative that is None, or an element of one that is NaN, is left unset by the drivers.
    e04us needs `model` and `y`; see `least_squares`.
    """

    x0: tuple
    bl: tuple
    bu: tuple
    objective: Callable
    gradient: Callable | None = None
    a: tuple = ()
    constraints: Callable | None = None
    jacobian: Callable | None = None
    model: Callable | None = None
    model_jacobian: Callable | None = None
    y: tuple = ()
    best_x: tuple | None = None
    best_f: float | None = None

    @property
    def n(self):
        return len(self.x0)

    @property
    def nclin(self):
        return len(self.a)

    @property
    def ncnln(self):
        return len(self.bl) - self.n - self.nclin

    def but(self, **changes):
        return replace(self, **changes)

    def at_derivative_level(self, level):
        """Without the derivatives that this Derivative Level does not promise."""
        problem = self if level & 1 else self.but(gradient=None, model_jacobian=None)
        return problem if level & 2 else problem.but(jacobian=None)


def unconstrained(objective, gradient, x0, **rest):
    free = {"bl": (-INF,) * len(x0), "bu": (INF,) * len(x0)}
    return Problem(x0=x0, objective=objective, gradient=gradient, **free | rest)


def least_squares(model, model_jacobian, y, x0, **rest):
    """A problem that all four solvers can take."""
    return unconstrained(
        lambda x: np.sum((model(x) - y) ** 2) / 2,
        lambda x: (model(x) - y) @ model_jacobian(x),
        x0,
        model=model,
        model_jacobian=model_jacobian,
        y=y,
        **rest,
    )


def nearest_point(target, x0, **rest):
    """Minimise |x - target|^2 / 2."""
    return least_squares(lambda x: x, lambda x: np.eye(len(x)), np.array(target, float), x0, **rest)


HS71 = Problem(
    x0=(1, 5, 5, 1),
    bl=(1, 1, 1, 1, -1e25, -1e25, 25),
    bu=(5, 5, 5, 5, 20, 40, 1e25),
    objective=lambda x: x[0] * x[3] * x[:3].sum() + x[2],
    gradient=lambda x: np.array(
        [x[3] * (x[0] + x[:3].sum()), x[0] * x[3], x[0] * x[3] + 1, x[0] * x[:3].sum()]
    ),
    a=((1, 1, 1, 1),),
    constraints=lambda x: np.array([x @ x, x.prod()]),
    jacobian=lambda x: np.array([2 * x, [np.delete(x, j).prod() for j in range(4)]]),
    best_x=(1, 4.7429996, 3.8211500, 1.3794083),
    best_f=17.0140173,
)

# fmt: off
AGES = np.array([8, 8, 10, 10, 10, 10, 12, 12, 12, 12, 14, 14, 14, 16, 16, 16, 18, 18, 20, 20, 20,
                 22, 22, 22, 24, 24, 24, 26, 26, 26, 28, 28, 30, 30, 30, 32, 32, 34, 36, 36, 38, 38,
                 40, 42]) - 8
READINGS = np.array([49, 49, 48, 47, 48, 47, 46, 46, 45, 43, 45, 43, 43, 44, 43, 43, 46, 45, 42, 42,
                     43, 41, 41, 40, 42, 40, 40, 41, 40, 41, 41, 40, 40, 40, 38, 41, 40, 40, 41, 38,
                     40, 40, 39, 39]) / 100
# fmt: on
HS57 = least_squares(
    lambda x: x[0] + (0.49 - x[0]) * np.exp(-x[1] * AGES),
    lambda x: np.column_stack(
        [1 - np.exp(-x[1] * AGES), (x[0] - 0.49) * AGES * np.exp(-x[1] * AGES)]
    ),
    READINGS,
    x0=(0.4, 0),
    bl=(0.4, -4, 1, 0),
    bu=(1e25,) * 4,
    a=((1, 1),),
    constraints=lambda x: np.array([0.49 * x[1] - x[0] * x[1] - 0.09]),
    jacobian=lambda x: np.array([[-x[1], 0.49 - x[0]]]),
    best_x=(0.419953, 1.28485),
    best_f=0.01422983,
)

ROSENBROCK = least_squares(
    lambda x: np.array([10 * (x[1] - x[0] ** 2), x[0]]),
    lambda x: np.array([[-20 * x[0], 10], [1, 0]]),
    np.array([0.0, 1.0]),
    x0=(-1.2, 1),
    best_x=(1, 1),
    best_f=0,
)

# The point of the unit ball that is nearest to (2, 3, 6), whose length is 7.
BALL = nearest_point(
    (2, 3, 6),
    x0=(0.5, -0.3, 0.2),
    bl=(-2, -2, -2, -INF, -INF),
    bu=(2, 2, 2, 5, 1),
    a=((1, 1, 1),),
    constraints=lambda x: np.array([x @ x]),
    jacobian=lambda x: np.array([2 * x]),
    best_x=(2 / 7, 3 / 7, 6 / 7),
    best_f=18,
)

# The point of the simplex that is nearest to (1, 0.5, -1).
SIMPLEX = nearest_point(
    (1, 0.5, -1),
    x0=(0.2, 0.3, 0.5),
    bl=(0, 0, 0, 1),
    bu=(INF, INF, INF, 1),
    a=((1, 1, 1),),
    best_x=(0.75, 0.25, 0),
    best_f=0.5625,
)


def _hexagon():
    """The corners are (x1, x6), (x2, x7), (x3, 0), (x4, x8), (x5, x9) and the origin."""
    unit = np.eye(10, 9)  # Its last row is zero.
    across, up = unit[[0, 1, 2, 3, 4, 9]], unit[[5, 6, 9, 7, 8, 9]]
    first = [0, 1, 2, 0, 0, 1, 2, 3, 1, 3, 4, 3, 3, 4]
    second = [5, 0, 0, 3, 4, 5, 1, 1, 4, 2, 2, 5, 4, 5]
    u, v = across[first] - across[second], up[first] - up[second]
    q = np.zeros((9, 9))
    q[[1, 0, 2, 4, 3, 2], [5, 6, 6, 7, 8, 7]] = -1, 1, -1, -1, 1, 1
    return Problem(
        x0=(0.1, 0.125, 0.666666, 0.142857, 0.111111, 0.2, 0.25, -0.2, -0.25),
        bl=(0, -INF, -1, -INF, 0, 0, 0, -INF, -INF) + (0,) * 4 + (-INF,) * 14,
        bu=(INF, INF, 1, INF, INF, INF, INF, 0, 0) + (INF,) * 4 + (1,) * 14,
        objective=lambda x: x @ q @ x,
        gradient=lambda x: (q + q.T) @ x,
        a=unit[[1, 2, 2, 3]] - unit[[0, 1, 3, 4]],
        constraints=lambda x: (u @ x) ** 2 + (v @ x) ** 2,
        jacobian=lambda x: 2 * ((u @ x)[:, None] * u + (v @ x)[:, None] * v),
        best_f=-1.34996,
    )


HEXAGON = _hexagon()

LINEAR_INFEASIBLE = nearest_point((0, 0), (0, 0), bl=(0, 0, 3), bu=(1, 1, INF), a=((1, 1),))

# The unit disc, and a half plane that misses it.
NONLINEAR_INFEASIBLE = nearest_point(
    (0, 1),
    x0=(3, 2),
    bl=(2, -INF, -INF),
    bu=(INF, INF, 1),
    constraints=lambda x: np.array([x @ x]),
    jacobian=lambda x: np.array([2 * x]),
)

UNBOUNDED = unconstrained(lambda x: -x.sum(), lambda x: -np.ones(2), (1, 1))


def kinked(slope):
    """Least at the start, where there is a kink and the gradient is given as `slope`."""
    return least_squares(
        lambda x: np.array([1 + 1e3 * abs(x[0] - 1)]),
        lambda x: np.array([[slope]]),
        np.zeros(1),
        (1,),
    )


# The gradient is small enough beside F, but a kink that it does not show bars the last step.
STUCK = least_squares(
    lambda x: np.array([1e3 + 10 * abs(x[0] - 1), 1e-2 * (x[0] - 1) + 1e-2]),
    lambda x: np.array([[0], [1e-2]]),
    np.zeros(2),
    (1,),
)
