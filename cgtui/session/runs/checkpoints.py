"""The few vectors from which any iterate can be rebuilt."""

import math
from typing import NamedTuple

import numpy as np

from solvers.directions.direction import Direction
from solvers.loop import WORKING_VECTORS
from solvers.vectors import Vector

DEFAULT_BUDGET = 256_000_000
_MOST = 512
_VECTORS_FOR_LOOKING = 13
"""The start, a replay's state, and the temporaries of a picture."""


class Checkpoint(NamedTuple):
    """The line of one iteration: where it began and its direction. `state` is what else that direction had to save."""

    x: Vector
    d: Vector
    state: Vector = np.empty(0)


def capacity(budget: int, n: int, runs: int) -> int:
    """The room of each run, in checkpoints of two vectors, once the vectors that are at work have had their share.

    The pairs of the preset memory, in the solver and in a replay, come on top of the budget.
    """
    spare = budget // (8 * n) - _VECTORS_FOR_LOOKING - runs * WORKING_VECTORS
    return max(0, spare // (2 * runs))


def _weight(saved_size: int, n: int) -> int:
    """How many checkpoints of two vectors take the same room. A few loose numbers beside long vectors are free."""
    return 1 + math.ceil(saved_size / (2 * n) - 0.01)


class Checkpoints:
    """Evenly spaced. When they would outgrow their room, the spacing doubles and every other one goes.

    `room` counts checkpoints of two vectors, so fewer are kept of a direction that saves more.
    """

    def __init__(self, room: int) -> None:
        self.room = room
        self.spacing = 1
        self.kept: dict[int, Checkpoint] = {}
        self._weight, self._is_weighed = 1, False

    @property
    def most(self) -> int:
        return min(_MOST, self.room // self._weight)

    def offer(self, k: int, x: Vector, direction: Direction) -> None:
        """Step k has just been taken, from x."""
        if k % self.spacing or k in self.kept or (self._is_weighed and not self.room):
            return
        self._weight, self._is_weighed = max(self._weight, _weight(direction.saved_size, x.size)), True
        if not self.room:
            return
        while k // self.spacing > self.most or self.spacing < direction.save_period:
            self._thin()
        if k % self.spacing == 0:
            self.kept[k] = Checkpoint(x.copy(), direction.d.copy(), direction.save())

    def limit(self, room: int) -> None:
        self.room = room
        self._weight = max([self._weight, *(_weight(kept.state.size, kept.x.size) for kept in self.kept.values())])
        while len(self.kept) > self.most:
            self._thin()

    def least_budget(self, n: int, runs: int) -> int:
        """The bytes in which there would be room for one. Without any, each step back replays from the start."""
        return 8 * n * (_VECTORS_FOR_LOOKING + runs * (WORKING_VECTORS + 2 * self._weight))

    def latest(self, k: int) -> int:
        """The last iteration up to k that has a checkpoint, or 0."""
        if (nearest := k - k % self.spacing) in self.kept:
            return nearest
        return max((kept for kept in self.kept if kept <= k), default=0)

    def up_to(self, k: int) -> "Checkpoints":
        """Those of the first k iterations. The vectors are shared, and never written to."""
        prefix = Checkpoints(self.room)
        prefix.spacing, prefix.kept = self.spacing, {at: kept for at, kept in self.kept.items() if at <= k}
        prefix._weight = self._weight
        return prefix

    def _thin(self) -> None:
        self.spacing *= 2
        self.kept = {k: kept for k, kept in self.kept.items() if k % self.spacing == 0}
