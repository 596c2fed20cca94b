"""A caller of e04uf can learn which points are coming."""

import copy

import numpy as np
import pytest
from expensive_models import CASES, NONE, bits
from support import drivers
from support.problems import unconstrained

import naglike

ARRAYS = "a", "bl", "bu", "r", "iwork", "work", "iwsav", "rwsav"


def pauses(problem, *options):
    """The outputs of each call, and the arrays to ask with."""
    inputs = drivers.arguments("e04uf", problem, *options)
    for _, outputs in drivers.e04uf_steps(inputs, drivers.Functions(problem)):
        yield outputs, {name: getattr(outputs, name, inputs[name]) for name in ARRAYS}


@pytest.mark.parametrize("case", ["differences", "partial", "checks", "other units"])
def test_asking_changes_nothing_and_begins_with_the_present_request(case):
    foreseen = 0
    for outputs, arrays in pauses(*CASES[case][1:]):
        before = copy.deepcopy(arrays)
        x, needf, needc = naglike.upcoming_points(**arrays)
        assert bits(arrays) == bits(before)
        if len(x):
            foreseen += 1
            assert bits(x[0]) == bits(outputs.x)
            wanted = outputs.needc if outputs.irevcm == 4 else np.zeros(needc.shape[1])
            assert np.array_equal(needc[0], wanted) and (needf[0] or outputs.irevcm == 4)
    assert foreseen > 10 and x.shape == (0, outputs.x.size)


def test_a_batch_queue_needs_few_batches():
    weights = np.geomspace(1e-2, 1e4, 12)
    problem = unconstrained(lambda x: weights @ (x - 1) ** 2, None, (0.9,) * 12)
    done, batches, requests = {}, 0, 0
    for outputs, arrays in pauses(problem, NONE, "Optimality Tolerance = 1e-6"):
        requests += outputs.irevcm == 1
        if outputs.irevcm == 1 and outputs.x.tobytes() not in done:
            coming = naglike.upcoming_points(**arrays, known=lambda x: done.get(x.tobytes()))
            assert not any(x.tobytes() in done for x in coming.x)
            done.update({x.tobytes(): (problem.objective(x), []) for x in coming.x})
            batches += 1
    assert batches < requests / 4 and len(done) < 1.2 * requests


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("work", lambda work: work + 1),
        ("work", lambda work: work[:9]),
        ("iwsav", np.zeros_like),
        ("bl", lambda _: "low"),
        ("r", lambda _: [1]),
        ("known", lambda _: 3),
        ("known", lambda _: lambda x: 1.0),
    ],
)
def test_bad_input_is_refused_by_name(name, change):
    steps = pauses(*CASES["differences"][1:])
    arrays = next(arrays for outputs, arrays in steps if outputs.irevcm == 4)
    with pytest.raises(naglike.NagError, match=name):
        naglike.upcoming_points(**arrays | {name: change(arrays.get(name))})
