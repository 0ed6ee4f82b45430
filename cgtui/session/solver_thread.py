"""The one thread on which a session's objective is ever called."""

import threading
from collections import deque
from collections.abc import Callable, Generator
from concurrent.futures import Future
from time import monotonic, sleep
from typing import Any, Generic, TypeAlias, TypeVar

from cgtui.errors import InputError
from cgtui.session.runs.run import USER_FAULTS, explain

Returned = TypeVar("Returned")
Steps: TypeAlias = Generator[float, None, Returned]
"""Work in small pieces. Each yield gives the share that is done, and is a point at which it may be cancelled."""

_SLICE = 0.02
_BEFORE_BREAKS, _BETWEEN_BREAKS, _BREAK = 0.05, 0.005, 0.0001
"""NumPy lets go of Python's lock too briefly for a sleeping thread to wake and take it, so long work takes breaks."""


class Closed(BaseException):
    """Raised in place of an evaluation once the session is closed. No `except Exception` of a user's catches it."""


class Task(Generic[Returned]):
    """`future` gets the result or an InputError. Cancel it to abandon the work."""

    def __init__(self, steps: Steps[Returned], label: str = "") -> None:
        self._steps, self.label, self.progress = steps, label, 0.0
        self.future: Future[Returned] = Future()

    def work(self, between_pieces: Callable[[], None]) -> None:
        until = monotonic() + _SLICE
        try:
            while not self.future.cancelled() and monotonic() < until:
                self.progress = next(self._steps)
                between_pieces()
        except StopIteration as end:
            if self.future.set_running_or_notify_cancel():
                self.future.set_result(end.value)
        except USER_FAULTS as error:
            if self.future.set_running_or_notify_cancel():
                self.future.set_exception(InputError(explain(error)))


def at_once(action: Callable[[], Returned]) -> Steps[Returned]:
    yield 0.0
    return action()


def complete(steps: Steps[Returned]) -> Returned:
    """Do all the work now, on this thread."""
    try:
        while True:
            next(steps)
    except StopIteration as end:
        result: Returned = end.value
        return result


class SolverThread:
    """Runs tasks in order. Between them it calls `tick`, and gives the time that is left to the `background` task.

    `tick` gives the seconds until it is next due, or None. While `screen_is_idle` is clear the thread waits, which
    keeps keys prompt. The thread is a daemon, so a slow objective cannot delay quitting.
    """

    def __init__(self, tick: Callable[[], float | None], screen_is_idle: threading.Event | None) -> None:
        self._tick, self._screen_is_idle = tick, screen_is_idle
        self.tasks: deque[Task[Any]] = deque()
        self.background: Task[Any] | None = None
        self.is_closed, self._next_break = False, 0.0
        self._woken = threading.Event()
        self.thread = threading.Thread(target=self._work, name="cgtui-solver", daemon=True)
        self.thread.start()

    def submit(self, steps: Steps[Returned], label: str = "") -> Future[Returned]:
        task = Task(steps, label)
        self.tasks.append(task)
        self.wake()
        return task.future

    def wake(self) -> None:
        self._woken.set()

    def close(self) -> None:
        self.is_closed = True
        self.wake()

    def _work(self) -> None:
        try:
            while not self.is_closed:
                self._turn()
        except Closed:
            pass  # The evaluation that it replaced is no longer wanted.
        for task in tuple(self.tasks):
            task.future.cancel()
        # A run refers to its solver thread, so holding on to these would keep its vectors in a cycle.
        self.tasks.clear()
        self._tick, self.background = lambda: None, None

    def _make_way(self) -> None:
        """For the screen's threads. Call it between pieces of work."""
        if self._screen_is_idle is not None and monotonic() > self._next_break:
            sleep(_BREAK)
            self._screen_is_idle.wait(0.1)
            self._next_break = monotonic() + _BETWEEN_BREAKS

    def _turn(self) -> None:
        self._make_way()
        if self._screen_is_idle is not None and not self._screen_is_idle.is_set():
            self._screen_is_idle.wait(0.1)
        if self.tasks:
            self.tasks[0].work(self._make_way)
            if self.tasks[0].future.done():
                self.tasks.popleft()
            return
        wait, background = self._tick(), self.background
        if background is not None and not background.future.done():
            background.work(self._make_way)
        elif wait is None or wait > 0:
            self._woken.wait(wait)
            self._woken.clear()
            self._next_break = monotonic() + _BEFORE_BREAKS
