"""Counts a method's evaluations and holds it to the stop test and the budget, whatever it says of itself."""

import math
from time import perf_counter

import numpy as np

from solvers import vectors
from solvers.loop import gradient_norm
from solvers.method import Stops
from solvers.stopping import Reason
from solvers.vectors import Objective, Vector

MAX_EVALS = "max-evals"


class OutOfBudget(Exception):
    """Its argument is the reason: max-evals or time-limit."""


def norm_of(g: Vector, stops: Stops) -> float:
    with np.errstate(all="ignore"):
        return gradient_norm(g, vectors.dot(g, g), stops)


class CountedObjective:
    """The objective as a peer sees it. `max_evals` bounds `nfev` and `ngev` each. The clock starts when it is made.

    An objective gives f and g together, so the last pair is kept: asking for one and then the other costs one call.
    """

    def __init__(self, objective: Objective, stops: Stops, max_evals: float = math.inf) -> None:
        self.stops, self.max_evals = stops, max_evals
        self.nfev = self.ngev = 0
        self._objective = objective
        self._last: tuple[Vector, float, Vector] | None = None
        self._began = perf_counter()

    @property
    def seconds(self) -> float:
        return perf_counter() - self._began

    def value(self, x: Vector) -> float:
        self._spend(1, 0)
        return self._at(x)[0]

    def gradient(self, x: Vector) -> Vector:
        self._spend(0, 1)
        return self._at(x)[1].copy()

    def both(self, x: Vector) -> tuple[float, Vector]:
        self._spend(1, 1)
        f, g = self._at(x)
        return f, g.copy()

    def passes(self, x: Vector) -> bool:
        """The stop test, free of charge."""
        return norm_of(self._at(x)[1], self.stops) <= self.stops.tol

    def _spend(self, values: int, gradients: int) -> None:
        if max(self.nfev + values, self.ngev + gradients) > self.max_evals:
            raise OutOfBudget(MAX_EVALS)
        if self.seconds > self.stops.time_limit:
            raise OutOfBudget(Reason.TIME_LIMIT.value)
        self.nfev += values
        self.ngev += gradients

    def _at(self, x: Vector) -> tuple[float, Vector]:
        if self._last is None or not np.array_equal(x, self._last[0]):
            point = np.array(x, dtype=np.float64)
            self._last = (point, *self._objective(point))
        return self._last[1:]
