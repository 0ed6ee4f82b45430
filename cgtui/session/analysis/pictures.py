"""The numbers behind the pictures of a past iteration. They are sampled on demand, and no run counts them."""

from collections.abc import Callable
from dataclasses import dataclass
from time import monotonic
from typing import NamedTuple, TypeAlias

import numpy as np

from cgtui.session.analysis.inspection import line_of
from cgtui.session.analysis.landscape.survey import LandscapeRequest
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


Subject: TypeAlias = LineCurve | Components | LandscapeRequest
