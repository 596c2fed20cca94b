"""A predictive controller that parks a cart, solving one QP at each time step.

The unknowns are the forces over the horizon, which are bounded, and each row limits a future speed.
Only cvec and the rows' bounds depend on the state. Each solve starts from the last plan and its
working set, moved on by a step.
"""

from typing import Any

import numpy as np

from naglike import e04nf, e04nh, e04wb

HORIZON, STEP, MOST_FORCE, MOST_SPEED = 30, 0.1, 1.0, 1.2
times = STEP * np.arange(1, HORIZON + 1)
# What each force adds to each later speed and position.
speeds = STEP * np.tri(HORIZON)
positions = speeds * (times[:, None] - times + STEP / 2)
h = positions.T @ positions + 0.1 * speeds.T @ speeds + 0.01 * np.eye(HORIZON)


def moved_on(plan: Any) -> Any:
    return np.append(plan[1:], plan[-1])


for start in ("Cold Start", "Warm Start"):
    cwsav, lwsav, iwsav, rwsav, ifail = e04wb("e04nf")
    lwsav, iwsav, rwsav, inform = e04nh(start, lwsav, iwsav, rwsav)
    position, speed, fastest, iterations = -5.0, 0.0, 0.0, 0
    forces, istate = np.zeros(HORIZON), np.zeros(2 * HORIZON, np.int64)
    for _ in range(80):
        cvec = positions.T @ (position + speed * times) + 0.1 * speed * speeds.sum(0)
        bl = np.repeat([-MOST_FORCE, -MOST_SPEED - speed], HORIZON)
        bu = np.repeat([MOST_FORCE, MOST_SPEED - speed], HORIZON)
        result = e04nf(speeds, bl, bu, cvec, h, "e54nfu", istate, forces, lwsav, iwsav, rwsav)

        position += STEP * (speed + STEP * result.x[0] / 2)
        speed += STEP * result.x[0]
        fastest, iterations = max(fastest, speed), iterations + result.iter
        if start == "Warm Start":
            forces = moved_on(result.x)
            istate = np.concatenate([moved_on(part) for part in np.split(result.istate, 2)])
    print(
        f"{start}: parked within {abs(position):.2f}, with a top speed of {fastest:.2f},"
        f" after {iterations} iterations"
    )
