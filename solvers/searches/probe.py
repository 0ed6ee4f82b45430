"""Turns the objective into φ and φ′ along one direction, and keeps the gradients that may still be wanted."""

import math
from dataclasses import dataclass

from solvers.vectors import Objective, Vector, dot, move


@dataclass(slots=True, eq=False)
class Sample:
    alpha: float
    f: float
    slope: float
    g: Vector


class LineProbe:
    """`held` is the trial that the search may take, and `lowest` the finite one with the least f, or α = 0."""

    __slots__ = ("_d", "_latest", "_objective", "_out", "_x", "held", "lowest")

    def __init__(self, objective: Objective, x: Vector, d: Vector, out: Vector, origin: Sample) -> None:
        self._objective, self._x, self._d, self._out = objective, x, d, out
        self.held = self.lowest = self._latest = origin

    def __call__(self, alpha: float) -> tuple[float, float]:
        self._latest = self.held  # frees the last gradient before the next one is made
        f, g = self._objective(move(self._x, alpha, self._d, self._out))
        slope = dot(g, self._d)
        self._latest = Sample(alpha, f, slope, g)
        if f < self.lowest.f and math.isfinite(f) and math.isfinite(slope):
            self.lowest = self._latest
        return f, slope

    def hold(self) -> None:
        self.held = self._latest

    def recall(self, alpha: float) -> bool:
        for sample in (self._latest, self.held, self.lowest):
            if sample.alpha == alpha or (math.isnan(sample.alpha) and math.isnan(alpha)):
                self.held = sample
                return True
        return False

    def place(self, sample: Sample) -> None:
        """Leave the sample's point in the output buffer."""
        if sample is not self._latest:
            move(self._x, sample.alpha, self._d, self._out)
