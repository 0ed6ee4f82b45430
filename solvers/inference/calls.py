"""A call of the user's function, how exactly we know it, and the point that it visits."""

import math
from typing import NamedTuple

from solvers import vectors
from solvers.vectors import EPS, Vector


class Precision(NamedTuple):
    """Every number is uncertain by `relative` of its size. One printed with fixed decimals is so by a floor as well."""

    relative: float = EPS
    x_floor: float = 0.0
    f_floor: float = 0.0
    g_floor: float = 0.0


DOUBLE, SINGLE = Precision(), Precision(2.0**-24)


class Call(NamedTuple):
    """`f` or `g` is None where the call did not compute it. The arrays are ours, and nobody changes them.

    `site` tells the places in the program apart, and `scope` holds the function invocations that were under way,
    innermost first. A log has neither. `origin` is carried along for the Source pane and never looked at.
    A gradient by differences is one Call, and `probes` says how many calls of f it stands for.
    """

    x: Vector
    f: float | None
    g: Vector | None
    precision: Precision = DOUBLE
    site: int = 0
    scope: tuple[object, ...] = ()
    origin: object = None
    probes: int = 0

    @property
    def counts(self) -> tuple[int, int]:
        """Of the program's calls of f, and of its gradient."""
        return (self.probes, 0) if self.probes else (self.f is not None, self.g is not None)


def size_of(vector: Vector) -> float:
    """‖vector‖, by the shortest way, since this is done several times for every call."""
    square = float(vector.dot(vector))
    return math.sqrt(square) if 1e-290 < square < math.inf else vectors.length(vector, square)


def key_of(x: Vector) -> int:
    """The same for points that are equal bit for bit."""
    return hash(x.tobytes())


class Visit:
    """All the calls at one point. `error` and `g_error` are the lengths by which x and g may be off.

    `distance` is from the start of its line, and `slope` is the gradient's component along that line. `first`, `last`
    and `g_asked` are positions in the order of calls. What was never computed is NaN or None.
    """

    __slots__ = (
        *("distance", "error", "f", "f_error", "first", "g", "g_asked", "g_error", "gnorm", "key", "last"),
        *("f_calls", "g_calls", "origin", "site", "slope", "was_tested", "x"),
    )

    def __init__(self, call: Call, key: int, order: int) -> None:
        self.x: Vector | None = call.x
        self.g: Vector | None = None
        self.key, self.site, self.origin, self.first, self.last = key, call.site, call.origin, order, order
        self.error = call.precision.relative * size_of(call.x) + call.precision.x_floor * math.sqrt(call.x.size)
        self.f = self.gnorm = self.slope = math.nan
        self.distance = self.f_error = self.g_error = 0.0
        self.g_asked: int | None = None
        self.was_tested = call.f is not None
        self.f_calls = self.g_calls = 0
        self.merge(call, order)

    def merge(self, call: Call, order: int) -> None:
        self.last, precision = order, call.precision
        f_calls, g_calls = call.counts
        self.f_calls, self.g_calls = self.f_calls + f_calls, self.g_calls + g_calls
        if self.x is None:
            self.x = call.x
        if call.f is not None and math.isnan(self.f):
            self.f, self.f_error = call.f, precision.relative * abs(call.f) + precision.f_floor
        if call.g is not None and self.g is None:
            self.g, self.gnorm = call.g, size_of(call.g)
            # The program's own dot products are rounded too, and more so in a long vector.
            relative = max(precision.relative, call.x.size * EPS / 100)
            self.g_error = relative * self.gnorm + precision.g_floor * math.sqrt(call.x.size)
            self.g_asked = order if self.g_asked is None else self.g_asked


def split_along(vector: Vector, unit: Vector) -> tuple[float, float]:
    """The component of `vector` along a unit vector, and the length of what is left."""
    along = float(vector.dot(unit))
    rest = unit * -along
    rest += vector
    if vector.size > 1000:  # The first projection's own rounding grows with n, and a second removes it.
        rest -= float(rest.dot(unit)) * unit
    return along, size_of(rest)


def follows_gradient(start: Visit, x: Vector, error: float) -> bool:
    """Whether x lies on the line through `start` along its gradient, on either side, and clearly away from it."""
    if start.x is None or start.g is None or not 0 < start.gnorm < math.inf:
        return False
    along, across = split_along(x - start.x, start.g / start.gnorm)
    allowed = 2 * (start.error + error) + (4 * start.g_error / start.gnorm + 16 * EPS) * abs(along)
    return across <= allowed < 0.1 * abs(along)
