"""Runs jobs on this machine's cores."""

import os
import threading
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue
from typing import Self

from cgtui import guest
from cgtui.bench.jobs import Job, JobResult
from cgtui.bench.running.process import WorkerProcess
from cgtui.errors import InputError

MAX_WORKERS = 256
_WAKE_SECONDS = 0.1
"""A Ctrl+C that comes just as a wait begins is not noticed until the wait ends, so waits are short."""


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, MAX_WORKERS)


class Pool:
    """Starts on the jobs at once, in their order. Iterate to wait for the results, or ask what has `finished`."""

    def __init__(self, jobs: Sequence[Job], workers: int | None = None) -> None:
        guest.limit("the number of runs in a benchmark", len(jobs), guest.MAX_BENCHMARK_JOBS)
        workers = 1 if guest.is_guest() else workers or usable_cores()
        self.remaining = len(jobs)
        self._waiting = deque(jobs)
        self._done: SimpleQueue[tuple[Job, JobResult] | Exception] = SimpleQueue()
        self._workers = [WorkerProcess() for _ in range(min(workers, len(jobs)))]
        self._closed = False
        self._threads = [threading.Thread(target=self._work, args=[worker], daemon=True) for worker in self._workers]
        for thread in self._threads:
            thread.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __iter__(self) -> Iterator[tuple[Job, JobResult]]:
        while self.remaining:
            with suppress(Empty):
                yield self._take(_WAKE_SECONDS)

    def finished(self) -> Iterator[tuple[Job, JobResult]]:
        try:
            while True:
                yield self._take(0)
        except Empty:
            return

    def close(self) -> None:
        """End the workers now. The jobs that they had in hand give no result."""
        self._closed = True
        for worker in self._workers:
            worker.stop()
        for thread in self._threads:
            thread.join()

    def _take(self, seconds: float) -> tuple[Job, JobResult]:
        done = self._done.get(timeout=seconds)
        if isinstance(done, OSError):
            raise InputError(f"Cannot start a worker: {done.strerror}. Try fewer, with --jobs.")
        if isinstance(done, Exception):
            raise done
        self.remaining -= 1
        return done

    def _work(self, worker: WorkerProcess) -> None:
        with worker:
            while not self._closed:
                try:
                    job = self._waiting.popleft()
                except IndexError:
                    return
                try:
                    result = worker.run(job)
                except Exception as error:  # Whoever waits for the results must not wait for ever.
                    self._done.put(error)
                    return
                if not self._closed:
                    self._done.put((job, result))
