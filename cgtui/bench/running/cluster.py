"""Runs the same jobs on a Dask cluster. Each of its threads drives a worker process, as each of the pool's does."""

import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any
from uuid import uuid4

from cgtui.bench.jobs import Job, JobResult
from cgtui.bench.running.peers import PEERS
from cgtui.bench.running.process import WorkerProcess
from cgtui.errors import InputError
from cgtui.extras import require
from cgtui.text import counted, one_line
from cgtui.version import __version__

_CONNECT_SECONDS, _WATCH_SECONDS = 5, 0.2
_AGAIN = "The results so far are kept: the same command does the rest."
_local = threading.local()


@contextmanager
def on_cluster(
    jobs: Sequence[Job], address: str, tell: Callable[[str], None]
) -> Iterator[Iterator[tuple[Job, JobResult]]]:
    """The results as they finish. Dask gives the job of a worker that dies to another."""
    require("distributed", "cluster", "--scheduler")
    from distributed import Client
    from distributed.comm.addressing import get_address_host_port

    if not address.strip():
        raise InputError("--scheduler needs an address, such as tcp://127.0.0.1:8786.")
    # Dask logs the tracebacks of failures that are reported here in a sentence.
    for name in ("distributed", "distributed.client"):
        logging.getLogger(name).setLevel(logging.CRITICAL)
    connect: Any = Client
    try:
        # A client that fails on its address hangs when it is collected.
        get_address_host_port(address.strip())
        client = connect(address.strip(), timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"Cannot reach a Dask scheduler at {address}: {one_line(str(error))}") from None
    try:
        if not client.nthreads():
            tell("The scheduler has no workers yet. Waiting for one.")
        yield _results(client, jobs)
    finally:
        client.close(timeout=_CONNECT_SECONDS)


def _results(client: Any, jobs: Sequence[Job]) -> Iterator[tuple[Job, JobResult]]:
    from distributed import KilledWorker, as_completed

    futures = client.map(_run, [_Parcel(job) for job in jobs], key=f"cgtui-{uuid4().hex}", pure=False)
    job_of = dict(zip(futures, jobs, strict=True))
    finishing: Any = as_completed
    abandoned = 0
    for future in finishing(futures, loop=client.loop):
        try:
            result = future.result()
        except KilledWorker:
            # A job has a process of its own, so this says nothing about its method, and gets no row.
            abandoned += 1
            continue
        except (CancelledError, OSError):
            raise InputError(f"The connection to the Dask scheduler was lost. {_AGAIN}") from None
        except InputError:
            raise
        except Exception as error:  # A job's own faults are results, so this is the cluster's, of any type.
            raise InputError(
                f"The cluster could not run a job: {one_line(str(error))[:300]}\n"
                f"Its scheduler and workers need cgtui {__version__}. {_AGAIN}"
            ) from None
        yield job_of[future], result
    if abandoned:
        raise InputError(f"Dask gave up on {counted(abandoned, 'run')}, whose workers kept dying. {_AGAIN}")


class _Parcel:
    """Dask looks inside a dataclass for tasks, and leaves a plain object alone."""

    def __init__(self, job: Job) -> None:
        self.job, self.version = job, __version__


def _run(parcel: _Parcel) -> JobResult:
    from distributed import Reschedule

    if parcel.version != __version__:
        raise InputError(f"A Dask worker has cgtui {__version__}, and this is {parcel.version}. Install the same one.")
    if peer := PEERS.get(parcel.job.entrant.peer):
        require(peer.module.partition(".")[0], "peers", f"On a Dask worker, the method {peer.id}")
    if not hasattr(_local, "worker"):
        _local.worker = WorkerProcess()
    worker: WorkerProcess = _local.worker
    with _if_cancelled(worker.stop) as cancelled:
        result = worker.run(parcel.job)
    if cancelled.is_set():
        del _local.worker
        with worker:
            # Dask may want a cancelled task after all, and must not take this one's result for the job's.
            raise Reschedule
    return result


@contextmanager
def _if_cancelled(stop: Callable[[], None]) -> Iterator[threading.Event]:
    """When a client leaves, however it does, Dask marks its running tasks as cancelled but lets them run."""
    from distributed import get_worker

    dask_worker = get_worker()
    task = dask_worker.state.tasks[dask_worker.get_current_task()]
    finished, cancelled = threading.Event(), threading.Event()

    def watch() -> None:
        while not finished.wait(_WATCH_SECONDS):
            if task.state == "cancelled":
                cancelled.set()
                stop()

    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield cancelled
    finally:
        finished.set()
        watcher.join()
