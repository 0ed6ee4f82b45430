"""Classic functions of two or four variables."""

import numpy as np

from problems.algebra import Evaluation, Vector
from problems.definition import Family
from problems.families import pairs, quads
from problems.landmarks import repeat
from problems.sizes import exactly

family = Family("small", exactly(2))


@family.problem(
    "booth",
    "(x[1]+2*x[2]-7)^2 + (2*x[1]+x[2]-5)^2",
    start=repeat(0),
    minimum=0,
    used_by={"Booth": "bza mtt"},
    checked="values",
    notes="A quadratic, least at (1, 3). The start comes from CUTEst, where the two squares are equations.",
)
def booth(x: Vector) -> Evaluation:
    return pairs.booth(x)


@family.problem(
    "matyas",
    "0.26*(x[1]^2+x[2]^2) - 0.48*x[1]*x[2]",
    start=repeat(1, chosen=True),
    minimum=0,
    used_by={"Matyas": "mtt"},
    checked="text",
    notes="A quadratic. One exact step solves it from any point with x[1] = x[2], and one is what MTT reports.",
)
def matyas(x: Vector) -> Evaluation:
    u, v = x
    return 0.26 * (u * u + v * v) - 0.48 * u * v, np.array([0.52 * u - 0.48 * v, 0.52 * v - 0.48 * u])


@family.problem(
    "six-hump-camel",
    "(4-2.1*x[1]^2+x[1]^4/3)*x[1]^2 + x[1]*x[2] + 4*(x[2]^2-1)*x[2]^2",
    start=repeat(1.1),
    minimum=-1.0316284534898774,
    used_by={"Six Hump": "bza", "Six Hump Camel": "mtt"},
    checked="values",
    accuracy="floor",
    notes="CUTEst's CAMEL6, from the same start but without bounds. It has six local minima.",
)
def six_hump_camel(x: Vector) -> Evaluation:
    u, v = x
    uu, vv = u * u, v * v
    f = (4 + (uu / 3 - 2.1) * uu) * uu + u * v + 4 * (vv - 1) * vv
    return f, np.array([(8 + (2 * uu - 8.4) * uu) * u + v, u + (16 * vv - 8) * v])


@family.problem(
    "three-hump-camel",
    "2*x[1]^2 - 1.05*x[1]^4 + x[1]^6/6 + x[1]*x[2] + x[2]^2",
    start=repeat(-1, 2, chosen=True),
    minimum=0,
    used_by={"Three Hump": "bza", "Three Hump Camel": "mtt"},
    checked="text",
    notes="Its other two local minima both have f = 0.29864.",
)
def three_hump_camel(x: Vector) -> Evaluation:
    u, v = x
    uu = u * u
    f = (2 + (uu / 6 - 1.05) * uu) * uu + (u + v) * v
    return f, np.array([(4 + (uu - 4.2) * uu) * u + v, u + 2 * v])


@family.problem(
    "trecanni",
    "x[1]^4 + 4*x[1]^3 + 4*x[1]^2 + x[2]^2",
    start=repeat(-5, 10, chosen=True),
    minimum=0,
    used_by={"Trecanni": "bza mtt"},
    checked="text",
    accuracy="rewrite",
    notes="Least at (0, 0) and (-2, 0). It is evaluated as x[1]^2*(x[1]+2)^2 + x[2]^2, which does not cancel at "
    "the latter.",
)
def trecanni(x: Vector) -> Evaluation:
    u, v = x
    r = u * (u + 2)
    return r * r + v * v, np.array([4 * r * (u + 1), 2 * v])


@family.problem(
    "zettl",
    "(x[1]^2+x[2]^2-2*x[1])^2 + x[1]/4",
    start=repeat(-1, 2, chosen=True),
    minimum=-0.003791237220468898,
    used_by={"Zettl": "bza mtt"},
    checked="text",
    accuracy="floor",
)
def zettl(x: Vector) -> Evaluation:
    u, v = x
    r = u * (u - 2) + v * v
    return r * r + u / 4, np.array([4 * r * (u - 1) + 0.25, 4 * r * v])


@family.problem(
    "zirilli",
    "x[1]^4/4 - x[1]^2/2 + x[1]/10 + x[2]^2/2",
    start=repeat(-1, chosen=True),
    minimum=-0.35238607380003645,
    used_by={"Zirilli or Aluffi-Pentini's": "mtt"},
    checked="text",
    accuracy="floor",
    notes="Its other local minimum has f = -0.15264.",
)
def zirilli(x: Vector) -> Evaluation:
    u, v = x
    uu = u * u
    return (uu / 4 - 0.5) * uu + u / 10 + v * v / 2, np.array([(uu - 1) * u + 0.1, v])


@family.problem(
    "leon",
    "100*(x[2]-x[1]^3)^2 + (1-x[1])^2",
    start=repeat(-1.2, -1),
    minimum=0,
    used_by={"Leon": "mtt"},
    checked="text",
    notes="cube at n = 2, from a different start. Leon's function has x[1]^2 for x[1]^3 in some collections.",
)
def leon(x: Vector) -> Evaluation:
    return pairs.white_holst(x)


@family.problem(
    "colville",
    "100*(x[2]-x[1]^2)^2 + (1-x[1])^2 + 90*(x[4]-x[3]^2)^2 + (1-x[3])^2 + 10*(x[2]+x[4]-2)^2 + 0.1*(x[2]-x[4])^2",
    sizes=exactly(4),
    start=repeat(-3, -1),
    minimum=0,
    used_by={"Colville": "mtt"},
    checked="values",
    notes="One block of extended-wood: CUTEst's HS38 without its bounds.",
)
def colville(x: Vector) -> Evaluation:
    return quads.wood(x)
