"""Measures the Lagrangian's curvature at the iterate, along the moves that are free there.

With Z a basis for those moves, and H the true Hessian, the Newton step and what it gains are

    p = -Z (Z'HZ)^-1 Z'g        gain = -g'p / 2

in any units. BFGS's H will not do: it is wrong in just the directions that hid a slope.

    frame.pyx      which constraints hold the point, and Z
    margins.pyx    F's error, and the gain that is negligible
    line.py        the slope and the curvature along one direction, over a length that suits it
    factor.py      Z'HZ, a row of its Cholesky factor at a time
    gradients.py   in its place where Z is large: conjugate gradients
    model.py       the steps that the factor proposes, and the metric that it gives
"""
