"""BLAS's threads would make a solve of moderate size slower, so it must leave them asleep."""

import os
import subprocess
import sys

import pytest

# The callbacks use no BLAS, so any time that other threads take is naglike's doing.
PROGRAM = """
import time, numpy as np, naglike
n, k, m = 400, 100, 30_000
rng = np.random.default_rng(0)
a, target = rng.standard_normal((k, n)), rng.standard_normal(n)
design = rng.standard_normal((m, 30))
limits = np.repeat([1.0, 0.0], [n, k])
outputs = np.zeros(n + k, int), [], np.zeros(n + k), np.eye(n)

def objfun(mode, n, x, objgrd, nstate, user):
    return mode, np.cosh(x - target).sum(), np.sinh(x - target), user

def model(mode, m, n, ldfj, needfi, x, fjac, nstate, user):
    f = np.tanh((design * x).sum(axis=1))
    return mode, f, (1 - f * f)[:, None] * design, user

def saved(routine, setter, *options):
    _, *arrays, _ = naglike.e04wb(routine)
    for option in "Major Iteration Limit = 5", *options:
        *arrays, _ = setter(option, *arrays)
    return arrays

def e04uc(*options):
    arrays = saved("e04uc", naglike.e04ue, *options)
    return naglike.e04uc(a, -limits, limits, None, objfun, *outputs, np.zeros(n), *arrays).iter

def e04us(*options):
    box, x = np.ones(30), np.zeros(30)
    return naglike.e04us([], -box, box, np.tanh(design[:, 0] / 2), None, model, np.zeros(30, int),
                         [], design, x, np.eye(30), x, *saved("e04us", naglike.e04ur, *options))[0]

def e04wd(*options):
    *arrays, _ = naglike.e04wc()
    for option in "Major Iterations Limit = 5", *options:
        *arrays, _ = naglike.e04wf(option, *arrays)
    istate, *rest = outputs
    return naglike.e04wd(a, -limits, limits, None, objfun, istate, [], *rest, target, *arrays)[0]

def others():
    return time.process_time() - time.thread_time()

start = -1
while others() - start > 1e-3:  # New threads spin before they sleep.
    start = others()
    time.sleep(0.2)
own = time.thread_time()
assert {} > 1
print((others() - start) / (time.thread_time() - own))
"""


@pytest.mark.skipif(sys.platform != "linux", reason="needs OpenBLAS, and fine clocks")
@pytest.mark.parametrize(
    "solve",
    ["e04uc()", "e04us()", "e04us('Method Adaptive')", "e04wd('Warm Start', 'Hessian Full')"],
)
def test_a_solve_of_moderate_size_wakes_no_blas_thread(solve):
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "2"}
    command = [sys.executable, "-W", "ignore", "-c", PROGRAM.format(solve)]
    share = subprocess.check_output(command, env=environment)
    assert float(share) < 0.05
