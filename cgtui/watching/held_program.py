"""Runs a watched program on a thread of its own, and holds it inside its call until the screen wants more."""

import os
import threading
from collections.abc import Callable

from cgtui.errors import InputError
from cgtui.session.runs.run import Run, explain
from cgtui.session.solver_thread import Closed, Steps
from cgtui.session.watched.watched_run import WatchedRun
from cgtui.watching.sources.log import CallLog
from cgtui.watching.sources.script import Script
from cgtui.watching.watcher import Watcher
from solvers.parameters import Values
from solvers.stopping import Reason

_PATIENCE = 0.02
"""Seconds that `go_until` waits. A slow call must not keep the solver thread from its other work."""


class HeldProgram:
    def __init__(self, source: Script | CallLog, given: Values, budget: int) -> None:
        self.source, self._given, self._budget = source, given, budget
        self.watcher = Watcher(source.name, given, budget)
        self.watcher.program, self.watcher.after_call = self, self._hold
        self._changed, self._process = threading.Condition(), os.getpid()
        self._goal: Callable[[], bool] | None = None
        self._is_closed = self._is_done = False
        self._thread = threading.Thread(target=self._work, name="cgtui-watched", daemon=True)

    def first_run(self) -> WatchedRun:
        """Start the program, and wait for its first step. If it never takes one, the InputError says why."""
        self._thread.start()
        while not (self.watcher.runs or self._is_done):
            self.go_until(lambda: bool(self.watcher.runs))
        if not self.watcher.runs:
            raise InputError(self.source.why_no_run(self.watcher))
        return self.watcher.runs[0]

    def go_until(self, has_arrived: Callable[[], bool]) -> None:
        with self._changed:
            if has_arrived():
                return
            self._goal = has_arrived
            self._changed.notify_all()
            self._changed.wait_for(lambda: self._goal is None or self._is_done, _PATIENCE)
            self._goal = None

    def one_call(self) -> Steps[None]:
        watcher = self.watcher
        before = watcher.calls
        while watcher.calls == before and not (self._is_done or self._is_closed):
            self.go_until(lambda: watcher.calls > before)
            yield 0.0
        watcher.reassess()

    def successor(self) -> "HeldProgram":
        """The same program from its beginning, with the user's edits. If those are refused, this one goes on."""
        self.source.again()
        self.close()
        return HeldProgram(self.source, self._given, self._budget)

    def close(self) -> None:
        """The program ends at its next call, and its `finally` blocks run."""
        with self._changed:
            self._is_closed = True
            self._changed.notify_all()
        if self._thread.is_alive():
            self._thread.join(0.5)

    def _hold(self) -> None:
        goal = self._goal
        if goal is not None and not goal() and not self._is_closed:
            return
        if os.getpid() != self._process:  # A worker that the program has forked would never be let go.
            return
        with self._changed:
            if self._goal is goal:
                self._goal = None
                self._changed.notify_all()
            self._changed.wait_for(lambda: self._goal is not None or self._is_closed)
        if self._is_closed:
            raise Closed

    def _work(self) -> None:
        try:
            self.source.run(self.watcher, follows=True)
        except Closed:
            self.watcher.finish(Reason.INTERRUPTED)
        except InputError as error:
            self.watcher.finish(Reason.ERROR, explain(error))
        finally:
            with self._changed:
                self._is_done = True
                self._changed.notify_all()


def program_of(run: Run) -> HeldProgram | None:
    program = run.program if isinstance(run, WatchedRun) else None
    return program if isinstance(program, HeldProgram) else None


def held_watcher(run: Run) -> Watcher | None:
    """The watcher of the program that is still making this run, if one is."""
    program = program_of(run)
    return program.watcher if program is not None and run.outcome is None else None
