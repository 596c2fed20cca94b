"""Models on which a guess at the variables' sizes misleads, as sums of squares for any door."""

from dataclasses import replace

import numpy as np
import pytest
from door_problems import INF, Problem
from door_programs import DOORS
from support.expressions import differentiate

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")
FREE, ZERO = (-INF, INF), (0, 0)


def squares(residuals, x0, limits, solution, a=(), constraints=None, **rest):
    """`limits` are pairs, for the variables and then the rows."""

    def model(x):
        return np.array(residuals(*x))

    def rows(x):
        return np.array(constraints(*x))

    bl, bu = zip(*limits, strict=True)
    parts = {"constraints": rows, "jacobian": differentiate(rows)} if constraints else {}
    fit = {"y": np.zeros(len(residuals(*x0))), "model_jacobian": differentiate(model)}
    return Problem(x0, bl, bu, a, model=model, solution=solution, **parts | fit | rest)


CASES = {
    "tied": squares(
        lambda x, y, z: [x - 1, z - 2], [1e-6] * 3, [FREE] * 3 + [ZERO], [1, 1, 2], [[1, -1, 0]]
    ),
    "dust": squares(lambda x, y: [x - 1], [0, 1e-16], [FREE, FREE, ZERO], [1, 1], [[1, -1]]),
    "dynamics": squares(
        lambda u, v, x: [u, x - 10],
        [0, 1e-17, 1e-33],
        [FREE] * 3 + [ZERO] * 2,
        [3, 3, 9],
        constraints=lambda u, v, x: [v - u, x - 3 * v],
    ),
    "feasible rows": squares(
        lambda x, y, z: [x - 0.2, y - 0.1],
        [1e-30] * 3,
        [(0, 1), (0, 1), (1e-6, INF), ZERO, (0.5, 0.5)],
        [0.3, 0.2, 0.5],
        [[1, 1, -1], [0, 0, 1]],
    ),
    "complementarity": squares(
        lambda x, y: [x - 1, y + 1],
        [1e-23, 1e-23],
        [(0, INF), (0, INF), (-INF, 0)],
        [1, 0],
        constraints=lambda x, y: [x * y],
    ),
    "identity": squares(
        lambda x, z: [x - 1, z - 2],
        [0, 0.1],
        [FREE, FREE, (0.5, 0.5)],
        [1, 2],
        constraints=lambda x, z: [0.5 / z * z],
        jacobian=lambda v: np.array([[0, 0.5 / v[1] - 0.5 / v[1] ** 2 * v[1]]]),
    ),
    "a slack in no function": squares(
        lambda x, y: [np.log(10 * x)],
        [0.6, 999.4],
        [(0, INF), FREE, (1000, 1000)],
        [0.1, 999.9],
        [[1, 1]],
    ),
    "logarithm": squares(
        lambda x: [0 * x], [1e-14], [FREE, ZERO], [1], constraints=lambda x: [np.log(x)]
    ),
    "tangent": squares(
        lambda x, y: [x - 1, y],
        [0.5, 1],
        [FREE, (1, INF), (1, 1)],
        [0, 1],
        constraints=lambda x, y: [x * x + y * y],
    ),
}


@pytest.mark.parametrize("level", [3, 0])
@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("door", DOORS)
def test_the_answer_is_found_and_called_one(door, name, level):
    problem = replace(CASES[name], has_derivatives=bool(level))
    out = DOORS[door](problem, [f"Derivative Level = {level}"])
    assert out.ifail == 0
    # The tangent's row holds to 5e-6 within 2.3e-3 of its answer.
    assert out.x == pytest.approx(problem.solution, abs=2.3e-3 if name == "tangent" else 1e-4)
