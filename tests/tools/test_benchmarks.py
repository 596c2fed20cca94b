"""The benchmarks' one command, on a few problems."""

import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from support.tools import posix_only

from benchmarks.outcome import Outcome
from benchmarks.registry import SETS, Selection, SelectionError
from benchmarks.tally import NO_RESULT, has_fault, listing


@pytest.mark.parametrize("name", SETS)
def test_each_set_has_tasks(name):
    assert callable(import_module(f"benchmarks.{SETS[name].module}").tasks)


@posix_only("fork")
def test_the_command_counts_the_runs_of_each_set():
    words = ["separable", "denials", "--count", "3", "--solvers", "e04uc"]
    done = subprocess.run(
        [sys.executable, "-m", "benchmarks", *words],
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stdout + done.stderr
    rows = [line.replace("|", " ").split()[:4] for line in done.stdout.splitlines()]
    assert ["all", "e04uc", "3", "3"] in rows and ["unbounded", "e04uc", "1", "1"] in rows


@pytest.mark.parametrize(
    ("name", "selection", "complaint"),
    [
        ("roots", Selection(["e04uc"]), "not for e04uc"),
        ("convex", Selection(["e04uc"], problems=["HS71"]), "no HS71"),
        ("flawed", Selection(["e04uc"], problems=["noise"]), "no names"),
        ("nist", Selection(["e04us"]), "needs --nist"),
    ],
)
def test_what_a_set_lacks_is_named(name, selection, complaint):
    with pytest.raises(SelectionError, match=complaint):
        SETS[name].tasks(selection)


def test_a_misleading_or_missing_verdict_is_listed_and_is_a_fault_unless_a_peers():
    honest = Outcome("p", "e04uc", "all", "ifail 4")
    false, missing = honest._replace(false_success=True), honest._replace(group=NO_RESULT)
    runs = honest, false, missing, false._replace(solver="slsqp")
    assert [bool(listing([run], 0)) for run in runs] == [False, True, True, True]
    assert [has_fault([run]) for run in runs] == [False, True, True, False]
    assert [has_fault([run], may_mislead=True) for run in runs] == [False, False, True, False]
