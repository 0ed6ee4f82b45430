"""Sums of functions of one variable each: the Hessian is diagonal."""

import math
from collections.abc import Callable

import numpy as np

from problems.algebra import Evaluation, Vector, index, inner, squares, total
from problems.definition import Family
from problems.landmarks import UNKNOWN, Minimum, StandardStart, indices, repeat
from problems.sizes import Sizes

family = Family("separable", Sizes())


def _summed(text: str, term: Callable[[Vector], Vector]) -> Minimum:
    return Minimum(f"sum(1..n: {text})", lambda n: total(term(indices(n))))


@family.problem(
    "sphere",
    "sum(1..n: x[i]^2)",
    start=repeat(1, chosen=True),
    minimum=0,
    used_by={"Sphere": "bza mtt"},
    checked="text",
)
def sphere(x: Vector) -> Evaluation:
    return squares(x), 2 * x


def _dqdrtic_diagonal(i: Vector) -> Vector:
    diagonal = np.zeros_like(i)
    diagonal[:-2] += 1
    diagonal[1:-1] += 100
    diagonal[2:] += 100
    return diagonal


@family.problem(
    "dqdrtic",
    "sum(1..n-2: x[i]^2 + 100*x[i+1]^2 + 100*x[i+2]^2)",
    sizes=Sizes(least=3),
    start=repeat(3),
    minimum=0,
    used_by={"DQDRTIC": "bza ywl", "DQDRTIC (DQ)": "aoaah", "dqdrtic": "nprp"},
    checked="values",
    weights=_dqdrtic_diagonal,
    notes="A quadratic with five different eigenvalues once n reaches 5. CUTEst and Andrei agree on it.",
)
@family.problem(
    "power-andrei",
    "sum(1..n: (i*x[i])^2)",
    start=repeat(1),
    minimum=0,
    used_by={"Power": "bza", "POWER": "mtt", "power1": "nprp"},
    twin="power",
    checked="text",
    weights=np.square,
    notes="A quadratic of condition number n^2, unlike CUTEst's POWER. The counts in all three papers point to "
    "this one.",
)
@family.problem(
    "sum-squares",
    "sum(1..n: i*x[i]^2)",
    start=repeat(1),
    minimum=0,
    used_by={"Sum Squares": "bza mtt"},
    checked="text",
    weights=index,
    notes="BZA's counts come out from a start at 1, and MTT's from 0.1.",
)
def weighted_squares(x: Vector, weights: Vector) -> Evaluation:
    g = weights * x
    f = inner(g, x)
    g *= 2
    return f, g


@family.problem(
    "quadratic-qf1",
    "sum(1..n: i*x[i]^2)/2 - x[n]",
    start=repeat(1),
    minimum=Minimum("-1/(2*n)", lambda n: -1 / (2 * n)),
    used_by={"Quadratic QF1": "bza mtt"},
    checked="text",
    accuracy="floor",
    weights=index,
)
def quadratic_qf1(x: Vector, i: Vector) -> Evaluation:
    g = i * x
    f = inner(g, x) / 2 - x[-1]
    g[-1] -= 1
    return f, g


@family.problem(
    "quadratic-qf2",
    "sum(1..n: i*(x[i]^2-1)^2)/2 - x[n]",
    start=repeat(0.5),
    minimum=UNKNOWN,
    used_by={"Quadratic QF2": "bza mtt", "A Quadratic QF2": "ywl", "Quadratic (QU)": "aoaah"},
    checked="text",
    accuracy="floor",
    weights=index,
    notes="Of degree four, whatever its name says. f* is -1.0561729 at n = 2 and close to -1 - 1/(8*n) in general.",
)
def quadratic_qf2(x: Vector, i: Vector) -> Evaluation:
    r = x * x - 1
    weighted = i * r
    g = 2 * x * weighted
    g[-1] -= 1
    return inner(weighted, r) / 2 - x[-1], g


@family.problem(
    "linear-perturbed",
    "sum(1..n: i*x[i]^2 + x[i]/100)",
    start=repeat(2),
    minimum=_summed("-1/(40000*i)", lambda i: -1 / (40000 * i)),
    used_by={"Linear Perturbed": "mtt"},
    checked="unconfirmed",
    accuracy="floor",
    weights=index,
    notes="The start could not be confirmed either. From 0.1 all three of MTT's counts come out, which says "
    "little about the linear term: they barely respond to it.",
)
def linear_perturbed(x: Vector, i: Vector) -> Evaluation:
    weighted = i * x
    return inner(weighted + 0.01, x), 2 * weighted + 0.01


@family.problem(
    "raydan-1",
    "sum(1..n: i*(exp(x[i])-x[i])/10)",
    start=repeat(1),
    minimum=Minimum("n*(n+1)/20", lambda n: n * (n + 1) / 20),
    used_by={"Raydan 1": "bza ywl mtt", "Raydan 1 (RY1)": "aoaah"},
    checked="text",
    accuracy="floor, overflow",
    weights=lambda i: i / 10,
)
def raydan_1(x: Vector, weights: Vector) -> Evaluation:
    e = np.expm1(x)
    return inner(e - x, weights) + x.size * (x.size + 1) / 20, weights * e


@family.problem(
    "raydan-2",
    "sum(1..n: exp(x[i])-x[i])",
    start=repeat(1),
    minimum=Minimum("n", lambda n: n),
    used_by={"Raydan 2": "bza ywl", "Raydan 2 (RY2)": "aoaah"},
    checked="text",
    accuracy="floor, overflow",
)
def raydan_2(x: Vector) -> Evaluation:
    f, g = diagonal_6(x)
    return f + x.size, g


@family.problem(
    "hager",
    "sum(1..n: exp(x[i])-sqrt(i)*x[i])",
    start=repeat(1),
    minimum=_summed("sqrt(i)*(1-log(i)/2)", lambda i: np.sqrt(i) * (1 - np.log(i) / 2)),
    used_by={"Hager": "bza ywl mtt"},
    checked="text",
    accuracy="floor, overflow",
    weights=np.sqrt,
)
@family.problem(
    "diagonal-2",
    "sum(1..n: exp(x[i])-x[i]/i)",
    start=StandardStart("x[i] = 1/i", np.reciprocal),
    minimum=_summed("(1+log(i))/i", lambda i: (1 + np.log(i)) / i),
    used_by={"Diagonal 2": "bza mtt"},
    checked="text",
    accuracy="floor, overflow",
    weights=np.reciprocal,
)
@family.problem(
    "diagonal-1",
    "sum(1..n: exp(x[i])-i*x[i])",
    start=StandardStart("x[i] = 1/n", lambda i: np.full_like(i, 1 / i.size)),
    minimum=_summed("i*(1-log(i))", lambda i: i * (1 - np.log(i))),
    used_by={"Diagonal 1": "bza ywl"},
    checked="text",
    accuracy="floor, overflow",
    weights=index,
)
def tilted_exponentials(x: Vector, slopes: Vector) -> Evaluation:
    g = np.exp(x)
    f = total(g - slopes * x)
    g -= slopes
    return f, g


@family.problem(
    "diagonal-3",
    "sum(1..n: exp(x[i])-i*sin(x[i]))",
    start=repeat(1),
    minimum=UNKNOWN,
    used_by={"Diagonal 3": "ywl"},
    checked="text",
    accuracy="floor, overflow",
    weights=index,
    notes="f approaches -n*(n+1)/2 through ever lower local minima and never reaches it.",
)
def diagonal_3(x: Vector, i: Vector) -> Evaluation:
    e = np.exp(x)
    return total(e - i * np.sin(x)), e - i * np.cos(x)


@family.problem(
    "diagonal-5",
    "sum(1..n: log(exp(x[i])+exp(-x[i])))",
    start=repeat(1.1),
    minimum=Minimum("n*log(2)", lambda n: n * math.log(2)),
    used_by={"Diagonal 5": "ywl"},
    checked="text",
    accuracy="floor, rewrite",
    notes="Evaluated with logaddexp, which does not overflow.",
)
def diagonal_5(x: Vector) -> Evaluation:
    return total(np.logaddexp(x, -x)), np.tanh(x)


@family.problem(
    "diagonal-6",
    "sum(1..n: exp(x[i])-1-x[i])",
    start=repeat(1),
    minimum=0,
    used_by={"DIAGONAL 6": "ywl"},
    checked="text",
    accuracy="rewrite, overflow",
    notes="Evaluated with expm1. Transcriptions disagree on the sign of the constant 1.",
)
def diagonal_6(x: Vector) -> Evaluation:
    g = np.expm1(x)
    return total(g - x), g


@family.problem(
    "quartc-andrei",
    "sum(1..n: (x[i]-1)^4)",
    start=repeat(2),
    minimum=0,
    used_by={"Quartic": "bza"},
    twin="quartc",
    checked="text",
    weights=np.ones_like,
    notes="We take BZA's Quartic to be this problem: unit steps need about 3150*n^(1/3) iterations here, as BZA "
    "reports.",
)
@family.problem(
    "quartc",
    "sum(1..n: (x[i]-i)^4)",
    start=repeat(2),
    minimum=0,
    used_by={"QUARTICM": "mtt", "dqrtic": "nprp", "quartc": "nprp"},
    twin="quartc-andrei",
    checked="values",
    weights=index,
    notes="CUTEst has it twice, as QUARTC and as DQRTIC.",
)
def fourth_powers(x: Vector, centre: Vector) -> Evaluation:
    r = x - centre
    rr = r * r
    return squares(rr), 4 * rr * r


@family.problem(
    "quartic",
    "sum(1..n: i*x[i]^4)",
    start=repeat(1, chosen=True),
    minimum=0,
    used_by={"Quartic": "mtt"},
    checked="unconfirmed",
    weights=index,
    twin="quartc-andrei",
    notes="The common benchmark of this name, less its random term. We are guessing that MTT ran this one; BZA's "
    "Quartic is quartc-andrei.",
)
def quartic(x: Vector, i: Vector) -> Evaluation:
    g = x * x * x * i
    f = inner(g, x)
    g *= 4
    return f, g
