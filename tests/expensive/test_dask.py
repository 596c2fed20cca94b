"""A real cluster, on this machine."""

import logging
import pickle
import time
from contextlib import contextmanager

import numpy as np
import pytest
from expensive_models import START, bits, bowl, eventually, fatal_once, in_workers
from scipy.optimize import rosen

import naglike

distributed = pytest.importorskip("distributed")


@contextmanager
def local_client(**settings):
    cluster = distributed.LocalCluster(
        threads_per_worker=1,
        host="127.0.0.1",
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        **settings,
    )
    with cluster, distributed.Client(cluster) as client:
        yield client


@pytest.fixture(scope="module")
def client():
    with local_client(n_workers=2, silence_logs=logging.WARNING) as client:
        yield client


class Transitions(distributed.SchedulerPlugin):
    def __init__(self):
        self.seen = []

    def transition(self, key, start, finish, *_, **__):
        self.seen.append((key.split("-")[0], start, finish))


@pytest.fixture
def transitions(client, caplog):
    """Those of the scheduler's tasks. Nobody may log an error, and no task may be left."""
    scheduler, plugin = client.cluster.scheduler, Transitions()
    scheduler.add_plugin(plugin, name="transitions")
    logger = logging.getLogger("distributed")
    logger.addHandler(caplog.handler)
    yield plugin.seen
    logger.removeHandler(caplog.handler)
    scheduler.remove_plugin("transitions")
    logs = [*client.get_worker_logs().values(), client.get_scheduler_logs()]
    assert [line for log in logs for level, line in log if level == "ERROR"] == []
    assert [each for each in caplog.get_records("call") if each.levelno >= logging.ERROR] == []


def is_idle(client):
    return not client.cluster.scheduler.tasks


@pytest.mark.parametrize("form", ["client", "executor"])
def test_nothing_that_has_begun_is_cancelled(form, client, transitions):
    """Steps are refused in this valley, while the workers are at their differences."""
    lag = in_workers(lambda: time.sleep(0.02))

    def fun(x):
        lag(x)
        return rosen(x)

    workers = client if form == "client" else client.get_executor()
    shared = naglike.minimize(fun, [-1.2, 1], maxiter=12, workers=workers)
    assert bits(shared) == bits(naglike.minimize(fun, [-1.2, 1], maxiter=12))
    assert eventually(lambda: is_idle(client))
    ends = {finish for _, start, finish in transitions if start == "processing"}
    assert ends == {"memory"}


def test_large_data_are_sent_once(client, transitions):
    data, sent = np.random.default_rng(0).normal(size=(500_000, 4)), {}

    class Graphs(distributed.SchedulerPlugin):
        def update_graph(self, scheduler, *, tasks, **_):
            sent.update({key: len(pickle.dumps(scheduler.tasks[key].run_spec)) for key in tasks})

    def fun(x, data):
        return np.sum((x - data[:10]) ** 4)

    client.cluster.scheduler.add_plugin(Graphs(), name="graphs")
    shared = naglike.minimize(fun, START, (data,), maxiter=4, workers=client)
    client.cluster.scheduler.remove_plugin("graphs")
    assert bits(shared) == bits(naglike.minimize(fun, START, (data,), maxiter=4))
    assert data.nbytes < sum(sent.values()) < 1.1 * data.nbytes and len(sent) > 16
    assert eventually(lambda: is_idle(client))


def test_an_exception_leaves_little_on_the_cluster(client, transitions):
    def fun(x):
        if x[1]:
            raise ZeroDivisionError
        time.sleep(0.1)
        return x @ x

    with pytest.raises(ZeroDivisionError):
        naglike.minimize(fun, np.zeros(200), workers=client.map)
    assert eventually(lambda: is_idle(client))
    assert sum(finish == "processing" for *_, finish in transitions) < 100


def test_a_client_that_closes_in_mid_solve_is_an_error(client, transitions):
    other = distributed.Client(client.cluster, set_as_default=False)
    with pytest.raises(ValueError, match="workers is a Dask Client"):
        naglike.minimize(bowl(), START, workers=other, callback=lambda _: other.close())
    assert eventually(lambda: is_idle(client))


def test_stale_workers_are_dropped(client, transitions):
    is_worker = in_workers(lambda: True)

    def fun(x):
        return x @ x + (1 - np.array([3, 5, 7]) * (not is_worker(x))) @ x

    with pytest.warns(RuntimeWarning, match="goes on without them"):
        result = naglike.minimize(fun, [0, 0, 0], bounds=[(0, None)], workers=client)
    assert result.x == pytest.approx([1, 2, 3], abs=1e-5)


def test_a_cluster_that_begins_with_no_worker_and_then_loses_one(tmp_path):
    with local_client(n_workers=0, silence_logs=logging.CRITICAL) as client:
        client.cluster.adapt(minimum=0, maximum=1, interval="100ms", wait_count=1000)
        fun, journal = bowl(fatal_once(tmp_path / "died")), tmp_path / "journal"
        result = naglike.minimize(fun, START, workers=client, journal=journal)
        client.wait_for_workers(1)  # Closing the cluster would interrupt the restart.
    assert (tmp_path / "died").exists()
    assert bits(result) == bits(naglike.minimize(bowl(), START))
    assert len(naglike.read_journal(journal).x) >= result.nfev
    with pytest.raises(ValueError, match="must be running"):
        naglike.minimize(bowl(), START, workers=client)
