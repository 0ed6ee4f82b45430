"""A diagonal D with Dy ≈ s, learned from the recent pairs, and a score that says whether it is worth using."""

import math

import numpy as np

from solvers.vectors import Vector, dot

_SUMS_FADING, _SCORE_FADING = 0.97, 0.9
"""What is left of the earlier pairs' weight after each new one."""

_FLOOR = 1e-12


def gate(steps: float) -> float:
    """The least score at which D is used, this many steps after a restart.

    A changing D spoils conjugacy, which ends many a run within a few steps. A long run has less of that to lose.
    """
    return 0.7 if steps < 20 else 0.35


class LearnedDiagonal:
    """Dᵢ = √(Σ sᵢ²/sy ÷ Σ yᵢ²/sy), where the sums fade.

    `score` is a fading mean of ln(ss·yy/(sᵀD⁻¹s·yᵀDy)), each term taken before D has seen that pair. It is above 0
    when D foretells the pairs better than any multiple of the identity does.
    """

    def __init__(self, n: int) -> None:
        self.values = np.ones(n)
        self._sums = np.zeros((2, n))
        self._means = np.zeros((2, 1))
        self.score = 0.0

    def clear(self) -> None:
        self.values.fill(1.0)
        self._sums.fill(0.0)
        self._means.fill(0.0)
        self.score = 0.0

    def learn(self, pair: Vector, sy: float, scratch: Vector) -> float:
        """`pair` has the rows s and y, and `scratch` the same shape. Gives yᵀy."""
        s, y = pair
        ss, yy = dot(s, s), dot(y, y)
        upper, lower = scratch
        fitted = dot(np.divide(s, self.values, upper), s) * dot(np.multiply(y, self.values, lower), y)
        if not (0 < fitted < math.inf and 0 < ss * yy < math.inf):
            self.clear()
            return yy
        self.score = _SCORE_FADING * self.score + (1 - _SCORE_FADING) * (math.log(ss * yy) - math.log(fitted))
        np.square(pair, scratch)
        scratch *= 1 / sy
        self._sums *= _SUMS_FADING
        self._sums += scratch
        means = self._means
        means[0, 0] = _SUMS_FADING * means.item(0) + _FLOOR * ss / sy / s.size
        means[1, 0] = _SUMS_FADING * means.item(1) + _FLOOR * yy / sy / s.size
        self._compute(scratch)
        return yy

    @property
    def saved_size(self) -> int:
        return 3 + self._sums.size

    def save(self) -> list[Vector]:
        return [np.array([self.score]), self._means, self._sums]

    def restore(self, state: Vector, scratch: Vector) -> None:
        self.score, self._means[:, 0], self._sums[:] = float(state[0]), state[1:3], state[3:].reshape(self._sums.shape)
        if self._means.any():
            self._compute(scratch)

    def _compute(self, scratch: Vector) -> None:
        np.add(self._sums, self._means, scratch)
        np.sqrt(np.divide(scratch[0], scratch[1], self.values), self.values)
