"""Keeps the one picture that the screen wants, and has the solver thread make it."""

from collections import deque
from collections.abc import Callable
from time import monotonic

from cgtui.errors import InputError
from cgtui.session.analysis.pictures import Subject
from cgtui.session.runs.replay import Replay
from cgtui.session.runs.run import USER_FAULTS, Run, explain
from cgtui.session.solver_thread import SolverThread, Steps, Task

_PROMPT = 0.3


class Look:
    """A picture on its way. `picture` is None until there is something to draw."""

    def __init__(self, run: Run, subject: Subject, steps: Callable[["Look"], Steps[None]]) -> None:
        self.run, self.subject, self.asked_at = run, subject, monotonic()
        self.picture: object = None
        self.warning = ""
        self.task = Task(steps(self))

    @property
    def is_pending(self) -> bool:
        return not self.task.future.done()

    @property
    def is_late(self) -> bool:
        """Whether it has been long enough in coming for the screen to say so."""
        return self.is_pending and monotonic() - self.asked_at > _PROMPT

    @property
    def error(self) -> str:
        future = self.task.future
        return str(future.exception() or "") if future.done() and not future.cancelled() else ""


class Viewer:
    def __init__(self, solver_thread: SolverThread, on_change: Callable[[], None]) -> None:
        self._solver_thread, self._on_change = solver_thread, on_change
        self._replay: Replay | None = None
        self.current: Look | None = None

    def look(self, run: Run, subject: Subject) -> Look:
        """Returns at once. Asking for another picture cancels this one."""
        look = self.current
        if look is None or look.run is not run or look.subject != subject:
            self.leave()
            look = self.current = Look(run, subject, self._take)
            look.task.future.add_done_callback(lambda future: future.cancelled() or self._on_change())
            self._solver_thread.background = look.task
            self._solver_thread.wake()
        return look

    def give_up(self) -> None:
        """Stop work on the picture, and do not begin again until another is asked for."""
        if self.current is not None:
            self.current.task.future.cancel()

    def leave(self) -> None:
        self.give_up()
        self.current = self._solver_thread.background = None

    def forget(self) -> None:
        """Let go of the replay's vectors too."""
        self.leave()
        self._replay = None

    def _take(self, look: Look) -> Steps[None]:
        if self._replay is None or self._replay.run is not look.run:
            self._replay = None  # frees the old vectors before the new ones are made
            self._replay = look.run.replay()
        replay = self._replay

        def show(picture: object) -> None:
            look.warning, look.picture = replay.warning(), picture

        yield from look.subject.take(replay, show)


def finished_picture(run: Run, subject: Subject) -> object:
    """Make it on this thread, and wait. For a figure."""
    pictures: deque[object] = deque(maxlen=1)
    try:
        for _ in subject.take(run.replay(), pictures.append):
            pass
    except USER_FAULTS as error:
        raise InputError(explain(error)) from error
    return pictures[0]
