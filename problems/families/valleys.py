"""Chained relatives of Rosenbrock's function: a curved valley between each variable and the next."""

import numpy as np

from problems.algebra import Evaluation, PairTerms, Vector, anchored, chained, sum_over_chain
from problems.definition import Family
from problems.families.pairs import rosenbrock_terms
from problems.landmarks import UNKNOWN, StandardStart, repeat
from problems.sizes import Sizes

family = Family("valleys", Sizes(least=2))

# Toint's constants, as in CUTEst's CHNROSNB and ERRINROS.
_ALPHA = (
    *(1.25, 1.40, 2.40, 1.40, 1.75, 1.20, 2.25, 1.20, 1.00, 1.10),
    *(1.50, 1.60, 1.25, 1.25, 1.20, 1.20, 1.40, 0.50, 0.50, 1.25),
    *(1.80, 0.75, 1.25, 1.40, 1.60, 2.00, 1.00, 1.60, 1.25, 2.75),
    *(1.25, 1.25, 1.25, 3.00, 1.50, 2.00, 1.25, 1.40, 1.80, 1.50),
    *(2.20, 1.40, 1.50, 1.25, 2.00, 1.50, 1.25, 1.40, 0.60, 1.50),
)


def _toint_weights(i: Vector) -> Vector:
    return 16 * np.square(_ALPHA[1 : i.size])


@family.problem(
    "fletchcr",
    "sum(1..n-1: 100*(x[i+1]-x[i]^2)^2 + (1-x[i])^2)",
    start=repeat(0),
    minimum=0,
    twin="fletchcr-andrei",
    checked="values",
    notes="Rosenbrock's function as a chain. The larger n is, the more iterations it takes.",
)
@chained
def fletchcr(u: Vector, v: Vector) -> PairTerms:
    return rosenbrock_terms(u, v)


@family.problem(
    "fletchcr-andrei",
    "sum(1..n-1: 100*(x[i+1]-x[i]+1-x[i]^2)^2)",
    start=repeat(0),
    minimum=0,
    used_by={"Fletcher": "bza", "FLETCHCR": "mtt"},
    twin="fletchcr",
    checked="text",
    notes="From 0 a larger n takes more iterations, which neither BZA nor MTT shows. A start at 0.5 gives the 22 "
    "that BZA prints at n = 50.",
)
@chained
def fletchcr_andrei(u: Vector, v: Vector) -> PairTerms:
    r = v - u + 1 - u * u
    by_v = 200 * r
    return 100 * r * r, (-1 - 2 * u) * by_v, by_v


@family.problem(
    "genrose",
    "1 + sum(2..n: 100*(x[i]-x[i-1]^2)^2 + (x[i]-1)^2)",
    start=StandardStart("x[i] = i/(n+1)", lambda i: i / (i.size + 1)),
    minimum=1,
    used_by={"genrose": "nprp"},
    checked="values",
    accuracy="floor",
)
def genrose(x: Vector) -> Evaluation:
    u, v = x[:-1], x[1:]
    r, s = v - u * u, v - 1
    f, g = sum_over_chain(x, (100 * r * r + s * s, -400 * u * r, 200 * r + 2 * s))
    return 1 + f, g


@family.problem(
    "chnrosnb",
    "sum(2..n: 16*A[i]^2*(x[i-1]-x[i]^2)^2 + (x[i]-1)^2), where A is Toint's table of 50 constants",
    sizes=Sizes(least=2, most=50),
    start=repeat(-1),
    minimum=0,
    used_by={"chnrosnb": "nprp"},
    checked="values",
    weights=_toint_weights,
)
def chnrosnb(x: Vector, weights: Vector) -> Evaluation:
    u, v = x[:-1], x[1:]
    r, s = u - v * v, v - 1
    weighted = weights * r
    return sum_over_chain(x, (weighted * r + s * s, 2 * weighted, 2 * s - 4 * v * weighted))


@family.problem(
    "errinros",
    "sum(2..n: (x[i-1]-16*A[i]^2*x[i]^2)^2 + (x[i]-1)^2), where A is Toint's table of 50 constants",
    sizes=Sizes(least=2, most=50),
    start=repeat(-1),
    minimum=UNKNOWN,
    used_by={"errinros": "nprp"},
    checked="values",
    accuracy="floor",
    weights=_toint_weights,
    notes="It has more than one local minimum. CUTEst gives 6.69463214, 18.4609060 and 39.9041540 at n = 10, 25 "
    "and 50.",
)
def errinros(x: Vector, weights: Vector) -> Evaluation:
    u, v = x[:-1], x[1:]
    weighted = weights * v
    r, s = u - weighted * v, v - 1
    return sum_over_chain(x, (r * r + s * s, 2 * r, 2 * s - 4 * weighted * r))


@family.problem(
    "cube",
    "(x[1]-1)^2 + sum(2..n: 100*(x[i]-x[i-1]^3)^2)",
    start=repeat(-1.2, 1),
    minimum=0,
    used_by={"Cube": "mtt"},
    checked="values",
    notes="CUTEst defines it, and MTT runs it, at n = 2 alone.",
)
def cube(x: Vector) -> Evaluation:
    u, v = x[:-1], x[1:]
    uu = u * u
    r = v - uu * u
    return anchored(x, sum_over_chain(x, (100 * r * r, -600 * uu * r, 200 * r)))


@family.problem(
    "nonscomp",
    "(x[1]-1)^2 + sum(2..n: 4*(x[i]-x[i-1]^2)^2)",
    start=repeat(3),
    minimum=0,
    used_by={"NONSCOMP": "mtt"},
    checked="values",
    notes="CUTEst's problem without its bounds.",
)
def nonscomp(x: Vector) -> Evaluation:
    u, v = x[:-1], x[1:]
    r = v - u * u
    return anchored(x, sum_over_chain(x, (4 * r * r, -16 * u * r, 8 * r)))


@family.problem(
    "dixon-price",
    "(x[1]-1)^2 + sum(2..n: i*(2*x[i]^2-x[i-1])^2)",
    start=repeat(1, chosen=True),
    minimum=0,
    used_by={"Dixon and Price": "bza mtt"},
    checked="text",
    accuracy="floor",
    weights=lambda i: i[1:],
    notes="Many runs stop at a stationary point where f = 2/3.",
)
def dixon_price(x: Vector, i: Vector) -> Evaluation:
    u, v = x[:-1], x[1:]
    r = 2 * v * v - u
    weighted = i * r
    return anchored(x, sum_over_chain(x, (weighted * r, -2 * weighted, 8 * v * weighted)))
