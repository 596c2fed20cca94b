"""Measures the Lagrangian's curvature at the iterate, along the moves that are free there.

With Z a basis for those moves, and H the true Hessian, the Newton step and what it gains are

    p = -Z (Z'HZ)^-1 Z'g        gain = -g'p / 2

in any units. BFGS's H will not do: it is wrong in just the directions that hid a slope.

    survey.py      which way to measure. Read this first
    frame.pyx      which constraints hold the point, and Z
    margins.pyx    F's error, the gain that is negligible, and how far a probe may go
    line.py        the slope and the curvature along one direction, with replies.pyx
    factor.py      Z'HZ, a row of its Cholesky factor at a time, with triangle.pyx
    borrowed.py    J'J or BFGS's H in its place, where they will do
    gradients.py   conjugate gradients in its place, where Z is large
    model.py       the steps that the factor proposes
    metric.py      the H and the units that it gives
"""
