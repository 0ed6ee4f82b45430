"""The object that builds d. The loop and the replay both use it, which is what makes a replay exact."""

import numpy as np
from numpy import negative

from solvers.directions.metric import Metric
from solvers.record import Row
from solvers.rules.products import Coefficients
from solvers.vectors import Vector, combine, difference, new_factor

NO_NOTES = tuple(map(float, Row(0, 0)[Row._fields.index("pairs") :]))


class Direction:
    """The plain direction of a CG rule, d ← −θ·g + β·d + γ·y. The other kinds of direction are subclasses.

    Each iteration calls `restart` or `turn` to set d, and `learn` once the step has been taken. A direction is told
    numbers that the trace records, and never runs a rule.
    """

    save_period = 1
    """`save` may be called in every iteration whose number is a multiple of this."""

    def __init__(self, n: int) -> None:
        self.d, self.y = np.zeros(n), np.zeros(n)
        self.metric: Metric | None = None
        self.flags = 0  # what the latest `turn` adds to the flags of its row
        self.notes: tuple[float, ...] = NO_NOTES  # after `learn`: the fields of the row from `pairs` on
        self._factor = new_factor()

    @property
    def setup_calls(self) -> int:
        """The evaluations that went into making it."""
        return 0 if self.metric is None else self.metric.operator.evaluations

    def restart(self, g: Vector, last: Row) -> tuple[float, float]:
        """Forget the past and point straight downhill. Gives gᵀd and dᵀd."""
        negative(g, self.d)
        return -last.gg, last.gg

    def turn(self, g: Vector, given: Coefficients, k: int, before: Row, last: Row) -> tuple[float, float]:
        """Set the direction that follows step k, which led from `before` to `last`. Gives gᵀd and dᵀd."""
        return combine(self.d, g, self.y, given.beta, given.gamma, given.theta, self._factor)

    def learn(self, g: Vector, p: Vector) -> tuple[float, float, float, float]:
        """Take in the gradients at the end and at the start of a step. Gives the plain products gg, gp, gy and yy."""
        return difference(g, p, self.y)

    def squared_length(self, dd: float) -> float:
        """‖d‖² as the rule and the search measure it, given dᵀd."""
        return dd

    def retire(self) -> None:
        """The run is over. d, y and `save` must still work, but other long vectors can make room for the diagnosis."""

    @property
    def saved_size(self) -> int:
        """The most numbers that `save` gives."""
        return 0

    def save(self) -> Vector:
        """All that `restore` needs besides d, to repeat the latest step and go on from it."""
        return np.empty(0)

    def restore(self, d: Vector, state: Vector) -> None:
        """Become what `save` described. Call it on a new object, made at the start of the saved step."""
        self.d[:] = d

    def is_like(self, other: "Direction") -> bool:
        """Whether a fork that asks for `other` can go on with this object's state."""
        if self.metric is None or other.metric is None:
            return type(self) is type(other) and self.metric is other.metric
        return type(self) is type(other) and np.array_equal(self.metric.g, other.metric.g)
