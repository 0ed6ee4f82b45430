"""A run as seen on a plane: its iterates, and at each step the arrows that make up its direction."""

import math
from typing import Literal, NamedTuple

import numpy as np

from cgtui.errors import InputError
from cgtui.session.analysis.landscape.plane import Plane, beside, norm
from cgtui.session.analysis.notation import indexed
from cgtui.session.runs.replay import Replay
from cgtui.session.runs.run import Run
from cgtui.session.solver_thread import Steps
from solvers.record import Flag
from solvers.searches.line import Trial
from solvers.vectors import Vector

_WIDTH = 7


class Trail(NamedTuple):
    """A row for each iteration from `first` on: x, its distance from the plane, g, and the d that led there.

    An iterate that cannot be had, as in a long watched run, is a row of NaN.
    """

    first: int
    rows: Vector

    @property
    def last(self) -> int:
        return self.first + len(self.rows) - 1

    def points(self, start: int = 0, stop: int | None = None) -> Vector:
        """The iterates from `start` up to `stop`."""
        return self.rows[max(start - self.first, 0) : None if stop is None else max(stop - self.first, 0), :2]

    def point(self, k: int) -> Vector:
        return np.asarray(self.rows[k - self.first, :2])

    def distance(self, k: int) -> float:
        return float(self.rows[k - self.first, 2])

    def gradient(self, k: int) -> Vector:
        return np.asarray(self.rows[k - self.first, 3:5])

    def direction(self, k: int) -> Vector:
        return np.asarray(self.rows[k - self.first, 5:])


class Tracker:
    """Follows one run over one plane. `trail` may be read from any thread, and its rows never change."""

    def __init__(self, plane: Plane, first: int = 0) -> None:
        self._plane, self._rows = plane, np.empty((64, _WIDTH))
        self.trail = Trail(first, self._rows[:0])

    def extend(self, replay: Replay) -> Steps[None]:
        """By one iteration."""
        plane, count = self._plane, len(self.trail.rows)
        if count == len(self._rows):
            self._rows = np.concatenate((self._rows, np.empty_like(self._rows)))
        try:
            yield from replay.seek(self.trail.last + 1)
        except InputError:
            if not count:
                raise
            self._rows[count] = math.nan
        else:
            with np.errstate(all="ignore"):
                self._rows[count] = (*plane.project(replay.x), *plane.direction(replay.g), *plane.direction(replay.d))
        self.trail = Trail(self.trail.first, self._rows[: count + 1])


def plane_of_path(replay: Replay, last: int) -> Steps[Plane]:
    """Through the start, iterate `last`, and the iterate that strays furthest from the line between them."""
    yield from replay.seek(0)
    start = replay.x.copy()
    yield from replay.seek(last)
    with np.errstate(all="ignore"):
        along = replay.x - start
        along /= norm(along) or 1.0
    across, furthest, bend = -replay.g, 1e-9 * norm(replay.x - start), None
    for k in np.unique(np.geomspace(1, last, 24).astype(int)).tolist():
        try:
            yield from replay.seek(k)
        except InputError:
            continue
        with np.errstate(all="ignore"):
            stray = beside(replay.x - start, along)
            if (distance := norm(stray)) > furthest:
                across, furthest, bend = -stray, distance, k
    ends = indexed("x", 0), indexed("x", last)
    if bend is None:
        return Plane.spanned(start, along, across, f"a plane through {ends[0]} and {ends[1]}")
    return Plane.spanned(start, along, across, f"the plane through {ends[0]}, {indexed('x', bend)} and {ends[1]}")


def plane_of_step(replay: Replay, k: int) -> Steps[Plane]:
    """The plane that holds step k and the gradient at its start or, if d was −g, the gradient at its end."""
    yield from replay.seek(k - 1)
    start, gradient, index = replay.x.copy(), replay.g.copy(), k - 1
    yield from replay.seek(k)
    if replay.run.trace[k].has(Flag.STEEPEST):
        gradient, index = replay.g, k
    names = f"{indexed('d', k - 1)} and {indexed('g', index)} at {indexed('x', k - 1)}"
    return Plane.spanned(start, replay.d, -gradient, f"the plane of {names}")


class Arrow(NamedTuple):
    """`tail` and `tip` are offsets from where the step begins."""

    role: Literal["gradient", "memory", "direction"]
    label: str
    tail: Vector
    tip: Vector


@np.errstate(all="ignore")
def step_arrows(run: Run, trail: Trail, k: int) -> list[Arrow]:
    """−g, what the rule adds to it, and the d that results, each times α, so that d ends at iterate k.

    At the start there is only −g, at its own length.
    """
    origin = np.zeros(2)
    if k == 0:
        return _finite([Arrow("gradient", "−g", origin, -trail.gradient(0))])
    row = run.trace[k]
    step, downhill = row.alpha * trail.direction(k), -abs(row.alpha) * trail.gradient(k - 1)
    if row.has(Flag.STEEPEST) and run.spec_at(k).method.preconditioner is None:
        return _finite([Arrow("gradient", "d = −g", origin, step)])
    direction = Arrow("direction", "d", origin, step)
    if not _is_sum_of_terms(run, k):
        # Such a d has units of its own, so only the angle between the two means anything.
        downhill *= np.hypot(*step) / np.hypot(*downhill)
        return _finite([Arrow("gradient", "−g", origin, downhill), direction])
    downhill *= row.theta
    gradient = Arrow("gradient", "−g" if row.theta == 1 else "−θg", origin, downhill)
    return _finite([gradient, Arrow("memory", "βd+γy" if row.gamma else "βd", downhill, step), direction])


@np.errstate(all="ignore")
def trial_points(trail: Trail, k: int, trials: list[Trial]) -> Vector:
    return np.asarray(trail.point(k - 1) + np.outer([trial.alpha for trial in trials], trail.direction(k)))


def _is_sum_of_terms(run: Run, k: int) -> bool:
    """Whether step k's direction is −θg + βd + γy with the recorded coefficients."""
    method = run.spec_at(k).method
    is_plain = not method.has_memory and method.preconditioner is None
    return is_plain and all(map(math.isfinite, run.trace[k].coefficients))


def _finite(arrows: list[Arrow]) -> list[Arrow]:
    return [arrow for arrow in arrows if np.isfinite([arrow.tail, arrow.tip]).all() and (arrow.tip != arrow.tail).any()]
