"""Chooses the lengths of a robot arm's two links, so that its joints stay near their resting angles
while its hand goes round a circle. Each value of e04uc's objective takes 100 solves by c05qb.

This is the twin of the MATLAB project in octave/robot_arm.
"""

from typing import Any

import numpy as np

from naglike import c05qb, e04uc, e04ue, e04wb

TURN = 2 * np.pi * np.arange(100) / 100
TARGETS = np.array([1.2, 0.5]) + 0.3 * np.column_stack([np.cos(TURN), np.sin(TURN)])
REST = np.array([-0.2, 1.5])


def miss(n: int, angles: Any, user: Any, iflag: int) -> Any:
    (lengths, target), bearings = user, np.cumsum(angles)
    return np.array([np.cos(bearings), np.sin(bearings)]) @ lengths - target, user, iflag


def hand_derivatives(lengths: Any, angles: Any) -> Any:
    """With respect to the angles and to the lengths, with a column for each link."""
    cos, sin = np.cos(np.cumsum(angles)), np.sin(np.cumsum(angles))
    return (np.array([-sin, cos]) * lengths) @ [[1, 0], [1, 1]], np.array([cos, sin])


def mean_strain(mode: int, n: int, lengths: Any, gradient: Any, nstate: int, solves: int) -> Any:
    angles, strain, gradient = REST, 0.0, np.zeros(n)
    for target in TARGETS:
        angles = c05qb(miss, angles, xtol=1e-6, user=(lengths, target)).x
        strain += np.sum((angles - REST) ** 2) / len(TARGETS)
        slopes = np.linalg.solve(*hand_derivatives(lengths, angles))
        gradient -= 2 * (angles - REST) @ slopes / len(TARGETS)
    return mode, strain, gradient, solves + len(TARGETS)


solves = 0
for longest in 1.7, 1.8, 2.2:
    bl, bu = [0.6, 0.6, 1.65], [1.4, 1.4, longest]
    blanks = np.zeros(3, np.int64), np.zeros((0, 2)), np.zeros(3), np.zeros((2, 2))
    cwsav, lwsav, iwsav, rwsav, ifail = e04wb("e04uc")
    lwsav, iwsav, rwsav, inform = e04ue("Optimality Tolerance = 1e-9", lwsav, iwsav, rwsav)
    best = e04uc(
        [1, 1], bl, bu, None, mean_strain, *blanks, [1, 0.68], lwsav, iwsav, rwsav, user=solves
    )
    solves = best.user
    print(
        f"at most {longest:.2f} long: ifail {best.ifail},"
        f" links {best.x[0]:.3f} {best.x[1]:.3f}, strain {best.objf:.5f}"
    )
print(f"{solves} solves by c05qb")
