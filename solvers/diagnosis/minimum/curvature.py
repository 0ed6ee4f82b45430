"""Measures the Hessian at a point by differences of the gradient, in variables that are scaled by their size."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers import vectors
from solvers.diagnosis.rays import norm
from solvers.loop import Point
from solvers.vectors import Objective, Vector

WHOLE_UP_TO = 100
"""Up to this n, all of the Hessian is measured."""


class Curvature(NamedTuple):
    """`least` is the curvature along `weakest`, a unit vector. `newton` is the step to the minimum of the parabola.

    Unless it `is_complete`, there may be a weaker direction than any that was met.
    """

    least: float
    greatest: float
    weakest: Vector
    newton: Vector
    is_complete: bool = True


class Scaled:
    """The gradient around `point`, with each variable in units of its size. `precision` is the gradient's own."""

    def __init__(self, objective: Objective, point: Point, x0: Vector, precision: float) -> None:
        self._objective, self._x, self.precision = objective, point.x, precision
        self.sizes = _sizes(point.x, x0)
        self.g = point.g * self.sizes
        if (is_tiny := self.sizes < 1e-3 * self.sizes.max()).any():
            self.sizes = self._with_zeros_enlarged(is_tiny)
            self.g = point.g * self.sizes

    def _with_zeros_enlarged(self, is_tiny: NDArray[np.bool_]) -> Vector:
        """A tiny variable may be one of a tiny scale, or a 0 that started near 0. Only the first kind matters to f."""
        step = math.sqrt(self.precision) * np.random.default_rng(0).uniform(0.5, 1, is_tiny.size)
        own, others = (np.abs(self.at(step * group) - self.g) for group in (is_tiny, ~is_tiny))
        shortfall = vectors.largest(others[~is_tiny]) / own
        enlarged = np.minimum(self.sizes * np.sqrt(shortfall) / 10, self.sizes.max())
        return np.where(is_tiny & (shortfall > 1e6), enlarged, self.sizes)

    def at(self, move: Vector) -> Vector:
        return self._objective(self._x + move * self.sizes)[1] * self.sizes

    def along(self, unit: Vector, step: float, centre: Vector | float = 0.0) -> float:
        """The curvature along `unit`, around `centre`."""
        return vectors.dot(self.at(centre + step * unit) - self.at(centre - step * unit), unit) / (2 * step)


def measure(scaled: Scaled, budget: int) -> Curvature | None:
    """None if the gradient is not finite near the point."""
    n = scaled.g.size
    return _whole(scaled, budget) if n <= WHOLE_UP_TO and 2 * n <= budget else _lanczos(scaled, budget)


def _sizes(x: Vector, x0: Vector) -> Vector:
    """A variable's size is |x|. One that has ended near 0 takes the size of its start, or else that of the others."""
    start = np.where(x0 == 0, max(vectors.largest(x), min(vectors.largest(x0), 1.0)) or 1.0, np.abs(x0))
    sizes: Vector = np.where(np.abs(x) < 0.01 * start, start, np.abs(x))
    if x.size > WHOLE_UP_TO:
        # Among many variables some are small by chance. Scaling by that would leave Lanczos a far harder matrix.
        sizes = np.maximum(np.abs(x), np.minimum(start, np.sort(sizes)[(x.size - 1) // 2]))
    return sizes


def _whole(scaled: Scaled, budget: int) -> Curvature | None:
    n = scaled.g.size
    hessian, spare = np.empty((n, n)), budget - 2 * n
    for index, axis in enumerate(np.eye(n)):
        step = scaled.precision ** (1 / 3)
        for _ in range(3):
            ahead, behind = scaled.at(step * axis) - scaled.g, scaled.g - scaled.at(-step * axis)
            hessian[index] = (ahead + behind) / (2 * step)
            # If the two sides differ, f bends within the step: the variable matters on a finer scale than its size.
            is_straight = norm(ahead - behind) <= 0.05 * norm(ahead + behind) < math.inf
            if is_straight or spare < 2 or step < 1e5 * scaled.precision:
                break
            step, spare = step / 100, spare - 2
    if not np.isfinite(hessian).all():
        return None
    hessian = (hessian + hessian.T) / 2
    values, axes = np.linalg.eigh(hessian)
    newton = -axes @ np.divide(axes.T @ scaled.g, values, out=np.zeros(n), where=values > 0)
    return Curvature(float(values[0]), float(np.abs(values).max()), axes[:, 0], newton)


def _lanczos(scaled: Scaled, budget: int) -> Curvature | None:
    """A random start meets every direction in time, which the gradient may not. The gradient gives the Newton step."""
    start = np.random.default_rng(0).standard_normal(scaled.g.size)
    probed = _conjugate_gradients(scaled, start, 2 * budget // 3, 1e-3 / math.sqrt(start.size))
    if probed is None:
        return None
    found, spent = probed
    if found.least <= 0 or not scaled.g.any():
        return found._replace(newton=np.zeros(start.size))
    if (solved := _conjugate_gradients(scaled, -scaled.g, budget - spent, 1e-4)) is None:
        return None
    weaker = solved[0] if solved[0].least < found.least else found
    return weaker._replace(greatest=found.greatest, newton=solved[0].newton, is_complete=found.is_complete)


def _conjugate_gradients(scaled: Scaled, b: Vector, limit: int, aim: float) -> tuple[Curvature, int] | None:
    """Solves H·p = b, and gives the evaluations too. Linear CG is Lanczos's method with no basis to store.

    Its coefficients make the tridiagonal matrix whose eigenvalues approach the extreme ones of H.
    """
    solution, residual, direction = np.zeros_like(b), b.copy(), b.copy()
    first = squared = vectors.dot(b, b)
    diagonal: list[float] = []
    beside: list[float] = []
    carried = greatest = 0.0
    while len(diagonal) < limit and squared > aim**2 * first:
        step = math.sqrt(scaled.precision) / vectors.largest(direction)
        product = (scaled.at(step * direction) - scaled.g) / step
        bend, length = vectors.dot(direction, product), norm(direction)
        if not math.isfinite(bend):
            return None
        greatest = max(greatest, norm(product) / length)
        if bend <= 1e-3 * math.sqrt(scaled.precision) * greatest * length**2:
            return Curvature(min(bend / length**2, 0.0), greatest, direction / length, solution), len(diagonal) + 1
        alpha = squared / bend
        solution += alpha * direction
        residual -= alpha * product
        beta = vectors.dot(residual, residual) / squared
        diagonal.append(1 / alpha + carried)
        beside.append(math.sqrt(beta) / alpha)
        direction, squared, carried = residual + beta * direction, beta * squared, beta / alpha
    values = np.linalg.eigvalsh(np.diag(diagonal) + np.diag(beside[:-1], -1))
    # The solution leans towards the weakest direction, since each part of b was divided by its curvature.
    found = Curvature(float(values[0]), float(values[-1]), solution / norm(solution), solution)
    return found._replace(is_complete=squared <= aim**2 * first), len(diagonal)
