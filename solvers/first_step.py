"""The first trial of a line search, and whether to improve on it when it is acceptable."""

import math

from solvers.record import Row, off_quadratic
from solvers.rules.products import Products
from solvers.searches.line import Settings
from solvers.vectors import Vector, largest


def opening_step(x: Vector, g: Vector) -> float:
    """With no earlier step to go by, move x by a hundredth of its size, or by 1 from the origin."""
    return _usable((0.01 * largest(x) or 1.0) / largest(g))


def next_step(last: Row, slope: float) -> float:
    """Expect the same first-order decrease as the last step gave."""
    return _usable(last.alpha * last.slope / slope)


def should_refine(settings: Settings, v: Products | None) -> bool:
    if settings.refine == 2:
        return v is None or off_quadratic(v.f - v.fp, v.alpha, v.pd, v.gd) <= 1e-8
    return settings.refine == 1


def _usable(alpha: float) -> float:
    return alpha if 0 < alpha < math.inf else 1.0
