"""The runs of one problem, with the thread that works on them."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import RunSpec, resolve
from cgtui.session.analysis.viewer import Viewer
from cgtui.session.playback.lineup import Lineup, as_lineup
from cgtui.session.playback.player import Controls, Motion, Player
from cgtui.session.recording import attach_function
from cgtui.session.runs.checkpoints import capacity
from cgtui.session.runs.forks import fork
from cgtui.session.runs.race import MAX_RUNS
from cgtui.session.runs.run import Run
from cgtui.session.solver_thread import Closed, Returned, SolverThread, Steps, at_once
from solvers.vectors import Objective, Vector

_CHEAP_EVALUATION = 1e-3
_WATCHABLE_RATE = 30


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
        self.ready = self.solver_thread.submit(self._begin(prepare), "Running to the place")

    @property
    def can_look(self) -> bool:
        """Whether a picture of the cursor's iteration could be drawn before the cursor moves on."""
        player = self.player
        if not (player.is_moving and player.following):
            return True
        last = player.run.trace.last
        is_slow = player.motion is Motion.PLAYING and self.controls.pace.rate(player.cursor) <= _WATCHABLE_RATE
        return is_slow and last.time < _CHEAP_EVALUATION * (last.trials_end + 10)

    def successor(self, prepare: Callable[[], Run | Lineup]) -> "Session":
        """A session for another problem, with its own thread: this one's may be deep in a slow evaluation."""
        return Session(prepare, self.controls, self._on_change, self._screen_is_idle)

    def progress(self) -> str:
        """How the task that someone is waiting for is coming along."""
        task = next((task for task in tuple(self.solver_thread.tasks) if task.label and not task.future.done()), None)
        return f"{task.label}: {task.progress:.0%}. Escape leaves it." if task else ""

    def do(self, action: Callable[[], Returned]) -> Future[Returned]:
        return self.solver_thread.submit(at_once(action))

    def restart(self) -> Future[None]:
        """Replace the active run with one of the same method from the start."""

        def again() -> None:
            old = self.player.run
            new = Run.start(old.spec)
            new.callback = old.callback
            self._show([new if run is old else run for run in self.player.runs], new, 0)

        return self.do(again)

    def fork(self, choices: Choices) -> Future[None]:
        parent, k, _ = self.player.position()

        def steps() -> Steps[None]:
            self._check_room(1)
            child = yield from fork(parent, k, self._with_method(choices))
            self._show([*self.player.runs, child], child, child.newest)

        self.viewer.forget()
        return self.solver_thread.submit(steps(), f"Replaying to iteration {k:,}")

    def race(self, entrants: Sequence[Choices]) -> Future[None]:
        def line_up() -> None:
            self._check_room(len(entrants))
            specs = [self._with_method(choices) for choices in entrants]
            self._show([*self.player.runs, *map(Run.start, specs)], self.player.run, 0)

        return self.do(line_up)

    def drop(self) -> Future[None]:
        def remove() -> None:
            others = [run for run in self.player.runs if run is not self.player.run]
            if not others:
                raise InputError("This is the only run.")
            self.viewer.forget()
            self.player.show(tuple(others), others[-1], self.player.cursor)
            self._share_memory()

        return self.do(remove)

    def attach(self, reference: str) -> Future[None]:
        def load() -> None:
            attach_function(self.player.run, reference)
            self.viewer.forget()

        return self.do(load)

    def close(self) -> None:
        """The thread ends at its next evaluation."""
        self.viewer.forget()
        self.solver_thread.close()

    def _begin(self, prepare: Callable[[], Run | Lineup]) -> Steps[None]:
        lineup = as_lineup(prepare())
        if len(lineup.runs) > MAX_RUNS:
            raise InputError(f"The plots hold {MAX_RUNS} runs, not {len(lineup.runs)}.")
        self.player = Player(lineup.run, self.controls, self.solver_thread.wake, self._on_change)
        self.player.runs = tuple(lineup.runs)
        self._share_memory()
        for run in lineup.runs:
            self._make_interruptible(run)
        k = yield from lineup.reach()
        self.player.go_to(lineup.run.newest if k is None else k)
        if k is None:
            self.player.notice = "The run ended before the place that was asked for."
        elif lineup.trial is not None and (count := len(lineup.run.trace.trials(k))):
            self.player.select_trial(min(lineup.trial, count - 1))
        self._tick = self.player.tick

    def _with_method(self, choices: Choices) -> RunSpec:
        spec = self.player.run.spec
        return resolve(
            replace(choices, problem=spec.choices.problem, n=spec.choices.n, x0=spec.choices.x0), spec.target
        )

    def _check_room(self, more: int) -> None:
        if (count := len(self.player.runs)) + more > MAX_RUNS:
            raise InputError(f"The plots hold {MAX_RUNS} runs, and {count} are there. The key d drops the active one.")

    def _show(self, runs: list[Run], active: Run, k: int) -> None:
        for run in runs:
            if run not in self.player.runs:
                self._make_interruptible(run)
        self.viewer.forget()
        self.player.show(tuple(runs), active, k)
        self._share_memory()

    def _share_memory(self) -> None:
        runs = self.player.runs
        for run in runs:
            run.checkpoints.limit(capacity(self.controls.budget, run.spec.target.n, len(runs)))

    def _make_interruptible(self, run: Run) -> None:
        if run.solver is not None:
            run.solver.objective = _until_closed(run.solver.objective, self.solver_thread)


def _until_closed(objective: Objective, solver_thread: SolverThread) -> Objective:
    def evaluate(x: Vector) -> tuple[float, Vector]:
        if solver_thread.is_closed:
            raise Closed
        return objective(x)

    return evaluate
