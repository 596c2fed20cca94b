"""No success rests on values that this process would not give, from workers or from a journal."""

import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from expensive_models import (
    CASES,
    JOURNAL_CHECKS,
    MINIMIZE,
    NONE,
    WORKER_CHECKS,
    bits,
    find_root,
    minimize,
    solve,
    through_pickle,
    tridiagonal,
)
from numpy.testing import assert_allclose
from scipy.optimize import LinearConstraint, rosen
from support import drivers
from support.problems import unconstrained

import naglike


class Model:
    """f(x, p), whose copies have a stale p, as a module's variable is in a new process."""

    def __init__(self, f, p, stale=None):
        self.f, self.p, self.calls = f, np.array(p, float), 0
        self.stale = self.p if stale is None else np.array(stale, float)

    def __call__(self, x):
        self.calls += 1
        return self.f(x, self.p)

    def __getstate__(self):
        return vars(self) | {"p": self.stale}


def plain_data(x, p):
    """For x >= 0 it is least at (p - 1) / 2, or 0. p does not show where x is 0."""
    return x @ x + (1 - p) @ x


def late_data(x, p):
    """p shows only near the answer, (4, p - 1, ...) / 2 or 0, and not at all in a variable at 0."""
    return (x[0] - 2) ** 2 + plain_data(x[1:], p * np.clip(x[0] - 0.5, 0, 1))


def least(door, model, n, **aids):
    """Whether it succeeded, and x, for x >= 0 from 0."""
    if door == "minimize":
        result = naglike.minimize(model, np.zeros(n), bounds=[(0, None)], **aids)
        return result.success, result.x, bits(result)
    problem = unconstrained(model, None, (0,) * n).but(bl=(0,) * n)
    if door == "e04us":
        problem = problem.but(y=(-1.0,), model=lambda x: np.array([20 + model(x)]))
    inputs = drivers.arguments(door, problem, NONE) | aids
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", naglike.NagWarning)
            outputs = getattr(naglike, door)(**inputs)
    except naglike.NagError as error:
        raise ValueError(str(error)) from None
    return outputs.ifail in (0, 1), outputs.x, bits(outputs)


DOORS = "minimize", "e04uc", "e04wd", "e04us"


@pytest.mark.parametrize("door", DOORS)
@pytest.mark.parametrize("stale", [[0, 0, 0], [3, 5, 0], [7, 5, 3]])
def test_stale_workers_are_dropped_at_the_start(door, stale, path):
    model = Model(plain_data, [3, 5, 7], stale)
    with pytest.warns(RuntimeWarning, match="goes on without them"):
        _, x, shared = least(door, model, 3, workers=through_pickle, journal=path)
    assert_allclose(x, [1, 2, 3], atol=1e-4)
    assert shared == least(door, model, 3)[2]
    x, f, _, _ = naglike.read_journal(path)
    assert f.ravel().tolist() == [20 * (door == "e04us") + model(row) for row in x]


@pytest.mark.parametrize(("unit", "f_unit", "offset"), [(1e-6, 1, 0), (1e3, 1e-8, 0), (1, 1, 1e4)])
def test_stale_workers_in_other_units(unit, f_unit, offset):
    def f(x, p):
        return f_unit * (offset + plain_data(x / unit, p))

    model = Model(f, [3, 5, 7], [3, 0, 0])
    with pytest.warns(RuntimeWarning, match="without them"):
        _, x, _ = least("minimize", model, 3, workers=through_pickle)
    assert_allclose(x / unit, [1, 2, 3], atol=1e-2)


@pytest.mark.parametrize("door", DOORS)
def test_workers_whose_data_show_only_at_the_answer_make_the_solve_begin_again(door, path):
    model = Model(late_data, [0, 5, 0], [0, 0, 0])
    with pytest.warns(RuntimeWarning, match=r"begins again without them.* is now in .*\.aside"):
        _, x, shared = least(door, model, 4, workers=through_pickle, journal=path)
    assert_allclose(x, [2, 0, 2, 0], atol=1e-3)
    assert shared == least(door, model, 4)[2]
    x, f, _, _ = naglike.read_journal(path)
    assert f.ravel().tolist() == [20 * (door == "e04us") + model(row) for row in x]
    assert len(naglike.read_journal(f"{path}.aside").x) > 4


def test_a_warm_start_begins_again_from_the_same_hessian():
    model = Model(late_data, [0, 5, 0], [0, 0, 0])
    problem = unconstrained(model, None, (0,) * 4).but(bl=(0,) * 4)
    inputs = drivers.arguments("e04uc", problem, NONE, "Warm Start") | {"r": np.diag([3.0] * 4)}
    with pytest.warns(RuntimeWarning, match="begins again"):
        shared = naglike.e04uc(**inputs, workers=through_pickle)
    assert bits(shared) == bits(naglike.e04uc(**inputs))


def test_one_stale_worker_among_good_ones_is_found():
    model = Model(plain_data, [3, 0, 7], [3, 0, 0])

    def last_is_stale(function, items):
        stale = pickle.loads(pickle.dumps(function))
        return [stale(item) if item.x[2] and not item.x[1] else function(item) for item in items]

    with pytest.warns(RuntimeWarning, match="begins again"):
        is_solved, x, _ = least("minimize", model, 3, workers=last_is_stale)
    assert is_solved
    assert_allclose(x, [1, 0, 3], atol=1e-4)


def test_a_stale_constraint_is_found():
    room = Model(lambda x, p: 1 - p @ x, [1, 1], [1, 3])
    arguments = {"bounds": [(0, 5)], "constraints": {"type": "ineq", "fun": room}}
    with pytest.warns(RuntimeWarning, match="value 2"):
        result = naglike.minimize(
            lambda x: -x[0] - 2 * x[1], [0, 0], workers=through_pickle, **arguments
        )
    assert_allclose(result.x, [0, 1], atol=1e-7)


@pytest.mark.parametrize("name", ["c05nb", "c05qb", "c05qc"])
def test_a_root_finders_stale_workers_are_dropped(name):
    """Their data do not show at the start."""
    model = Model(lambda x, p: tridiagonal(x) + p * (x + np.geomspace(1, 3, 6)), 0, 50)
    with pytest.warns(RuntimeWarning, match="without them"):
        assert bits(find_root(name, model, workers=through_pickle)) == bits(find_root(name))


def test_a_root_finder_begins_again():
    def f(x, p):
        return x**3 + x - np.geomspace(1e-6, 1e3, 6) + p * (x[-1] > 5)

    model = Model(f, 0, 1)
    with pytest.warns(RuntimeWarning, match="begins again"):
        shared = find_root("c05qb", model, workers=through_pickle)
    assert bits(shared) == bits(find_root("c05qb", model))


def test_workers_whose_last_digits_differ_are_kept():
    model = Model(lambda x, p: (1 + p) * (1 + np.sum((x - 1) ** 2)), 0, 1e-13)
    result = naglike.minimize(model, np.zeros(8), workers=through_pickle)
    assert_allclose(result.x, 1, atol=1e-4)
    assert model.calls < result.nfev / 2


@pytest.mark.parametrize("case", CASES)
def test_good_workers_are_kept_and_their_checks_cost_little(case):
    sent = []

    def counting(remote):
        return lambda function, items: sent.extend(items) or remote(function, items)

    local = solve(case, workers=counting(map))
    tasks = len(sent)
    shared = solve(case, workers=counting(through_pickle))
    assert bits(shared.outputs) == bits(local.outputs) and shared.message == local.message
    assert len(sent) == 2 * tasks + 2 + any(question.derivative_rows.any() for question in sent)
    here = sum(call.function == "objfun" for call in shared.calls)
    assert here - len(local.points()) + sum(bool(q.needs[0]) for q in sent[:tasks]) <= WORKER_CHECKS


def test_threads_need_no_check():
    model = Model(plain_data, [3, 5, 7])
    with ThreadPoolExecutor(1) as pool:
        result = naglike.minimize(model, np.zeros(3), bounds=[(0, None)], workers=pool)
    assert model.calls == result.nfev


def test_the_checks_keep_to_the_bounds_and_may_fail():
    seen = []

    def fun(x):
        assert np.all((lower <= x) & (x <= upper))
        if seen and not any(np.count_nonzero(x != each) <= 1 for each in seen):
            raise ArithmeticError
        return np.sum((x - [1, -1, 2, 2, 0.3]) ** 2)

    lower, upper = np.array([0, 0, 1, 0, 0]), np.array([0.5, 1, 1, 1e-9, 1])
    arguments = {"x0": upper, "bounds": list(zip(lower, upper, strict=True))}
    points = []
    plain = naglike.minimize(lambda x: points.append(x) or fun(x), **arguments)
    assert bits(naglike.minimize(fun, workers=through_pickle, **arguments)) == bits(plain)
    seen += points
    assert bits(naglike.minimize(fun, workers=through_pickle, **arguments)) == bits(plain)


@pytest.mark.parametrize("has_gradient", [False, True])
@pytest.mark.parametrize("changed", [[0.1, 1, 3], [0, 1, 8]])
def test_a_change_that_is_hidden_at_the_old_answer_is_refused(changed, has_gradient, path):
    """The second is hidden at the start too."""
    p = np.array([5.0, 1, 3])
    arguments = {
        "fun": lambda x: p @ x + 0.1 * x @ x,
        "x0": np.full(3, 1 / 3),
        "jac": (lambda x: p + 0.2 * x) if has_gradient else None,
        "bounds": [(0, 1)],
        "constraints": LinearConstraint(np.ones(3), 1, 1),
        "journal": path,
    }
    first, before = naglike.minimize(**arguments), path.read_bytes()
    assert_allclose(first.x, [0, 1, 0], atol=1e-7)
    p[:] = changed
    with pytest.raises(ValueError, match="has since changed"):
        naglike.minimize(**arguments)
    assert path.read_bytes() == before
    p[:] = 5, 1, 3
    assert bits(naglike.minimize(**arguments)) == bits(first)


@pytest.mark.parametrize("door", DOORS)
@pytest.mark.parametrize("j", [0, 5, 10])
def test_a_change_in_one_of_many_variables_that_never_moved_is_refused(door, j, path):
    model = Model(late_data, np.zeros(11))
    assert least(door, model, 12, journal=path)[0]
    before, model.calls = path.read_bytes(), 0
    assert least(door, model, 12, journal=path)[0] and model.calls <= JOURNAL_CHECKS
    model.p[j] = 3
    with pytest.raises(ValueError, match="has since changed"):
        least(door, model, 12, journal=path)
    assert path.read_bytes() == before


def curved_data(x, p):
    """p does not show in the values or the slopes where x[1:] is 0."""
    return 5 + (x[0] - 1) ** 2 + (x[0] - 1) ** 4 + p @ x[1:] ** 2


@pytest.mark.parametrize("j", range(4))
def test_data_that_turn_a_minimum_into_a_saddle(j, path):
    old, new = np.ones(4), np.where(np.arange(4) == j, -1, 1)
    arguments = {"x0": np.zeros(5), "bounds": [(-2, 2)]}
    model = Model(curved_data, new, old)
    plain = naglike.minimize(model, **arguments)
    with pytest.warns(RuntimeWarning, match="goes on without them"):
        assert bits(naglike.minimize(model, workers=through_pickle, **arguments)) == bits(plain)
    naglike.minimize(Model(curved_data, old), journal=path, **arguments)
    try:
        replayed = naglike.minimize(model, journal=path, **arguments)
    except ValueError as error:
        assert "has since changed" in str(error)
    else:
        assert replayed.fun == pytest.approx(plain.fun)


def test_what_a_changed_model_added_is_set_aside(path):
    model = Model(late_data, np.zeros(3))
    least("minimize", model, 4, journal=path)
    header, first, *rest = path.read_bytes().splitlines(keepends=True)
    path.write_bytes(before := b"".join([header, first, *rest[2:]]))
    model.p[0] = 3
    with pytest.raises(ValueError, match=r"has since changed.* is now in .*\.aside"):
        least("minimize", model, 4, journal=path)
    assert path.read_bytes() == before
    assert len(naglike.read_journal(f"{path}.aside").x) == 2


def test_a_root_that_the_model_no_longer_has_is_refused(path):
    root = find_root("c05qb", journal=path).x
    find_root("c05qb", journal=path, xtol=1e-14)  # Its last records are now elsewhere.
    with pytest.raises(naglike.NagError, match="has since changed"):
        find_root("c05qb", lambda x: tridiagonal(x) + np.array_equal(x, root), journal=path)


@pytest.mark.parametrize("case", MINIMIZE)
def test_a_whole_replay_costs_a_few_evaluations(case, path):
    model = Model(lambda x, _: MINIMIZE[case]["fun"](x), 0)
    first = minimize(case, journal=path)
    assert bits(minimize(case, fun=model, journal=path)) == bits(first)
    assert 0 < model.calls <= JOURNAL_CHECKS + 1  # One puts the model back at the answer.


def test_that_cost_does_not_grow_with_n(path):
    model, start = Model(lambda x, _: rosen(x), 0), np.full(30, 0.9)
    assert naglike.minimize(rosen, start, journal=path).success
    assert naglike.minimize(model, start, journal=path).success
    assert model.calls <= JOURNAL_CHECKS
