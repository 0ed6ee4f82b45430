"""The inside of a worker process: it answers its parent's requests, and dies with it."""

import ctypes
import os
import pickle
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import NamedTuple

from cgtui.errors import InputError

_PR_SET_PDEATHSIG = 1


class Starting(NamedTuple):
    """Sent in the middle of a job, when loading is over."""


def serve(parent: int) -> None:
    """Each request is a function and its arguments, to which it adds a way to say that the job is starting."""
    _die_with(parent)
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    # Users' code may print or read.
    nowhere = os.open(os.devnull, os.O_RDWR)
    os.dup2(nowhere, 0)
    os.dup2(nowhere, 1)

    def answer(value: object) -> None:
        pickle.dump(value, answers)
        answers.flush()

    while True:
        try:
            function, arguments = pickle.load(requests)
        except EOFError:
            return
        try:
            answer(function(*arguments, lambda: answer(Starting())))
        except InputError as error:
            answer(InputError(str(error)))


def kill_descendants(pid: int) -> None:
    """Ends what a worker has started. On Unix that is its process group, which holds the worker too."""
    if sys.platform != "win32":
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(pid, signal.SIGKILL)
        return
    import psutil

    with suppress(psutil.Error):
        for child in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                child.kill()


def _die_with(parent: int) -> None:
    def watch() -> None:
        if sys.platform == "win32":  # There, a process's parent id stays the same when the parent dies.
            import psutil

            with suppress(psutil.NoSuchProcess):
                psutil.Process(parent).wait()
        else:
            while os.getppid() == parent:
                time.sleep(0.3)
        kill_descendants(os.getpid())
        os._exit(1)

    if sys.platform == "linux":
        # The kernel's signal also ends C code that never lets another thread run.
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    threading.Thread(target=watch, daemon=True).start()
