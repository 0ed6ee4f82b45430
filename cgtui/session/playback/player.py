"""The cursor and the transport: play, pause, step and continue over a set of runs."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum, auto
from time import monotonic

from cgtui.inputs.expressions.conditions import RowCondition
from cgtui.session.playback.breakpoints import first_hit
from cgtui.session.playback.pace import Pace
from cgtui.session.runs.checkpoints import DEFAULT_BUDGET
from cgtui.session.runs.run import Run

_LARGEST_DEBT = 0.02
"""Seconds by which a paced run may fall behind and then catch up."""

_BATCH = 0.001
"""Seconds of iterations in one tick when flat out. A tick for each would cost a cheap problem a sixth of its speed."""


@dataclass
class Controls:
    """What outlives a change of problem. `knob` names the parameter that the keys turn."""

    pace: Pace = field(default_factory=Pace)
    breakpoints: tuple[RowCondition, ...] = ()
    budget: int = DEFAULT_BUDGET
    knob: str | None = None


class Motion(Enum):
    PAUSED = auto()
    PLAYING = auto()
    CONTINUING = auto()
    REWINDING = auto()


class Player:
    """The screen's thread gives the commands, which return at once, and the solver thread calls `tick`.

    While `following`, ticks carry the cursor on, through recorded iterations first and then through new ones.
    Otherwise the run goes on ahead of it. The other runs keep level with the active one, `run`.
    `previous` holds the run that a turn of a knob replaced, to be drawn faintly.
    """

    def __init__(self, run: Run, controls: Controls, wake: Callable[[], None], on_change: Callable[[], None]) -> None:
        self.runs: tuple[Run, ...] = (run,)
        self.previous: tuple[Run, ...] = ()
        self.run, self.controls, self._wake, self._on_change = run, controls, wake, on_change
        self.cursor, self.following, self.motion = 0, True, Motion.PAUSED
        self.trial: int | None = None
        self.notice = ""
        self._wanted, self._due = 0, 0.0
        self._lock = threading.RLock()

    def position(self) -> tuple[Run, int, int | None]:
        """The active run, the cursor and the trial, consistent with each other."""
        with self._lock:
            return self.run, self.cursor, self.trial

    @property
    def is_moving(self) -> bool:
        return self.motion is not Motion.PAUSED

    @property
    def is_at_end(self) -> bool:
        return self.cursor == self.run.newest and all(run.outcome is not None for run in self.runs)

    def start(self) -> None:
        """Play, unless a breakpoint holds at the very start."""
        if self.cursor or not self._stop_if_hit(0):
            self.move(Motion.PLAYING)

    def move(self, motion: Motion) -> None:
        with self._lock:
            self.motion, self._wanted = motion, 0
            if motion is not Motion.PAUSED:
                self.following, self.trial, self._due = True, None, monotonic() + 0.1 * (motion is Motion.PLAYING)
        self._wake()

    def hold(self) -> None:
        """Pause, with the cursor exactly where it is."""
        with self._lock:
            self.motion, self.following, self._wanted = Motion.PAUSED, False, 0

    def follow(self) -> None:
        with self._lock:
            self.go_to(self.run.newest + 1)

    def change_speed(self, faster: bool) -> None:
        pace = self.controls.pace
        (pace.faster if faster else pace.slower)(self.cursor)
        with self._lock:
            self.notice = f"Speed: {pace}"
            if self.motion is Motion.CONTINUING:
                self.motion = Motion.PLAYING
        self._wake()

    def go_to(self, k: int) -> None:
        """Move the cursor, and leave a moving run to go on."""
        with self._lock:
            self.cursor, self.trial, self._wanted = min(max(k, 0), self.run.newest), None, 0
            self.following = k >= self.run.newest
            if self.motion is Motion.REWINDING:
                self.motion = Motion.PAUSED
        self._wake()

    @property
    def destination(self) -> int:
        """Where the cursor will stand, once the iterations that were asked for have been computed."""
        return max(self.cursor, self._wanted)

    def step(self, by: int) -> None:
        """Pause, and move by one iteration. Past the newest, compute exactly one more."""
        with self._lock:
            self.pause_at(self.destination + by)

    def pause_at(self, target: int) -> None:
        """Pause at that iteration, computing up to it if need be."""
        with self._lock:
            self.motion = Motion.PAUSED
            self.go_to(target)
            if target > self.run.newest and self.run.outcome is None:
                self._wanted = target
        self._wake()

    def step_trial(self, by: int) -> None:
        """Pause, and walk the trials, into the next or the previous iteration at either end."""
        with self._lock:
            self.motion, self.following, k = Motion.PAUSED, False, self.cursor
            count = len(self.run.trace.trials(k))
            trial = (0 if by > 0 else count - 1) if self.trial is None else self.trial + by
            if 0 <= trial < count:
                self.trial = trial
            elif by > 0 and (k < self.run.newest or self.run.outcome is None):
                self.step(1)
                self.trial = 0
            elif by < 0 and k > 0:
                self.step(-1)
                self.trial = len(self.run.trace.trials(k - 1)) - 1 if k > 1 else None

    def select_trial(self, trial: int) -> None:
        with self._lock:
            self.hold()
            self.trial = trial

    def activate(self, run: Run) -> None:
        with self._lock:
            if run in self.runs:
                self.previous = self.previous if run is self.run else ()
                self.show(self.runs, run, run.newest if self.cursor == self.run.newest else self.cursor)

    def show(self, runs: tuple[Run, ...], active: Run, k: int) -> None:
        with self._lock:
            self.runs, self.run = runs, active
            self.go_to(k)

    def tick(self) -> float | None:
        """Do what is due. Gives the seconds until more is, or None when paused."""
        if behind := [run for run in self.runs if run.solver is not None and run.newest < self.cursor]:
            for run in behind:
                run.advance()
            if all(run.outcome is not None or run.newest >= self.cursor for run in behind):
                self._on_change()
            return 0.0
        if self._wanted:
            self._compute_wanted()
            return 0.0
        motion = self.motion
        if motion is Motion.PAUSED:
            return None
        if motion is Motion.PLAYING and not self.controls.pace.is_unlimited:
            now = monotonic()
            period = 1 / self.controls.pace.rate(self._paced_iteration())
            self._due = min(self._due, now + period)
            if now < self._due:
                return self._due - now
            self._due = max(self._due, now - _LARGEST_DEBT) + period
        if motion is Motion.REWINDING:
            self._tick_back()
        else:
            self._tick_forward()
        if self.motion is Motion.PAUSED:
            self._on_change()
        return 0.0

    def _frontier(self) -> int:
        return self.cursor if self.following else self.run.newest

    def _paced_iteration(self) -> int:
        """Once the active run is played out, the others set the pace."""
        k = self._frontier()
        if self.run.outcome is None or k < self.run.newest:
            return k
        return max(run.newest for run in self.runs)

    def _compute_wanted(self) -> None:
        run = self.run
        goal = min(self._wanted, run.newest + 1)
        for other in self.runs:
            if other.newest < goal:
                other.advance()
        with self._lock:
            if self._wanted and run is self.run:
                self.cursor = min(self._wanted, run.newest)
                if self.cursor == self._wanted or run.outcome is not None:
                    self._wanted = 0
        if not self._wanted:
            self._on_change()

    def _tick_forward(self) -> None:
        with self._lock:
            run, k = self.run, self._frontier() + 1
            is_recorded = k <= run.newest
            if is_recorded:
                self.cursor = k
        if not is_recorded:
            until = monotonic() + _BATCH if self._is_unwatched() else 0.0
            run.advance()
            while monotonic() < until and run.outcome is None:
                run.advance()
            if run.outcome is None and run.newest < k:
                return  # A watched program has not finished its iteration yet.
            k = max(k, run.newest)
        is_over = run.outcome is not None and k > run.newest
        for other in self.runs:
            if other is not run and (is_over or other.newest < k):
                other.advance()
        with self._lock:
            if run is not self.run:
                return
            if self.following and not (is_recorded or is_over):
                self.cursor = k
            if not is_over and self.controls.breakpoints and self.is_moving and self._stop_if_hit(k):
                return
            if run.outcome is not None and k >= run.newest and all(other.outcome for other in self.runs):
                self.motion = Motion.PAUSED

    def _is_unwatched(self) -> bool:
        """Whether nothing has to happen between one iteration and the next."""
        is_flat_out = self.motion is Motion.CONTINUING or self.controls.pace.is_unlimited
        return is_flat_out and len(self.runs) == 1 and not self.controls.breakpoints

    def _tick_back(self) -> None:
        with self._lock:
            if self.motion is Motion.REWINDING and not (self.cursor and self._stop_if_hit(self.cursor - 1)):
                self.cursor = max(self.cursor - 1, 0)
                if self.cursor == 0:
                    self.motion, self.notice = Motion.PAUSED, "No earlier iteration hits a breakpoint."

    def _stop_if_hit(self, k: int) -> bool:
        hit = first_hit(self.controls.breakpoints, self.run.trace, k)
        if hit is not None:
            self.motion, self.notice = Motion.PAUSED, f"Breakpoint at iteration {k:,}: {hit.text}"
            self.go_to(k)
        return hit is not None
