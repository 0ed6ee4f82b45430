"""Variables that never moved because their gradient was always exactly 0.

They may have started at their best values, or the gradient may leave them out. The record of the run cannot tell
which, since f was never asked. One more evaluation can.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.diagnosis import noise, slopes
from solvers.diagnosis.rays import Ray, scattered
from solvers.diagnosis.slopes import ComparedSlope
from solvers.loop import Point
from solvers.vectors import Objective, Vector, precision_of


class LeftOut(NamedTuple):
    """A component along which f slopes, though its gradient is 0. `frozen` counts all that never moved."""

    place: int
    slope: ComparedSlope
    frozen: int


def left_out(objective: Objective, point: Point, x0: Vector) -> LeftOut | None:
    frozen = (point.x == x0).nonzero()[0]
    if frozen.size:
        frozen = frozen[point.g[frozen] == 0]
    if frozen.size == 0:
        return None
    moves = scattered(point.x, np.random.default_rng(0))

    def along(places: NDArray[np.intp]) -> Ray:
        direction = np.zeros_like(moves)
        direction[places] = moves[places]
        return Ray(objective, point, direction)

    ray = along(frozen)
    if _is_explained(ray) or not (together := slopes.compare(ray)).is_wrong:
        return None
    if noise.measure(ray, max(ray.size, 1.0), point.f).explains(together):
        return None
    suspects = frozen
    while suspects.size > 1:
        suspects = max(np.array_split(suspects, 2), key=lambda half: abs(slopes.rung(along(half), together.h / 8).gap))
    axis = np.zeros_like(moves)
    axis[suspects] = 1
    alone = slopes.compare(Ray(objective, point, axis))
    return LeftOut(int(suspects[0]), alone, frozen.size) if alone.is_wrong else None


def _is_explained(ray: Ray) -> bool:
    """Whether one short step changes f as the gradient at its end says that it should."""
    precision = precision_of(ray.objective)
    step: float = precision**0.25 * max(ray.size, 1.0)
    f, slope = ray(step)
    # From a slope of 0, a parabola changes by step·slope/2, and a flatter curve by less.
    return abs(f - ray.origin.f - step * slope / 4) <= 0.26 * step * abs(slope) + 4 * precision * abs(f)
