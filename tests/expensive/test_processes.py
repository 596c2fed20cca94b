"""Real processes and a real cluster, some of which are killed in mid-solve."""

import os
import signal
import subprocess
import sys
from concurrent.futures import BrokenExecutor
from pathlib import Path

import numpy as np
import psutil
import pytest
from expensive_models import bits, eventually, start_script
from support.tools import posix_only

import naglike

START = [0.0, 0.0, 0.0, 0.0]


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


def test_a_dask_cluster_that_loses_a_worker(tmp_path):
    distributed = pytest.importorskip("distributed")
    cluster = distributed.LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        silence_logs=50,
    )
    with cluster, distributed.Client(cluster) as client:
        fun, journal = bowl(fatal_once(tmp_path / "died")), tmp_path / "journal"
        result = naglike.minimize(fun, START, workers=client, journal=journal)
        with pytest.raises(ZeroDivisionError):
            naglike.minimize(bowl(in_workers(lambda: 1 / 0)), START, workers=client.map)
        client.wait_for_workers(2)  # Closing the cluster would interrupt the restart.
    assert (tmp_path / "died").exists()
    assert bits(result) == bits(naglike.minimize(bowl(), START))
    assert len(naglike.read_journal(journal).x) >= result.nfev
    with pytest.raises(ValueError, match="must be running"):
        naglike.minimize(bowl(), START, workers=client)


SCRIPT = """
import os, signal, sys, time
import numpy as np
import naglike

signal.signal(signal.SIGINT, signal.default_int_handler)  # A background job inherits SIG_IGN.
with open("solver", "w") as solver:
    print(os.getpid(), file=solver)

def fun(x):
    with open("calls", "a") as calls:
        print(os.getpid(), file=calls)
    while x[3] > 2 and os.path.exists("hold"):
        open(f"held {os.getpid()}", "w").close()
        time.sleep(0.05)
    return np.sum((x - [1, 2, 3, 4]) ** 4 + x * x)

result = naglike.minimize(fun, [0, 0, 0, 0], workers=int(sys.argv[1]), journal="journal")
print(result.x.tobytes().hex())
"""


def is_running(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def kill(pid):
    psutil.Process(pid).kill()


def press_ctrl_c(pid):
    os.killpg(pid, signal.SIGINT)


@pytest.mark.parametrize(
    ("workers", "stop"),
    [
        (1, kill),
        (2, kill),
        pytest.param(2, press_ctrl_c, marks=posix_only("process groups")),
    ],
    ids=["kill", "kill with workers", "Ctrl-C"],
)
def test_a_stopped_solver_leaves_no_process_and_goes_on_from_its_journal(workers, stop, tmp_path):
    (tmp_path / "hold").touch()
    with start_script(tmp_path, SCRIPT, workers) as solver:
        try:
            eventually(lambda: len(list(tmp_path.glob("held *"))) >= workers)
            children = psutil.Process(solver.pid).children(recursive=True)
            with pytest.raises(ValueError, match="in use by another solve"):
                naglike.minimize(bowl(), START, journal=tmp_path / "journal")
            # On Windows a venv's python.exe is only the solver's parent.
            stop(int((tmp_path / "solver").read_text()))
            _, errors = solver.communicate(timeout=120)
            assert eventually(lambda: not any(map(is_running, children)))
        finally:
            (tmp_path / "hold").unlink()
    assert errors.count("KeyboardInterrupt") == (stop is not kill)

    calls = (tmp_path / "calls").read_text().split()
    result = naglike.minimize(bowl(calls.append), START, journal=tmp_path / "journal")
    assert bits(result) == bits(naglike.minimize(bowl(), START))
    assert workers > 1 or len(calls) == result.nfev + 2


def test_the_example_fits_its_ode(tmp_path):
    example = Path(__file__).parents[2] / "examples" / "fit_ode.py"
    command = [sys.executable, "-W", "error", str(example)]
    output = subprocess.check_output(command, cwd=tmp_path, text=True, timeout=300)
    rates = [float(word) for word in output.splitlines()[0].split()[1:]]
    assert rates == pytest.approx([1.1, 0.4, 0.1, 0.4], rel=0.05)
