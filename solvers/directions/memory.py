"""The direction of the preset `memory`: L-BFGS with corrected pairs. docs/memory.md gives the mathematics."""

import math

import numpy as np

from solvers import vectors
from solvers.directions.diagonal import LearnedDiagonal
from solvers.directions.direction import NO_NOTES, Direction
from solvers.directions.memory_rule import DROP_PERIOD, LONG_VECTORS
from solvers.directions.metric import Metric
from solvers.directions.pairs import Pairs
from solvers.record import Flag, Row
from solvers.rules.products import Coefficients
from solvers.vectors import Vector

_NO_METRIC = NO_NOTES[2:]


class MemoryDirection(Direction):
    """d = −Hg. H starts from a multiple of a preconditioner if there is one, and else of the learned diagonal or I."""

    def __init__(self, n: int, pairs: int, metric: Metric | None) -> None:
        super().__init__(n)
        self.metric = metric
        self.save_period = DROP_PERIOD if n > LONG_VECTORS else 1
        self._pairs = Pairs(pairs, n, 2 if metric is None else 3)
        self._diagonal = LearnedDiagonal(n if metric is None else 0)
        self._sy = self._bend = self._scale = 0.0  # of the newest pair, and the multiple that H starts from

    def restart(self, g: Vector, last: Row) -> tuple[float, float]:
        self._pairs.clear()
        self._diagonal.clear()
        self.notes = NO_NOTES
        if self.metric is None:
            return super().restart(g, last)
        np.negative(self.metric.g, self.d)
        return -self.metric.gg, vectors.dot(self.d, self.d)

    def turn(self, g: Vector, given: Coefficients, k: int, before: Row, last: Row) -> tuple[float, float]:
        pairs, d = self._pairs, self.d
        sy = last.alpha * last.dy
        self.flags = self._store(before, last, sy) if 0 < sy < math.inf else Flag.PAIR_SKIPPED
        if not pairs.count:
            slope_and_dd = self.restart(g, last)
            self.flags |= Flag.STEEPEST
            return slope_and_dd
        shares = pairs.first_loop(g, d)
        d -= g if self.metric is None else self.metric.g
        d *= self._scale
        if self._diagonal.is_on:
            d *= self._diagonal.values
            self.flags |= Flag.DIAGONAL
        pairs.second_loop(shares, d, self.y)
        self.notes = (pairs.count, self._diagonal.score if self.metric is None else math.nan, *_NO_METRIC)
        if self.save_period > 1 and (k + 1) % self.save_period == 0:
            pairs.clear()
        return vectors.dot(g, d), vectors.dot(d, d)

    def learn(self, g: Vector, p: Vector) -> tuple[float, float, float, float]:
        products = vectors.difference(g, p, self.y)
        if self.metric is not None:
            self.metric.learn(g, self.y)
        return products

    def retire(self) -> None:
        if self.save_period > 1:
            self._pairs = Pairs(self._pairs.most, 0, 2)

    @property
    def saved_size(self) -> int:
        pairs = self._pairs
        return 3 + self._diagonal.saved_size + pairs.saved_size(pairs.most if self.save_period == 1 else 0)

    def save(self) -> Vector:
        newest = np.array([self._sy, self._bend, self._scale])
        return np.concatenate([part.ravel() for part in (newest, *self._diagonal.save(), *self._pairs.save())])

    def restore(self, d: Vector, state: Vector) -> None:
        newest, diagonal, pairs = np.split(state, [3, 3 + self._diagonal.saved_size])
        self._sy, self._bend, self._scale = newest.tolist()
        if self.metric is None:
            self._diagonal.restore(diagonal)
        self._pairs.restore(pairs)
        self.d[:] = d

    def is_like(self, other: Direction) -> bool:
        return isinstance(other, MemoryDirection) and other._pairs.most == self._pairs.most and super().is_like(other)

    def _store(self, before: Row, last: Row, sy: float) -> int:
        """Add the last step's pair, corrected if that is safe. Gives the flag that says which."""
        pairs, bend = self._pairs, _bend(before, last, sy)
        measured = (self.d, self.y) if self.metric is None else (self.d, self.y, self.metric.y)
        if last.alpha != 1:
            self.d *= last.alpha
        new, flag = pairs.rows(pairs.next_row), 0
        if pairs.count:
            old = pairs.rows(pairs.newest)
            # On a parabola these two are equal, and after an exact search they are 0.
            u, v = vectors.dot(self.d, old[1]), vectors.dot(self.y, old[0])
            corrected = sy - u * v / self._sy
            if corrected > 1e-4 * sy and abs(u * self._bend - v) < 0.1 * math.sqrt(corrected * self._sy * self._bend):
                for vector, share, earlier, out in zip(measured, (u, v, v), old, new, strict=False):
                    vectors.move(vector, -share / self._sy, earlier, out)
                sy, flag = corrected, Flag.PAIR_CORRECTED
        if not flag:
            for vector, out in zip(measured, new, strict=True):
                out[:] = vector
        pairs.add(sy, bend)
        self._sy, self._bend = sy, bend
        yy = self._diagonal.learn(new[0], new[1], sy) if self.metric is None else vectors.dot(new[1], new[2])
        self._scale = sy / yy if yy > 0 else math.nan
        return flag


def _bend(before: Row, last: Row, sy: float) -> float:
    """Biggs's factor: the curvature at the end of the step over its mean, going by the cubic through both ends.

    Where f is flattening, it will be flatter still over the next step, so a fall counts for a fifth more.
    """
    change = (6 * (before.f - last.f) + 3 * last.alpha * (last.slope + last.gd)) / (sy + 1e-9 * abs(last.f))
    return min(1 + change, 10.0) if change > 0 else max(0.1, 1 + 1.2 * change)
