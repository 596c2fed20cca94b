"""A journal lets the same call go on after a crash, and is never harmed by another."""

import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from expensive_models import CASES, MINIMIZE, bits, find_root, minimize, solve, tridiagonal
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import rosen, rosen_der
from support import drivers
from support.problems import HS57, HS71

import naglike


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setattr("os.fsync", lambda _: None)  # It is slow, and the power will not fail.
    return tmp_path / "solve.journal"


def tear(path, share):
    """Leave what a crash would have: some whole lines, and part of the next."""
    whole = path.read_bytes()
    path.write_bytes(whole[: int(share * len(whole))])
    return whole


@pytest.mark.parametrize("case", CASES)
def test_a_torn_journal_goes_on_to_the_same_bits_and_the_same_file(case, path):
    plain = solve(case)
    assert bits(solve(case, journal=path).outputs) == bits(plain.outputs)
    whole = tear(path, 0.6)
    lost = whole.count(b"\n") - path.read_bytes().count(b"\n")
    resumed = solve(case, journal=path)
    assert bits(resumed.outputs) == bits(plain.outputs)
    assert 0 < len(resumed.points()) <= lost + 1
    assert path.read_bytes() == whole


@pytest.mark.parametrize("case", MINIMIZE)
@pytest.mark.parametrize("crash", [1, 2, 9, 17])
def test_minimize_repeats_at_most_two_evaluations(case, crash, path):
    calls = []

    def fun(x):
        calls.append(x)
        if len(calls) == crash:
            raise MemoryError
        return MINIMIZE[case]["fun"](x)

    with pytest.raises(MemoryError):
        minimize(case, fun=fun, journal=path)
    resumed, plain = minimize(case, fun=fun, journal=path), minimize(case)
    assert bits(resumed) == bits(plain)
    assert len(calls) <= plain.nfev + 2


@pytest.mark.parametrize("name", ["c05nb", "c05qb", "c05qc"])
def test_a_root_finder_goes_on(name, path):
    find_root(name, journal=path)
    whole = tear(path, 0.5)
    assert bits(find_root(name, journal=path)) == bits(find_root(name))
    assert path.read_bytes() == whole
    x, f, _, _ = naglike.read_journal(path)
    assert_array_equal(f, [tridiagonal(row) for row in x])
    with pytest.raises(naglike.NagError, match="has since changed"):
        find_root(name, lambda x: tridiagonal(x) + 1e-3, journal=path)


def test_a_journal_written_with_workers_serves_a_solve_without(path):
    with ThreadPoolExecutor(4) as pool:
        first = solve("differences", journal=path, workers=pool)
    again = solve("differences", journal=path)
    assert bits(again.outputs) == bits(first.outputs)
    assert len(again.points()) == 1


def test_a_solve_that_was_stopped_or_limited_goes_on(path):
    functions = drivers.Functions(CASES["differences"][1])

    def impatient(mode, *inputs):
        _, *outputs = functions.objfun(mode, *inputs)
        return -3 if len(functions.calls) > 10 else mode, *outputs

    assert solve("differences", "Major Iteration Limit = 1", journal=path).ifail == 4
    assert solve("differences", objfun=impatient, journal=path).ifail == -3
    assert bits(solve("differences", journal=path).outputs) == bits(solve("differences").outputs)


@pytest.mark.parametrize("length", [0, 5, 60])
def test_a_torn_first_line_is_begun_again(length, path):
    minimize("free", journal=path, maxiter=1)
    whole = path.read_bytes()
    path.write_bytes(whole[:length])
    minimize("free", journal=path, maxiter=1)
    assert path.read_bytes() == whole


@pytest.mark.parametrize(
    "edit",
    [
        bytes.rstrip,
        lambda b: b"\xef\xbb\xbf" + b,
        lambda b: b.replace(b"\n", b"\r\n"),
        lambda b: b + b"\n\n",
        lambda b: b + bytes(99),
    ],
)
def test_line_endings_and_a_tail_of_zeros_lose_nothing(edit, path):
    minimize("free", journal=path, maxiter=2)
    path.write_bytes(edit(path.read_bytes()))
    result = minimize("free", journal=path)
    assert len(naglike.read_journal(path).x) == result.nfev


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"x0": [1, 2, 3, 4]}, "another problem: it had a different x"),
        ({"x0": [1, 2]}, "another problem: n was 4, but is now 2"),
        ({"bounds": [(-5, 5)]}, "another problem: it had a different bl and bu"),
        ({"jac": None}, "another problem: the group without derivatives was"),
        ({"fun": lambda x: rosen(x) + 1e-6 * (x[0] + 1.2)}, "since changed: .* value 1 was"),
        ({"jac": lambda x: 2 * rosen_der(x)}, r"since changed: .* derivative \(1,1\) was"),
    ],
)
def test_another_problem_or_a_changed_model_is_refused(changes, cause, path):
    minimize("free", jac=rosen_der, journal=path, maxiter=3)
    tear(path, 0.9)
    before = path.read_bytes()
    with pytest.raises(ValueError, match=f"journal .*{cause}"):
        minimize("free", **{"jac": rosen_der, "journal": path} | changes)
    assert path.read_bytes() == before


def test_noise_within_the_declared_precision_is_no_change(path):
    random = np.random.default_rng(0)
    arguments = {"fun": lambda x: rosen(x) + 1e-7 * random.random(), "journal": path, "maxiter": 3}
    first = minimize("free", function_precision=1e-7, **arguments)
    assert bits(minimize("free", function_precision=1e-7, **arguments).x) == bits(first.x)
    with pytest.raises(ValueError, match="only noisy"):
        minimize("free", **arguments)


@pytest.mark.parametrize(
    ("edit", "cause"),
    [
        (lambda _: b"my thesis", "is not a naglike journal"),
        (lambda b: b.replace(b'"version": 1', b'"version": 2'), "format version 2"),
        (lambda b: b.replace(b'"problem"', b"problem"), "damaged at line 1"),
        (lambda b: b.replace(b"\n", b"\r"), "damaged at line 1"),
        (lambda b: b.replace(b'"x":[1.0', b'"x":[1.5', 1), "damaged at line 2"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_and_kept(edit, cause, path):
    solve("differences", journal=path)
    path.write_bytes(before := edit(path.read_bytes()))
    refused = solve("differences", journal=path)
    assert refused.ifail == 9 and cause in refused.message and not refused.calls
    with pytest.raises(ValueError, match=cause):
        naglike.read_journal(path)
    assert path.read_bytes() == before


@pytest.mark.parametrize("bad", [1, True, "", ".", "no/such/folder", "a\0b"])
def test_a_bad_path_is_refused_by_name(bad):
    with pytest.raises(ValueError, match="journal"):
        minimize("constrained", journal=bad)


def test_a_journal_reads_into_arrays(path):
    drivers.solve("e04us", HS57, "Verify Level = -1", journal=path)
    x, f, c, derivatives = naglike.read_journal(path)
    assert len(x) > 3
    assert_array_equal(f, [HS57.model(row) for row in x])
    assert_array_equal(c, [HS57.constraints(row) for row in x])
    assert_array_equal(derivatives[:, :-1], [HS57.model_jacobian(row) for row in x])
    assert json.loads(path.read_text().splitlines()[1])["x"] == x[0].tolist()


def test_a_journal_of_version_1_still_opens(path):
    path.write_bytes((Path(__file__).parent / "hs71_version_1.journal").read_bytes())
    x, f, _, derivatives = naglike.read_journal(path)
    assert_allclose(f, [HS71.objective(row) for row in x])
    assert len(x) == 5 and derivatives is None
    assert_allclose(solve("differences", journal=path).x, HS71.best_x, atol=1e-5)
