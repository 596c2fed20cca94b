"""All state is in the caller's arrays, so solves pause, interleave, nest and run in threads."""

import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import zip_longest
from pathlib import Path

import numpy as np
import pytest
from scipy.io import savemat
from support.drivers import SOLVERS, WITH_CALLBACKS, Functions, arguments, e04uf_steps, run, solve
from support.problems import BALL, HS57, HS71, ROSENBROCK, SIMPLEX, nearest_point

RESUME = """
import pickle, sys
from pathlib import Path
from scipy.io import loadmat
from support.drivers import E04UF_INPUTS, Functions, run
from support.problems import HS71

def load(path):
    if path.suffix == ".pickle":
        return pickle.loads(path.read_bytes())
    saved = loadmat(path)
    vectors = {name: saved[name].ravel() for name in ("x", "objgrd")}
    return {name: saved[name] for name in E04UF_INPUTS} | vectors

functions = Functions(HS71.at_derivative_level(int(sys.argv[1])))
finished = [run("e04uf", load(path), functions) for path in Path().iterdir()]
sys.stdout.buffer.write(pickle.dumps(finished))
"""


def bits(outputs):
    names = "istate", "cjac", "clamda", "objf", "x", "ifail"
    return [np.asarray(getattr(outputs, name)).tobytes() for name in names]


@pytest.mark.parametrize(("level", "verify"), [(3, 3), (0, 0)])
def test_a_solve_paused_at_any_request_finishes_in_another_process(level, verify, tmp_path):
    problem = HS71.at_derivative_level(level)
    inputs = arguments("e04uf", problem, f"Derivative Level {level}", f"Verify Level {verify}")
    history = list(e04uf_steps(inputs, Functions(problem)))
    for k, (inputs, _) in enumerate(history):
        (tmp_path / f"{k}.pickle").write_bytes(pickle.dumps(inputs))
        savemat(tmp_path / f"{k}.mat", inputs)
    paths = [str(Path(__file__).parents[1]), *map(os.path.abspath, sys.path)]
    process = subprocess.run(
        [sys.executable, "-c", RESUME, str(level)],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(paths)},
        stdout=subprocess.PIPE,
        check=True,
    )
    final = history[-1][1]
    expected = bits(final), final.iter, final.r.tobytes()
    finished = [(bits(out), out.iter, out.r.tobytes()) for out in pickle.loads(process.stdout)]
    assert finished == [expected] * (2 * len(history))


def test_solves_interleave():
    problems = HS71, HS71.but(x0=(2, 4, 4, 2)), ROSENBROCK.at_derivative_level(0)
    turns = list(zip_longest(*(e04uf_steps(arguments("e04uf", p), Functions(p)) for p in problems)))
    for problem, history in zip(problems, zip(*turns, strict=True), strict=True):
        *_, (_, outputs) = filter(None, history)
        assert bits(outputs) == bits(solve("e04uf", problem))


@pytest.mark.parametrize("inner", SOLVERS)
@pytest.mark.parametrize("outer", WITH_CALLBACKS)
def test_solves_nest_inside_callbacks(outer, inner):
    nested = []

    def constraints(x):
        nested.append(bits(solve(inner, BALL)))
        return HS57.constraints(x)

    assert bits(solve(outer, HS57.but(constraints=constraints))) == bits(solve(outer, HS57))
    assert nested == [bits(solve(inner, BALL))] * len(nested) != []


def test_solves_run_in_threads():
    def finish(job):
        solver, problem = job
        return bits(run(solver, arguments(solver, problem), Functions(problem)))

    problems = HS57, BALL, ROSENBROCK, BALL.at_derivative_level(0)
    jobs = [(solver, problem) for solver in SOLVERS for problem in problems]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            together = list(pool.map(finish, 3 * jobs))
    finally:
        sys.setswitchinterval(interval)
    assert together == 3 * list(map(finish, jobs))


def test_thousands_of_small_solves_share_one_set_of_saved_arrays():
    inputs = arguments("e04uc", SIMPLEX)
    for t in np.linspace(0, 1, 2000):
        inputs["objfun"] = Functions(nearest_point((t, 1 - t, -1), SIMPLEX.x0)).objfun
        outputs = run("e04uc", inputs, None)
        assert np.abs(outputs.x - (t, 1 - t, 0)).max() < 1e-5
        inputs |= {name: getattr(outputs, name) for name in ("lwsav", "iwsav", "rwsav")}
