"""Checks a gradient with no run, in work that does not grow with n.

A direction that moves every component shows whether any is wrong. Halving that direction shows which.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solvers import vectors
from solvers.diagnosis import noise, slopes
from solvers.diagnosis.findings import common_factor
from solvers.diagnosis.rays import Counted, Ray, scattered
from solvers.diagnosis.slopes import ComparedSlope
from solvers.loop import Point
from solvers.vectors import Objective, Vector

WORST = 5
EVERY_COMPONENT_UP_TO = 30
_SHIFTS = (0.1, 1.5)
"""The other points lie this many times a component's size from the start. The second may cross 0."""
_RETREATS = 6
_DIRECTIONS = 2
_SAMPLED = 8
_HALVINGS = 40
"""Enough for any n that fits in memory."""

_POINTS = 1 + len(_SHIFTS)
MAX_EVALUATIONS = (
    len(_SHIFTS) * _RETREATS
    + _POINTS * ((_DIRECTIONS + EVERY_COMPONENT_UP_TO) * slopes.MAX_EVALUATIONS + noise.MAX_EVALUATIONS)
    + WORST * (1 + _HALVINGS) * 2
)


class Inspection(NamedTuple):
    """One point's comparisons: along whole directions, and for single components by their index from 0."""

    point: Point
    directions: list[ComparedSlope]
    components: dict[int, ComparedSlope]

    @property
    def comparisons(self) -> list[ComparedSlope]:
        return [*self.directions, *self.components.values()]

    @property
    def is_wrong(self) -> bool:
        return any(each.is_wrong for each in self.comparisons)


class Audit(NamedTuple):
    """The first inspection is at the start. They end with the first that finds an error."""

    inspections: list[Inspection]
    evaluations: int

    @property
    def is_wrong(self) -> bool:
        return self.inspections[-1].is_wrong

    @property
    def confirmed(self) -> int:
        """At how many points every comparison agreed. The others may sit on a kink or an edge."""
        return sum(all(each.is_right for each in at.comparisons) for at in self.inspections)

    @property
    def factor(self) -> float | None:
        """What the whole gradient has been multiplied by, if that is all that is wrong."""
        telling = [
            each for each in self.inspections[-1].comparisons if each.is_wrong or (each.is_right and each.claimed)
        ]
        distinct = telling[:1] if self.inspections[-1].point.x.size == 1 else telling
        return common_factor(distinct) if self.is_wrong else None


@np.errstate(all="ignore")
def audit(objective: Objective, start: Point) -> Audit:
    """Compare the gradient with differences of f at `start` and near it, within MAX_EVALUATIONS. It is repeatable."""
    counted, generator = Counted(objective), np.random.default_rng(0)
    inspections = []
    for point in _points(counted, start, generator):
        inspections.append(_inspect(counted, point, generator))
        if inspections[-1].is_wrong:
            break
    return Audit(inspections, counted.evaluations)


def _points(objective: Objective, start: Point, generator: "np.random.Generator") -> Iterator[Point]:
    """A bug may vanish at a start of zeros, of ones or of equal components, so the other points have no pattern."""
    yield start
    sizes = np.where(start.x == 0, vectors.largest(start.x) or 1.0, np.abs(start.x))
    for shift in _SHIFTS:
        move = shift * sizes * generator.uniform(0.3, 1, sizes.size) * generator.choice((-1.0, 1.0), sizes.size)
        for retreat in range(_RETREATS):
            # From a start on the edge of x ≥ 0, only moves upwards stay inside.
            x = start.x + (np.abs(move) if retreat % 2 else move) / 30 ** (retreat // 2)
            f, g = objective(x)
            if math.isfinite(f) and np.isfinite(g).all():
                yield Point(x, f, g)
                break


def _inspect(objective: Objective, point: Point, generator: "np.random.Generator") -> Inspection:
    n = point.x.size
    rays = [Ray(objective, point, scattered(point.x, generator)) for _ in range(_DIRECTIONS)]
    directions = [slopes.compare(ray) for ray in rays]
    indices = list(range(n)) if n <= EVERY_COMPONENT_UP_TO else _sample(point.g, generator)
    failed = [(ray, each.h) for ray, each in zip(rays, directions, strict=True) if each.is_wrong]
    if failed and n > EVERY_COMPONENT_UP_TO:
        indices += _culprits(*failed[0])
    components = {index: slopes.compare(Ray(objective, point, _axis(index, n))) for index in sorted(set(indices))}
    if not Inspection(point, directions, components).is_wrong:
        return Inspection(point, directions, components)

    levels = noise.measure(rays[0], vectors.largest(point.x) or 1.0, point.f)

    def beyond_noise(each: ComparedSlope) -> ComparedSlope:
        return each._replace(is_wrong=each.is_wrong and not levels.explains(each))

    return Inspection(point, list(map(beyond_noise, directions)), {i: beyond_noise(c) for i, c in components.items()})


def _sample(g: Vector, generator: "np.random.Generator") -> list[int]:
    """The ends, where loops go wrong, the extremes of the gradient, and a few more."""
    size = np.abs(g)
    chosen = [0, g.size - 1, int(size.argmax()), int(size.argmin())]
    return chosen + [int(index) for index in generator.integers(g.size, size=_SAMPLED - len(chosen))]


def _culprits(ray: Ray, h: float) -> list[int]:
    """Follow the half with the larger error down to one component, leave that one out, and do it again."""
    u, found = ray.u.copy(), []

    def gap(low: int, high: int) -> float:
        part = np.zeros_like(u)
        part[low:high] = u[low:high]
        weight = vectors.largest(part)
        return weight * slopes.rung(Ray(ray.objective, ray.origin, part), h * weight / 8).gap if weight else 0.0

    for _ in range(WORST):
        low, high = 0, u.size
        whole = gap(low, high)
        while high - low > 1:
            middle = (low + high) // 2
            left = gap(low, middle)
            low, high, whole = (low, middle, left) if abs(left) >= abs(whole - left) else (middle, high, whole - left)
        found.append(low)
        u[low] = 0
    return found


def _axis(index: int, n: int) -> Vector:
    axis = np.zeros(n)
    axis[index] = 1
    return axis
