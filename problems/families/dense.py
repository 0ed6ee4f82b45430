"""Problems in which a sum couples every variable with every other. The sum is formed once, so the cost stays O(n)."""

import numpy as np

from problems.algebra import Evaluation, Scalar, Vector, index, inner, squares, total
from problems.definition import Family
from problems.landmarks import UNKNOWN, Minimum, StandardStart, repeat, zero_at
from problems.sizes import Sizes

family = Family("dense", Sizes())

# An evaluation of chebyquad costs n^2. This is the largest size that a paper lists for it.
CHEBYQUAD_LIMIT = 10_000

COUNTING = StandardStart("x[i] = i", np.copy)


@family.problem(
    "perturbed-quadratic",
    "sum(1..n: i*x[i]^2) + sum(1..n: x[i])^2/100",
    start=repeat(0.5),
    minimum=0,
    used_by={"Perturbed Quadratic": "bza mtt"},
    checked="text",
    weights=index,
    notes="A quadratic.",
)
def perturbed_quadratic(x: Vector, i: Vector) -> Evaluation:
    s, weighted = total(x), i * x
    return inner(weighted, x) + s * s / 100, 2 * weighted + s / 50


@family.problem(
    "quadratic-diagonal-perturbed",
    "sum(1..n: x[i])^2 + sum(1..n: i*x[i]^2)/100",
    start=repeat(0.5),
    minimum=0,
    used_by={"Quadratic Diagonal Perturbed (QP)": "aoaah"},
    checked="text",
    weights=lambda i: i / 100,
    notes="A quadratic, known elsewhere as Perturbed Quadratic Diagonal.",
)
def quadratic_diagonal_perturbed(x: Vector, weights: Vector) -> Evaluation:
    s, weighted = total(x), weights * x
    return s * s + inner(weighted, x), 2 * (weighted + s)


@family.problem(
    "partial-perturbed-quadratic",
    "x[1]^2 + sum(1..n: i*x[i]^2 + C[i]^2/100), where C[i] = x[1]+...+x[i]",
    start=repeat(0.5),
    minimum=0,
    used_by={"Partial Perturbed Quadratic": "ywl"},
    checked="text",
    weights=index,
    notes="A quadratic.",
)
def partial_perturbed_quadratic(x: Vector, i: Vector) -> Evaluation:
    running, weighted = np.cumsum(x), i * x
    g = 2 * weighted + np.cumsum(running[::-1])[::-1] / 50
    g[0] += 2 * x[0]
    return x[0] * x[0] + inner(weighted, x) + squares(running) / 100, g


@family.problem(
    "power",
    "sum(1..n: i*x[i]^2)^2",
    start=repeat(1),
    minimum=0,
    twin="power-andrei",
    checked="values",
    weights=index,
    notes="Of degree four: the Hessian vanishes at the solution.",
)
def power(x: Vector, i: Vector) -> Evaluation:
    g = i * x
    s = inner(g, x)
    g *= 4 * s
    return s * s, g


def _penalised(x: Vector, target: float, f: Scalar, leading_gradient: Vector) -> Evaluation:
    """Add (|x|^2 - target)^2 to a function of the leading variables."""
    excess = squares(x) - target
    g = 4 * excess * x
    g[: leading_gradient.size] += leading_gradient
    return f + excess * excess, g


@family.problem(
    "extended-penalty",
    "sum(1..n-1: (x[i]-1)^2) + (sum(1..n: x[i]^2)-0.25)^2",
    sizes=Sizes(least=2),
    start=COUNTING,
    minimum=UNKNOWN,
    used_by={"Extended Penalty": "bza", "Extended Penalty (EP)": "aoaah", "Extended Penalty Function U52": "mtt"},
    checked="text",
    accuracy="floor",
)
def extended_penalty(x: Vector) -> Evaluation:
    r = x[:-1] - 1
    return _penalised(x, 0.25, squares(r), 2 * r)


@family.problem(
    "penalty1",
    "sum(1..n: (x[i]-1)^2)/100000 + (sum(1..n: x[i]^2)-0.25)^2",
    start=COUNTING,
    minimum=UNKNOWN,
    used_by={"penalty1": "nprp", "pen1": "nprp"},
    checked="values",
    accuracy="floor",
    notes="Problem 23 of More, Garbow and Hillstrom, with f* = 2.24998e-5 at n = 4 and 7.08765e-5 at n = 10.",
)
def penalty1(x: Vector) -> Evaluation:
    r = x - 1
    return _penalised(x, 0.25, squares(r) / 100000, r / 50000)


@family.problem(
    "extended-qp1",
    "sum(1..n-1: (x[i]^2-2)^2) + (sum(1..n: x[i]^2)-0.5)^2",
    sizes=Sizes(least=2),
    start=repeat(1),
    minimum=Minimum("4*n-10+6.25/n", lambda n: 4 * n - 10 + 6.25 / n),
    used_by={"Extended QP2 Quadratic penalty": "bza", "Extended Quadratic Penalty QP1": "ywl mtt"},
    checked="text",
    accuracy="floor",
    notes="BZA has two blocks of rows named QP2 and none named QP1. We guess that the second (n = 50, 200, 3000) "
    "is this problem, since its counts are too low to go with the first.",
)
def extended_qp1(x: Vector) -> Evaluation:
    u = x[:-1]
    r = u * u - 2
    return _penalised(x, 0.5, squares(r), 4 * u * r)


@family.problem(
    "extended-qp2",
    "sum(1..n-1: (x[i]^2-sin(x[i]))^2) + (sum(1..n: x[i]^2)-100)^2",
    sizes=Sizes(least=2),
    start=repeat(1),
    minimum=0,
    used_by={"Extended QP2 Quadratic Penalty": "bza", "Extended Quadratic Penalty QP2": "ywl mtt"},
    checked="text",
)
def extended_qp2(x: Vector) -> Evaluation:
    u = x[:-1]
    r = u * u - np.sin(u)
    return _penalised(x, 100, squares(r), 2 * r * (2 * u - np.cos(u)))


@family.problem(
    "vardim",
    "sum(1..n: (x[i]-1)^2) + sum(1..n: i*(x[i]-1))^2 + sum(1..n: i*(x[i]-1))^4",
    start=StandardStart("x[i] = 1-i/n", lambda i: 1 - i / i.size),
    minimum=0,
    used_by={"VARDIM": "bza", "vardim": "nprp"},
    checked="values",
    accuracy="rewrite",
    weights=index,
    notes="f at the start is of order n^8. The 1 is subtracted inside the sum: taking n*(n+1)/2 off the total "
    "would cancel.",
)
def vardim(x: Vector, i: Vector) -> Evaluation:
    r = x - 1
    s = inner(i, r)
    ss = s * s
    return squares(r) + ss + ss * ss, 2 * r + s * (2 + 4 * ss) * i


@family.problem(
    "extended-trigonometric",
    "sum(1..n: (n - sum(1..n: cos(x[i])) + i*(1-cos(x[i])) - sin(x[i]))^2)",
    start=repeat(0.2),
    minimum=0,
    used_by={"Extended Trigonometric": "ywl"},
    checked="text",
    accuracy="rewrite",
    weights=index,
    notes="Some local minima lie just above 0. Each 1 - cos(t) is evaluated as 2*sin(t/2)^2, which does not cancel.",
)
def trigonometric(x: Vector, i: Vector) -> Evaluation:
    sine, versine = np.sin(x), 2 * np.sin(x / 2) ** 2
    r = i * versine + total(versine) - sine
    return squares(r), 2 * (sine * total(r) + r * (i * sine + versine - 1))


def _rank_one_minimum(rows: int) -> float:
    return rows * (rows - 1) / (4 * rows + 2)


def _rank_one(x: Vector, weights: Vector, rows: int) -> Evaluation:
    """sum(1..rows: (i*s - 1)^2) with s = weights.x: a parabola in s, written about its vertex."""
    curvature = rows * (rows + 1) * (2 * rows + 1) / 6
    offset = inner(weights, x) - 3 / (2 * rows + 1)
    return curvature * offset * offset + _rank_one_minimum(rows), 2 * curvature * offset * weights


@family.problem(
    "arglinb",
    "sum(1..m: (i*sum(1..n: i*x[i]) - 1)^2), where m = 2*n",
    start=repeat(1),
    minimum=Minimum("m*(m-1)/(4*m+2), where m = 2*n", lambda n: _rank_one_minimum(2 * n)),
    used_by={"ARGLINB": "bza", "lin1": "nprp"},
    checked="values",
    accuracy="floor, noise",
    weights=index,
    notes="Problem 33 of More, Garbow and Hillstrom: a quadratic of rank one. Rounding in its gradient rises "
    "steeply with n.",
)
def arglinb(x: Vector, i: Vector) -> Evaluation:
    return _rank_one(x, i, rows=2 * x.size)


@family.problem(
    "arglinc",
    "2 + sum(2..m-1: ((i-1)*sum(2..n-1: i*x[i]) - 1)^2), where m = 2*n",
    sizes=Sizes(least=3),
    start=repeat(1),
    minimum=Minimum("(m^2+3*m-6)/(4*m-6), where m = 2*n", lambda n: 2 + _rank_one_minimum(2 * n - 2)),
    used_by={"lin0": "nprp"},
    checked="values",
    accuracy="floor, noise",
    weights=lambda i: np.r_[0, i[1:-1], 0],
    notes="Problem 34 of More, Garbow and Hillstrom: a quadratic of rank one. NPRP's counts suit this and "
    "arglinb equally, so its lin0 and lin1 may be the other way round.",
)
def arglinc(x: Vector, weights: Vector) -> Evaluation:
    f, g = _rank_one(x, weights, rows=2 * x.size - 2)
    return f + 2, g


@family.problem(
    "chebyquad",
    "sum(1..n: (meanT(i) + "
    "(1+(-1)^i)/2/max(i^2-1,1))^2), where meanT(i) is the mean over j of the Chebyshev polynomial T_i(2*x[j]-1)",
    start=StandardStart("x[i] = i/(n+1)", lambda i: i / (i.size + 1)),
    minimum=zero_at(1, 2, 3, 4, 5, 6, 7, 9),
    used_by={"Chebyquad (CB)": "aoaah"},
    checked="values",
    accuracy="overflow",
    sizes=Sizes(most=CHEBYQUAD_LIMIT),
    notes="CUTEst's problem without its bounds; f* = 3.516874e-3 at n = 8. Alone in the catalogue it takes "
    "O(n^2) time, hence the limit on n. The rows that AOAAH prints under this name come from some other "
    "function.",
)
def chebyquad(x: Vector) -> Evaluation:
    n = x.size
    y = 2 * x - 1
    twice_y = 2 * y
    # T and U are the Chebyshev polynomials of the two kinds; the derivative of T_i is i*U_(i-1).
    t_before, t = np.ones_like(x), y
    u_before, u = np.zeros_like(x), np.ones_like(x)
    r, g = np.empty_like(x), np.zeros_like(x)
    for i in range(1, n + 1):
        r[i - 1] = total(t) / n + (0 if i % 2 else 1 / (i * i - 1))
        g += i * r[i - 1] * u
        t_before, t = t, twice_y * t - t_before
        u_before, u = u, twice_y * u - u_before
    return squares(r), 4 / n * g
