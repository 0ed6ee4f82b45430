"""Functions of two variables, summed over the neighbours (x[1], x[2]), (x[2], x[3]), ..."""

import numpy as np

from problems.algebra import Evaluation, PairTerms, Vector, chained, squares, sum_over_chain
from problems.definition import Family
from problems.families.pairs import psc1_terms, tridiagonal_1_terms
from problems.landmarks import UNKNOWN, Minimum, first, repeat, zero_at
from problems.sizes import Sizes

family = Family("chains", Sizes(least=2))


@family.problem(
    "generalized-tridiagonal-1",
    "sum(1..n-1: (x[i]+x[i+1]-3)^2 + (x[i]-x[i+1]+1)^4)",
    start=repeat(2),
    minimum=zero_at(2),
    used_by={"Generalized Triagonal1": "bza", "Generalized Tridiagonal 1": "ywl mtt"},
    checked="text",
    accuracy="floor",
    notes="For large n, f* is close to n - 2.79.",
)
@chained
def generalized_tridiagonal_1(u: Vector, v: Vector) -> PairTerms:
    return tridiagonal_1_terms(u, v)


@family.problem(
    "extended-tridiagonal-2",
    "sum(1..n-1: (x[i]*x[i+1]-1)^2 + 0.1*(x[i]+1)*(x[i+1]+1))",
    start=repeat(1),
    minimum=UNKNOWN,
    used_by={"Extended Trigonometric-2": "bza", "Extended Tridiagonal-2": "ywl", "Extended Tridiagonal2 (E2)": "aoaah"},
    checked="text",
    accuracy="floor",
    notes="A chain, although Extended usually means pairs. It is unbounded below; the standard start leads to a "
    "local minimum near 0.3897*(n-1). We infer that BZA's Extended Trigonometric-2 is this problem.",
)
@chained
def extended_tridiagonal_2(u: Vector, v: Vector) -> PairTerms:
    r, a, b = u * v - 1, u + 1, v + 1
    return r * r + 0.1 * a * b, 2 * r * v + 0.1 * b, 2 * r * u + 0.1 * a


@family.problem(
    "generalized-psc1",
    "sum(1..n-1: (x[i]^2+x[i+1]^2+x[i]*x[i+1])^2 + sin(x[i])^2 + cos(x[i+1])^2)",
    start=repeat(3, 0.1),
    minimum=UNKNOWN,
    used_by={"Generalized PSC1": "ywl", "Generalized PSCI (PS)": "aoaah"},
    checked="text",
    accuracy="floor",
    notes="The cosine takes x[i] in some transcriptions. Only x[i+1] gives the 0.773 that AOAAH reports at n = 2.",
)
@chained
def generalized_psc1(u: Vector, v: Vector) -> PairTerms:
    return psc1_terms(u, v)


@family.problem(
    "generalized-quartic",
    "sum(1..n-1: x[i]^2 + (x[i+1]+x[i]^2)^2)",
    start=repeat(1),
    minimum=0,
    used_by={"Generalized Quartic GQ1": "bza", "Generalized Quartic": "bza mtt"},
    checked="text",
    notes="BZA lists it under two names, with equal counts at n = 2.",
)
@chained
def generalized_quartic(u: Vector, v: Vector) -> PairTerms:
    uu = u * u
    r = v + uu
    return uu + r * r, u * (2 + 4 * r), 2 * r


@family.problem(
    "generalized-quartic-gq2",
    "(x[1]^2-1)^2 + sum(2..n: (x[i]^2-x[i-1]-2)^2)",
    start=repeat(1),
    minimum=0,
    used_by={"Generalized Quartic GQ2": "bza"},
    checked="unconfirmed",
)
def generalized_quartic_2(x: Vector) -> Evaluation:
    r = x * x
    r[0] -= 1
    r[1:] -= x[:-1] + 2
    g = 4 * x * r
    g[:-1] -= 2 * r[1:]
    return squares(r), g


@family.problem(
    "cosine",
    "sum(1..n-1: cos(x[i]^2-x[i+1]/2))",
    start=repeat(1),
    minimum=Minimum("1-n", lambda n: 1 - n),
    used_by={"cosine": "nprp"},
    checked="values",
    accuracy="floor",
)
@chained
def cosine(u: Vector, v: Vector) -> PairTerms:
    angle = u * u - v / 2
    sine = np.sin(angle)
    return np.cos(angle), -2 * u * sine, sine / 2


@family.problem(
    "genhumps",
    "sum(1..n-1: sin(20*x[i])^2*sin(20*x[i+1])^2 + 0.05*(x[i]^2+x[i+1]^2))",
    start=first(-506, rest=-506.2),
    minimum=0,
    used_by={"genhumps": "nprp"},
    checked="values",
    notes="The humps make a great many local minima. This is CUTEst's frequency, 20; Andrei uses 2.",
)
def humps(x: Vector) -> Evaluation:
    height, slope, xx = np.sin(20 * x) ** 2, 20 * np.sin(40 * x), x * x
    values = height[:-1] * height[1:] + 0.05 * (xx[:-1] + xx[1:])
    return sum_over_chain(x, (values, slope[:-1] * height[1:] + 0.1 * x[:-1], slope[1:] * height[:-1] + 0.1 * x[1:]))


@family.problem(
    "edensch-andrei",
    "16 + sum(1..n-1: (x[i]-2)^4 + (x[i]*x[i+1]-2*x[i+1])^2 + (x[i+1]+1)^2)",
    start=repeat(0),
    minimum=UNKNOWN,
    used_by={"EDENSCH": "bza ywl"},
    twin="edensch",
    checked="values",
    accuracy="floor",
    notes="The function edensch from a different start.",
)
@family.problem(
    "edensch",
    "16 + sum(1..n-1: (x[i]-2)^4 + (x[i]*x[i+1]-2*x[i+1])^2 + (x[i+1]+1)^2)",
    start=repeat(8),
    minimum=UNKNOWN,
    used_by={"edensch": "nprp"},
    twin="edensch-andrei",
    checked="values",
    accuracy="floor",
    notes="For large n, f* is close to 6*n + 3.2846.",
)
def edensch(x: Vector) -> Evaluation:
    r, v = x[:-1] - 2, x[1:]
    rr, vv, s = r * r, v * v, v + 1
    f, g = sum_over_chain(x, (rr * (rr + vv) + s * s, r * (4 * rr + 2 * vv), 2 * (rr * v + s)))
    return 16 + f, g


def _engvall(u: Vector, v: Vector, slope: float, offset: float) -> PairTerms:
    q = u * u + v * v
    return q * q + slope * u + offset, 4 * q * u + slope, 4 * q * v


@family.problem(
    "engval1",
    "sum(1..n-1: (x[i]^2+x[i+1]^2)^2 - 4*x[i] + 3)",
    start=repeat(2),
    minimum=zero_at(2),
    used_by={"ENGVAL1": "ywl", "engval1": "nprp"},
    checked="values",
    accuracy="floor",
    notes="For large n, f* is close to 1.11*n.",
)
@chained
def engval1(u: Vector, v: Vector) -> PairTerms:
    return _engvall(u, v, slope=-4, offset=3)


@family.problem(
    "engval8",
    "sum(1..n-1: (x[i]^2+x[i+1]^2)^2 + 8*x[i] - 7)",
    start=repeat(2),
    minimum=UNKNOWN,
    used_by={"ENGVAL8": "bza"},
    checked="unconfirmed",
    accuracy="floor",
    notes="This formula may well differ from the one that BZA ran.",
)
@chained
def engval8(u: Vector, v: Vector) -> PairTerms:
    return _engvall(u, v, slope=8, offset=-7)
