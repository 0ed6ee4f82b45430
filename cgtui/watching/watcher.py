"""Takes a program's calls, and makes runs of them."""

import math
import threading
from collections.abc import Callable
from contextlib import suppress
from numbers import Real
from time import perf_counter

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.names import unknown
from cgtui.inputs.objectives.target import Target
from cgtui.session.recording.layout import MAX_RUNS_IN_A_FILE
from cgtui.session.runs.solve import nan_on_error
from cgtui.session.watched.kept import room_for
from cgtui.session.watched.origins import Origin
from cgtui.session.watched.record import WatchedRecord
from cgtui.session.watched.watched_run import Program, WatchedRun
from cgtui.text import number
from cgtui.watching.sources.arguments import UserCall
from cgtui.watching.sources.objective import ProgramObjective
from cgtui.watching.sources.wrappers import forget_frames
from solvers.inference.calls import Call
from solvers.inference.evidence import Fault
from solvers.inference.gradient_faults import examine_gradient
from solvers.inference.observer import Observer
from solvers.inference.splitting import RunSplitter
from solvers.loop import Point
from solvers.parameters import Values
from solvers.record import Row
from solvers.rules import RULES
from solvers.stopping import Reason
from solvers.trace import Trace
from solvers.vectors import packed

_NO_F = "The program never calls f, so we cannot."
_TIME = Row._fields.index("time")


def checked_parameters(given: Values) -> dict[str, float]:
    """What a user says of their own search and rule."""
    known = ["delta", "sigma", *sorted({name for rule in RULES.values() for name in rule.defaults})]
    for name, value in given.items():
        if name not in known:
            hint = " c1 is delta here, and c2 is sigma." * (name in ("c1", "c2"))
            raise InputError(f"{unknown(str(name), known, 'parameter')}{hint}")
        if not (isinstance(value, Real) and math.isfinite(value)):
            raise InputError(f"{name} must be a finite number, not {value!r:.40}.")
        if name in known[:2] and not 0 < value < 1:
            raise InputError(f"{name} must lie between 0 and 1, and it is {value:g}.")
    return {name: float(value) for name, value in given.items()}


class Watcher:
    """`see` may be called from any thread, and then calls `after_call`, which may hold the program there.

    A run joins `runs` once it has a start. It gets its outcome when the next one begins or the program ends.
    `budget` is the bytes for the vectors of all runs together.
    """

    def __init__(self, name: str, given: Values, budget: int) -> None:
        self.name, self.given, self._budget = name, given, budget
        self.runs: list[WatchedRun] = []
        self.notes: list[str] = []
        self.failure, self.is_over = "", False
        self.calls = self.f_calls = self.g_calls = 0
        self.latest_origin: Origin | None = None
        self._latest: tuple[float | None, bool] = None, False
        self.means_cg: bool | None = None
        self.absence = _NO_F
        self.program: Program | None = None
        self.after_call: Callable[[], None] = lambda: None
        self.lock = threading.RLock()
        self.splitter = RunSplitter(given, self._begin, self._end)
        self._siblings: list[WatchedRun] = []
        self._observers: dict[WatchedRun, Observer] = {}
        self._observer: Observer | None = None
        self._run: WatchedRun | None = None
        self._f: UserCall | None = None
        self._gradient: UserCall | None = None
        self._functions: tuple[UserCall | None, UserCall | None] = None, None
        self._problems: dict[object, int] = {}
        self._seconds, self._left_at = 0.0, math.inf

    def see(self, call: Call, made: UserCall | None = None) -> None:
        with self.lock:
            self._take_call(call, made)
        self.after_call()
        self._left_at = perf_counter()

    def latest_call(self) -> str:
        """Such as `call 17: f = 3.2, at trial 3 of iteration 5`."""
        (f, has_gradient), observer = self._latest, self._observer
        gave = " and ".join(([] if f is None else [f"f = {number(f, 6)}"]) + ["the gradient"] * has_gradient)
        trials = 0 if observer is None else observer.lines.trials
        where = f", at trial {trials} of iteration {observer.k + 1:,}" if observer is not None and trials else ""
        return f"call {self.calls:,}: {gave}{where}"

    def part(self) -> None:
        """Whatever comes next belongs to another run."""
        with self.lock, np.errstate(all="ignore"):
            self.splitter.part()

    def finish(self, reason: Reason = Reason.ENDED, failure: str = "") -> None:
        """The program is over, so our own calls of its functions can no longer disturb it."""
        with self.lock, np.errstate(all="ignore"):
            self.splitter.part(was_cut_short=reason is not Reason.ENDED)
            self.failure, self.is_over = failure, True
            for run, observer in self._observers.items():
                is_last = run is self.runs[-1]
                gradient = observer.finder.gradient.fault()
                if reason is not Reason.INTERRUPTED:
                    gradient = self._examined(run, observer, gradient)
                self._assess(run, observer, gradient)
                run.failure = failure if is_last else ""
                run.outcome = run.concluded(reason if is_last else Reason.ENDED)
            self._observers = {}
        forget_frames()

    def reassess(self) -> None:
        """Bring what is said of the newest run up to date. It is too slow to do after every call."""
        with self.lock:
            if self.runs and (observer := self._observers.get(self.runs[-1])):
                self._assess(self.runs[-1], observer, observer.finder.gradient.fault())

    @np.errstate(all="ignore")
    def _take_call(self, call: Call, made: UserCall | None) -> None:
        if (since := perf_counter() - self._left_at) > 0:
            self._seconds += since
        if call.f is not None:
            self.f_calls, self._f = self.f_calls + 1, made
        if call.g is not None:
            self.g_calls, self._gradient = self.g_calls + 1, made
        self.latest_origin = call.origin if isinstance(call.origin, Origin) else None
        self.calls, self._latest, self.is_over = self.calls + 1, (call.f, call.g is not None), False
        self.splitter.feed(call)
        if self._observer is not None and self._observer.steps:
            self._take_steps(self._observer)

    def _begin(self, observer: Observer) -> None:
        if len(self.runs) < MAX_RUNS_IN_A_FILE:
            self._observer, self._run, self._functions, self._seconds = observer, None, (self._f, self._gradient), 0.0
        elif (note := f"Only the first {MAX_RUNS_IN_A_FILE:,} runs were watched.") not in self.notes:
            self.notes.append(note)

    def _end(self, observer: Observer) -> None:
        if observer is self._observer:
            self._take_steps(observer)
            self._observer = None

    def _take_steps(self, observer: Observer) -> None:
        steps, observer.steps = observer.steps, []
        for step in steps:
            if (run := self._run) is None:
                assert step.iterate is not None
                trace = Trace()
                trace.append(step.row, [])
                run = self._new_run(observer, step.iterate.x, trace)
            record, k = run.record, 0 if self._run is None else len(run.trace)
            for origin in step.origins:
                if isinstance(origin, Origin):
                    record.origins.append(origin)
            if step.iterate is not None:
                record.kept.add(k, step.iterate)
            if k:
                timed = (*step.row[:_TIME], self._seconds, *step.row[_TIME + 1 :])
                run.trace.append(packed(Row, timed), step.trials)
            else:
                self._admit(run, observer)

    def _new_run(self, observer: Observer, x0: np.ndarray, trace: Trace) -> WatchedRun:
        objective = ProgramObjective(x0, lambda: None if self.is_over else len(self.runs), self.absence)
        (f, gradient), objective.first_row = self._functions, trace[0]
        objective.f, objective.gradient = f or self._f, gradient if observer.g_calls else None
        identity = (x0.size, *((f.function, *map(id, f.other_arguments)) if f else ()))
        with suppress(TypeError):  # a callable that cannot be hashed
            problem = -len(self.runs) - 1
            problem = self._problems.setdefault(identity, len(self._problems))
        record = WatchedRecord(self.given, self._siblings, self.notes, problem)  # type: ignore[arg-type]
        # Earlier runs give way: each keeps a share of the budget, and the new one has half of it at least.
        for earlier in self.runs:
            earlier.record.kept.limit(room_for(self._budget // (2 * len(self.runs)), earlier.spec.target.n))
        record.kept.limit(room_for(self._budget // (2 if self.runs else 1), x0.size))
        run = WatchedRun(Target(self.name, "function", objective, x0), record, trace)
        run.program, run.reassess, run.obstacle = self.program, self.reassess, objective.obstacle
        return run

    def _admit(self, run: WatchedRun, observer: Observer) -> None:
        self.reassess()
        self._siblings.append(run)
        if self.runs and (previous := self.runs[-1]).outcome is None:
            previous.describe()
            previous.outcome = previous.concluded(Reason.ENDED)
        self._run, self._observers[run] = run, observer
        run.describe()
        self.runs.append(run)

    def _assess(self, run: WatchedRun, observer: Observer, gradient: Fault | None) -> None:
        record = run.record
        record.assessment = observer.assessment(gradient, self.means_cg)
        record.f_calls, record.g_calls = observer.f_calls, observer.g_calls
        run.describe()

    def _examined(self, run: WatchedRun, observer: Observer, suspected: Fault | None) -> Fault | None:
        """The gradient's fault, after a few calls of our own. A function with state gets them only in doubt."""
        objective, record = run.spec.target.objective, run.record
        assert isinstance(objective, ProgramObjective)
        is_wanted = observer.finder.gradient.is_in_doubt or objective.is_stateless
        if objective.obstacle() or objective.gradient is None or not is_wanted:
            return suspected
        kept, before = record.kept.by_iteration, objective.calls
        known = [k for k, each in kept.items() if each.g is not None and math.isfinite(run.trace[k].gnorm)]
        # Near the minimum the gradient is too small for differences to tell, so the early iterates are used.
        chosen = [known[0], known[min(2, len(known) - 1)]] if known else []
        points = [(k, Point(kept[k].x, run.trace[k].f, g)) for k in chosen if (g := kept[k].g) is not None]
        is_settled, fault = examine_gradient(nan_on_error(objective), points)
        record.extra_calls, record.gradient_is_right = objective.calls - before, is_settled and fault is None
        return fault if is_settled else suspected
