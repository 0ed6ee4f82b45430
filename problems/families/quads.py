"""Functions of four variables, summed over blocks that are disjoint or that overlap by two."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from problems.algebra import Evaluation, Vector, total
from problems.definition import Family
from problems.landmarks import first, repeat, zero_at
from problems.sizes import Sizes, multiples_of

family = Family("quads", multiples_of(4))

# The terms of the sum, then their derivatives by a, b, c and d.
QuadTerms: TypeAlias = tuple[Vector, Vector, Vector, Vector, Vector]
QuadBlock: TypeAlias = Callable[[Vector, Vector, Vector, Vector], QuadTerms]


def _disjoint(block: QuadBlock, x: Vector) -> Evaluation:
    g = np.empty_like(x)
    values, g[0::4], g[1::4], g[2::4], g[3::4] = block(x[0::4], x[1::4], x[2::4], x[3::4])
    return total(values), g


def _overlapping(block: QuadBlock, x: Vector) -> Evaluation:
    g = np.zeros_like(x)
    values, g[0:-2:2], g[1:-2:2], by_c, by_d = block(x[0:-2:2], x[1:-2:2], x[2::2], x[3::2])
    g[2::2] += by_c
    g[3::2] += by_d
    return total(values), g


def _powell(a: Vector, b: Vector, c: Vector, d: Vector) -> QuadTerms:
    p, q, r, s = a + 10 * b, c - d, b - 2 * c, a - d
    r3, s3 = r * r * r, s * s * s
    values = p * p + 5 * q * q + r3 * r + 10 * s3 * s
    return values, 2 * p + 40 * s3, 20 * p + 4 * r3, 10 * q - 8 * r3, -10 * q - 40 * s3


@family.problem(
    "extended-powell",
    "quads((a+10*b)^2 + 5*(c-d)^2 + (b-2*c)^4 + 10*(a-d)^4)",
    start=repeat(3, -1, 0, 1),
    minimum=0,
    used_by={"Extended Powell": "bza"},
    checked="values",
    notes="POWELLSG in CUTEst. The solution is the origin, where the Hessian is singular.",
)
def powell(x: Vector) -> Evaluation:
    return _disjoint(_powell, x)


def _wood(a: Vector, b: Vector, c: Vector, d: Vector) -> QuadTerms:
    p, q, r, s = b - a * a, a - 1, d - c * c, c - 1
    plus, minus = b + d - 2, b - d
    return (
        100 * p * p + q * q + 90 * r * r + s * s + 10 * plus * plus + 0.1 * minus * minus,
        2 * q - 400 * a * p,
        200 * p + 20 * plus + 0.2 * minus,
        2 * s - 360 * c * r,
        180 * r + 20 * plus - 0.2 * minus,
    )


@family.problem(
    "extended-wood",
    "quads(100*(b-a^2)^2 + (1-a)^2 + 90*(d-c^2)^2 + (1-c)^2 + 10*(b+d-2)^2 + 0.1*(b-d)^2)",
    start=repeat(-3, -1),
    minimum=0,
    used_by={"Extended Wood": "bza ywl", "woods": "nprp"},
    checked="values",
    notes="WOODS in CUTEst; expanding the last two squares gives the familiar 10.1 and 19.8. NPRP mentions it "
    "but prints no row for it.",
)
def wood(x: Vector) -> Evaluation:
    return _disjoint(_wood, x)


@family.problem(
    "chainwoo",
    "1 + sum(1..n/2-1: 100*(x[2*i]-x[2*i-1]^2)^2 + (1-x[2*i-1])^2 + 90*(x[2*i+2]-x[2*i+1]^2)^2 + "
    "(1-x[2*i+1])^2 + 10*(x[2*i]+x[2*i+2]-2)^2 + 0.1*(x[2*i]-x[2*i+2])^2)",
    start=first(-3, -1, -3, -1, rest=-2),
    minimum=1,
    used_by={"chainwoo": "nprp"},
    checked="values",
    accuracy="floor",
    notes="Local minima abound.",
)
def chained_wood(x: Vector) -> Evaluation:
    f, g = _overlapping(_wood, x)
    return 1 + f, g


def _cragg_levy(a: Vector, b: Vector, c: Vector, d: Vector) -> QuadTerms:
    e, tangent = np.exp(a), np.tan(c - d)
    p, q, r, s = e - b, b - c, tangent + (c - d), d - 1
    p3, q5, r3, a7 = p * p * p, (q * q) ** 2 * q, r * r * r, (a * a * a) ** 2 * a
    by_difference = 4 * r3 * (2 + tangent * tangent)
    return (
        p3 * p + 100 * q5 * q + r3 * r + a7 * a + s * s,
        4 * p3 * e + 8 * a7,
        600 * q5 - 4 * p3,
        by_difference - 600 * q5,
        2 * s - by_difference,
    )


@family.problem(
    "cragglvy",
    "sum(1..n/2-1: (exp(x[2*i-1])-x[2*i])^4 + 100*(x[2*i]-x[2*i+1])^6 + "
    "(tan(x[2*i+1]-x[2*i+2])+x[2*i+1]-x[2*i+2])^4 + x[2*i-1]^8 + (x[2*i+2]-1)^2)",
    sizes=Sizes(least=4, step=2),
    start=first(1, rest=2),
    minimum=zero_at(4),
    used_by={"cragglvy": "nprp"},
    checked="values",
    accuracy="floor, overflow",
    notes="A long step can cross a pole of tan. CUTEst gives f* = 1.886566, 15.372, 336.42 and 1688.2 at n = 10, "
    "50, 1000 and 5000.",
)
def cragg_levy(x: Vector) -> Evaluation:
    return _overlapping(_cragg_levy, x)
