"""f and its slope along a straight line, from evaluations that are counted apart from the run's."""

import math
from typing import NamedTuple

import numpy as np

from solvers import vectors
from solvers.loop import Point
from solvers.vectors import Objective, Vector


class Counted:
    """An objective that counts its evaluations."""

    def __init__(self, objective: Objective) -> None:
        self._objective, self.evaluations = objective, 0

    @property
    def epsilon(self) -> float:
        return vectors.precision_of(self._objective)

    def __call__(self, x: Vector) -> tuple[float, Vector]:
        self.evaluations += 1
        return self._objective(x)


class Reading(NamedTuple):
    f: float
    slope: float

    @property
    def is_finite(self) -> bool:
        return math.isfinite(self.f) and math.isfinite(self.slope)


class Ray:
    """The points x + t·u, where u is `direction` scaled so that t is the largest move of any component.

    `size` is the largest component of x that moves. No reading is taken twice.
    """

    def __init__(self, objective: Objective, origin: Point, direction: Vector) -> None:
        self.objective, self.origin = objective, origin
        self.u = direction / vectors.largest(direction)
        self.size = vectors.largest(origin.x * (self.u != 0))
        self._readings = {0.0: Reading(origin.f, vectors.dot(origin.g, self.u))}

    def __call__(self, t: float) -> Reading:
        if t not in self._readings:
            f, g = self.objective(self.origin.x + t * self.u)
            self._readings[t] = Reading(f, vectors.dot(g, self.u))
        return self._readings[t]


def norm(a: Vector) -> float:
    return vectors.length(a, vectors.dot(a, a))


# Quoted, because naming np.random imports it, and that slows every start.
def scattered(x: Vector, generator: "np.random.Generator") -> Vector:
    """A direction that moves every component, the large ones further, and that no symmetry of f can hide from."""
    signs = 2.0 * generator.integers(0, 2, x.size) - 1.0
    direction: Vector = signs * generator.uniform(0.5, 1, x.size) * np.maximum(np.abs(x), 1)
    return direction
