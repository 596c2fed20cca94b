"""However a solve ends, it leaves no traceback of a pool's, no process and a good journal."""

import os
import re
import select
import signal
from contextlib import contextmanager, suppress

import psutil
import pytest
from expensive_models import (
    JOURNAL_CHECKS,
    START,
    bits,
    bowl,
    eventually,
    is_running,
    start_script,
)
from support.tools import posix_only

import naglike

SIMULATOR = """
import os, time
open(f"simulator {os.getpid()}", "w").close()
while os.path.exists("hold"):
    time.sleep(0.05)
"""
SCRIPT = """
import os, signal, subprocess, sys
from concurrent.futures import ThreadPoolExecutor
import numpy as np
import naglike

for name in ("SIGHUP", "SIGTERM"):  # A background job may inherit SIG_IGN.
    signal.signal(getattr(signal, name, signal.SIGTERM), signal.SIG_DFL)
signal.signal(signal.SIGINT, signal.default_int_handler)
with open("solver", "w") as solver:
    print(os.getpid(), file=solver)
workers, how = eval(sys.argv[1]), sys.argv[2]

def fun(x):
    with open("calls", "a") as calls:
        print(os.getpid(), file=calls)
    if x[3] > 2 and os.path.exists("hold"):
        open(f"held {os.getpid()}", "w").close()
        if how == "system":
            failed = os.system(f"'{sys.executable}' simulator.py; exit")
        else:
            failed = subprocess.run([sys.executable, "simulator.py"]).returncode
        if failed:
            return 1e10
    return np.sum((x - [1, 2, 3, 4]) ** 4 + x * x)

naglike.minimize(fun, [0, 0, 0, 0], workers=workers, journal="journal")
print("solved")
"""


def named(folder, kind):
    """The processes that have left their number in a file's name."""
    return [int(path.name.split()[1]) for path in folder.glob(f"{kind} *")]


@contextmanager
def held_solve(folder, workers, simulators, how="run"):
    """Well into a solve, where each evaluation waits for a simulator. Yields the solver's id."""
    (folder / "hold").touch()
    (folder / "simulator.py").write_text(SIMULATOR)
    with start_script(folder, SCRIPT, workers, how) as script:
        try:
            eventually(lambda: len(named(folder, "simulator")) >= simulators)
            # On Windows a venv's python.exe is only the solver's parent.
            yield script, int((folder / "solver").read_text())
        finally:
            (folder / "hold").unlink(missing_ok=True)


def assert_goes_on(folder):
    kept, calls = len(naglike.read_journal(folder / "journal").x), []
    result = naglike.minimize(bowl(calls.append), START, journal=folder / "journal")
    assert bits(result) == bits(naglike.minimize(bowl(), START))
    assert kept > 4 and len(calls) <= result.nfev - 5 + JOURNAL_CHECKS


def the_line(folder):
    count = len(naglike.read_journal(folder / "journal").x)
    return f"naglike: interrupted. The journal 'journal' is safe, and holds {count} evaluations.\n"


@posix_only("signals")
@pytest.mark.parametrize(
    ("name", "to_group", "workers", "simulators", "how"),
    [
        ("SIGTERM", False, 2, 3, "run"),
        ("SIGTERM", True, 2, 3, "run"),
        ("SIGTERM", False, None, 1, "system"),
        ("SIGHUP", False, "ThreadPoolExecutor(2)", 3, "run"),
        ("SIGINT", True, 2, 3, "run"),
    ],
)
def test_a_signal_ends_everything_and_says_that_the_journal_is_safe(
    name, to_group, workers, simulators, how, tmp_path
):
    number = getattr(signal, name)
    with held_solve(tmp_path, workers, simulators, how) as (script, solver):
        children = psutil.Process(solver).children(recursive=True)
        (os.killpg if to_group else os.kill)(solver, number)
        _, errors = script.communicate(timeout=120)
        assert eventually(lambda: not any(map(is_running, children)))
    assert script.returncode == -number
    if name == "SIGINT":  # One traceback is the script's, and one that of its own simulator.
        assert errors.count(the_line(tmp_path)) == 1 and errors.count("Traceback") <= 2
        assert "loky" not in errors
    else:
        assert errors == the_line(tmp_path)
    assert_goes_on(tmp_path)


@pytest.mark.parametrize("workers", [1, 2])
def test_a_killed_solver_leaves_no_worker_and_none_of_their_simulators(workers, tmp_path):
    with held_solve(tmp_path, workers, 1 if workers == 1 else 3) as (script, solver):
        with pytest.raises(ValueError, match="in use by another solve"):
            naglike.minimize(bowl(), START, journal=tmp_path / "journal")
        pool = [psutil.Process(pid) for pid in named(tmp_path, "held") if pid != solver]
        simulators = [child for worker in pool for child in worker.children(recursive=True)]
        assert len(simulators) >= len(pool) == 2 * (workers - 1)
        psutil.Process(solver).kill()
        assert eventually(lambda: not any(map(is_running, pool + simulators)))
        (tmp_path / "hold").unlink()  # Nothing can end the solver's own.
        assert "Traceback" not in script.communicate(timeout=120)[1]
    assert_goes_on(tmp_path)


def test_a_worker_that_dies_takes_its_simulator_with_it(tmp_path):
    with held_solve(tmp_path, 2, 3) as (script, solver):
        worker = psutil.Process(next(pid for pid in named(tmp_path, "held") if pid != solver))
        simulators = worker.children(recursive=True)
        worker.kill()
        assert simulators and eventually(lambda: not any(map(is_running, simulators)))
        (tmp_path / "hold").unlink()
        assert script.communicate(timeout=120) == ("solved\n", "")


MANY = """
import os, signal, sys, time
import numpy as np
import naglike

signal.signal(signal.SIGINT, signal.default_int_handler)
solver, error = os.getpid(), eval(sys.argv[1])

def fun(x):
    if os.getpid() != solver:
        open(f"worker {os.getpid()}", "w").close()
        time.sleep(0.2 * (np.count_nonzero(x) == 1))
    elif np.count_nonzero(x) == 1 and error:
        time.sleep(0.5)
        raise error
    return np.sum((x - 1) ** 2)

try:
    naglike.minimize(fun, np.zeros(30), workers=2, journal="journal")
except (ZeroDivisionError, KeyboardInterrupt):
    print("caught")
"""


@pytest.mark.parametrize("error", ["ZeroDivisionError", "KeyboardInterrupt"])
def test_an_exception_with_many_tasks_waiting_ends_cleanly(error, tmp_path):
    with start_script(tmp_path, MANY, error) as script:
        output, errors = script.communicate(timeout=120)
    assert (output, script.returncode) == ("caught\n", 0)
    assert errors == (the_line(tmp_path) if error == "KeyboardInterrupt" else "")
    workers = named(tmp_path, "worker")
    assert workers and not any(map(psutil.pid_exists, workers))


@posix_only("process groups")
def test_ctrl_c_while_the_workers_are_starting(tmp_path):
    def is_starting():
        with suppress(psutil.Error):
            children = psutil.Process(script.pid).children()
            return any("popen_loky" in " ".join(child.cmdline()) for child in children)

    with start_script(tmp_path, MANY, None) as script:
        eventually(is_starting)
        os.killpg(script.pid, signal.SIGINT)
        output, errors = script.communicate(timeout=120)
    assert output == "caught\n"
    assert re.fullmatch(r"naglike: interrupted\. .* holds \d+ evaluations?\.\n", errors)


@posix_only("signals")
def test_the_signals_are_given_back_and_a_programs_own_handler_is_kept(path):
    seen, before = [], signal.getsignal(signal.SIGHUP)
    earlier = signal.signal(signal.SIGTERM, lambda *_: seen.append("handled"))
    try:
        fun = bowl(lambda x: seen or signal.raise_signal(signal.SIGTERM))
        assert naglike.minimize(fun, START, journal=path).success
    finally:
        signal.signal(signal.SIGTERM, earlier)
    assert seen == ["handled"]
    assert signal.getsignal(signal.SIGHUP) == before and signal.set_wakeup_fd(-1) == -1


FORKS = """
import multiprocessing, signal, time, warnings
import naglike

signal.signal(signal.SIGTERM, signal.SIG_DFL)
warnings.simplefilter("ignore", DeprecationWarning)

def fun(x):
    child = multiprocessing.get_context("fork").Process(target=time.sleep, args=(300,))
    child.start()
    child.terminate()
    child.join()
    assert child.exitcode == -signal.SIGTERM
    return x @ x

print(naglike.minimize(fun, [1, 2], journal="journal").success)
"""


@posix_only("fork")
def test_a_model_may_terminate_a_child_that_it_has_forked(tmp_path):
    with start_script(tmp_path, FORKS) as script:
        assert script.communicate(timeout=120) == ("True\n", "")


ON_A_TERMINAL = """
import os, time
import numpy as np
import naglike
from naglike.evaluations import progress

progress.SHORTEST_GAP = progress.LONGEST_GAP = 0

def fun(x):
    if os.path.exists("talk"):
        os.write(2, b"the model ran\\n")
    while x[3] > 2 and os.path.exists("hold"):
        open("held", "w").close()
        time.sleep(0.05)
    return np.sum((x - [1, 2, 3, 4]) ** 4 + x * x)

print(naglike.minimize(fun, [0, 0, 0, 0], workers=2, progress=True).success)
"""


@contextmanager
def on_a_terminal(folder):
    screen, terminal = os.openpty()
    script = start_script(folder, ON_A_TERMINAL, stderr=terminal)
    os.close(terminal)
    with script, open(screen, "rb", buffering=0) as shown:
        yield script, shown


@posix_only("a terminal")
def test_progress_and_what_workers_print_keep_to_their_own_lines(tmp_path):
    (tmp_path / "talk").touch()
    text = b""
    with on_a_terminal(tmp_path) as (script, screen):
        with suppress(OSError):  # The last writer has gone.
            while select.select([screen], [], [], 120)[0] and (more := screen.read(4096)):
                text += more
        assert script.communicate(timeout=120)[0] == "True\n"
    lines = text.decode().removesuffix("\r\n").split("\r\n")
    progress = [line for line in lines if line != "the model ran"]
    assert 10 < len(progress) < len(lines) - 10
    form = r"iteration \d+  evaluations \d+(  F \S+  violation 0)?  \d:\d\d:\d\d"
    assert [line for line in progress if not re.fullmatch(form, line)] == []


@posix_only("a terminal")
def test_a_solve_outlives_its_terminal(tmp_path):
    (tmp_path / "hold").touch()
    with on_a_terminal(tmp_path) as (script, screen):
        try:
            eventually((tmp_path / "held").exists)
            assert b"iteration 0" in screen.read(4096)
            screen.close()
        finally:
            (tmp_path / "hold").unlink()
        assert (script.communicate(timeout=120)[0], script.returncode) == ("True\n", 0)
