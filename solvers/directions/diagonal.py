"""A diagonal D with Dy ≈ s, learned from the recent pairs, and a score that says whether it is worth using."""

import math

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


class LearnedDiagonal:
    """Dᵢ = √(Σ sᵢ²/sy ÷ Σ yᵢ²/sy), where the sums fade.

    The misfit of a matrix E to a pair is ln(sᵀE⁻¹s·yᵀEy/sy²), which is 0 if Ey points along s. `score` is about the
    share of the identity's misfit that D removes, on the recent pairs, each taken before D had seen it.
    """

    def __init__(self, n: int) -> None:
        self.values = np.ones(n)
        self._sums = np.zeros((2, n))
        self._means = np.zeros((2, 1))
        self._scratch = np.zeros((2, min(n, BLOCK)))
        self._gain = self._misfit = 0.0
        self.is_on = False

    def clear(self) -> None:
        self.values.fill(1.0)
        self._sums.fill(0.0)
        self._means.fill(0.0)
        self._gain = self._misfit = 0.0
        self.is_on = False

    @property
    def score(self) -> float:
        """The 1 keeps it low where there is little misfit to remove, as in the first steps."""
        return self._gain / (1 + max(self._misfit, 0.0))

    def learn(self, pair: Vector, sy: float) -> float:
        """`pair` has the rows s and y. Gives yᵀDy if D is now on, and else yᵀy."""
        s, y = pair[0], pair[1]
        ss, yy, means = dot(s, s), dot(y, y), self._means
        means[0, 0] = _SUMS_FADING * means.item(0) + _FLOOR * ss / sy / s.size
        means[1, 0] = _SUMS_FADING * means.item(1) + _FLOOR * yy / sy / s.size
        if s.size <= BLOCK:
            over_d, under_old_d, under_new_d = self._learn_block(pair, sy, self._sums, self.values, self._scratch)
        else:
            parts = [self._learn_block(pair[:, at], sy, *self._block(at)) for at in blocks(s.size)]
            over_d, under_old_d, under_new_d = map(sum, zip(*parts, strict=True))
        fitted = over_d * under_old_d
        if not (0 < fitted < math.inf and 0 < ss * yy < math.inf):
            self.clear()
            return yy
        plain = math.log(ss * yy)
        self._gain += (1 - _SCORE_FADING) * (plain - math.log(fitted) - self._gain)
        self._misfit += (1 - _SCORE_FADING) * (plain - 2 * math.log(sy) - self._misfit)
        self.is_on = self.score >= gate(self.is_on)
        return under_new_d if self.is_on else yy

    @property
    def saved_size(self) -> int:
        return 5 + self._sums.size

    def save(self) -> list[Vector]:
        return [np.array([self._gain, self._misfit, self.is_on]), self._means, self._sums]

    def restore(self, state: Vector) -> None:
        self._gain, self._misfit, self.is_on = state.item(0), state.item(1), bool(state[2])
        self._means[:, 0], self._sums[:] = state[3:5], state[5:].reshape(self._sums.shape)
        if self._means.any():
            for at in blocks(self.values.size):
                self._compute(*self._block(at))

    def _block(self, at: slice) -> tuple[Vector, Vector, Vector]:
        values = self.values[at]
        return self._sums[:, at], values, self._scratch[:, : values.size]

    def _learn_block(
        self, pair: Vector, sy: float, sums: Vector, values: Vector, scratch: Vector
    ) -> tuple[float, float, float]:
        """Gives this block's share of sᵀD⁻¹s and yᵀDy with the old D, and of yᵀDy with the new."""
        s, y, first = pair[0], pair[1], scratch[0]
        over_d = float(np.divide(s, values, first).dot(s))
        np.square(pair, scratch)
        under_old_d = float(scratch[1].dot(values))
        scratch *= 1 / sy
        sums *= _SUMS_FADING
        sums += scratch
        self._compute(sums, values, scratch)
        return over_d, under_old_d, float(np.multiply(y, values, first).dot(y))

    def _compute(self, sums: Vector, values: Vector, scratch: Vector) -> None:
        np.add(sums, self._means, scratch)
        np.sqrt(np.divide(scratch[0], scratch[1], values), values)
