"""The probes of the curvature go to the workers together, and the model is left at the answer."""

import threading
from concurrent.futures import Future, ThreadPoolExecutor

import numpy as np
import pytest
from expensive_models import NONE, Backwards, bits, through_pickle
from scipy.optimize import LinearConstraint, NonlinearConstraint
from support import drivers
from support.problems import INF, least_squares, nearest_point, unconstrained

import naglike
from naglike.evaluations.lookahead import question_of
from naglike.routines.evaluations.optimizers import EngineSolver
from naglike.sqp.engine import PROBING

DOORS = "minimize", "e04uc", "e04wd", "e04us"
FULL = "Curvature Check = Full"


def fit(n, has_rows=False, unit=1.0, f_unit=1.0):
    """Every pair of variables is coupled, and both rows hold at the answer."""
    mix = np.vstack([np.exp(-np.abs(np.subtract.outer(range(n), range(n)))), np.ones(n) / n])
    root, target = np.sqrt(f_unit), np.linspace(0.5, 1.5, n)
    problem = least_squares(
        lambda x: root * mix @ (x / unit + (x / unit) ** 3 / 9),
        lambda x: root * mix * (1 + (x / unit) ** 2 / 3) / unit,
        root * (mix @ target + np.eye(n + 1)[n]),
        (0.3 * unit,) * n,
    )
    if not has_rows:
        return problem
    return problem.but(
        bl=(-INF,) * (n + 2),
        bu=(INF,) * n + (0.1 * n, 0.4 * n),
        a=(np.arange(n) % 2 / unit,),
        constraints=lambda x: np.array([x @ x / unit**2]),
        jacobian=lambda x: np.array([2 * x / unit**2]),
    )


def run(door, problem, has_derivatives, *options, **aids):
    """The bits of a solve that succeeded."""
    problem = problem.at_derivative_level(3 * has_derivatives)
    if door != "minimize":
        result = drivers.solve(door, problem, *[NONE][has_derivatives:], *options, **aids)
        assert result.ifail in (0, 3 if door == "e04wd" else 1)
        return bits(result.outputs)
    rows = []
    if problem.ncnln:
        jac = problem.jacobian or "2-point"
        rows = [
            LinearConstraint(problem.a, ub=problem.bu[-2]),
            NonlinearConstraint(problem.constraints, -np.inf, problem.bu[-1], jac=jac),
        ]
    aids |= {"curvature_check": "full"} if FULL in options else {}
    result = naglike.minimize(
        problem.objective, problem.x0, jac=problem.gradient, constraints=rows, **aids
    )
    assert result.success
    return bits(result)


class Prompt(ThreadPoolExecutor):
    """Ends each task as it is given, so that no count depends on timing."""

    def submit(self, task, question):
        future = Future()
        future.set_result(task(question))
        return future


@pytest.fixture
def probes(monkeypatch):
    """For each probe that a solve with workers asks for, whether it began a round."""
    probes, answer = [], EngineSolver.answer

    def watching(solver, *needs):
        if solver.s.phase in PROBING:
            probes.append(question_of(solver.s).key not in solver.store.errands.out)
        return answer(solver, *needs)

    monkeypatch.setattr(EngineSolver, "answer", watching)
    return probes


@pytest.mark.parametrize("door", DOORS)
@pytest.mark.parametrize("has_rows", [False, True])
@pytest.mark.parametrize(("unit", "f_unit"), [(1, 1), (1e-6, 1), (1, 1e8)])
def test_the_probes_by_values_take_two_rounds_as_a_rule(door, has_rows, unit, f_unit, probes):
    """A length next to a power of two may be foreseen wrongly, so three starts are tried."""
    rounds = []
    for start in 0.3, 0.4, 0.5:
        probes.clear()
        case = door, fit(6, has_rows, unit, f_unit).but(x0=(start * unit,) * 6), False
        assert run(*case, workers=Prompt(16)) == run(*case)
        assert len(probes) >= 14
        rounds.append(sum(probes))
    assert np.median(rounds) <= 2


@pytest.mark.parametrize("door", DOORS)
@pytest.mark.parametrize("has_rows", [False, True])
@pytest.mark.parametrize("has_derivatives", [False, True])
def test_a_full_check_of_20_variables_takes_two_rounds_at_most(
    door, has_rows, has_derivatives, probes
):
    case = door, fit(20, has_rows), has_derivatives, FULL
    assert run(*case, workers=Prompt(16)) == run(*case)
    assert len(probes) >= (18 if has_derivatives else 189)
    assert sum(probes) <= 2 - has_derivatives


@pytest.mark.parametrize("door", DOORS)
def test_a_plain_map_is_given_the_directions_and_then_the_pairs(door, probes):
    case, shared = (door, fit(20, True), False, FULL), Backwards()
    assert run(*case, workers=shared) == run(*case)
    assert sum(probes) == 2 and shared.batches[-2:] == [2 * 18, 18 * 17 / 2]


@pytest.mark.parametrize("door", DOORS)
@pytest.mark.parametrize(("unit", "f_unit"), [(1, 1), (1e-6, 1), (1, 1e8)])
def test_the_probes_with_derivatives_take_one_round(door, unit, f_unit, probes):
    case = door, fit(6, True, unit, f_unit), True
    assert run(*case, workers=through_pickle) == run(*case)
    assert len(probes) >= 4 and sum(probes) == 1


@pytest.mark.parametrize("door", DOORS)
@pytest.mark.parametrize("has_derivatives", [False, True])
def test_threads_give_the_serial_result(door, has_derivatives):
    case = door, fit(6, True), has_derivatives, FULL
    with ThreadPoolExecutor(4) as pool:
        assert run(*case, workers=pool) == run(*case)


@pytest.mark.parametrize("n", [8, 24])
def test_the_rounds_do_not_grow_with_n_where_every_first_try_is_far_too_short(n, probes):
    """The start passes for the answer, so it is measured as well. Neither has a narrow valley."""
    weights = 1e-8 * np.geomspace(1, 100, n)
    bowl = unconstrained(lambda x: weights @ (x / 1e4 - 1) ** 2, None, (3e3,) * n)
    case = "e04uc", bowl, False, FULL
    assert run(*case, workers=Backwards()) == run(*case)
    assert len(probes) > n * (n + 3) and sum(probes) <= 8


class Locked:
    def __init__(self, f):
        self.f, self.lock = f, threading.Lock()

    def __call__(self, x):
        return self.f(x)


class Homebound(Locked):
    """It can be pickled, but not unpickled."""

    def __reduce__(self):
        return int, ("a model",)


@pytest.mark.parametrize("kind", [Locked, Homebound])
@pytest.mark.parametrize("workers", [through_pickle, 2])
def test_minimize_with_every_derivative_does_without_workers_that_cannot_run_it(kind, workers):
    problem = fit(6, True)
    case = "minimize", problem.but(objective=kind(problem.objective)), True
    assert run(*case, workers=workers) == run(*case)


class Saddle:
    """p shows only in the curvature along x[0], and only near x[1] = 2. Copies have it positive."""

    p = -1.0

    def __reduce__(self):
        return Saddle, (), {"p": 1.0}

    def weight(self, x):
        return 1 + (self.p - 1) * (x[1] > 1.5)

    def objective(self, x):
        return self.weight(x) * x[0] ** 2 + x[0] ** 4 + np.sum(np.cosh(x[1:] - 2))

    def gradient(self, x):
        return np.r_[2 * self.weight(x) * x[0] + 4 * x[0] ** 3, np.sinh(x[1:] - 2)]


@pytest.mark.parametrize("door", ["minimize", "e04uc"])
def test_stale_workers_cannot_pass_off_a_saddle(door):
    model = Saddle()
    problem = unconstrained(model.objective, model.gradient, (0, 0, 1))
    if door == "minimize":
        with pytest.warns(RuntimeWarning, match="without them"):
            shared = run(door, problem, True, workers=through_pickle)
        assert shared == run(door, problem, True)
        return
    # The workers are approved at the start, where p does not show, for the element checks.
    inputs = drivers.arguments(door, problem, "Verify Level = 1")
    with pytest.warns(RuntimeWarning, match="begins again"):
        result = naglike.e04uc(**inputs, workers=through_pickle)
    assert bits(result) == bits(naglike.e04uc(**inputs))
    assert result.objf == pytest.approx(1.75)


class Simulator:
    """Remembers where it last ran. A copy of it does not tell the original."""

    def __init__(self, f):
        self.f, self.x = f, None

    def __call__(self, x):
        self.x = x.copy()
        return self.f(x)


def assert_left_at_answer(door, problem, *options, **aids):
    name = "model" if door == "e04us" else "objective"
    simulator = Simulator(getattr(problem, name))
    result = run(door, problem.but(**{name: simulator}), True, *options, **aids)
    assert result == run(door, problem, True, *options)
    assert bits(simulator.x) in (result.values() if door == "minimize" else result)


@pytest.mark.parametrize("door", DOORS)
@pytest.mark.parametrize("workers", [None, map, through_pickle])
def test_the_last_call_is_at_the_answer_in_this_process(door, workers, path):
    assert_left_at_answer(door, fit(6, True), workers=workers, journal=path)
    recorded = path.read_bytes()
    assert_left_at_answer(door, fit(6, True), workers=workers, journal=path)
    assert path.read_bytes() == recorded


def test_the_checks_come_before_the_last_call_so_that_it_is_made_once():
    serial = drivers.solve("e04uc", fit(6, True))
    shared = drivers.solve("e04uc", fit(6, True), workers=through_pickle)
    visits = [(each.points() == serial.x).all(axis=1) for each in (serial, shared)]
    assert visits[1][-1] and visits[0].sum() == visits[1].sum()


def test_the_checks_bring_the_model_back_to_an_answer_that_needed_no_probes():
    corner = nearest_point([2, 3, 4], (0.5,) * 3).but(bu=(1,) * 3)
    assert_left_at_answer("e04uc", corner, "Verify Level = 1", workers=through_pickle)
