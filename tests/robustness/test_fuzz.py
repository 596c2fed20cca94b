"""Garbage gets an error or an honest ending, never a crash or a hang.

CI also runs this against kernels built with every memory access checked.
"""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.drivers import SOLVERS, Functions, arguments, e04uf_steps, saved_arrays, solve
from support.problems import BALL, HS71

import naglike
from naglike.options import e04u, e04wd

seeded = settings(max_examples=300, derandomize=True, deadline=None, database=None)

PHRASES = [k.phrase for table in (e04u.LEAST_SQUARES, e04wd.TABLE) for k in table.keywords]
WORDS = sorted({word for phrase in PHRASES for word in phrase.split()})
EXTREMES = [0.0, -1.0, 5e-324, 1e-300, 1e-16, 0.999999, 1e20, 1e300, -1e300, 1.7e308, -11111.0]
STATE = ("iwork", "work", "r", "lwsav", "iwsav", "rwsav")

tokens = st.sampled_from([*WORDS, "=", "*", ",", "1d", "-", ".", "1e999"]) | st.text(max_size=4)
numbers = st.sampled_from([*EXTREMES, 1, 2, 3, 13, 2**31, 2**70])
option_text = st.lists(tokens | numbers.map(str), max_size=6).map(" ".join)


@pytest.fixture(autouse=True)
def in_a_scratch_folder(tmp_path, monkeypatch):
    """An option may send printout to a file."""
    monkeypatch.chdir(tmp_path)


def quietly(routine, *inputs, **named):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", naglike.NagWarning)
        try:
            return routine(*inputs, **named)
        except naglike.NagError as error:
            return error.outputs


@seeded
@given(option_text)
def test_an_option_is_taken_or_changes_nothing(text):
    saved = saved_arrays("e04us")
    result = quietly(naglike.e04ur, text, **saved)
    assert result.inform == 0 or (result.inform == 5 and (result.rwsav == saved["rwsav"]).all())
    assert quietly(naglike.e04wf, text, **saved_arrays("e04wd")).ifail in (0, 2)


@seeded
@given(st.lists(option_text.map(str.encode) | st.binary(max_size=9), max_size=4), st.booleans())
def test_any_file_gets_an_inform(lines, is_closed):
    with open("options", "wb") as file:
        file.write(b"\n".join([b"Begin", *lines, b"End" if is_closed else b""]))
    assert quietly(naglike.e04ud, "options", **saved_arrays("e04uc")).inform in (0, 2, 3, 5)


@seeded
@given(st.sampled_from(SOLVERS), st.sampled_from([3, 0]), st.data())
def test_extreme_option_values_end_the_solve(solver, level, data):
    table = e04wd.TABLE if solver == "e04wd" else e04u.GENERAL
    numeric = [o for o in table.options if not o.choices and o.has_effect and "Iter" not in o.name]
    chosen = data.draw(st.lists(st.tuples(st.sampled_from(numeric), numbers), max_size=3))
    options = [f"{option.name} = {option.kind(value):.17g}" for option, value in chosen]
    problem = BALL.at_derivative_level(level)
    result = solve(solver, problem, f"Der Level {level}", "Major Iterations = 20", *options)
    assert 0 <= result.ifail <= 9 and np.isfinite(result.x).all()


def paused_inputs(level):
    problem = HS71.at_derivative_level(level)
    inputs = arguments("e04uf", problem, f"Derivative Level = {level}", "Verify Level = 3")
    return [before for before, _ in e04uf_steps(inputs, Functions(problem))][1:]


@seeded
@given(st.sampled_from(STATE), st.integers(0, 10**6), st.integers(0, 10**6), numbers)
def test_damaged_state_is_refused_or_harmless(pauses, name, when, where, value):
    inputs = pauses[when % len(pauses)]
    damaged = inputs[name].copy()
    damaged.flat[where % damaged.size] = value if damaged.dtype == float else int(value) % 2**62
    sound, result = (
        quietly(naglike.e04uf, **inputs),
        quietly(naglike.e04uf, **inputs | {name: damaged}),
    )
    assert sound.ifail == 0
    assert result.ifail == 9 or (result.irevcm, *result.x) == (sound.irevcm, *sound.x)


@pytest.fixture(scope="module")
def pauses():
    return paused_inputs(3) + paused_inputs(0)


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("seed", range(60))
def test_wild_replies_end_the_solve(solver, seed):
    rng = np.random.default_rng(seed)

    def spoiled(function):
        def reply(x):
            with np.errstate(all="ignore"):
                values = np.array(function(x), float)
            is_wild = rng.random(values.shape) < 0.05
            wild = rng.choice([*EXTREMES, np.nan, np.inf, -np.inf], values.shape)
            return np.where(is_wild, wild, values)[()]

        return reply

    names = "objective", "gradient", "constraints", "jacobian", "model", "model_jacobian"
    problem = BALL.but(**{name: spoiled(getattr(BALL, name)) for name in names})
    options = "Major Iterations = 30", f"Verify Level {seed % 5 - 1}", "Print Level 30"
    result = solve(solver, problem, *options, "Print File 6" if solver == "e04wd" else "Monit 6")
    assert all(np.isfinite(call.x).all() and abs(call.x).max() <= 2 for call in result.calls)
    assert np.isfinite(result.x).all()


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.parametrize("seed", range(60))
def test_extreme_data_ends_the_solve(solver, seed):
    rng = np.random.default_rng(seed)
    inputs, changes = arguments(solver, BALL), {}
    for name in ("x", "a", "bl", "bu", "clamda", "h" if solver == "e04wd" else "r"):
        array = np.eye(3) if name in "rh" else inputs[name]
        is_wild = rng.random(array.shape) < 0.15
        changes[name] = np.where(is_wild, rng.choice(EXTREMES, array.shape), array)
    changes["istate"] = rng.integers(-2, 5, 5)
    start = "Warm Start" if seed % 2 else "Cold Start"
    result = solve(solver, BALL, start, "Major Iterations = 30", **changes)
    assert all(np.isfinite(call.x).all() for call in result.calls)
    assert 0 <= result.ifail <= 9
