"""A journal lets the same call go on after a crash, and is never harmed by another."""

import json
import os
import re
import stat
import threading
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import psutil
import pytest
from expensive_models import (
    CASES,
    JOURNAL_CHECKS,
    MINIMIZE,
    bits,
    find_root,
    is_running,
    minimize,
    minimize_hs71,
    solve,
    start_script,
    tridiagonal,
)
from numpy.testing import assert_allclose, assert_array_equal
from scipy.optimize import rosen, rosen_der
from support import drivers
from support.problems import HS57, HS71
from support.tools import posix_only

import naglike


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
    # Those with which it ends might be from an outage.
    undefined = np.isnan(naglike.read_journal(path).f)[::-1].argmin() if case == "undefined" else 0
    resumed = solve(case, journal=path)
    assert bits(resumed.outputs) == bits(plain.outputs)
    assert 0 < len(resumed.points()) <= lost + undefined + JOURNAL_CHECKS
    assert path.read_bytes() == whole


@pytest.mark.parametrize("case", MINIMIZE)
@pytest.mark.parametrize("crash", [1, 2, 9, 17])
def test_minimize_repeats_only_the_interrupted_evaluation_and_the_checks(case, crash, path):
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
    assert len(calls) <= plain.nfev + 1 + JOURNAL_CHECKS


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
    assert 0 < len(again.points()) <= JOURNAL_CHECKS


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
    with pytest.raises(ValueError, match=f"journal .*{cause}") as refusal:
        minimize("free", **{"jac": rosen_der, "journal": path} | changes)
    assert not re.search("remove|delete|afresh", str(refusal.value), re.IGNORECASE)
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


@pytest.mark.parametrize("solver", ["e04wd", "minimize"])
def test_a_whole_solve_that_an_earlier_release_recorded_still_serves(solver, path):
    path.write_bytes(before := (Path(__file__).parent / f"{solver}_version_1.journal").read_bytes())
    recorded = {x.tobytes() for x in naglike.read_journal(path).x}
    if solver == "e04wd":
        result = solve("adaptive", journal=path)
        points = result.points()
    else:
        points = []
        result = minimize_hs71(points.append, journal=path)
    assert_allclose(result.x, HS71.best_x, atol=1e-4)
    again = [x for x in points if x.tobytes() in recorded]
    assert len(again) <= 4 < len(recorded) / 4
    assert path.read_bytes().startswith(before)


@pytest.mark.parametrize("case", MINIMIZE)
def test_a_journal_that_lacks_some_points_and_has_others_serves(case, path):
    """As one does that another release wrote."""
    plain = minimize(case, journal=path)
    header, *records = path.read_bytes().splitlines(keepends=True)
    del records[3::7]
    path.write_bytes(b"".join([header, *records]))
    minimize(case, journal=path, step_limit=0.1, maxiter=2)
    calls = []
    served = minimize(case, fun=lambda x: calls.append(x) or MINIMIZE[case]["fun"](x), journal=path)
    assert bits(served) == bits(plain)
    assert len(calls) < plain.nfev / 2 + JOURNAL_CHECKS


def test_a_release_may_describe_the_problem_more_fully_or_less(path):
    plain = minimize("free", journal=path, maxiter=3)
    first, rest = path.read_text().split("\n", 1)
    header = json.loads(first)
    del header["problem"]["nclin"], header["problem"]["digests"]["a"]
    header["problem"]["novelty"] = header["problem"]["digests"]["novelty"] = "1"
    path.write_text(f"{json.dumps(header)}\n{rest}")
    before = path.read_bytes()
    assert bits(minimize("free", journal=path, maxiter=3)) == bits(plain)
    assert path.read_bytes() == before


@pytest.mark.parametrize(
    "option",
    [
        "Optimality Tolerance = 1e-4",
        "Function Precision = 1e-10",
        "Difference Interval = 1e-5",
        "Infinite Bound Size = 1e10",
        "Step Limit = 0.1",
        "Verify Level = 3",
    ],
)
def test_a_journal_serves_other_options_and_then_its_own_again(option, path):
    plain = solve("differences", journal=path)
    other = solve("differences", option, journal=path)
    assert bits(other.outputs) == bits(solve("differences", option).outputs)
    again = solve("differences", journal=path)
    assert bits(again.outputs) == bits(plain.outputs)
    assert len(again.points()) <= JOURNAL_CHECKS


def test_the_last_bits_of_another_machine_are_no_change(path):
    """Even in a constraint that is 0 at the answer, and whose terms are large."""
    ball = {"type": "eq", "fun": lambda x: 1e6 * (x @ x - 2)}
    first = minimize("free", constraints=ball, journal=path)
    ball["fun"] = lambda x: np.sum(1e6 * x[::-1] ** 2) - 2e6
    assert first.success and bits(minimize("free", constraints=ball, journal=path)) == bits(first)


class Outage:
    """A function that gives NaN in these of its calls."""

    def __init__(self, function, calls=()):
        self.function, self.calls, self.points = function, calls, []

    def __call__(self, x):
        self.points.append(x.tobytes())
        return self.function(x) * (np.nan if len(self.points) in self.calls else 1)


FROM_61 = range(61, 10**6)


@pytest.mark.parametrize("case", ["free", "constrained"])
@pytest.mark.parametrize("threads", [False, True])
def test_the_good_records_survive_an_outage(case, threads, path):
    with ThreadPoolExecutor(4) as pool:
        failed = minimize(
            case, fun=Outage(rosen, FROM_61), journal=path, workers=pool if threads else None
        )
    x, f, _, _ = naglike.read_journal(path)
    good = {point.tobytes() for point in x[np.isfinite(f)]}
    assert not failed.success and len(good) >= 50

    before = path.read_bytes()
    with pytest.raises(ValueError, match=r"now gives no value .* safe, so call again"):
        minimize(case, fun=lambda x: np.nan, journal=path)
    assert path.read_bytes() == before

    working, plain = Outage(rosen), minimize(case)
    assert bits(minimize(case, fun=working, journal=path)) == bits(plain)
    assert len(good.intersection(working.points)) <= JOURNAL_CHECKS
    working.points.clear()
    assert bits(minimize(case, fun=working, journal=path)) == bits(plain)
    assert len(working.points) <= JOURNAL_CHECKS


def test_an_outage_that_e04wd_was_told_of_by_its_mode(path):
    functions = drivers.Functions(CASES["adaptive"][1])

    def failing(mode, *inputs):
        _, *outputs = functions.objfun(mode, *inputs)
        return -1 if len(functions.calls) > 14 else mode, *outputs

    assert solve("adaptive", objfun=failing, journal=path).ifail != 0
    assert bits(solve("adaptive", journal=path).outputs) == bits(solve("adaptive").outputs)


def test_a_root_finders_outage(path):
    assert find_root("c05qb", Outage(tridiagonal, range(10, 10**6)), journal=path).ifail != 0
    assert bits(find_root("c05qb", journal=path)) == bits(find_root("c05qb"))


def test_what_followed_a_short_outage_is_not_thrown_away(path):
    first = minimize("free", fun=Outage(rosen, range(21, 24)), journal=path)
    working = Outage(rosen)
    assert first.success and bits(minimize("free", fun=working, journal=path)) == bits(first)
    assert len(working.points) <= JOURNAL_CHECKS


def test_an_outage_at_the_last_check_loses_nothing(path):
    minimize("free", journal=path)
    before = path.read_bytes()
    with pytest.raises(ValueError, match="cannot be checked"):
        minimize("free", fun=Outage(rosen, range(2, 10**6)), journal=path)
    assert path.read_bytes() == before


INTRUDER = """
import naglike
try:
    naglike.minimize(sum, [0], journal="solve.journal")
except ValueError as error:
    print(error)
"""


def test_reading_a_journal_does_not_unlock_it(path):
    def callback(_):
        naglike.read_journal(path)
        with pytest.raises(ValueError, match="in use by another solve"):
            minimize("free", journal=path)
        with start_script(path.parent, INTRUDER) as intruder:
            assert "in use by another solve" in intruder.communicate(timeout=120)[0]
        raise StopIteration

    assert minimize("free", journal=path, callback=callback).status == 99
    assert bits(minimize("free", journal=path)) == bits(minimize("free"))


def test_a_second_thread_is_refused(path):
    has_begun, may_go_on = threading.Event(), threading.Event()

    def callback(_):
        has_begun.set()
        assert may_go_on.wait(120)

    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(minimize, "free", journal=path, callback=callback)
        try:
            assert has_begun.wait(120)
            with pytest.raises(ValueError, match="in use by another solve"):
                minimize("free", journal=os.path.join(path.parent, ".", path.name))
        finally:
            may_go_on.set()
    assert len(naglike.read_journal(path).x) == first.result().nfev


FORKING = """
import os, time, warnings
import naglike

def fun(x):
    warnings.simplefilter("ignore", DeprecationWarning)
    if not os.fork():
        print(os.getpid(), flush=True)
        time.sleep(300)
    os._exit(0)

naglike.minimize(fun, [0], journal="solve.journal")
"""


@posix_only("fork")
def test_a_forked_child_that_outlives_the_solver_does_not_keep_the_lock(path):
    with start_script(path.parent, FORKING) as solver:
        child = psutil.Process(int(solver.stdout.readline()))
        try:
            solver.wait(120)
            assert minimize("free", journal=path).success and is_running(child)
        finally:
            child.kill()


@posix_only("a folder that can be opened")
def test_each_record_is_synced_and_so_is_a_new_journals_folder(path, monkeypatch):
    synced = []
    monkeypatch.delattr("fcntl.F_FULLFSYNC", raising=False)
    monkeypatch.setattr("os.fsync", lambda descriptor: synced.append(os.fstat(descriptor)))
    result = minimize("free", journal=path, maxiter=1)
    folders = [each for each in synced if stat.S_ISDIR(each.st_mode)]
    assert folders == synced[1:2] and os.path.samestat(folders[0], path.parent.stat())
    assert len(synced) == result.nfev + 1


@posix_only("fcntl")
@pytest.mark.parametrize("is_supported", [True, False])
def test_a_full_sync_is_asked_for_where_there_is_one(is_supported, path, monkeypatch):
    calls = []

    def control(descriptor, command):
        calls.append(command)
        if not is_supported:
            raise OSError(45, "Operation not supported")

    monkeypatch.setattr("fcntl.F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr("fcntl.fcntl", control)
    monkeypatch.setattr("os.fsync", lambda _: calls.append("fsync"))
    result = minimize("free", journal=path, maxiter=1)
    assert calls == ([51] if is_supported else [51, "fsync"]) * (result.nfev + 1)
