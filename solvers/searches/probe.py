"""Turns the objective into φ and φ′ along one direction, and keeps the gradients that may still be wanted."""

from math import isfinite, isnan
from typing import TypeAlias

from solvers.vectors import Objective, Vector, dot_with, move, new_factor

Sample: TypeAlias = tuple[float, float, float, Vector]
"""α, φ(α), φ′(α) and the gradient there."""


class LineProbe:
    """`held` is the trial that the search may take, and `lowest` the finite one with the least f, or α = 0."""

    __slots__ = ("_along_d", "_d", "_evaluate", "_factor", "_latest", "_least_f", "_out", "_x", "held", "lowest")

    def __init__(self, d: Vector) -> None:
        self._d, self._along_d, self._factor = d, dot_with(d), new_factor()

    def aim(self, objective: Objective, x: Vector, out: Vector, origin: Sample) -> None:
        """Begin a search along d from x. Its trial points go into `out`."""
        # Python calls a method in half the time that it takes to call the method's object.
        self._evaluate: Objective = objective.__call__  # type: ignore[operator]
        self._x, self._out = x, out
        self.held = self.lowest = self._latest = origin
        self._least_f = origin[1]

    def __call__(self, alpha: float) -> tuple[float, float]:
        self._latest = self.held  # frees the last gradient before the next one is made
        f, g = self._evaluate(move(self._x, alpha, self._d, self._out, self._factor))
        slope = float(self._along_d(g))
        self._latest = alpha, f, slope, g
        if f < self._least_f and isfinite(f) and isfinite(slope):
            self.lowest, self._least_f = self._latest, f
        return f, slope

    def hold(self) -> None:
        self.held = self._latest

    def recall(self, alpha: float) -> bool:
        for sample in (self._latest, self.held, self.lowest):
            if sample[0] == alpha or (isnan(sample[0]) and isnan(alpha)):
                self.held = sample
                return True
        return False

    def settle(self, is_taken: bool) -> Sample:
        """The sample at which the step ends, with its point left in the output buffer. The others are let go."""
        end = self.held if is_taken else self.lowest
        if end is not self._latest:
            move(self._x, end[0], self._d, self._out)
        self.held = self.lowest = self._latest = end
        return end
