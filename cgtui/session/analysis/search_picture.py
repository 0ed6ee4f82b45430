"""The numbers behind the picture of one line search: the stretch of α, φ along it, and the lines that judge it."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from time import monotonic
from typing import NamedTuple

import numpy as np

from cgtui.session.analysis.inspection import line_of
from cgtui.session.runs.replay import Replay
from cgtui.session.runs.run import Run
from cgtui.session.runs.solve import nan_on_error
from cgtui.session.solver_thread import Steps
from solvers import vectors
from solvers.searches import conditions
from solvers.searches.line import Trial
from solvers.vectors import Vector

_SAMPLES = 129
_PATIENCE = 2.0
"""Seconds after which the curve is not refined further."""

_NEAR = 6.0
"""A trial this many times as long as the one in question is left off the picture, or it would squeeze the rest."""

_WIDEST_LINEAR_SPAN = 50.0
_LONGEST = 1e300


class Window(NamedTuple):
    """A stretch of α."""

    low: float
    high: float
    is_logarithmic: bool

    def alphas(self, count: int) -> list[float]:
        alphas: list[float] = (np.geomspace if self.is_logarithmic else np.linspace)(*self[:2], count).tolist()
        return alphas


def window_of(trials: Sequence[Trial], selected: int | None) -> Window:
    """From 0 to beyond the selected trial. With none, as when the search failed, it holds every trial."""
    alphas = [min(max(trial.alpha, -_LONGEST), _LONGEST) for trial in trials if abs(trial.alpha) > 1 / _LONGEST]
    if not alphas:
        return Window(0.0, 1.0, False)
    if selected is not None and 1 / _LONGEST < abs(own := trials[selected].alpha) < _LONGEST:
        reaches = [2.2 * own, *(1.12 * alpha for alpha in alphas if abs(alpha) <= _NEAR * abs(own))]
    elif min(alphas) > 0 and max(alphas) > _WIDEST_LINEAR_SPAN * min(alphas):
        return Window(min(alphas) / 4, max(alphas) * 4, True)
    else:
        reaches = [1.12 * alpha for alpha in alphas]
    return Window(min(0.0, *reaches), max(0.0, *reaches), False)


@dataclass(frozen=True)
class LineCurve:
    """Gives a sorted list of Trials along iteration k's line, each judged as the search would have judged it.

    The list is empty if f may not be called.
    """

    k: int
    window: Window
    can_sample: bool = True

    def take(self, replay: Replay, show: Callable[[object], None]) -> Steps[None]:
        if not self.can_sample:
            show([])
            return
        yield from replay.seek(self.k)
        run, (low, high, _) = replay.run, self.window
        method, line, objective = run.spec_at(self.k).method, line_of(run, self.k), run.spec.target.objective
        samples = [trial for trial in run.trace.trials(self.k) if low <= trial.alpha <= high]
        alphas, point, began, done = self.window.alphas(_SAMPLES), np.empty_like(replay.x), monotonic(), 0
        for first, stride in ((0, 16), (8, 16), (4, 8), (2, 4), (1, 2)):
            for alpha in alphas[first::stride]:
                yield (done := done + 1) / _SAMPLES
                with np.errstate(all="ignore"):
                    phi, g = nan_on_error(objective)(vectors.move(replay.previous_x, alpha, replay.d, point))
                    at = (alpha, phi, vectors.dot(g, replay.d))
                samples.append(Trial(*at, verdict=method.search.judge(line, method.settings, *at)))
            if (spent := monotonic() - began) > 0.05 or stride == 2:
                show(sorted(samples, key=lambda sample: sample.alpha))
            if spent > _PATIENCE:
                return


class Guides(NamedTuple):
    """At each of `alphas`: the tangent at 0 and the decrease line, both as changes from φ(0), and the edges of the
    band in which φ′ must end. A strong curvature condition has two edges, a weak one has one, and Armijo's has none.
    """

    alphas: Vector
    tangent: Vector
    decrease: Vector
    edges: list[Vector]


@np.errstate(all="ignore")
def guides(run: Run, k: int, window: Window) -> Guides:
    method, line, alphas = run.spec_at(k).method, line_of(run, k), window.alphas(48)
    search = method.search
    # Measured from φ(0) = 0, or a line that falls by less than φ(0)'s last digit would be a staircase.
    from_zero = replace(line, phi=0.0)

    def bound(condition: conditions.Condition) -> Vector:
        return np.array([condition.sides(from_zero, method.settings, a, 0.0, 0.0)[1] for a in alphas])

    edges = [] if search.curvature is None else [bound(search.curvature)]
    if search.curvature is conditions.strong_curvature:
        edges.insert(0, -edges[0])
    return Guides(np.array(alphas), np.array(alphas) * line.slope, bound(search.decrease), edges)


def change_limits(changes: Sequence[float], promised: float) -> tuple[float, float]:
    """What to show of φ(α) − φ(0): all of its dip, and some of its rise. `promised` stands in if it has neither."""
    changes = [change for change in changes if math.isfinite(change)]
    depth, rise = -min([0.0, *changes]), max([0.0, *changes])
    if not depth and not rise and math.isfinite(promised):
        depth = abs(promised)
    return (-1.3 * depth, max(min(rise, 0.6 * depth), depth / 4)) if depth > 0 else (-rise / 4, rise)
