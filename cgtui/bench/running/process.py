"""A process that runs one job at a time, and is replaced when a job hangs or kills it.

concurrent.futures cannot do this: it can stop no task, and one death breaks its whole pool. Nor may a Dask worker
start a multiprocessing child.
"""

import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import nullcontext, suppress
from tempfile import TemporaryDirectory
from typing import Any, Self

from cgtui.bench.jobs import CRASHED, HUNG, Job, JobResult
from cgtui.bench.running.judge import run_job
from cgtui.bench.running.process_main import Starting, kill_descendants
from cgtui.errors import InputError
from cgtui.inputs.files.tracebacks import without_folders
from cgtui.namesakes import ROOT

LOADING_SECONDS = 60.0
"""The least time that a worker has to start and to load a user's files."""

_GRACE_SECONDS = 2.0
_MOST_ATTEMPTS = 4
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "BLIS_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_PROGRAM = (
    "import sys; sys.path.append(sys.argv.pop()); "
    "from cgtui.bench.running.process_main import serve; serve(int(sys.argv.pop()))"
)


class Lost(Exception):
    """The process gave no answer."""

    def __init__(self, reason: str, message: str) -> None:
        super().__init__(message)
        self.reason = reason


class WorkerProcess:
    """Use it from one thread, which must outlive it: Linux ends the process with that thread. Any thread may `stop`."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._lock = threading.Lock()
        self._stopped = self._timed_out = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._discard()

    def run(self, job: Job) -> JobResult:
        """A row is kept for good, so a job is run again where its result may not be its own doing.

        That is so if its process died, which may have been from outside, or if its files changed as they were read.
        """
        sources = [source for source in (job.case.model, job.case.start, *job.entrant.files.values()) if source]
        deaths = 0
        for _ in range(_MOST_ATTEMPTS):
            stamps = [source.stamps() for source in sources]
            result = self._attempt(job, [source.folder for source in sources])
            deaths += result.reason == CRASHED
            is_first_death = result.reason == CRASHED and deaths == 1
            if not is_first_death and stamps == [source.stamps() for source in sources]:
                break
        return result

    def _attempt(self, job: Job, folders: list[str]) -> JobResult:
        copying = TemporaryDirectory(prefix="cgtui-", ignore_cleanup_errors=True) if folders else nullcontext("")
        with copying as scratch:
            try:
                result: JobResult = self.call(run_job, (job, scratch), job.terms.time_limit)
            except Lost as lost:
                return JobResult(lost.reason, message=str(lost))
            copies = [entry.path for entry in os.scandir(scratch)] if scratch else []
        return result._replace(message=without_folders(result.message, [*folders, *copies]))

    def call(self, function: Callable[..., Any], arguments: tuple[object, ...], time_limit: float) -> Any:
        """`function(*arguments, starting)` in the process. `time_limit` runs from its call of `starting`."""
        seconds = max(LOADING_SECONDS, time_limit)
        try:
            process = self._running()
            assert process.stdin is not None
            with suppress(OSError):  # It has died, which the next read shows.
                pickle.dump((function, arguments), process.stdin)
                process.stdin.flush()
            while isinstance(answer := self._receive(process, seconds), Starting):
                seconds = 1.1 * time_limit + _GRACE_SECONDS
        except (EOFError, pickle.UnpicklingError):
            status = self._discard()
            if self._timed_out:
                raise Lost(HUNG, f"It gave no answer in {seconds:.3g} s, and its process was ended.") from None
            cause = f"signal {-status}, {signal.strsignal(-status)}" if status < 0 else f"exit status {status}"
            raise Lost(CRASHED, f"Its process died ({cause}).") from None
        if isinstance(answer, InputError):
            raise answer
        return answer

    def stop(self) -> None:
        """End the job in hand at once, and take no other."""
        with self._lock:
            self._stopped = True
            self._kill()

    def _running(self) -> subprocess.Popen[bytes]:
        # An answer can arrive just as its time runs out. That process is dying, and must not take the next job.
        if self._process is not None and (self._timed_out or self._process.poll() is not None):
            self._discard()
        with self._lock:
            if self._stopped:
                raise Lost(CRASHED, "The benchmark was stopped.")
            if self._process is None:
                self._timed_out = False
                # -P keeps a user's problems.py from hiding ours. A group of its own keeps Ctrl+C for the parent.
                self._process = subprocess.Popen(
                    [sys.executable, "-P", "-c", _PROGRAM, str(os.getpid()), str(ROOT)],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | _ONE_THREAD,
                    start_new_session=True,
                    creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
                )
            return self._process

    def _receive(self, process: subprocess.Popen[bytes], seconds: float) -> object:
        assert process.stdout is not None
        alarm = threading.Timer(min(seconds, threading.TIMEOUT_MAX), self._time_out)
        alarm.daemon = True
        alarm.start()
        try:
            return pickle.load(process.stdout)
        finally:
            alarm.cancel()
            alarm.join()

    def _time_out(self) -> None:
        with self._lock:
            self._timed_out = True
            self._kill()

    def _kill(self) -> None:
        if self._process is not None and self._process.returncode is None:
            kill_descendants(self._process.pid)
            self._process.kill()

    def _discard(self) -> int:
        with self._lock:
            self._kill()
            process, self._process = self._process, None
        if process is None:
            return 0
        with suppress(OSError), process:
            pass
        return process.wait()
