"""CUTEst problems in two variables, each with the version that Andrei sums over pairs under the same name."""

import numpy as np

from problems.algebra import PairTerms, Vector, paired
from problems.definition import Family
from problems.landmarks import Minimum, constant, repeat
from problems.sizes import exactly, multiples_of

family = Family("paired-cutest", multiples_of(2))


@family.problem(
    "denschna-andrei",
    "pairs(u^4 + (u+v)^2 + (exp(v)-1)^2)",
    start=repeat(1),
    minimum=0,
    used_by={"DENSCHNA": "bza mtt"},
    twin="denschna",
    checked="values",
    accuracy="rewrite, overflow",
    notes="CUTEst vouches for one pair; the sum over pairs and the start could not be confirmed.",
)
@family.problem(
    "denschna",
    "x[1]^4 + (x[1]+x[2])^2 + (exp(x[2])-1)^2",
    sizes=exactly(2),
    start=repeat(1),
    minimum=0,
    twin="denschna-andrei",
    checked="values",
    accuracy="rewrite, overflow",
)
@paired
def denschna(u: Vector, v: Vector) -> PairTerms:
    uu, s, e = u * u, u + v, np.expm1(v)
    return uu * uu + s * s + e * e, 4 * uu * u + 2 * s, 2 * (s + e * np.exp(v))


@family.problem(
    "denschnb-andrei",
    "pairs((u-2)^2 + (u-2)^2*v^2 + (v+1)^2)",
    start=repeat(1),
    minimum=0,
    used_by={"Extended DENSCHNB": "bza ywl mtt", "DENSCHNB": "mtt"},
    twin="denschnb",
    checked="values",
    notes="It appears twice in MTT's table, under two names and probably from two starts.",
)
@family.problem(
    "denschnb",
    "(x[1]-2)^2 + (x[1]-2)^2*x[2]^2 + (x[2]+1)^2",
    sizes=exactly(2),
    start=repeat(1),
    minimum=0,
    twin="denschnb-andrei",
    checked="values",
)
@paired
def denschnb(u: Vector, v: Vector) -> PairTerms:
    r, s, factor = u - 2, v + 1, 1 + v * v
    rr = r * r
    return rr * factor + s * s, 2 * r * factor, 2 * (rr * v + s)


@family.problem(
    "denschnc-andrei",
    "pairs((u^2+v^2-2)^2 + (exp(u-1)+v^3-2)^2)",
    start=repeat(2, 3),
    minimum=0,
    used_by={"DENSCHNC": "bza mtt"},
    twin="denschnc",
    checked="values",
    accuracy="overflow",
    notes="CUTEst vouches for one pair and gives its start; the sum over pairs could not be confirmed. A pair "
    "can stop at a local minimum of 0.18336.",
)
@family.problem(
    "denschnc",
    "(x[1]^2+x[2]^2-2)^2 + (exp(x[1]-1)+x[2]^3-2)^2",
    sizes=exactly(2),
    start=repeat(2, 3),
    minimum=0,
    twin="denschnc-andrei",
    checked="values",
    accuracy="overflow",
)
@paired
def denschnc(u: Vector, v: Vector) -> PairTerms:
    vv, e = v * v, np.exp(u - 1)
    r, s = u * u + vv - 2, e + vv * v - 2
    return r * r + s * s, 4 * u * r + 2 * e * s, 4 * v * r + 6 * vv * s


@family.problem(
    "denschnf-andrei",
    "pairs((2*(u+v)^2+(u-v)^2-8)^2 + (5*u^2+(v-3)^2-9)^2)",
    start=repeat(2, 0),
    minimum=0,
    used_by={"DENSCHNF": "bza mtt"},
    twin="denschnf",
    checked="values",
)
@family.problem(
    "denschnf",
    "(2*(x[1]+x[2])^2+(x[1]-x[2])^2-8)^2 + (5*x[1]^2+(x[2]-3)^2-9)^2",
    sizes=exactly(2),
    start=repeat(2, 0),
    minimum=0,
    twin="denschnf-andrei",
    checked="values",
)
@paired
def denschnf(u: Vector, v: Vector) -> PairTerms:
    plus, minus, w = u + v, u - v, v - 3
    r, s = 2 * plus * plus + minus * minus - 8, 5 * u * u + w * w - 9
    return r * r + s * s, 4 * (r * (3 * u + v) + 5 * u * s), 4 * (r * (u + 3 * v) + w * s)


@family.problem(
    "himmelbg-andrei",
    "pairs((2*u^2+3*v^2)*exp(-u-v))",
    start=repeat(1.5),
    minimum=0,
    used_by={"HIMMELBG": "mtt"},
    twin="himmelbg",
    checked="values",
    accuracy="overflow",
    notes="The standard start lies past the ridge: a run heads for infinity, where f and the gradient fade to 0 too.",
)
@family.problem(
    "himmelbg",
    "(2*x[1]^2+3*x[2]^2)*exp(-x[1]-x[2])",
    sizes=exactly(2),
    start=repeat(0.5),
    minimum=0,
    twin="himmelbg-andrei",
    checked="values",
    accuracy="overflow",
)
@paired
def himmelbg(u: Vector, v: Vector) -> PairTerms:
    q, e = 2 * u * u + 3 * v * v, np.exp(-u - v)
    return q * e, (4 * u - q) * e, (6 * v - q) * e


@family.problem(
    "himmelbh-andrei",
    "pairs(u^3 - 3*u + v^2 - 2*v + 2)",
    start=repeat(1.5),
    minimum=Minimum("-n/2", lambda n: -n / 2, local=True),
    used_by={"HIMMELBH": "bza mtt"},
    twin="himmelbh",
    checked="values",
    accuracy="floor",
    notes="Unbounded below, with a local minimum where every variable is 1.",
)
@family.problem(
    "himmelbh",
    "x[1]^3 - 3*x[1] + x[2]^2 - 2*x[2] + 2",
    sizes=exactly(2),
    start=repeat(0, 2),
    minimum=constant(-1, local=True),
    twin="himmelbh-andrei",
    checked="values",
    accuracy="floor",
    notes="Unbounded below, with a local minimum at (1, 1).",
)
@paired
def himmelbh(u: Vector, v: Vector) -> PairTerms:
    uu = u * u
    return (uu - 3) * u + (v - 2) * v + 2, 3 * (uu - 1), 2 * (v - 1)
