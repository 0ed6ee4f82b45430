"""Every operation on whole vectors. The loop and the replay share them, which makes a replay exact.

Long vectors go by in blocks. A block stays in the cache between its operations, and is too short for BLAS to
split among threads, so a dot product does not depend on how many there are.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import SupportsFloat, TypeAlias

import numpy as np
from numpy import add, multiply, subtract
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.float64]
Objective: TypeAlias = Callable[[Vector], tuple[float, Vector]]
"""Gives f and a new gradient array. It neither keeps nor changes x.

A trial that overflows or leaves the domain is routine, so callers silence NumPy's warnings around it.
"""

Factor: TypeAlias = NDArray[np.float64]
"""Room for one number, which one thread may use again and again. NumPy would make its own for each multiplication."""

EPS = 2.0**-52
BLOCK = 8192

packed = tuple.__new__
"""`packed(Row, values)` is `Row(*values)` in a third of the time. It checks nothing, so give it every field."""


def new_factor() -> Factor:
    return np.empty(())


def precision_of(objective: Objective) -> float:
    """An objective that computes with fewer digits than a double says so in `epsilon`, once it has been called."""
    precision: float = getattr(objective, "epsilon", EPS)
    return precision


def blocks(n: int) -> Iterator[slice]:
    return (slice(start, start + BLOCK) for start in range(0, n, BLOCK))


def dot(a: Vector, b: Vector) -> float:
    if a.size <= BLOCK:
        return float(a.dot(b))
    return sum(float(a[part].dot(b[part])) for part in blocks(a.size))


def dot_with(a: Vector) -> Callable[[Vector], SupportsFloat]:
    """`dot` for a buffer that is used again and again."""
    return a.dot if a.size <= BLOCK else partial(dot, a)


def largest(a: Vector) -> float:
    """‖a‖∞, with no temporary."""
    top, bottom = a.item(a.argmax()), -a.item(a.argmin())
    return abs(top if top > bottom else bottom)


def length(a: Vector, square: float) -> float:
    """‖a‖₂, given aᵀa, and right even where that has overflowed or underflowed."""
    if 1e-290 < square < math.inf:
        return math.sqrt(square)
    scale = largest(a)
    if not 0 < scale < math.inf:
        return scale
    unit = a / scale
    return scale * math.sqrt(dot(unit, unit))


def move(x: Vector, alpha: float, d: Vector, out: Vector, factor: Factor | None = None) -> Vector:
    """out ← x + α·d. `out` may be d itself, but not x."""
    if alpha == 1.0:
        return add(x, d, out)
    if factor is None:
        factor = new_factor()
    if x.size <= BLOCK:
        factor[()] = alpha
        return add(multiply(d, factor, out), x, out)
    for part in blocks(x.size):
        move(x[part], alpha, d[part], out[part], factor)
    return out


def difference(g: Vector, p: Vector, y: Vector) -> tuple[float, float, float, float]:
    """y ← g − p. Gives gg, gp, gy and yy."""
    if g.size <= BLOCK:
        subtract(g, p, y)
        return float(g.dot(g)), float(g.dot(p)), float(g.dot(y)), float(y.dot(y))
    parts = [difference(g[part], p[part], y[part]) for part in blocks(g.size)]
    gg, gp, gy, yy = map(sum, zip(*parts, strict=True))
    return gg, gp, gy, yy


def combine(
    d: Vector, g: Vector, y: Vector, beta: float, gamma: float, theta: float, factor: Factor
) -> tuple[float, float]:
    """d ← −θ·g + β·d + γ·y, using up y. Gives gᵀd and dᵀd of the new d."""
    if g.size <= BLOCK:
        factor[()] = beta
        multiply(d, factor, d)
        if gamma:
            factor[()] = gamma
            add(d, multiply(y, factor, y), d)
        factor[()] = theta
        subtract(d, g if theta == 1.0 else multiply(g, factor, y), d)
        return float(g.dot(d)), float(d.dot(d))
    parts = [combine(d[part], g[part], y[part], beta, gamma, theta, factor) for part in blocks(g.size)]
    slope, dd = map(sum, zip(*parts, strict=True))
    return slope, dd
