"""Problems with known solutions, in a form that every front door can be given."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

INF = np.inf


@dataclass
class Problem:
    """Its objective is `value`, or else half the sum of the squares of y - model(x)."""

    x0: list
    bl: list
    bu: list
    a: list = field(default_factory=list)
    constraints: Callable | None = None
    jacobian: Callable | None = None
    y: np.ndarray = field(default_factory=lambda: np.zeros(0))
    model: Callable | None = None
    model_jacobian: Callable | None = None
    value: Callable | None = None
    slope: Callable | None = None
    has_derivatives: bool = True
    solution: list | None = None
    optimum: float | None = None
    multipliers: list | None = None
    istate: list | None = None

    def __post_init__(self):
        self.n, self.nclin, self.m, self.total = (
            len(self.x0),
            len(self.a),
            len(self.y),
            len(self.bl),
        )
        self.ncnln = self.total - self.n - self.nclin

    def objective(self, x):
        return self.value(x) if self.value else np.sum((self.y - self.model(x)) ** 2) / 2

    def gradient(self, x):
        return self.slope(x) if self.slope else (self.model(x) - self.y) @ self.model_jacobian(x)


# The solutions of HS57 and HS71 are those that NAG publishes.
HS71 = Problem(
    x0=[1.0, 5.0, 5.0, 1.0],
    bl=[1, 1, 1, 1, -1e25, -1e25, 25],
    bu=[5, 5, 5, 5, 20, 40, 1e25],
    a=[[1, 1, 1, 1]],
    constraints=lambda x: np.array([x @ x, x.prod()]),
    jacobian=lambda x: np.array([2 * x, x.prod() / x]),
    value=lambda x: x[0] * x[3] * x[:3].sum() + x[2],
    slope=lambda x: np.array(
        [x[3] * (x[0] + x[:3].sum()), x[0] * x[3], x[0] * x[3] + 1, x[0] * x[:3].sum()]
    ),
    solution=[1.0, 4.74300, 3.82115, 1.37941],
    optimum=17.01402,
    multipliers=[1.088, 0, 0, 0, 0, -0.1615, 0.5523],
    istate=[1, 0, 0, 0, 0, 2, 1],
)

ELAPSED = np.repeat(np.arange(0, 36, 2), [2, 4, 4, 3, 3, 2, 3, 3, 3, 3, 2, 3, 2, 1, 2, 2, 1, 1])
CHLORINE = "49 49 48 47 48 47 46 46 45 43 45 43 43 44 43 43 46 45 42 42 43 41 41 40 42 40 40 41 40"
CHLORINE += " 41 41 40 40 40 38 41 40 40 41 38 40 40 39 39"
HS57 = Problem(
    x0=[0.4, 0.0],
    bl=[0.4, -4, 1, 0],
    bu=[1e25] * 4,
    a=[[1, 1]],
    constraints=lambda x: np.array([(0.49 - x[0]) * x[1] - 0.09]),
    jacobian=lambda x: np.array([[-x[1], 0.49 - x[0]]]),
    y=np.array(CHLORINE.split(), float) / 100,
    model=lambda x: x[0] + (0.49 - x[0]) * np.exp(-x[1] * ELAPSED),
    model_jacobian=lambda x: np.column_stack(
        [1 - np.exp(-x[1] * ELAPSED), (x[0] - 0.49) * ELAPSED * np.exp(-x[1] * ELAPSED)]
    ),
    solution=[0.419953, 1.28485],
    optimum=0.01422983,
    multipliers=[0, 0, 0, 0.033358],
    istate=[0, 0, 0, 1],
)

ROSENBROCK = Problem(
    x0=[-1.2, 1.0],
    bl=[-INF] * 2,
    bu=[INF] * 2,
    y=np.array([0.0, 1.0]),
    model=lambda x: np.array([10 * (x[1] - x[0] ** 2), x[0]]),
    model_jacobian=lambda x: np.array([[-20 * x[0], 10], [1, 0]]),
    solution=[1, 1],
    optimum=0,
    multipliers=[0, 0],
    istate=[0, 0],
)

# The nearest point to (3, 4, 5, -1) with x4 >= 0, x1 = x2 and x1^2 + x2^2 + x3^2 <= 1. It is
# (3.5, 3.5, 5) scaled to length one, and the multipliers follow from the Lagrangian's gradient.
LENGTH = np.linalg.norm([3.5, 3.5, 5])
PROJECTION = Problem(
    x0=[0.1, 0.5, 0.2, 2.0],
    bl=[-INF, -INF, -INF, 0, 0, -INF],
    bu=[INF, INF, INF, INF, 0, 1],
    a=[[1, -1, 0, 0]],
    constraints=lambda x: np.array([x[:3] @ x[:3]]),
    jacobian=lambda x: np.array([[*(2 * x[:3]), 0]]),
    y=np.array([3.0, 4, 5, -1]),
    model=lambda x: x.copy(),
    model_jacobian=lambda x: np.eye(4),
    solution=[3.5 / LENGTH, 3.5 / LENGTH, 5 / LENGTH, 0],
    optimum=((LENGTH - 1) ** 2 + 0.5 + 1) / 2,
    multipliers=[0, 0, 0, 1, 0.5, (1 - LENGTH) / 2],
    istate=[0, 0, 0, 1, 3, 2],
)
LINEARLY_INFEASIBLE = replace(PROJECTION, bl=[1, -INF, -INF, 0, 0, -INF], bu=[2, 0, INF, INF, 0, 1])
NONLINEARLY_INFEASIBLE = replace(PROJECTION, bu=[INF, INF, INF, INF, 0, -1])
