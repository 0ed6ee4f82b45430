"""The few vectors from which any iterate can be rebuilt."""

from typing import NamedTuple

from solvers.loop import WORKING_VECTORS
from solvers.vectors import Vector

DEFAULT_BUDGET = 256_000_000
_MOST = 512
_VECTORS_FOR_LOOKING = 13
"""The start, a replay's state, and the temporaries of a picture."""


class Checkpoint(NamedTuple):
    """The line of one iteration: where it began and its direction."""

    x: Vector
    d: Vector


def capacity(budget: int, n: int, runs: int) -> int:
    """How many checkpoints each run may keep, once the vectors that are at work have had their share."""
    spare = budget // (8 * n) - _VECTORS_FOR_LOOKING - runs * WORKING_VECTORS
    return max(0, min(_MOST, spare // (2 * runs)))


class Checkpoints:
    """Evenly spaced. When they would outgrow their number, the spacing doubles and every other one goes."""

    def __init__(self, most: int) -> None:
        self.most = most
        self.spacing = 1
        self.kept: dict[int, Checkpoint] = {}

    def offer(self, k: int, x: Vector, d: Vector) -> None:
        if k % self.spacing or k in self.kept:
            return
        while k // self.spacing > self.most:
            self._thin()
        if k % self.spacing == 0:
            self.kept[k] = Checkpoint(x.copy(), d.copy())

    def limit(self, most: int) -> None:
        self.most = most
        while len(self.kept) > most:
            self._thin()

    def latest(self, k: int) -> int:
        """The last iteration up to k that has a checkpoint, or 0."""
        return max((kept for kept in self.kept if kept <= k), default=0)

    def up_to(self, k: int) -> "Checkpoints":
        """Those of the first k iterations. The vectors are shared, and never written to."""
        prefix = Checkpoints(self.most)
        prefix.spacing, prefix.kept = self.spacing, {at: kept for at, kept in self.kept.items() if at <= k}
        return prefix

    def _thin(self) -> None:
        self.spacing *= 2
        self.kept = {k: kept for k, kept in self.kept.items() if k % self.spacing == 0}
