"""Real processes, some of which are killed in mid-solve."""

import os
import subprocess
import sys
from concurrent.futures import BrokenExecutor
from pathlib import Path

import pytest
from expensive_models import START, bits, bowl, fatal_once, in_workers, start_script

import naglike


def test_a_solve_outlives_one_of_its_processes(tmp_path):
    result = naglike.minimize(bowl(fatal_once(tmp_path / "died")), START, workers=2)
    assert (tmp_path / "died").exists()
    assert bits(result) == bits(naglike.minimize(bowl(), START))


def test_a_model_that_always_kills_its_process_is_an_error():
    with pytest.raises(BrokenExecutor):
        naglike.minimize(bowl(in_workers(lambda: os._exit(1))), START, workers=2)


def test_workers_that_compute_something_else_are_dropped(tmp_path):
    solver, journal, true = os.getpid(), tmp_path / "journal", bowl()

    def fun(x):
        return true(x) + (os.getpid() != solver)

    with pytest.warns(RuntimeWarning, match=r"goes on without them: .* was 354\.0, but is now 355"):
        result = naglike.minimize(fun, START, workers=2, journal=journal)
    assert bits(result) == bits(naglike.minimize(bowl(), START))
    x, f, _, _ = naglike.read_journal(journal)
    assert f.tolist() == [fun(row) for row in x]


STALE = """
import multiprocessing
from functools import partial

import numpy as np
import model
import naglike
import warnings

def report(workers, journal):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = naglike.minimize(
            model.cost, [0, 0, 0], bounds=[(0, None)], workers=workers, journal=journal
        )
    x, f, _, _ = naglike.read_journal(journal)
    is_true = f.tolist() == [model.cost(row) for row in x]
    warning = [str(w.message) for w in caught if w.category is RuntimeWarning]
    print(result.success, *result.x.round(4), is_true, "goes on without them" in warning[0])

if __name__ == "__main__":
    with multiprocessing.get_context("spawn").Pool(2) as pool:
        model.p = np.array([3.0, 5.0, 7.0])
        report(2, "count")
        report(partial(pool.map, chunksize=1), "map")
"""


def test_workers_that_lack_a_modules_data_are_dropped_though_it_does_not_show_at_0(tmp_path):
    model = "import numpy\np = numpy.zeros(3)\ndef cost(x): return x @ x + (1 - p) @ x\n"
    (tmp_path / "model.py").write_text(model)
    with start_script(tmp_path, STALE) as solver:
        output, errors = solver.communicate(timeout=300)
    assert (output.splitlines(), errors) == (2 * ["True 1.0 2.0 3.0 True True"], "")


def test_the_example_fits_its_ode(tmp_path):
    example = Path(__file__).parents[2] / "examples" / "fit_ode.py"
    command = [sys.executable, "-W", "error", str(example)]
    output = subprocess.check_output(command, cwd=tmp_path, text=True, timeout=300)
    rates = [float(word) for word in output.splitlines()[0].split()[1:]]
    assert rates == pytest.approx([1.1, 0.4, 0.1, 0.4], rel=0.05)
