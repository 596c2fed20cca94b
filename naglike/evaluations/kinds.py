"""From the argument `workers` to the Workers that it stands for."""

import sys
from concurrent.futures import Executor
from multiprocessing import current_process
from numbers import Real
from typing import Any

from ..errors import InputError
from .cluster import Cluster
from .workers import Executing, Mapping, Workers

MOST_PROCESSES = 1024
KINDS = "a count of processes, -1 for all, a map-like function, an Executor or a Dask Client"


def open_workers(given: Any) -> Workers | None:
    """None means that this process does all the work."""
    if given is None:
        return None
    if isinstance(given, Real) and not isinstance(given, bool):
        return open_processes(given)
    # Behind a pool's own `map`, tasks can be started and finished one by one.
    owner = getattr(given, "__self__", given) if getattr(given, "__name__", "") == "map" else given
    if (dask := sys.modules.get("distributed")) and isinstance(owner, dask.Client):
        return Cluster(owner)
    if dask and isinstance(owner, dask.cfexecutor.ClientExecutor):
        return Cluster(owner._client, owner._kwargs)
    if isinstance(owner, Executor):
        return Executing(owner)
    if given is map or (callable(given) and not isinstance(given, type)):
        return Mapping(given)
    raise InputError(f"workers must be {KINDS}, not {given!r:.60}")


def open_processes(count: Any) -> Workers | None:
    # These take a while to load, and no other kind needs them.
    import loky

    from .processes import Processes

    if count == -1:
        count = loky.cpu_count()
    if not 1 <= count <= MOST_PROCESSES or count % 1:
        raise InputError(
            f"workers = {count}, but must be a whole number from 1 to {MOST_PROCESSES}, or -1"
        )
    # A multiprocessing.Pool's worker may not have processes of its own.
    return Processes(int(count)) if count > 1 and not current_process().daemon else None
