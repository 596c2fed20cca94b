"""Runs of NPSOL and NLSSOL, the methods of e04uc and e04us, that Sandia's Dakota publishes.

Their tolerances are loose, so the final point is a fingerprint of the whole path.
"""

from typing import NamedTuple

import numpy as np

from .problems import INF, ROSENBROCK, Problem, least_squares

SHARED_OPTIONS = ("Verify Level -1", "Function Precision 1e-10", "Major Iteration Limit 100")


class Run(NamedTuple):
    problem: Problem
    tolerance: float
    points: int
    x: tuple
    solver: str = "e04uc"
    more_options: tuple = ()

    @property
    def options(self):
        return (*SHARED_OPTIONS, f"Optimality Tolerance {self.tolerance}", *self.more_options)


def exact(function):
    """The derivative by a complex step, which is exact to rounding."""
    return lambda x: np.array([function(x + 1e-30j * e).imag / 1e-30 for e in np.eye(len(x))]).T


def differenced(h, central=False):
    """Dakota's differences, which it passes to the solver as if they were derivatives."""

    def scheme(function, upper):
        def column(x, j):
            step = np.eye(len(x))[j] * h * max(abs(x[j]), 0.01)
            if central:
                return (function(x + step) - function(x - step)) / (2 * step[j])
            if x[j] < 0 or x[j] + step[j] > upper[j]:
                step = -step
            return (function(x + step) - function(x)) / step[j]

        return lambda x: np.array([column(x, j) for j in range(len(x))]).T

    return scheme


def posed(objective, x0, bl, bu, constraints=None, scheme=lambda f, upper: exact(f), a=()):
    jacobian = constraints and scheme(constraints, bu)
    return Problem(x0, bl, bu, objective, scheme(objective, bu), a, constraints, jacobian)


def quartic(x):
    return np.sum((x - 1) ** 4)


def parabolas(x):
    return np.array([x[0] ** 2 - x[1] / 2, x[1] ** 2 - x[0] / 2])


def in_box(objective):
    return posed(objective, (0.9, 1.1), (0.5, -2.9), (5.8, 2.9))


def beam(scheme):
    def limits(x):
        w, t = x
        stress = (6e5 / (w * t**2) + 3e5 / (w**2 * t)) / 4e4
        sag = 4e6 * np.sqrt((1000 / t**2) ** 2 + (500 / w**2) ** 2) / (2.9e7 * w * t * 2.2535)
        return np.array([stress - 1, sag - 1])

    return posed(np.prod, (4, 4), (1, 1, -INF, -INF), (10, 10, 0, 0), limits, scheme)


def head(lower, upper, a=()):
    def loss(x):
        return -(1 + 0.8 * (x[0] / 1.833 - 1)) - (1 + 0.15 * (4 - x[1]))

    def limits(x):
        wall = (1.91 - (x[0] + 1.556) / 2) ** -2.5 / 1500 - 0.5
        return np.array([wall, -0.15 * (4 - x[1]), 0.075 * (4 - x[1]) ** 1.5 - 0.25])

    return posed(loss, (1.8, 1), (1.5, 0, *lower), (2.164, 4, *upper), limits, a=a)


def barnes_cost(x):
    a, b = x
    return (
        np.polyval([1.0345e-5, -2.0567e-3, 0.12694, -3.8112, 75.196], a)
        + b * np.polyval([-2.266e-7, 3.5256e-5, -1.28134e-3, 0.030234, -6.8306], a)
        + b**2 * np.polyval([-6.3e-8, -5.2375e-6, 3.4054e-4, 0.25645], a)
        + b**3 * np.polyval([7e-10, 0, -1.6638e-6, -3.4604e-3], a)
        + 1.3514e-5 * b**4
        - 28.106 / (b + 1)
        - 2.8673 * np.exp(5e-4 * a * b)
    )


def barnes_limits(x):
    a, b = x
    return np.array([a * b / 700 - 1, b / 5 - a * a / 625, (b / 50 - 1) ** 2 - a / 500 + 0.11])


def from_unit_box(z):
    return BOX_CORNER + BOX_SIDES * z


def scaled_residuals(z):
    return textbook_residuals(from_unit_box(z)) / [2.5, 1]


def scaled_limit(z):
    return parabolas(from_unit_box(z))[1:] / 2


def textbook_residuals(x):
    return np.array([quartic(x), parabolas(x)[0]])


BOXED_ROSENBROCK = ROSENBROCK.but(bl=(-2, -2), bu=(2, 2))
TEXTBOOK = posed(quartic, (0.9, 1.1), (0.5, -2.9, -INF, -INF), (5.8, 2.9, 0, 0), parabolas)
TEXTBOOK_8 = posed(
    quartic, (0,) * 8, (-2,) * 8 + (-INF,) * 2, (2,) * 8 + (0, 0), parabolas, differenced(1e-3)
)
TEXTBOOK_FIT = least_squares(
    textbook_residuals,
    exact(textbook_residuals),
    np.zeros(2),
    (0.9, 1.1),
    bl=(0.5, -2.9, -INF, -INF),
    bu=(5.8, 2.9, 1.05, 0),
    a=((1, 1),),
    constraints=lambda x: parabolas(x)[1:],
    jacobian=exact(lambda x: parabolas(x)[1:]),
)
BOX_CORNER, BOX_SIDES = np.array([0.5, -2.9]), np.array([5.3, 5.8])
SCALED_FIT = least_squares(
    scaled_residuals,
    exact(scaled_residuals),
    np.zeros(2),
    ((0.9, 1.1) - BOX_CORNER) / BOX_SIDES,
    bl=(0, 0, -INF, -INF),
    bu=(1, 1, (1.05 - BOX_CORNER.sum()) / 2, 0),
    a=(BOX_SIDES / 2,),
    constraints=scaled_limit,
    jacobian=exact(scaled_limit),
)
LOW_HEAD = head((-0.25,) * 3, (INF,) * 3)
TOY = posed(
    lambda x: x[1],
    (1, 1),
    (0, -INF, -INF, -INF),
    (INF, INF, 4, 5),
    lambda x: np.array([x[0] ** 2 + 4 * x[1] ** 2, (x[0] - 2) ** 2 + x[1] ** 2]),
)
CONTAINER = posed(
    lambda x: np.pi * x[1] * (0.644 * x[1] + 1.04 * x[0]),
    (4.5, 4.5),
    (0, 0, 0),
    (INF, INF, 0),
    lambda x: np.array([np.pi * x[0] * x[1] ** 2 / 4 - 63.525]),
    differenced(1e-3, central=True),
)
FORCE = posed(
    lambda x: x[0] * x[1],
    (2, 1, 3),
    (0, -5, -5, 20),
    (10, 5, 5, 20),
    lambda x: np.array([x[0] * x[2] ** 2 / 2]),
)
FORCE_5 = posed(
    lambda x: x[1] * x[2] + quartic(x),
    (0, 2, 1, 0, 3),
    (-3, 0, -5, -3, -5, -INF, 20),
    (3, 10, 5, 3, 5, 0, 20),
    lambda x: parabolas(x) + np.array([0, x[1] * x[4] ** 2 / 2]),
)


def own_differences(h):
    return "Derivative Level 0", f"Difference Interval {h}", f"Central Difference Interval {h}"


RUNS = {
    "quartic": Run(in_box(quartic), 1e-12, 21, (0.99957491480, 1.0004250852)),
    "textbook": Run(TEXTBOOK, 1e-12, 10, (0.5, 0.5)),
    "textbook-8": Run(TEXTBOOK_8, 1e-4, 12, (0.5, 0.5) + (0.95891100846,) * 6),
    "weighted-min": Run(
        in_box(lambda x: 0.7 * quartic(x) + parabolas(x) @ [0.2, 0.1]),
        1e-8,
        9,
        (0.59388064483, 0.74158741198),
    ),
    "weighted-max": Run(
        in_box(lambda x: 0.7 * quartic(x) - parabolas(x) @ [0.2, 0.1]),
        1e-8,
        10,
        (1.5942977391, 1.4007011246),
    ),
    "container": Run(CONTAINER, 1e-4, 8, (4.9873894231, 4.0270846274)),
    "beam-forward": Run(beam(differenced(1e-4)), 1e-8, 11, (2.3520341271, 3.3262784077)),
    "head": Run(head((-INF,) * 3, (0,) * 3), 1e-8, 11, (2.1224188322, 1.7685568331)),
    "head-row": Run(
        head((-INF,) * 4, (3.7, 0, 0, 0), a=((1, 1),)), 1e-8, 5, (1.9314431669, 1.7685568331)
    ),
    "force-5": Run(
        FORCE_5,
        1e-4,
        23,
        (0.28659776669, 2.9240395179, 0.097662035104, 0.88371154279, 2.8159618198),
    ),
    "lsq-rosenbrock": Run(BOXED_ROSENBROCK, 1e-4, 52, (0.99903033780, 0.99804857586), "e04us"),
    "lsq-textbook": Run(TEXTBOOK_FIT, 1e-8, 4, (0.53351451416, 0.51648548584), "e04us"),
    "rosenbrock": Run(
        posed(
            lambda x: 100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2, (-1.2, 1), (-2, -2), (2, 2)
        ),
        1e-4,
        34,
        (0.99999713984, 0.99999402239),
    ),
    "force": Run(FORCE, 1e-4, 21, (10, -5, -2.0000001744)),
    "head-ranges": Run(
        head((-0.2, -0.2, -0.2), (0.2, 0.2, -0.2)), 1e-8, 15, (2.1402474164, 3.2368571691)
    ),
    "beam-own-fd": Run(
        beam(lambda f, upper: None),
        1e-8,
        34,
        (2.3520206894, 3.3262974057),
        "e04uc",
        own_differences(1e-4),
    ),
    "lsq-rosenbrock-own-fd": Run(
        BOXED_ROSENBROCK.at_derivative_level(0),
        1e-4,
        130,
        (1.0, 0.99995626394),
        "e04us",
        own_differences(1e-5),
    ),
    "lsq-scaled": Run(
        SCALED_FIT,
        1e-6,
        7,
        tuple(((0.51956813564, 0.50969016871) - BOX_CORNER) / BOX_SIDES),
        "e04us",
    ),
    "head-equality": Run(
        head((3.7, -INF, -INF, -INF), (3.7, 0, 0, 0), a=((1, 1),)),
        1e-8,
        27,
        (2.1487833005, 1.5512166995),
    ),
    "head-max": Run(
        LOW_HEAD.but(
            objective=lambda x: -LOW_HEAD.objective(x), gradient=lambda x: -LOW_HEAD.gradient(x)
        ),
        1e-8,
        16,
        (2.0771825290, 3.9999903218),
    ),
    "barnes-feasible": Run(
        posed(barnes_cost, (30, 40), (0,) * 5, (80, 80, INF, INF, INF), barnes_limits),
        1e-6,
        9,
        (49.526284876, 19.622823134),
        more_options=("Feasibility Tolerance 1e-4",),
    ),
    "toy": Run(
        TOY,
        0,
        21,
        (3.634871e-11, -1),
        more_options=("Function Precision 0", "Feasibility Tolerance 1e-8"),
    ),
}
