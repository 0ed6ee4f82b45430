"""The plane that a landscape shows, and the rectangle of it that is in view."""

import math
from typing import NamedTuple

import numpy as np

from solvers import vectors
from solvers.vectors import Vector

_FURTHEST = 1e149
_FINEST = 1e-13
"""An extent is no narrower than this share of its distance from 0, so that its cells are still different points."""


class Extent(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float

    @classmethod
    def centred(cls, x: float, y: float, width: float, aspect: float) -> "Extent":
        """`aspect` is width over height. Whatever is given, the limits are finite and distinct."""
        x, y = (min(max(place, -_FURTHEST), _FURTHEST) for place in (x, y))
        finest = max(_FINEST * max(abs(x), abs(y) * aspect), 1 / _FURTHEST)
        half = min(max(width, finest), _FURTHEST * min(aspect, 1)) / 2
        return cls(x - half, x + half, y - half / aspect, y + half / aspect)

    @classmethod
    def around(cls, points: Vector, aspect: float, margin: float) -> "Extent":
        """`margin` times the size that the points need. A single point gets its surroundings."""
        low, high = (np.clip(corner, -_FURTHEST, _FURTHEST) for corner in (points.min(axis=0), points.max(axis=0)))
        (x, y), (width, height) = ((low + high) / 2).tolist(), (high - low).tolist()
        return cls.centred(x, y, margin * max(width, height * aspect) or 2 * max(abs(x), abs(y), 1) * aspect, aspect)

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def aspect(self) -> float:
        return self.width / self.height

    def fitted(self, aspect: float) -> "Extent":
        """Grown to that shape, so that a right angle looks like one."""
        return Extent.centred(*self.at(0.5, 0.5), max(self.width, self.height * aspect), aspect)

    def at(self, across: float, down: float) -> tuple[float, float]:
        """The point at these shares of the width and the height from the top left corner."""
        return self.left + across * self.width, self.top - down * self.height

    def shares(self, points: Vector) -> tuple[Vector, Vector]:
        """The reverse of `at`."""
        with np.errstate(all="ignore"):
            return (points[..., 0] - self.left) / self.width, (self.top - points[..., 1]) / self.height

    def zoomed(self, factor: float, across: float, down: float) -> "Extent":
        """`factor` times nearer, with the point at these shares staying where it is."""
        centre = self.at(across + (0.5 - across) / factor, down + (0.5 - down) / factor)
        return Extent.centred(*centre, self.width / factor, self.aspect)

    def shifted(self, across: float, down: float) -> "Extent":
        return Extent.centred(*self.at(0.5 + across, 0.5 + down), self.width, self.aspect)

    def holds(self, points: Vector, border: float = 0.0) -> bool:
        return bool((np.abs(np.array(self.shares(points)) - 0.5) <= 0.5 - border).all())


class Plane:
    """The points `origin` + a·`first` + b·`second`. The two directions have length 1 and are square to each other."""

    def __init__(self, origin: Vector, first: Vector, second: Vector, description: str = "") -> None:
        self.origin, self.first, self.second, self.description = origin, first, second, description

    @classmethod
    def of_two_variables(cls) -> "Plane":
        return cls(np.zeros(2), np.array([1.0, 0.0]), np.array([0.0, 1.0]))

    @classmethod
    @np.errstate(all="ignore")
    def spanned(cls, origin: Vector, along: Vector, across: Vector, description: str) -> "Plane":
        """Where `along` and `across` do not span a plane, an axis stands in."""
        first = _unit(along)
        if first is None:
            first = _axis(origin.size, 0)
        second = _unit(beside(across, first), negligible=1e-9 * norm(across))
        if second is None:
            second = beside(_axis(origin.size, int(np.abs(first).argmin())), first)
            second /= norm(second)
        return cls(origin, first, second, description)

    def point(self, a: float, b: float) -> Vector:
        if self.origin.size == 2 and not self.description:
            return np.array((a, b))
        point = a * self.first
        point += self.origin
        point += b * self.second
        return point

    def direction(self, vector: Vector) -> tuple[float, float]:
        return vectors.dot(vector, self.first), vectors.dot(vector, self.second)

    def project(self, x: Vector) -> tuple[float, float, float]:
        """The nearest point of the plane, and how far x is from it."""
        offset = x - self.origin
        a, b = self.direction(offset)
        return a, b, math.sqrt(max(vectors.dot(offset, offset) - a * a - b * b, 0.0)) if x.size > 2 else 0.0


def beside(vector: Vector, unit: Vector) -> Vector:
    """What is left of `vector` without its part along `unit`."""
    return vector - vectors.dot(vector, unit) * unit


def norm(vector: Vector) -> float:
    return vectors.length(vector, vectors.dot(vector, vector))


def _unit(vector: Vector, negligible: float = 0.0) -> Vector | None:
    size = norm(vector)
    return vector / size if negligible < size < math.inf else None


def _axis(n: int, index: int) -> Vector:
    axis = np.zeros(n)
    axis[index] = 1.0
    return axis
