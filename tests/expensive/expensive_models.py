"""Problems that take every kind of difference, and ways to compare and watch their solves."""

import os
import pickle
import subprocess
import sys
import time
import warnings

import numpy as np
import psutil
from scipy.optimize import LinearConstraint, NonlinearConstraint, rosen, rosen_der
from support import drivers
from support.problems import HEXAGON, HS57, HS71, ROSENBROCK

import naglike

NONE = "Derivative Level = 0"
JOURNAL_CHECKS, WORKER_CHECKS = 8, 8  # the usual most, from docs/expensive.md
START = [0.0, 0.0, 0.0, 0.0]


def noisy(x):
    return np.sum((x - [1, 2]) ** 2) + 1e-6 * np.sin(1e11 * x.prod() + 1e10 * x.sum())


def holed(x):
    return ROSENBROCK.objective(x) if x[1] <= 1 + 1e-9 else np.nan


def half_a_gradient(x):
    return np.where([True, False, True, False], HS71.gradient(x), np.nan)


TINY = ROSENBROCK.but(objective=lambda x: ROSENBROCK.objective(1e7 * x), x0=(-1.2e-7, 1e-7))
CASES = {
    "differences": ("e04uc", HS71.at_derivative_level(0), NONE),
    "adaptive": ("e04wd", HS71.at_derivative_level(0), NONE),
    "fit": ("e04us", HS57.at_derivative_level(0), NONE),
    "partial": ("e04uc", HS71.but(gradient=half_a_gradient), "Derivative Level = 2"),
    "checks": ("e04uc", HEXAGON, "Verify Level = 3"),
    "noise": ("e04uc", ROSENBROCK.but(objective=noisy, gradient=None), NONE),
    "undefined": ("e04wd", ROSENBROCK.but(objective=holed, gradient=None), NONE),
    "other units": ("e04uc", TINY.at_derivative_level(0), NONE),
}

CURVED = {
    "constraints": [
        {"type": "ineq", "fun": lambda x: [3 - x @ x, x[0] + 2]},
        NonlinearConstraint(lambda x: x[1] * x[2], -1, 0.5, jac=lambda x: [0, x[2], x[1], 0]),
        LinearConstraint(np.ones(4), ub=3),
    ]
}
MINIMIZE = {
    "free": {"fun": rosen},
    "constrained": {"fun": rosen, **CURVED},
    "gradient": {"fun": rosen, "jac": rosen_der, **CURVED},
    "pair": {"fun": lambda x: (rosen(x), rosen_der(x)), "jac": True, **CURVED},
}


def bits(value):
    """Something that is equal only if every number is."""
    if isinstance(value, dict):
        return {name: bits(item) for name, item in value.items()}
    if isinstance(value, tuple):
        return [bits(item) for item in value]
    return value.tobytes() if isinstance(value, np.ndarray) else pickle.dumps(value)


def solve(case, *options, **changes):
    return drivers.solve(*CASES[case], *options, **changes)


def minimize(case, **changes):
    return naglike.minimize(**{"x0": [-1.2, 1, 0.5, 0.3]} | MINIMIZE[case] | changes)


def minimize_hs71(hook, **aids):
    limits = HS71.bl[-2:], HS71.bu[-2:]
    return naglike.minimize(
        lambda x: hook(x) or HS71.objective(x),
        HS71.x0,
        bounds=[(1, 5)],
        constraints=NonlinearConstraint(HS71.constraints, *limits),
        **aids,
    )


def tridiagonal(x):
    return (3 - 2 * x) * x + 1 - np.r_[0, x[:-1]] - 2 * np.r_[x[1:], 0]


def find_root(name, f=tridiagonal, **aids):
    x = -np.geomspace(1, 3, 6)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", naglike.NagWarning)
        if name == "c05nb":
            return naglike.c05nb(lambda n, x, iflag: (f(x), iflag), x, **aids)
        if name == "c05qb":
            return naglike.c05qb(lambda n, x, user, iflag: (f(x), user, iflag), x, **aids)
        return naglike.c05qc(lambda n, x, _, u, iflag: (f(x), u, iflag), x, 1, 1, 1, x, 0, **aids)


class Backwards:
    """A map that works from the last item to the first, and keeps the size of each batch."""

    def __init__(self):
        self.batches = []

    def __call__(self, function, items):
        self.batches.append(len(items))
        return [function(item) for item in reversed(items)][::-1]


def through_pickle(function, items):
    """As a pool of processes would."""
    return [pickle.loads(pickle.dumps(pickle.loads(pickle.dumps(function))(i))) for i in items]


def bowl(hook=lambda x: None):
    """A closure, so that a worker need import nothing of the tests."""

    def fun(x):
        hook(x)
        return np.sum((x - [1, 2, 3, 4]) ** 4 + x * x)

    return fun


def fatal_once(marker):
    """Kills the first worker that is given a point well into the solve."""
    solver = os.getpid()

    def hook(x):
        if os.getpid() != solver and x[3] > 2:
            try:
                marker.touch(exist_ok=False)
            except FileExistsError:
                return
            psutil.Process().kill()

    return hook


def in_workers(action):
    solver = os.getpid()
    return lambda x: os.getpid() != solver and action()


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def start_script(folder, text, *arguments, **streams):
    (folder / "script.py").write_text(text)
    command = [sys.executable, "-W", "error", "script.py", *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    return subprocess.Popen(command, cwd=folder, text=True, start_new_session=True, **pipes)


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return True
