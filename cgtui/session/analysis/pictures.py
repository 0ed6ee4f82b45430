"""The numbers behind the pictures of a past iteration. They are sampled on demand, and no run counts them."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import NamedTuple, TypeAlias

import numpy as np

from cgtui.session.analysis.inspection import line_of
from cgtui.session.runs.replay import Replay
from cgtui.session.solver_thread import Steps
from solvers import vectors
from solvers.searches.line import Trial
from solvers.vectors import Vector

Show: TypeAlias = Callable[[object], None]
"""Takes a picture, which a finer one may follow."""

_CURVE_SAMPLES = 65
_PATIENCE = 2.0
"""Seconds after which a picture is not refined further."""

_WIDEST_LINEAR_SPAN = 50.0
_BUCKETS = 400


class Window(NamedTuple):
    """The stretch of α that shows all the trials of a search."""

    low: float
    high: float
    is_logarithmic: bool


def window_of(trials: list[Trial]) -> Window:
    alphas = [min(max(trial.alpha, 1e-300), 1e300) if trial.alpha > 0 else 1e-300 for trial in trials]
    if max(alphas) > _WIDEST_LINEAR_SPAN * min(alphas):
        return Window(min(alphas) / 4, max(alphas) * 4, True)
    return Window(0.0, max(1.15 * max(alphas), 2.3 * alphas[-1]), False)


@dataclass(frozen=True)
class LineCurve:
    """Gives a sorted list of Trials along iteration k's line, each judged as the search would have judged it."""

    k: int

    def take(self, replay: Replay, show: Show) -> Steps[None]:
        yield from replay.seek(self.k)
        run = replay.run
        method, line, samples = run.spec_at(self.k).method, line_of(run, self.k), run.trace.trials(self.k)
        low, high, is_logarithmic = window_of(samples)
        alphas = (np.geomspace if is_logarithmic else np.linspace)(low, high, _CURVE_SAMPLES).tolist()
        point, began, done = np.empty_like(replay.x), monotonic(), 0
        for indices in (range(0, _CURVE_SAMPLES, 8), range(4, _CURVE_SAMPLES, 8), range(2, 65, 4), range(1, 65, 2)):
            for index in indices:
                yield (done := done + 1) / _CURVE_SAMPLES
                with np.errstate(all="ignore"):
                    phi, g = run.spec.target.objective(vectors.move(replay.previous_x, alphas[index], replay.d, point))
                    at = (alphas[index], phi, vectors.dot(g, replay.d))
                samples.append(Trial(*at, verdict=method.search.judge(line, method.settings, *at)))
            if is_slow := monotonic() - began > 0.05:
                show(sorted(samples))
            if is_slow and monotonic() - began > _PATIENCE:
                return
        show(sorted(samples))


class ComponentRanges(NamedTuple):
    """The least and the greatest component in each run of indices, and the largest of all."""

    name: str
    first_indices: Vector
    least: Vector
    greatest: Vector
    peak_index: int
    peak: float


@dataclass(frozen=True)
class Components:
    """Gives a Profile of x, of g and of the d that led there."""

    k: int

    def take(self, replay: Replay, show: Show) -> Steps[None]:
        yield from replay.seek(self.k)
        named = {"x": replay.x, "g": replay.g} | ({"d": replay.d} if self.k else {})
        show([_profile(name, vector) for name, vector in named.items()])


def _profile(name: str, vector: Vector) -> ComponentRanges:
    starts = np.unique(np.linspace(0, vector.size, _BUCKETS, endpoint=False).astype(np.intp))
    peak = max(int(vector.argmax()), int(vector.argmin()), key=lambda index: abs(vector[index]))
    least, greatest = np.fmin.reduceat(vector, starts), np.fmax.reduceat(vector, starts)
    return ComponentRanges(name, starts.astype(np.float64), least, greatest, peak, float(vector[peak]))


class Landscape(NamedTuple):
    """f over a rectangle, top row first, and the iterates from `first` on in the rectangle's coordinates."""

    left: float
    right: float
    bottom: float
    top: float
    heights: Vector
    first: int
    points: Vector


@dataclass(frozen=True)
class PathPicture:
    """Gives the Landscape around iterations `first` to `last` of a problem in two variables."""

    first: int
    last: int
    aspect: float

    def take(self, replay: Replay, show: Show) -> Steps[None]:
        points = []
        for k in range(self.first, self.last + 1):
            yield from replay.seek(k)
            points.append(replay.x.copy())
        yield from _survey(replay, lambda u, v: np.array([u, v]), self.first, np.array(points), self.aspect, show)


@dataclass(frozen=True)
class Slice:
    """Gives the Landscape on the plane through iterate k that holds the step to it and its gradient."""

    k: int
    aspect: float

    def take(self, replay: Replay, show: Show) -> Steps[None]:
        yield from replay.seek(max(self.k, 1))
        row, centre = replay.run.trace[replay.k], replay.x if self.k else replay.previous_x
        with np.errstate(all="ignore"):
            along = _unit(replay.d.copy())
            across = _unit(along * vectors.dot(along, replay.g) - replay.g)
        step = row.alpha * math.sqrt(row.dd)
        points = np.array([[-step, 0.0], [0.0, 0.0]]) + ([0.0, 0.0] if self.k else [step, 0.0])
        point = np.empty_like(centre)

        def place(u: float, v: float) -> Vector:
            return np.add(vectors.move(centre, u, along, point), v * across, point)

        yield from _survey(replay, place, replay.k - 1, points, self.aspect, show, margin=2.5)


def _unit(vector: Vector) -> Vector:
    size = vectors.length(vector, vectors.dot(vector, vector))
    return np.divide(vector, size, vector) if 0 < size < math.inf else np.zeros_like(vector)


def _survey(
    replay: Replay,
    place: Callable[[float, float], Vector],
    first: int,
    points: Vector,
    aspect: float,
    show: Show,
    margin: float = 1.25,
) -> Steps[None]:
    """Sample ever finer grids around the points, each of which reuses the one before."""
    points = np.clip(np.nan_to_num(points), -1e150, 1e150)
    centre, spread = (points.max(axis=0) + points.min(axis=0)) / 2, np.ptp(points, axis=0)
    half = margin / 2 * max(spread[0], spread[1] * aspect, 1e-11 * np.abs(centre).max()) or 1.0
    left, right, bottom, top = centre[0] - half, centre[0] + half, centre[1] - half / aspect, centre[1] + half / aspect
    shape, began = (49, 65), monotonic()
    us, vs = np.linspace(left, right, shape[1]).tolist(), np.linspace(top, bottom, shape[0]).tolist()
    heights, known = np.full(shape, np.nan), np.zeros(shape, dtype=np.bool_)
    for stride in (8, 4, 2, 1):
        wanted = np.argwhere(~known[::stride, ::stride]) * stride
        for done, (row, column) in enumerate(wanted.tolist()):
            yield done / len(wanted)
            with np.errstate(all="ignore"):
                heights[row, column] = replay.run.spec.target.objective(place(us[column], vs[row]))[0]
        known[::stride, ::stride] = True
        spent = monotonic() - began
        if stride == 1 or spent > 0.01:
            show(Landscape(left, right, bottom, top, heights[::stride, ::stride].copy(), first, points))
        if spent > _PATIENCE:
            return


Subject: TypeAlias = LineCurve | Components | PathPicture | Slice
