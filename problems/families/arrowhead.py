"""Problems in which the first or the last variable enters every term, so that the Hessian has a full border."""

import numpy as np

from problems.algebra import Evaluation, Scalar, Vector, anchored, inner, squares, sum_over_chain, total
from problems.definition import Family
from problems.landmarks import UNKNOWN, repeat
from problems.sizes import Sizes

family = Family("arrowhead", Sizes(least=2))


@family.problem(
    "arwhead",
    "sum(1..n-1: (x[i]^2+x[n]^2)^2 - 4*x[i] + 3)",
    start=repeat(1),
    minimum=0,
    used_by={"ARWHEAD": "bza ywl", "ARWHEAD (AR)": "aoaah", "arwhead": "nprp"},
    checked="values",
    accuracy="rewrite",
    notes="As shown, the terms cancel at the solution (1, ..., 1, 0). Each is evaluated as "
    "(x[i]-1)^2*(x[i]^2+2*x[i]+3) + x[n]^2*(2*x[i]^2+x[n]^2).",
)
def arwhead(x: Vector) -> Evaluation:
    u, zz = x[:-1], x[-1] * x[-1]
    r, uu = u - 1, u * u
    norm = total(uu)
    g = np.empty_like(x)
    g[:-1] = 4 * (r * (uu + u + 1) + zz * u)
    g[-1] = 4 * x[-1] * (norm + u.size * zz)
    return inner(r * r, uu + 2 * u + 3) + zz * (2 * norm + u.size * zz), g


@family.problem(
    "bdqrtic",
    "sum(1..n-4: (3-4*x[i])^2 + (x[i]^2+2*x[i+1]^2+3*x[i+2]^2+4*x[i+3]^2+5*x[n]^2)^2)",
    sizes=Sizes(least=5),
    start=repeat(1),
    minimum=UNKNOWN,
    used_by={"BDQRTIC": "ywl"},
    checked="values",
    accuracy="floor",
    notes="At n = 100, f* = 378.769.",
)
def bdqrtic(x: Vector) -> Evaluation:
    xx, r = x * x, 3 - 4 * x[:-4]
    q = xx[:-4] + 2 * xx[1:-3] + 3 * xx[2:-2] + 4 * xx[3:-1] + 5 * xx[-1]
    g = np.zeros_like(x)
    g[:-4] = q
    g[1:-3] += 2 * q
    g[2:-2] += 3 * q
    g[3:-1] += 4 * q
    g[-1] = 5 * total(q)
    g *= 4 * x
    g[:-4] -= 8 * r
    return squares(r) + squares(q), g


@family.problem(
    "nondia",
    "(x[1]-1)^2 + sum(2..n: 100*(x[1]-x[i-1]^2)^2)",
    start=repeat(-1),
    minimum=0,
    used_by={"NONDIA (SHANO-78)": "bza", "NONDIA (Shanno-78)": "ywl", "nondia": "nprp"},
    checked="values",
    notes="f does not depend on x[n]. The standard start can lead to a local minimum of 0.9899.",
)
def nondia(x: Vector) -> Evaluation:
    u = x[:-1]
    r = x[0] - u * u
    g = np.zeros_like(x)
    g[:-1] = -400 * u * r
    g[0] += 200 * total(r)
    return anchored(x, (100 * squares(r), g))


def _nondquar(x: Vector, sign: int) -> Evaluation:
    r = x[:-2] + x[1:-1] + x[-1]
    cube = r * r * r
    head, tail = x[0] - x[1], x[-2] + sign * x[-1]
    g = np.zeros_like(x)
    g[:-2] = cube
    g[1:-1] += cube
    g[-1] = total(cube)
    g *= 4
    g[:2] += (2 * head, -2 * head)
    g[-2:] += (2 * tail, 2 * sign * tail)
    return head * head + inner(cube, r) + tail * tail, g


@family.problem(
    "nondquar",
    "(x[1]-x[2])^2 + sum(1..n-2: (x[i]+x[i+1]+x[n])^4) + (x[n-1]-x[n])^2",
    sizes=Sizes(least=3),
    start=repeat(1, -1),
    minimum=0,
    used_by={"nondquar": "nprp"},
    twin="nondquar-andrei",
    checked="values",
    notes="The Hessian is singular at the solution.",
)
def nondquar(x: Vector) -> Evaluation:
    return _nondquar(x, sign=-1)


@family.problem(
    "nondquar-andrei",
    "(x[1]-x[2])^2 + sum(1..n-2: (x[i]+x[i+1]+x[n])^4) + (x[n-1]+x[n])^2",
    sizes=Sizes(least=3),
    start=repeat(1, -1),
    minimum=0,
    used_by={"NONDQUAR": "bza"},
    twin="nondquar",
    checked="text",
    notes="The last square has a plus where CUTEst's has a minus.",
)
def nondquar_andrei(x: Vector) -> Evaluation:
    return _nondquar(x, sign=1)


def _tied_to_first(x: Vector, f: Scalar, g: Vector) -> Evaluation:
    """Add sum(1..n: 4*(x[i]^2-x[1])^2) to f, and its gradient to g in place."""
    r = x * x - x[0]
    g += 16 * x * r
    g[0] -= 8 * total(r)
    return f + 4 * squares(r), g


@family.problem(
    "liarwhd",
    "sum(1..n: 4*(x[i]^2-x[1])^2 + (x[i]-1)^2)",
    start=repeat(4),
    minimum=0,
    used_by={"LIARWHD": "bza ywl"},
    checked="values",
)
def liarwhd(x: Vector) -> Evaluation:
    s = x - 1
    return _tied_to_first(x, squares(s), 2 * s)


@family.problem(
    "diag-aup1",
    "sum(1..n: 4*(x[i]^2-x[1])^2 + (x[i]^2-1)^2)",
    start=repeat(4),
    minimum=0,
    used_by={"DIAG-AUP1": "mtt"},
    checked="unconfirmed",
)
def diag_aup1(x: Vector) -> Evaluation:
    s = x * x - 1
    return _tied_to_first(x, squares(s), 4 * x * s)


def _sinquad(x: Vector, *, squared: bool) -> Evaluation:
    head, middle, tail = x[0], x[1:-1], x[-1]
    angle = middle - tail
    r, cosine = np.sin(angle) + (middle * middle - head * head), np.cos(angle)
    values, by_r = (r * r, 2 * r) if squared else (r, np.ones_like(r))
    offset, gap = head - 1, tail * tail - head * head
    cube = offset * offset * offset
    g = np.empty_like(x)
    g[0] = 4 * cube - 2 * head * total(by_r) - 4 * head * gap
    g[1:-1] = by_r * (cosine + 2 * middle)
    g[-1] = 4 * tail * gap - inner(by_r, cosine)
    return cube * offset + total(values) + gap * gap, g


@family.problem(
    "sinquad",
    "(x[1]-1)^4 + sum(2..n-1: sin(x[i]-x[n]) - x[1]^2 + x[i]^2) + (x[n]^2-x[1]^2)^2",
    sizes=Sizes(least=3),
    start=repeat(0.1),
    minimum=UNKNOWN,
    twin="sinquad-andrei",
    checked="values",
    accuracy="floor",
    notes="CUTEst left the squares off the middle terms by mistake and keeps the result, whose minimum is far below 0.",
)
def sinquad(x: Vector) -> Evaluation:
    return _sinquad(x, squared=False)


@family.problem(
    "sinquad-andrei",
    "(x[1]-1)^4 + sum(2..n-1: (sin(x[i]-x[n]) - x[1]^2 + x[i]^2)^2) + (x[n]^2-x[1]^2)^2",
    start=repeat(0.1),
    minimum=0,
    used_by={"SINQUAD": "bza ywl"},
    twin="sinquad",
    checked="values",
    notes="CUTEst has this corrected form as SINQUAD2. The Hessian is singular at the solution.",
)
def sinquad_andrei(x: Vector) -> Evaluation:
    return _sinquad(x, squared=True)


def _eg_angles(x: Vector) -> Vector:
    angles = x * x
    angles[:-1] += x[0] - 1
    return angles


def _eg_sum(x: Vector, values: Vector, slopes: Vector) -> Evaluation:
    """f and g from a wave and its derivative at the angles. The last term counts half."""
    g = 2 * x * slopes
    g[-1] /= 2
    g[0] += total(slopes[:-1])
    return total(values[:-1]) + values[-1] / 2, g


@family.problem(
    "eg2-andrei",
    "sum(1..n-1: sin(x[1]+x[i]^2-1)) + sin(x[n]^2)/2",
    start=repeat(1),
    minimum=UNKNOWN,
    used_by={"EG2": "bza ywl"},
    twin="eg2",
    checked="values",
    accuracy="floor",
    notes="The function eg2 from a different start.",
)
@family.problem(
    "eg2",
    "sum(1..n-1: sin(x[1]+x[i]^2-1)) + sin(x[n]^2)/2",
    start=repeat(0),
    minimum=UNKNOWN,
    twin="eg2-andrei",
    checked="values",
    accuracy="floor",
    notes="It has many local minima, none below 0.5 - n.",
)
def eg2(x: Vector) -> Evaluation:
    angles = _eg_angles(x)
    return _eg_sum(x, np.sin(angles), np.cos(angles))


@family.problem(
    "eg3",
    "sum(1..n-1: cos(x[1]+x[i]^2-1)) + cos(x[n]^2)/2",
    start=repeat(1),
    minimum=UNKNOWN,
    used_by={"EG3": "bza"},
    checked="unconfirmed",
    accuracy="floor",
    notes="This formula may well differ from the one that BZA ran. CUTEst's EG3, which has constraints, is "
    "another problem.",
)
def eg3(x: Vector) -> Evaluation:
    angles = _eg_angles(x)
    return _eg_sum(x, np.cos(angles), -np.sin(angles))


@family.problem(
    "tridiagonal-double-bordered",
    "(x[1]-1)^2 + sum(1..n-1: (x[1]-x[i]/2-x[i+1]/2)^2)",
    start=repeat(1, -1),
    minimum=0,
    used_by={"Tridiagonal double Bordered": "bza"},
    checked="unconfirmed",
    notes="A quadratic. This formula may well differ from the one that BZA ran.",
)
def double_bordered(x: Vector) -> Evaluation:
    r = (x[:-1] + x[1:]) / 2 - x[0]
    f, g = sum_over_chain(x, (r * r, r, r))
    g[0] -= 2 * total(r)
    return anchored(x, (f, g))
