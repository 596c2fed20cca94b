"""The published examples of the easy routines, with NAG's printed results."""

import numpy as np

# Bard's fit.
Y = np.array([14, 18, 22, 25, 29, 32, 35, 39, 37, 58, 73, 96, 134, 210, 439]) / 100
U = np.arange(1.0, 16)
V, W = 16 - U, np.minimum(U, 16 - U)
BARD_START, BARD_X = [0.5, 1.0, 1.5], [0.08241056, 1.13303609, 2.34369518]
BARD_FSUMSQ = 0.0082148773065789729
BARD_S = [4.0965034571, 1.5949579400, 0.0612584911]
BARD_V = np.array([
    [0.93539591, -0.25922843, -0.24048933],
    [0.35295122, 0.64323460, 0.67946647],
    [-0.02144597, -0.72045116, 0.69317400],
]).T  # fmt: skip
BARD_COVARIANCE = np.array([
    [0.00015312, 0.00286983, -0.00265655],
    [0.00286983, 0.09480238, -0.09098312],
    [-0.00265655, -0.09098312, 0.08778060],
])  # fmt: skip
BARD_NS = {"without derivatives": 97, "with derivatives": 106}
"""Where the singular values start in w, counting from 1."""


def bard(x):
    return x[0] + U / (x[1] * V + x[2] * W) - Y


def bard_jacobian(x):
    square = (x[1] * V + x[2] * W) ** 2
    return np.column_stack([np.ones(15), -U * V / square, -U * W / square])


def assert_is_bards_fit(x, fsumsq, s_and_v):
    np.testing.assert_allclose(x, BARD_X, rtol=1e-6)
    np.testing.assert_allclose(fsumsq, BARD_FSUMSQ, rtol=1e-12)
    np.testing.assert_allclose(s_and_v[:3], BARD_S, rtol=1e-5)
    v = np.reshape(s_and_v[3:12], (3, 3), order="F")
    np.testing.assert_allclose(v * np.sign(v[0] * BARD_V[0]), BARD_V, atol=1e-5)


# Powell's quartic.
POWELL_START = [3.0, -1, 0, 1]
POWELL_BL, POWELL_BU = [1.0, -2, -1e6, 1], [3.0, 0, 1e6, 3]
POWELL_F, POWELL_X = 2.43378751212, [1, -0.08523259, 0.40930359, 1]
POWELL_G = [0.29534820, 0, 0, 5.90696409]
POWELL_IW = [-2, 1, 2, -2, 2]


def powell(x):
    a, b, c, d = x
    return (a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4


def powell_gradient(x):
    a, b, c, d = x
    p, q, r, s = 2 * (a + 10 * b), 10 * (c - d), 4 * (b - 2 * c) ** 3, 40 * (a - d) ** 3
    return np.array([p + s, 10 * p + r, q - 2 * r, -q - s])


def assert_is_powells_minimum(x, f):
    np.testing.assert_allclose(x, POWELL_X, atol=1e-6)
    np.testing.assert_allclose(f, POWELL_F, rtol=1e-11)


def waves(x):
    """From NAG's tutorials."""
    return np.sin(3 * x[1] - x[0] ** 2 + 1) + np.cos(2 * x[1] ** 2 - 2 * x[0])
