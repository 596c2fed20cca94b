"""Whoever takes the differences, a solve is the same."""

import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import numpy as np
import pytest
from expensive_models import (
    CASES,
    MINIMIZE,
    NONE,
    Backwards,
    bits,
    find_root,
    minimize,
    solve,
    through_pickle,
)
from scipy.optimize import LinearConstraint, OptimizeWarning, rosen, rosen_der
from support import drivers
from support.problems import HS71, unconstrained

import naglike
from naglike.evaluations import progress


@pytest.fixture(params=["map", "threads"])
def workers(request):
    with ThreadPoolExecutor(5) as pool:
        yield pool if request.param == "threads" else Backwards()


@pytest.mark.parametrize("case", CASES)
def test_the_outputs_and_the_printout_are_the_serial_ones(case, workers, capsys):
    printing = "Summary File = 6" if CASES[case][0] == "e04wd" else "Major Print Level = 10"
    serial, printout = solve(case, printing), capsys.readouterr().out
    shared = solve(case, printing, workers=workers)
    assert bits(shared.outputs) == bits(serial.outputs)
    assert shared.message == serial.message
    assert capsys.readouterr().out == printout != ""


@pytest.mark.parametrize("case", MINIMIZE)
def test_minimizes_result_is_the_serial_one_with_its_counts(case, workers):
    assert bits(minimize(case, workers=workers)) == bits(minimize(case))


@pytest.mark.parametrize("case", MINIMIZE)
def test_the_counts_are_the_serial_ones_where_points_are_visited_twice(case):
    shared = minimize(case, verify_level=3, maxiter=4, workers=through_pickle)
    assert bits(shared) == bits(minimize(case, verify_level=3, maxiter=4))


@pytest.mark.parametrize("name", ["c05nb", "c05qb", "c05qc"])
def test_a_root_finder_shares_out_its_jacobian(name, workers):
    assert bits(find_root(name, workers=workers)) == bits(find_root(name))
    assert getattr(workers, "batches", None) in (None, [3 if name == "c05qc" else 6])


def test_the_jacobians_that_test_a_root_are_shared_out_too():
    def mixed(x):
        return x**3 + x - np.geomspace(1e-6, 1e3, 6)

    shared = Backwards()
    assert bits(find_root("c05qb", mixed, workers=shared)) == bits(find_root("c05qb", mixed))
    assert len(shared.batches) > 1 and set(shared.batches) == {6}


def wide_bowl(x):
    error = x - np.linspace(0.5, 1.5, 16)
    return np.geomspace(1, 100, 16) @ error**2 + np.sum(error**4)


def rounds(evaluations, shared):
    """With 16 workers, which wait while the solver's own process evaluates."""
    return evaluations - sum(shared.batches) + sum(-(-size // 16) for size in shared.batches)


def test_minimize_takes_a_fifth_as_many_rounds_as_evaluations():
    shared, calls = Backwards(), []
    result = naglike.minimize(lambda x: calls.append(x) or wide_bowl(x), [0] * 16, workers=shared)
    assert len(calls) == result.nfev
    assert rounds(len(calls), shared) <= result.nfev / 5


def test_e04uc_takes_a_quarter_as_many_rounds_as_evaluations():
    shared, problem = Backwards(), unconstrained(wide_bowl, None, (0,) * 16)
    serial = drivers.solve("e04uc", problem, NONE)
    calls = drivers.solve("e04uc", problem, NONE, workers=shared).calls
    assert rounds(len(calls), shared) <= len(serial.calls) / 4


def test_the_element_checks_go_out_together():
    shared, problem = Backwards(), unconstrained(rosen, rosen_der, (0.5,) * 12)
    drivers.solve("e04uc", problem, "Verify Level = 1", workers=shared)
    assert shared.batches[0] >= 24


def test_the_noise_samples_go_out_together():
    shared = Backwards()
    solve("noise", workers=shared)
    assert 7 in shared.batches


def test_a_task_is_confun_and_then_objfun_at_one_point():
    functions, tasks = drivers.Functions(CASES["differences"][1]), []

    def watching(function, items):
        for item in items:
            functions.calls.clear()
            result = function(item)
            tasks.append(list(functions.calls))
            yield result

    solve("differences", confun=functions.confun, objfun=functions.objfun, workers=watching)
    both = [task for task in tasks if len(task) == 2]
    assert len(both) > len(tasks) / 2
    assert {(a.function, b.function) for a, b in both} == {("confun", "objfun")}
    assert all(np.array_equal(a.x, b.x) for a, b in both)


def test_workers_get_the_user_that_the_first_call_made_and_their_changes_are_lost():
    def objfun(mode, n, x, objgrd, nstate, user):
        user = {"scale": 1.0, "calls": 0} if nstate else user
        user["calls"] += 1
        return mode, user["scale"] * HS71.objective(x), objgrd, user

    serial = solve("differences", objfun=objfun)
    shared = solve("differences", objfun=objfun, workers=through_pickle)
    assert bits(shared.x) == bits(serial.x)
    assert 0 < shared.user["calls"] < serial.user["calls"] / 2


@pytest.mark.parametrize(
    ("case", "mode"), [("differences", -7), ("adaptive", -1), ("adaptive", -2)]
)
def test_a_negative_mode_counts_when_its_turn_comes(case, mode, workers):
    target = solve(case).points()[-3]

    def objfun(asked, n, x, objgrd, nstate, user):
        return mode if np.array_equal(x, target) else asked, HS71.objective(x), objgrd, user

    serial = solve(case, objfun=objfun)
    assert bits(solve(case, objfun=objfun, workers=workers).outputs) == bits(serial.outputs)
    assert serial.ifail == {-7: -7, -1: 0, -2: 10}[mode]


def test_an_error_at_a_point_that_is_never_asked_for_does_not_matter():
    visited = []
    serial = minimize("free", fun=lambda x: visited.append(x.tobytes()) or rosen(x))
    values = {x: rosen(np.frombuffer(x)) for x in visited}
    with ThreadPoolExecutor(4) as pool:
        assert bits(minimize("free", fun=lambda x: values[x.tobytes()], workers=pool)) == bits(
            serial
        )


class Diverged(Exception):
    def __init__(self, step, time):
        super().__init__(f"step {step} at {time}")
        self.step, self.lock = step, None


@pytest.mark.parametrize("has_lock", [False, True])
def test_an_exception_that_pickle_cannot_rebuild_arrives_as_itself(has_lock):
    def fun(x):
        if x[1] != 1:
            error = Diverged(3, 0.5)
            error.lock = threading.Lock() if has_lock else None
            raise error
        return rosen(x)

    with pytest.raises(Diverged, match=r"step 3 at 0\.5") as caught:
        minimize("free", fun=fun, workers=through_pickle)
    assert ", in fun" in str(caught.value.__cause__)
    assert has_lock or caught.value.step == 3


def test_a_function_that_cannot_be_pickled_is_refused_before_it_is_called():
    lock, calls = threading.Lock(), []

    def fun(x):
        with lock:
            return calls.append(x) or rosen(x)

    with pytest.raises(ValueError, match=r"workers .* cannot be pickled .*lock"):
        minimize("free", fun=fun, workers=2)
    assert solve("differences", user=lock, workers=2).ifail == 9
    assert calls == []
    assert minimize("free", fun=fun, jac=rosen_der, workers=2).success
    assert minimize("free", fun=fun, workers=1).success


@pytest.mark.parametrize(
    "bad", [0, -2, 1.5, np.nan, 10**9, True, "4", ThreadPoolExecutor, lambda f, items: []]
)
def test_bad_workers_are_refused_by_name(bad):
    with pytest.raises(ValueError, match="workers"):
        minimize("free", workers=bad)
    refused = solve("differences", workers=bad)
    assert refused.ifail == 9 and "workers" in refused.message


def test_a_pool_that_was_shut_down_is_refused():
    pool = ThreadPoolExecutor(2)
    pool.shutdown()
    with pytest.raises(ValueError, match="workers cannot take a task"):
        minimize("free", workers=pool)


def test_a_map_that_loses_the_order_is_refused():
    with pytest.raises(ValueError, match="in order"):
        minimize("free", workers=lambda function, items: map(function, items[::-1]))


def test_keep_feasible_still_forbids_an_evaluation(workers):
    sums, plane = [], LinearConstraint(np.ones(4), 1, 1, keep_feasible=True)
    with pytest.raises(OptimizeWarning, match="keep_feasible"):
        minimize(
            "free",
            fun=lambda x: sums.append(x.sum()) or rosen(x),
            constraints=plane,
            workers=workers,
        )
    assert np.allclose(sums, 1, rtol=0, atol=1.1e-8)


def test_a_model_that_the_other_functions_read_is_left_at_the_answer():
    model = {}

    def fun(x):
        model["x"] = x
        return rosen(x)

    result = minimize(
        "free",
        fun=fun,
        jac=lambda _: rosen_der(model["x"]),
        constraints={"type": "ineq", "fun": lambda x: 3 - x @ x},
        verify_level=1,
        workers=map,
    )
    assert result.success and bits(model["x"]) == bits(result.x)


def test_progress_is_shown_only_on_a_terminal(monkeypatch, capsys):
    plain = minimize("constrained", progress=True)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    assert bits(minimize("constrained", progress=True)) == bits(plain)
    first, *_, last = capsys.readouterr().err.splitlines()
    assert first.startswith("iteration 0  evaluations 0  0:")
    assert (
        f"iteration {plain.nit}  evaluations " in last and f"F {plain.fun:.7g}  violation" in last
    )


def test_progress_shows_each_iteration_of_a_slow_model(monkeypatch, capsys):
    clock = itertools.count(step=2)
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    result = minimize("free", progress=True, maxiter=5)
    shown = [int(line.split()[1]) for line in capsys.readouterr().err.splitlines()]
    assert sorted(set(shown)) == list(range(result.nit + 1))
    assert len(shown) < result.nfev / 2


@pytest.mark.parametrize("error", [OSError(5, "Input/output error"), ValueError("closed file")])
def test_a_display_that_fails_does_not_harm_the_solve(error, monkeypatch):
    def fail(*_):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr("sys.stderr", SimpleNamespace(isatty=lambda: True, write=fail, flush=fail))
        shown = minimize("free", progress=True)
    assert bits(shown) == bits(minimize("free"))
