"""A preconditioner P at work: it is applied to each new gradient, and everything else follows from that."""

import math

import numpy as np

from solvers import vectors
from solvers.directions.preconditioners import Operator
from solvers.vectors import Vector

_ROUNDING = 1e-5
"""Py is a difference, so yᵀPy may fall this share of gᵀPg + pᵀPp below 0 even if P is computed in single precision."""


class Metric:
    """`g` is Pg and `y` is Py. `gg`, `gp`, `gy` and `yy` are the products with P between their two letters.

    `fault` is empty while P behaves as a positive definite matrix, and otherwise says what was measured.
    """

    def __init__(self, operator: Operator, g: Vector) -> None:
        self.operator = operator
        self.g, self.y = operator.apply(g), np.zeros(g.size)
        self.gg = vectors.dot(g, self.g)
        self.gp = self.gy = self.yy = math.nan
        self.fault = self._fault_in_gradient(g)

    def learn(self, g: Vector, y: Vector) -> None:
        pp, self.gp = self.gg, vectors.dot(g, self.g)
        applied = self.operator.apply(g)
        np.subtract(applied, self.g, self.y)
        self.g = applied
        self.gg, self.gy, yy = vectors.dot(g, applied), vectors.dot(g, self.y), vectors.dot(y, self.y)
        self.yy = max(yy, 0.0)
        self.fault = self._fault_in_gradient(g)
        if not self.fault and yy < -_ROUNDING * (self.gg + pp):
            self.fault = f"is not positive definite, since yᵀPy = {yy:.3g} for the last change y in the gradient"

    def _fault_in_gradient(self, g: Vector) -> str:
        if 0 < self.gg < math.inf:
            return ""
        if not np.isfinite(self.g).all():
            return "gave a value that is not finite for the gradient"
        if self.gg == math.inf or (self.gg == 0 and 0 < vectors.largest(g) * vectors.largest(self.g) < 1e-300):
            return "puts gᵀPg beyond the range of floating point, and needs rescaling"
        return f"is not positive definite, since gᵀPg = {self.gg:.3g} for the gradient g"
