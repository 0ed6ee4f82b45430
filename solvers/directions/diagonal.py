"""A diagonal D with Dy ≈ s, learned from the recent pairs, and a score that says whether it is worth using."""

import math
from typing import NamedTuple

import numpy as np

from solvers.vectors import BLOCK, Vector, blocks, dot

_SUMS_FADING, _SCORE_FADING = 0.95, 0.9
"""What is left of the earlier pairs' weight after each new one."""

_FLOOR = 1e-12


def gate(is_on: bool) -> float:
    """The least score at which D is used next.

    A D that fits only by chance costs several times the calls, because it spoils conjugacy. Once it is in use, the
    steps turn to where it fits worst, so even a good one scores less.
    """
    return 0.05 if is_on else 0.3


class _Block(NamedTuple):
    """A stretch of D and of its two sums that fits in the cache, with two vectors of scratch space."""

    at: slice
    values: Vector
    of_s: Vector
    of_y: Vector
    first: Vector
    second: Vector


class LearnedDiagonal:
    """Dᵢ = √(Σ sᵢ²/sy ÷ Σ yᵢ²/sy), where the sums fade.

    The misfit of a matrix E to a pair is ln(sᵀE⁻¹s·yᵀEy/sy²), which is 0 if Ey points along s. `score` is about the
    share of the identity's misfit that D removes, on the recent pairs, each taken before D had seen it.
    """

    def __init__(self, n: int) -> None:
        self.values, self._sums = np.empty(n), np.empty((2, n))
        scratch = np.empty((2, min(n, BLOCK)))
        self._blocks = [
            _Block(at, self.values[at], *self._sums[:, at], *scratch[:, : self.values[at].size]) for at in blocks(n)
        ]
        self.clear()

    def clear(self) -> None:
        self.values.fill(1.0)
        self._sums.fill(0.0)
        self._floor_s = self._floor_y = self._gain = self._misfit = self.score = 0.0
        self.is_on = False

    def learn(self, s: Vector, y: Vector, sy: float) -> float:
        """Gives yᵀDy if D is now on, and else yᵀy."""
        ss, yy = dot(s, s), dot(y, y)
        self._floor_s = _SUMS_FADING * self._floor_s + _FLOOR * ss / sy / s.size
        self._floor_y = _SUMS_FADING * self._floor_y + _FLOOR * yy / sy / s.size
        over_d = under_d = under_new_d = 0.0
        for block in self._blocks:
            at, values, of_s, of_y, first, second = block
            s_part, y_part = s[at], y[at]
            over_d += float(np.divide(s_part, values, first).dot(s_part))
            under_d += float(np.square(y_part, second).dot(values))
            np.square(s_part, first)
            for sums, squares in ((of_s, first), (of_y, second)):
                sums *= _SUMS_FADING
                squares *= 1 / sy
                sums += squares
            self._compute(block)
            under_new_d += float(second.dot(values)) * sy
        fitted = over_d * under_d
        if not (0 < fitted < math.inf and 0 < ss * yy < math.inf):
            self.clear()
            return yy
        plain = math.log(ss * yy)
        self._gain += (1 - _SCORE_FADING) * (plain - math.log(fitted) - self._gain)
        self._misfit += (1 - _SCORE_FADING) * (plain - 2 * math.log(sy) - self._misfit)
        # The 1 keeps the score low where there is little misfit to remove, as in the first steps.
        self.score = self._gain / (1 + abs(self._misfit))
        self.is_on = self.score >= gate(self.is_on)
        return under_new_d if self.is_on else yy

    @property
    def saved_size(self) -> int:
        return 6 + self._sums.size

    def save(self) -> list[Vector]:
        return [np.array([self._floor_s, self._floor_y, self._gain, self._misfit, self.score, self.is_on]), self._sums]

    def restore(self, state: Vector) -> None:
        self._floor_s, self._floor_y, self._gain, self._misfit, self.score, is_on = state[:6].tolist()
        self._sums[:], self.is_on = state[6:].reshape(self._sums.shape), bool(is_on)
        if self._floor_s or self._floor_y:
            for block in self._blocks:
                self._compute(block)

    def _compute(self, block: _Block) -> None:
        values = np.add(block.of_s, self._floor_s, block.values)
        values /= np.add(block.of_y, self._floor_y, block.first)
        np.sqrt(values, values)
