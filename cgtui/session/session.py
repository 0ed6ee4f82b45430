"""The runs of one problem, with the thread that works on them."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from weakref import WeakSet

from cgtui import guest
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.method_texts import LabelledChoices
from cgtui.inputs.spec import resolve
from cgtui.session.analysis.viewer import Viewer
from cgtui.session.playback.lineup import Lineup, as_lineup
from cgtui.session.playback.player import Controls, Motion, Player
from cgtui.session.recording import attach_function
from cgtui.session.runs.adjustments import started_at, turned
from cgtui.session.runs.checkpoints import capacity
from cgtui.session.runs.edited_files import EditedFiles
from cgtui.session.runs.forks import fork
from cgtui.session.runs.race import check_room, rivals_of, start_all
from cgtui.session.runs.reruns import Adjustment, adjusted, catch_up, rerun_choices, started_again
from cgtui.session.runs.run import Run
from cgtui.session.solver_thread import Closed, Returned, SolverThread, Steps, at_once
from solvers.vectors import Objective, Vector, precision_of

_WATCHABLE_RATE = 30
_REDO_SECONDS = 0.04
"""How long a run that is being redone may keep the old one on the screen. After that it goes on in view."""


class Session:
    """No method waits for the objective: those with work to do return a Future, which may hold an InputError.

    `prepare` makes the first runs on the solver thread, and `player` exists, paused, once `ready` is done.
    `on_change` is called on that thread when something happens that the screen should show before its next frame.
    """

    player: Player

    def __init__(
        self,
        prepare: Callable[[], Run | Lineup],
        controls: Controls,
        on_change: Callable[[], None] = lambda: None,
        screen_is_idle: threading.Event | None = None,
    ) -> None:
        self.controls, self._on_change, self._screen_is_idle = controls, on_change, screen_is_idle
        self._tick: Callable[[], float | None] = lambda: None
        self.solver_thread = SolverThread(lambda: self._tick(), screen_is_idle)
        self.viewer = Viewer(self.solver_thread, on_change)
        self._edited_files, self._adjustments = EditedFiles(), deque[Adjustment]()
        self._interruptible = WeakSet[Run]()
        self.ready = self.solver_thread.submit(self._begin(prepare), "Running to the place")

    @property
    def can_look(self) -> bool:
        """Whether a picture of the cursor's iteration could be drawn before the cursor moves on."""
        player = self.player
        if not (player.is_moving and player.following):
            return True
        is_slow = player.motion is Motion.PLAYING and self.controls.pace.rate(player.cursor) <= _WATCHABLE_RATE
        return is_slow and player.run.is_cheap

    def successor(self, prepare: Callable[[], Run | Lineup]) -> "Session":
        """A session for another problem, with its own thread: this one's may be deep in a slow evaluation."""
        return Session(prepare, self.controls, self._on_change, self._screen_is_idle)

    def progress(self) -> str:
        """How the task that someone is waiting for is coming along."""
        task = next((task for task in tuple(self.solver_thread.tasks) if task.label and not task.future.done()), None)
        return f"{task.label}: {task.progress:.0%}. Escape leaves it." if task else ""

    def do(self, action: Callable[[], Returned]) -> Future[Returned]:
        return self.solver_thread.submit(at_once(action))

    def restart(self) -> Future[str]:
        """Run the active method again from the start, reloading what was edited. Gives the names of those files."""

        def again() -> str:
            old, edited = self.player.run, self._edited_files.of(self.player.run.spec)
            spec, choices = old.spec, rerun_choices(old)
            if "problem" in edited:
                spec = replace(spec, target=resolve(choices).target)
            if edited.keys() - {"problem"}:
                spec = resolve(choices, spec.target)
            successors = {old: started_again(old, spec)}
            if "problem" in edited:
                # The rivals must not go on with the old function.
                others = [run for run in self.player.runs if run is not old]
                successors |= {run: started_again(run, replace(run.spec, target=spec.target)) for run in others}
            self.show([successors.get(run, run) for run in self.player.runs], successors[old], 0)
            return " and ".join(dict.fromkeys(name for names in edited.values() for name in names))

        return self.do(again)

    def fork(self, choices: Choices) -> Future[None]:
        parent, k, _ = self.player.position()

        def steps() -> Steps[None]:
            check_room(len(self.player.runs), 1)
            spec = parent.spec
            own = replace(choices, problem=spec.choices.problem, n=spec.choices.n, x0=spec.choices.x0)
            child = yield from fork(parent, k, resolve(own, spec.target))
            self.show([*self.player.runs, child], child, child.newest)

        self.viewer.forget()
        return self.solver_thread.submit(steps(), f"Replaying to iteration {k:,}")

    def race(self, methods: Sequence[LabelledChoices], from_start: bool = True) -> Future[None]:
        """Add a run of each method. Unless the cursor goes back to the start, they catch up with it."""

        def line_up() -> None:
            run = self.player.run
            check_room(len(self.player.runs), len(methods))
            rivals = start_all(rivals_of(run, methods), run.spec.target)
            self.show([*self.player.runs, *rivals], run, 0 if from_start else self.player.cursor)

        return self.do(line_up)

    def turn_knob(self, knob: str, by: int) -> Future[None]:
        """Redo the active run with the parameter a notch higher or lower. The old one stays as `player.previous`."""
        return self._adjust(Adjustment(lambda spec: turned(spec, knob, by), moves_start=False))

    def move_start(self, moved: Callable[[Vector], Vector], text: str | None = None) -> Future[None]:
        """Redo every run from `moved(x0)`. `text` is that start as the user typed it, if they did."""
        return self._adjust(Adjustment(lambda spec: started_at(spec, moved(spec.target.x0), text), moves_start=True))

    def drop(self) -> Future[None]:
        def remove() -> None:
            others = [run for run in self.player.runs if run is not self.player.run]
            if not others:
                raise InputError("This is the only run.")
            self.show(others, others[-1], self.player.cursor)

        return self.do(remove)

    def attach(self, reference: str) -> Future[None]:
        def load() -> None:
            attach_to_all(self.player.runs, reference)
            self._edited_files.note(self.player.runs)
            self.viewer.forget()

        return self.do(load)

    def show(self, runs: Sequence[Run], active: Run, k: int) -> None:
        """Put these runs on the screen. Call it on the solver thread, through `do`."""
        self._admit(runs)
        self._edited_files.note(runs)
        self.viewer.forget()
        self.player.previous = ()
        self.player.show(tuple(runs), active, k)

    def close(self) -> None:
        """The thread ends at its next evaluation."""
        self.viewer.forget()
        self.solver_thread.close()

    def _begin(self, prepare: Callable[[], Run | Lineup]) -> Steps[None]:
        lineup = as_lineup(prepare())
        check_room(0, len(lineup.runs))
        self.player = Player(lineup.run, self.controls, self.solver_thread.wake, self._on_change)
        self.show(lineup.runs, lineup.run, 0)
        k = yield from lineup.reach()
        self.player.go_to(lineup.run.newest if k is None else k)
        if k is None:
            self.player.notice = "The run ended before the place that was asked for."
        elif lineup.trial is not None and (count := len(lineup.run.trace.trials(k))):
            self.player.select_trial(min(lineup.trial, count - 1))
        self._tick = self.player.tick

    def _adjust(self, adjustment: Adjustment) -> Future[None]:
        self._adjustments.append(adjustment)
        return self.solver_thread.submit(self._redo())

    def _redo(self) -> Steps[None]:
        """Takes all the adjustments that are waiting, so that a held key never builds up a queue."""
        waiting = [self._adjustments.popleft() for _ in range(len(self._adjustments))]
        if not waiting:
            return
        player, old = self.player, self.player.run
        is_to_end = player.motion is Motion.CONTINUING or (old.outcome is not None and player.cursor == old.newest)
        k, was_playing = player.destination, player.motion is Motion.PLAYING
        successors, refusal = yield from adjusted(old, player.runs, waiting)
        new = successors[old]
        self._admit([successors.get(run, run) for run in player.runs])
        yield from catch_up(successors, _REDO_SECONDS, is_to_end)
        self.show([successors.get(run, run) for run in player.runs], new, k)
        player.previous = () if any(adjustment.moves_start for adjustment in waiting) else (old,)
        if is_to_end:
            player.follow()
            player.move(Motion.PAUSED if player.is_at_end else Motion.CONTINUING)
        elif not was_playing:
            player.pause_at(k)
        if refusal is not None:
            raise refusal

    def _admit(self, runs: Sequence[Run]) -> None:
        """Ready the runs to be advanced here."""
        check_guest_limits(runs)
        for run in runs:
            run.checkpoints.limit(capacity(self.controls.budget, run.spec.target.n, len(runs)))
            if run.solver is not None and run not in self._interruptible:
                run.solver.objective = _UntilClosed(run.solver.objective, self.solver_thread)
                self._interruptible.add(run)


def check_guest_limits(runs: Sequence[Run]) -> None:
    for run in runs:
        guest.limit("n", run.spec.target.n, guest.MAX_N)
        if run.solver is not None:
            guest.limit("the iteration limit", run.spec.stops.max_iter, guest.MAX_ITERATIONS)


def attach_to_all(runs: Sequence[Run], reference: str) -> None:
    """Give the runs of a recording their function back. Its file is loaded once."""
    attach_function(runs[0], reference)
    objective = runs[0].spec.target.objective
    for run in runs[1:]:
        target = replace(run.spec.target, objective=objective)
        run.legs = tuple(leg._replace(spec=replace(leg.spec, target=target)) for leg in run.legs)


class _UntilClosed:
    """An objective that raises once the session has closed. The loop and the diagnosis still see what it wraps."""

    def __init__(self, objective: Objective, solver_thread: SolverThread) -> None:
        self.__wrapped__, self._solver_thread = objective, solver_thread

    @property
    def epsilon(self) -> float:
        return precision_of(self.__wrapped__)

    def __call__(self, x: Vector) -> tuple[float, Vector]:
        if self._solver_thread.is_closed:
            raise Closed
        return self.__wrapped__(x)
