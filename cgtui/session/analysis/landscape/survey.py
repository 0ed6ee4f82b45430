"""Builds a landscape, and keeps all that it has worked out, so that a step or a rerun costs only what is new."""

from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from cgtui.inputs.choices import Choices
from cgtui.inputs.objectives.target import Target
from cgtui.inputs.spec import resolve
from cgtui.session.analysis.landscape.plane import Extent, Plane
from cgtui.session.analysis.landscape.relief import Relief, Sampler
from cgtui.session.analysis.landscape.trails import Tracker, Trail, plane_of_path, plane_of_step
from cgtui.session.runs.replay import Replay
from cgtui.session.runs.run import Run
from cgtui.session.runs.solve import nan_on_error
from cgtui.session.solver_thread import Steps
from cgtui.text import number
from solvers.loop import BadStart, Solver
from solvers.stopping import Reason
from solvers.vectors import Vector

_SHOW_EVERY = 0.2
"""Seconds between unfinished pictures. Each is a whole pane to send, so a quick one is shown only when finished."""

_MARGIN, _OUTGROWN_MARGIN, _CLOSE_MARGIN = 1.2, 1.45, 2.4
_SCOUTING_EVALUATIONS, _SCOUTING_SECONDS = 600, 0.5


class Destination(NamedTuple):
    """Where the active run converged, or else the default method does. It frames a valley before a run is down it."""

    point: Vector
    label: str


class Landscape(NamedTuple):
    """`relief` is None until f has been sampled, and where it cannot be."""

    plane: Plane
    extent: Extent
    relief: Relief | None
    trails: WeakKeyDictionary[Run, Trail]
    goal: Destination | None


@dataclass(frozen=True)
class LandscapeRequest:
    """Gives the Landscape of `runs`, each up to its entry in `lasts`. The first is the active one.

    `shape` is the rows and columns of samples, whose cells are square. `region` is what must be in view, or None to
    frame the paths. With a `step`, that step is framed and not the paths.
    """

    survey: "Survey"
    runs: tuple[Run, ...]
    lasts: tuple[int, ...]
    shape: tuple[int, int]
    region: Extent | None = None
    step: int | None = None
    can_sample: bool = True
    is_over: bool = True

    def take(self, replay: Replay, show: Callable[[object], None]) -> Steps[None]:
        return self.survey.take(self, replay, show)


class Survey:
    """For one objective. `latest` may be read from any thread."""

    def __init__(self, target: Target) -> None:
        self.objective = objective = target.objective
        self._f = target.value or (lambda x: objective(x)[0])
        self.latest: Landscape | None = None
        self._plane, self._plane_key = Plane.of_two_variables(), (0, 0, False)
        self._trackers: WeakKeyDictionary[Run, Tracker] = WeakKeyDictionary()
        self._sampler: Sampler | None = None
        self._frames: dict[bool, Extent] = {}
        self._scouted: tuple[bytes, Destination | None] = b"", None

    def frame_afresh(self) -> None:
        self._frames = {}

    def take(self, request: LandscapeRequest, replay: Replay, show: Callable[[object], None]) -> Steps[None]:
        run = request.runs[0]
        if run.spec.target.n > 2:
            yield from self._choose_plane(request, replay)
        elif run.outcome and run.outcome.success and run.best_x is not None:
            goal = Destination(run.best_x, _goal_label(run.outcome.f, run.spec.target.minimum))
            self._scouted = run.spec.target.x0.tobytes(), goal
        elif request.can_sample:
            yield from self._scout(run.spec.target)
        wanted = dict(zip(request.runs, request.lasts, strict=True))
        if run.spec.target.n > 2 and request.step is not None:
            wanted = {run: min(request.step + 1, wanted[run])}
            self._trackers.setdefault(run, Tracker(self._plane, max(request.step - 2, 0)))
        due = monotonic() + _SHOW_EVERY
        for other, last in sorted(wanted.items(), key=lambda item: item[1]):  # a long run keeps no other waiting
            tracker = self._trackers.setdefault(other, Tracker(self._plane))
            own = replay if other is run or tracker.trail.last >= last else other.replay()
            while tracker.trail.last < last:
                for share in tracker.extend(own):
                    yield max(share, tracker.trail.last / max(last, 1))
                yield tracker.trail.last / max(last, 1)
                if monotonic() > due and request.step is None:
                    yield from self._sample(request, show, until=monotonic() + _SHOW_EVERY)
                    due = monotonic() + 5 * _SHOW_EVERY
        yield from self._sample(request, show, until=np.inf)

    def _choose_plane(self, request: LandscapeRequest, replay: Replay) -> Steps[None]:
        """While a run goes on, its plane changes only when its length doubles."""
        is_close, last = request.step is not None, request.lasts[0]
        k = max(request.step or 0, 1) if is_close else last if request.is_over else 1 << (last.bit_length() - 1)
        run = request.runs[0]
        if (id(run), k, is_close) != self._plane_key or run not in self._trackers:
            self._plane = yield from (plane_of_step if is_close else plane_of_path)(replay, k)
            self._plane_key, self._trackers, self._frames = (id(run), k, is_close), WeakKeyDictionary(), {}

    def _scout(self, target: Target) -> Steps[None]:
        if self._scouted[0] == target.x0.tobytes():
            return
        spec, goal, until = resolve(Choices(), target), None, monotonic() + _SCOUTING_SECONDS
        try:
            solver = Solver.start(nan_on_error(target.objective), target.x0, spec.method, spec.stops)
        except BadStart:
            return
        # A slow function is left alone: one search on it could hold up a key for many evaluations.
        is_ours = target.kind in ("catalogue", "formula")
        is_quick = is_ours or monotonic() + 0.99 * _SCOUTING_SECONDS < until
        while is_quick and solver.reason is None and solver.last.trials_end < _SCOUTING_EVALUATIONS:
            solver.step()
            yield 0.0
            is_quick = is_ours or monotonic() < until
        if solver.reason is Reason.CONVERGED:
            goal = Destination(solver.x.copy(), _goal_label(solver.last.f, target.minimum))
        self._scouted = target.x0.tobytes(), goal

    def _sample(self, request: LandscapeRequest, show: Callable[[object], None], until: float) -> Steps[None]:
        trails = WeakKeyDictionary({run: self._trackers[run].trail for run in request.runs if run in self._trackers})
        plane, extent, sampler = self._plane, self._extent(request, trails), self._sampler
        if sampler is None or (sampler.plane, sampler.extent, sampler.shape) != (plane, extent, request.shape):
            sampler = self._sampler = Sampler(self._f, plane, extent, request.shape)
            due = monotonic() + _SHOW_EVERY
        else:
            due = monotonic() + _SHOW_EVERY * (self.latest is None or self.latest.extent != extent)
        while True:
            is_last = sampler.is_done or not request.can_sample or monotonic() > until
            if is_last or monotonic() >= due:
                self.latest = Landscape(plane, extent, sampler.relief, trails, self._scouted[1])
                show(self.latest)
                due = monotonic() + 2 * _SHOW_EVERY
            if is_last:
                return
            yield sampler.progress
            sampler.sample(0.004)

    def _extent(self, request: LandscapeRequest, trails: WeakKeyDictionary[Run, Trail]) -> Extent:
        """A frame is kept while it will do, since a new one has to be sampled and sent whole."""
        aspect, run, step = request.shape[1] / request.shape[0], request.runs[0], request.step
        if request.region is not None:
            return request.region.fitted(aspect)
        if step is not None:
            parts = [trails[run].points(max(step, 1) - 1, max(step, 1) + 1)]
        else:
            parts = [_corners(trail.points()) for trail in trails.values()]
            if (goal := self._scouted[1]) and not (run.outcome and run.outcome.success):
                parts.append(goal.point[np.newaxis])
        points = np.concatenate(parts)
        points = points[np.isfinite(points).all(axis=1)]
        old = self._frames.get(step is None)
        # Paths that have left one frame are likely to leave the next, as when the start is moved key by key.
        margin = _CLOSE_MARGIN if step else _OUTGROWN_MARGIN if old and not old.holds(points, 0.02) else _MARGIN
        ideal = Extent.around(points if points.size else np.zeros((1, 2)), aspect, margin)
        fits = old and old.holds(points, 0.15 if step else 0.02) and abs(old.aspect / aspect - 1) < 0.01
        if not (old and fits and old.width < 2.5 * ideal.width):
            old = self._frames[step is None] = ideal
        return old


def _goal_label(f: float, minimum: float | None) -> str:
    is_known = minimum is not None and abs(f - minimum) <= 1e-6 * max(abs(minimum), 1)
    return f"f* = {number(minimum or 0.0)}" if is_known else f"f = {number(f, 2 if abs(f) < 1e-3 else 4)}"


def _corners(points: Vector) -> Vector:
    return np.array([np.fmin.reduce(points), np.fmax.reduce(points)]) if len(points) else points
