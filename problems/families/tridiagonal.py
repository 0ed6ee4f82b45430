"""Sums of squared residuals from a bidiagonal or tridiagonal system of equations."""

import numpy as np

from problems.algebra import Evaluation, PairTerms, Vector, anchored, chained, squares, sum_over_chain
from problems.definition import Family
from problems.landmarks import StandardStart, repeat
from problems.sizes import Sizes

family = Family("tridiagonal", Sizes(least=2))


@family.problem(
    "tridia",
    "(x[1]-1)^2 + sum(2..n: i*(2*x[i]-x[i-1])^2)",
    start=repeat(1),
    minimum=0,
    used_by={"TRIDIA": "bza", "tridia": "nprp"},
    checked="values",
    weights=lambda i: i[1:],
    notes="A quadratic. CUTEst and Andrei agree on it.",
)
def tridia(x: Vector, i: Vector) -> Evaluation:
    r = 2 * x[1:] - x[:-1]
    weighted = i * r
    return anchored(x, sum_over_chain(x, (weighted * r, -2 * weighted, 4 * weighted)))


@chained
def _differences(u: Vector, v: Vector) -> PairTerms:
    r = u - v
    return r * r, 2 * r, -2 * r


@family.problem(
    "dixon3dq",
    "(x[1]-1)^2 + sum(2..n-1: (x[i]-x[i+1])^2) + (x[n]-1)^2",
    start=repeat(-1),
    minimum=0,
    twin="dixon3dq-andrei",
    checked="values",
    notes="A quadratic in which x[1] is coupled to nothing.",
)
def dixon3dq(x: Vector) -> Evaluation:
    g = np.zeros_like(x)
    f, g[1:] = _differences(x[1:])
    return anchored(x, anchored(x, (f, g)), at=-1)


@family.problem(
    "biggsb1",
    "(x[1]-1)^2 + sum(1..n-1: (x[i+1]-x[i])^2) + (1-x[n])^2",
    start=repeat(0),
    minimum=0,
    used_by={"BIGGSB1": "bza"},
    checked="values",
    notes="A quadratic: CUTEst's problem without its bounds.",
)
@family.problem(
    "dixon3dq-andrei",
    "(x[1]-1)^2 + sum(1..n-1: (x[i]-x[i+1])^2) + (x[n]-1)^2",
    start=repeat(-1),
    minimum=0,
    used_by={"DIXON3DQ": "bza ywl"},
    twin="dixon3dq",
    checked="text",
    notes="The quadratic biggsb1 from a different start. One step solves it at n = 2, where BZA reports two, so "
    "BZA ran something slightly different.",
)
def biggsb1(x: Vector) -> Evaluation:
    return anchored(x, anchored(x, _differences(x)), at=-1)


@family.problem(
    "staircase-s1",
    "sum(1..n-1: (x[i]+x[i+1]-i)^2)",
    start=repeat(1),
    minimum=0,
    used_by={"STAIRCASE S1": "bza"},
    checked="unconfirmed",
    weights=lambda i: i[:-1],
    notes="A quadratic with a singular Hessian. The more familiar Staircase 1, which squares running sums, is "
    "another function.",
)
def staircase_s1(x: Vector, i: Vector) -> Evaluation:
    r = x[:-1] + x[1:] - i
    slope = 2 * r
    return sum_over_chain(x, (r * r, slope, slope))


def _residuals(x: Vector, own: Vector, above: float) -> Vector:
    """own[i] - x[i-1] - above*x[i+1], written into `own`."""
    own[1:] -= x[:-1]
    own[:-1] -= above * x[1:]
    return own


def _least_squares(r: Vector, diagonal: Vector, above: float) -> Evaluation:
    """f and g for residuals whose Jacobian has the bands -1, `diagonal` and -`above`."""
    g = diagonal * r
    g[:-1] -= r[1:]
    g[1:] -= above * r[:-1]
    g *= 2
    return squares(r), g


@family.problem(
    "generalized-tridiagonal-2",
    "sum(1..n: ((5-3*x[i]-x[i]^2)*x[i] - x[i-1] - 3*x[i+1] + 1)^2)",
    start=repeat(-1),
    minimum=0,
    used_by={"Generalized Triagonal-2": "bza", "Generalized Tridiagonal 2": "mtt"},
    checked="text",
    accuracy="floor",
    notes="A run from the standard start may stop at a local minimum above 0.",
)
def generalized_tridiagonal_2(x: Vector) -> Evaluation:
    r = _residuals(x, (5 - (3 + x) * x) * x + 1, above=3)
    return _least_squares(r, 5 - (6 + 3 * x) * x, above=3)


@family.problem(
    "broyden-tridiagonal",
    "sum(1..n: ((3-2*x[i])*x[i] - x[i-1] - 2*x[i+1] + 1)^2)",
    start=repeat(-1),
    minimum=0,
    twin="broyden-tridiagonal-andrei",
    checked="values",
    notes="BROYDN3DLS in CUTEst. Some local minima lie above 0.",
)
def broyden_tridiagonal(x: Vector) -> Evaluation:
    r = _residuals(x, (3 - 2 * x) * x + 1, above=2)
    return _least_squares(r, 3 - 4 * x, above=2)


@family.problem(
    "broyden-tridiagonal-andrei",
    "((3-2*x[1])*x[1])^2 + sum(2..n: ((3-2*x[i])*x[i] - x[i-1] - 2*x[i+1] + 1)^2)",
    start=repeat(-1),
    minimum=0,
    used_by={"Broyden Tridiagonal": "ywl"},
    twin="broyden-tridiagonal",
    checked="text",
    notes="Its first residual lacks CUTEst's 1 - 2*x[2]. Some local minima lie above 0.",
)
def broyden_tridiagonal_andrei(x: Vector) -> Evaluation:
    r = _residuals(x, (3 - 2 * x) * x + 1, above=2)
    r[0] = 0
    f, g = _least_squares(r, 3 - 4 * x, above=2)
    shortened = (3 - 2 * x[0]) * x[0]
    g[0] += 2 * shortened * (3 - 4 * x[0])
    return f + shortened * shortened, g


def _grid(i: Vector) -> Vector:
    return i / (i.size + 1)


@family.problem(
    "morebv",
    "sum(1..n: (2*x[i]-x[i-1]-x[i+1] + (x[i]+i/(n+1)+1)^3/(2*(n+1)^2))^2)",
    start=StandardStart("x[i] = i/(n+1)*(i/(n+1)-1)", lambda i: _grid(i) * (_grid(i) - 1)),
    minimum=0,
    used_by={"bv": "nprp"},
    checked="values",
    accuracy="noise",
    weights=lambda i: _grid(i) + 1,
    notes="Problem 28 of More, Garbow and Hillstrom. Its second differences cancel, and a large n starts almost "
    "converged: at n = 2000 the first gradient has norm 1.2e-6.",
)
def boundary_value(x: Vector, shift: Vector) -> Evaluation:
    t = x + shift
    scaled_square = t * t / (2 * (x.size + 1) ** 2)
    r = _residuals(x, 2 * x, above=1)
    r += scaled_square * t
    return _least_squares(r, 2 + 3 * scaled_square, above=1)
