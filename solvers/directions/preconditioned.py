"""A CG rule in the metric of a preconditioner P.

With P = LLᵀ, the rule runs as it would on the variables z, where x = Lz. Neither L nor P⁻¹ is ever needed.
"""

import numpy as np

from solvers import vectors
from solvers.directions.direction import Direction
from solvers.directions.metric import Metric
from solvers.record import Row
from solvers.rules.products import Coefficients
from solvers.vectors import Vector


class PreconditionedDirection(Direction):
    """d ← −θ·Pg + β·d + γ·Py. The same sum of g and y carries P⁻¹d along, which gives the length of d."""

    metric: Metric

    def __init__(self, metric: Metric) -> None:
        super().__init__(metric.g.size)
        self.metric = metric
        self._inverse_d = np.zeros(metric.g.size)
        self._dd = 0.0
        self._rule_dd: float | None = None

    def restart(self, g: Vector, last: Row) -> tuple[float, float]:
        np.negative(self.metric.g, self.d)
        np.negative(g, self._inverse_d)
        self._dd = self.metric.gg
        return -self.metric.gg, vectors.dot(self.d, self.d)

    def turn(self, g: Vector, given: Coefficients, k: int, before: Row, last: Row) -> tuple[float, float]:
        dd = vectors.combine(self.d, self.metric.g, self.metric.y, *given, self._factor)[1]
        vectors.combine(self._inverse_d, g, self.y, *given, self._factor)
        self._dd = self._rule_dd = abs(vectors.dot(self.d, self._inverse_d))  # rounding may take it below 0
        return vectors.dot(g, self.d), dd

    def learn(self, g: Vector, p: Vector) -> tuple[float, float, float, float]:
        products, metric = super().learn(g, p), self.metric
        metric.learn(g, self.y)
        rule_dd, self._rule_dd = self._dd if self._rule_dd is None else self._rule_dd, None
        self.notes = (0, np.nan, rule_dd, self._dd, metric.gg, metric.gp, metric.gy, metric.yy)
        return products

    def squared_length(self, dd: float) -> float:
        return self._dd

    @property
    def saved_size(self) -> int:
        return self.d.size

    def save(self) -> Vector:
        return self._inverse_d.copy()

    def restore(self, d: Vector, state: Vector) -> None:
        self.d[:], self._inverse_d[:] = d, state.reshape(d.size)
