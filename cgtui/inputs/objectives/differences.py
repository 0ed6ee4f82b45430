"""A gradient from central differences, with a step that suits each variable and the precision of f.

A step is ε^(1/3) times the variable's size, which balances truncation against rounding. The size is first guessed from
x. The three values of f then show whether the guess was far off, and if so the difference is taken again.
The result depends on x and the start alone, so a replay computes the same gradient.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from solvers.diagnosis.minimum.verification import FAR_OFF
from solvers.vectors import Vector

_SMALL = 1e-2
"""A variable that starts below this, but not at 0, is taken to be of that size. Others are taken to be 1 or more."""

_MUCH_SHORTER = 100.0
_WIDER, _WIDEST = 30.0, 0.2
_MOST_RETRIES = 4


class DifferenceSteps(NamedTuple):
    """Steps that the user chose, one for each variable. A relative one is multiplied by |x|."""

    lengths: Vector
    are_relative: bool = False


class Differenced(NamedTuple):
    """`extra_calls` are those beyond two for each variable.

    `blind` maps a variable whose best value the rounding of f leaves in doubt to the least slope that would have shown.
    """

    gradient: Vector
    extra_calls: int
    blind: dict[int, float]


class _Difference(NamedTuple):
    """`change` and `bend` are the sizes of the first and second differences. `bend` is inf beside an edge."""

    step: float
    slope: float
    change: float
    bend: float
    is_two_sided: bool  # f differs from its value at the centre on both sides


class Differences:
    """`value_at` is f. Nothing here changes after it is made, so threads may share it."""

    def __init__(
        self, value_at: Callable[[Vector], float], x0: Vector, f0: float, steps: DifferenceSteps | None
    ) -> None:
        self._value_at, self._steps = value_at, steps
        self._first_size = abs(f0) if math.isfinite(f0) else 0.0
        self._typical = np.where((x0 != 0) & (np.abs(x0) < _SMALL), np.abs(x0), 1.0).tolist()

    def gradient(self, x: Vector, f: float, epsilon: float) -> Differenced:
        moved, gradient, extra_calls, blind = x.copy(), np.empty_like(x), 0, {}
        rounding = epsilon * abs(f)
        for index, centre in enumerate(x.tolist()):
            step = 0.0 if self._steps is None else float(self._steps.lengths[index])
            if self._steps is not None and self._steps.are_relative:
                step *= centre
            if centre + step != centre:  # Otherwise none was chosen, or it is too short to move x.
                gradient[index] = self._difference(moved, index, f, abs(step)).slope
                continue
            found, tried = self._adapted(moved, index, f, epsilon)
            gradient[index], extra_calls = found.slope, extra_calls + 2 * (len(tried) - 1)
            # The parabola through the three values has its lowest point anywhere within step·rounding/(2·bend).
            if found.step * rounding > 2 * found.bend * FAR_OFF * max(abs(centre), self._typical[index]):
                blind[index] = rounding / (2 * max(tried))
        return Differenced(gradient, extra_calls, blind)

    def _adapted(self, x: Vector, index: int, f: float, epsilon: float) -> tuple[_Difference, list[float]]:
        """The best difference, and the steps that were tried."""
        share, own = epsilon ** (1 / 3), abs(x.item(index))
        usual, tried = max(own, 1.0), [share * max(own, self._typical[index])]
        found = self._difference(x, index, f, tried[0])
        if not math.isfinite(f):
            return found, tried
        rounding = epsilon * max(abs(f), min(self._first_size, 1.0))
        while found.bend <= 4 * rounding and found.change <= rounding / share:
            step = share * usual if tried[-1] < share * usual else min(_WIDER * tried[-1], _WIDEST * usual)
            if step < 2 * tried[-1] and tried[-1] >= share * usual:
                break
            tried.append(step)
            if (again := self._difference(x, index, f, step)).bend == math.inf:
                break
            # A change on one side alone is the rim of a flat region, and not its slope.
            found = again if again.is_two_sided else found
        for _ in range(_MOST_RETRIES):
            if not 0 < (step := share * self._size_from_bend(found, own, f)) < found.step / _MUCH_SHORTER:
                break
            tried.append(step)
            again = self._difference(x, index, f, step)
            if abs(again.bend / found.bend * (found.step / again.step) ** 2 - 1) < 1e-6:
                break  # f is a parabola over the longer step too, which has the less rounding.
            found = again
        return found, tried

    def _size_from_bend(self, found: _Difference, own: float, f: float) -> float:
        """The distance over which the curvature changes f by its own size, allowing for the rounding of x itself."""
        if found.bend == math.inf:
            return own if own < found.step else found.step
        if found.bend == 0:
            return math.inf
        length = found.step * math.sqrt(max(abs(f), self._first_size, 1.0) / found.bend)
        return float(max(length, length ** (2 / 3) * own ** (1 / 3)))

    def _difference(self, x: Vector, index: int, f: float, step: float) -> _Difference:
        centre, samples = x.item(index), []
        for position in (centre - step, centre + step):
            x[index] = position
            value = self._value_at(x)
            # At the edge of f's domain, the difference is taken on the side that has values.
            samples.append((position, value) if math.isfinite(value) else (centre, f))
        x[index] = centre
        # A penalty value marks an edge too: over one short step f leaps by much of its size, on one side alone.
        near, far = sorted(samples, key=lambda sample: abs(sample[1] - f))
        leap = far[1] - f
        if near[0] != centre and leap > max(1e3 * abs(near[1] - f), abs(f), self._first_size):
            samples = sorted([near, (centre, f)])
        (left, below), (right, above) = samples
        slope = (above - below) / (right - left) if right > left else math.nan
        bend = abs(above - 2 * f + below) if left < centre < right else math.inf
        return _Difference(step, slope, abs(above - below), bend, above != f != below)
