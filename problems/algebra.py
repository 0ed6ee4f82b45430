"""Sums and the ways of laying one small function along a vector.

Every sum is NumPy's pairwise one. BLAS would make the result depend on its thread count, and a running sum would add
noise to f in proportion to n, which a line search feels near the minimum.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Vector: TypeAlias = NDArray[np.floating[Any]]
# A NumPy scalar overflows to inf, where a Python float raised to a power would raise.
Scalar: TypeAlias = np.floating[Any]
Evaluation: TypeAlias = tuple[Scalar, Vector]
ValueAndGradient: TypeAlias = Callable[[Vector], Evaluation]
PairTerms: TypeAlias = tuple[Vector, Vector, Vector]
"""The terms e(u, v) of a sum, then de/du and de/dv."""
Block: TypeAlias = Callable[[Vector, Vector], PairTerms]


def total(terms: Vector) -> Scalar:
    result: Scalar = np.add.reduce(terms)
    return result


def inner(a: Vector, b: Vector) -> Scalar:
    return total(a * b)


def squares(residuals: Vector) -> Scalar:
    return total(np.square(residuals))


def index(i: Vector) -> Vector:
    """As a problem's `weights`: the indices 1..n themselves."""
    return i


def sum_over_pairs(x: Vector, terms: PairTerms) -> Evaluation:
    """f and g from terms that were evaluated at u = x[0::2], v = x[1::2]."""
    g = np.empty_like(x)
    values, g[0::2], g[1::2] = terms
    return total(values), g


def sum_over_chain(x: Vector, terms: PairTerms) -> Evaluation:
    """f and g from terms that were evaluated at u = x[:-1], v = x[1:]."""
    g = np.empty_like(x)
    values, g[:-1], by_v = terms
    g[-1] = 0
    g[1:] += by_v
    return total(values), g


def paired(block: Block) -> ValueAndGradient:
    """The sum of a block over (x[1], x[2]), (x[3], x[4]), ..."""

    @wraps(block, assigned=("__name__", "__doc__"))
    def function(x: Vector) -> Evaluation:
        return sum_over_pairs(x, block(x[0::2], x[1::2]))

    return function


def chained(block: Block) -> ValueAndGradient:
    """The sum of a block over (x[1], x[2]), (x[2], x[3]), ..."""

    @wraps(block, assigned=("__name__", "__doc__"))
    def function(x: Vector) -> Evaluation:
        return sum_over_chain(x, block(x[:-1], x[1:]))

    return function


def anchored(x: Vector, evaluation: Evaluation, at: int = 0) -> Evaluation:
    """Add (x[at] - 1)^2 to an evaluation, whose gradient is updated in place."""
    f, g = evaluation
    offset = x[at] - 1
    g[at] += 2 * offset
    return f + offset * offset, g
