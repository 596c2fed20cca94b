"""Reverse-communication solves that are interleaved, copied or moved."""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from door_problems import HS57, HS71, PROJECTION, ROSENBROCK
from door_programs import Program
from numpy.testing import assert_array_equal

from naglike import NagError
from naglike.routines.saved import VERSION

ROOM = 74  # what the manual says to add to lwork


def program(name, problem, room=0, **choices):
    run = Program(name, problem, **choices)
    run.lwork += room
    run.work = np.zeros(run.lwork)
    return run


def paused(name, problem, room=0, steps=7, **choices):
    run = program(name, problem, room, **choices)
    for _ in range(steps):
        assert run.step()
    return run


def assert_as_if_undisturbed(run):
    expected = Program("e04ufa", run.problem).solve()
    assert (run.ifail, run.iter, run.objf) == (0, expected.iter, expected.objf)
    assert_array_equal(run.x, expected.x)


@pytest.mark.parametrize(("name", "room"), [("e04uff", ROOM), ("e04ufa", 0), ("e04uf", 0)])
def test_solves_interleave(name, room):
    unaided = replace(PROJECTION, has_derivatives=False)
    problems = HS71, HS57, ROSENBROCK, replace(ROSENBROCK, x0=[2, 2]), unaided
    runs = live = [program(name, problem, room, integer=np.int32) for problem in problems]
    while live := [run for run in live if run.step()]:
        pass
    for run in runs:
        assert_as_if_undisturbed(run)


def test_e04uff_interleaves_in_the_least_workspace_unless_two_solves_are_very_small():
    problems = HS71, replace(HS71, x0=[2, 4, 4, 2]), ROSENBROCK
    runs = live = [program("e04uff", problem) for problem in problems]
    while live := [run for run in live if run.step()]:
        pass
    for run in runs:
        assert_as_if_undisturbed(run)


def test_a_second_very_small_solve_displaces_the_first_and_the_error_says_what_to_do():
    first = paused("e04uff", ROSENBROCK, ifail=0)
    paused("e04uff", replace(ROSENBROCK, x0=[2, 2]))
    with pytest.raises(NagError, match=r"begin with lwork >= \d+ or use e04ufa") as caught:
        first.step()
    room = int(str(caught.value).split(">= ")[1].split()[0]) - first.lwork
    first = paused("e04uff", ROSENBROCK, room)
    paused("e04uff", replace(ROSENBROCK, x0=[2, 2]), room)
    assert_as_if_undisturbed(first.solve())


@pytest.mark.parametrize("name", ["e04uff", "e04ufa", "e04uf"])
def test_a_copy_of_the_arrays_continues_in_another_thread(name):
    run = paused(name, HS71)
    state = {key: value for key, value in vars(run).items() if key != "problem"}
    twin = copy.copy(run)
    vars(twin).update(pickle.loads(pickle.dumps(state)))
    assert_as_if_undisturbed(run.solve())
    with ThreadPoolExecutor(1) as pool:
        assert_as_if_undisturbed(pool.submit(twin.solve).result())


def test_e04uffs_work_survives_a_text_file_at_every_pause():
    run = program("e04uff", replace(PROJECTION, has_derivatives=False), ROOM)
    while run.step():
        run.work = np.array([float(repr(value)) for value in run.work.tolist()])
    assert_as_if_undisturbed(run)


@pytest.mark.parametrize("index", [0, -40, -10, -1])
def test_e04uff_detects_damage_to_work(index):
    run = paused("e04uff", HS71, ifail=0)
    run.work[index] += 1
    with pytest.raises(NagError, match="work is damaged"):
        run.step()


@pytest.mark.parametrize("problem", [HS71, ROSENBROCK])
def test_e04uff_refuses_to_continue_what_never_began_or_has_ended(problem):
    for run in (program("e04uff", problem), program("e04uff", problem).solve()):
        run.irevcm, run.ifail = 1, 0
        with pytest.raises(NagError, match="no solve in progress"):
            run.step()


@pytest.mark.parametrize("name", ["e04uff", "e04ufa", "e04uf"])
def test_a_negative_irevcm_stops_at_the_last_iterate(name):
    run = paused(name, HS71, steps=11)
    run.irevcm = -3
    assert not run.step()
    assert run.ifail == -3
    assert run.objf == HS71.objective(run.x)


@pytest.mark.parametrize(("name", "between"), [("e04uff", -1), ("e04ufa", -1), ("e04uf", 0)])
def test_ifail_between_calls(name, between):
    assert paused(name, HS71, ifail=-1).ifail == between


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_e04uff_continues_the_record_of_every_format(version):
    run = program("e04uff", HS71, ROOM)
    with np.load(Path(__file__).parents[1] / f"saved_formats/version{version}_e04uff.npz") as saved:
        vars(run).update({k: v.item() if v.ndim == 0 else v for k, v in saved.items()})
    assert run.irevcm > 0 and run.solve().ifail == 0
    assert run.objf == pytest.approx(17.0140173, abs=1e-7)
