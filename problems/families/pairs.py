"""Functions of two variables, summed over the disjoint pairs (x[1], x[2]), (x[3], x[4]), ..."""

import math

import numpy as np

from problems.algebra import PairTerms, Vector, paired
from problems.definition import Family
from problems.landmarks import Minimum, per_pair, repeat
from problems.sizes import multiples_of

family = Family("pairs", multiples_of(2))


def rosenbrock_terms(u: Vector, v: Vector) -> PairTerms:
    # In place, because this is the problem most often run at a million variables, where new arrays are the main cost.
    r = u * u
    np.subtract(v, r, out=r)
    values = 100 * r
    values *= r
    by_v = np.multiply(r, 200, out=r)
    by_u = u - 1
    scratch = by_u * by_u
    values += scratch
    by_u -= np.multiply(u, by_v, out=scratch)
    by_u *= 2
    return values, by_u, by_v


@family.problem(
    "extended-rosenbrock",
    "pairs(100*(v-u^2)^2 + (1-u)^2)",
    start=repeat(-1.2, 1),
    minimum=0,
    used_by={
        "Extended Rosenbrock": "bza ywl mtt",
        "GENROSEN-2": "bza",
        "Extended Rosenbrock (ER)": "aoaah",
        "srosenbr": "nprp",
    },
    checked="values",
    notes="At n = 2 this is Rosenbrock's own function.",
)
@paired
def rosenbrock(u: Vector, v: Vector) -> PairTerms:
    return rosenbrock_terms(u, v)


@family.problem(
    "extended-white-holst",
    "pairs(100*(v-u^3)^2 + (1-u)^2)",
    start=repeat(-1.2, 1),
    minimum=0,
    used_by={"Extended White and Holst": "bza", "Extended White Holst": "mtt"},
    checked="values",
)
@paired
def white_holst(u: Vector, v: Vector) -> PairTerms:
    uu = u * u
    r, s = v - uu * u, u - 1
    return 100 * r * r + s * s, 2 * s - 600 * uu * r, 200 * r


@family.problem(
    "extended-freudenstein-roth",
    "pairs((u-13+((5-v)*v-2)*v)^2 + (u-29+((v+1)*v-14)*v)^2)",
    start=repeat(0.5, -2),
    minimum=0,
    used_by={"Extended Freudenstein and Roth": "bza ywl", "Extended Freudenstein Roth": "mtt"},
    checked="values",
    accuracy="floor",
    notes="Most runs miss the minimiser (5, 4) and stop at a local one, where f = 48.98425368*n/2. CUTEst's "
    "FREUROTH chains the pairs, so the two coincide at n = 2 alone.",
)
@paired
def freudenstein_roth(u: Vector, v: Vector) -> PairTerms:
    r = u - 13 + ((5 - v) * v - 2) * v
    s = u - 29 + ((v + 1) * v - 14) * v
    return r * r + s * s, 2 * (r + s), 2 * (r * ((10 - 3 * v) * v - 2) + s * ((3 * v + 2) * v - 14))


@family.problem(
    "extended-beale",
    "pairs((1.5-u*(1-v))^2 + (2.25-u*(1-v^2))^2 + (2.625-u*(1-v^3))^2)",
    start=repeat(1, 0.8),
    minimum=0,
    used_by={"Extended Beale": "bza ywl mtt", "Extended Baele (EB)": "aoaah"},
    checked="values",
    notes="Each pair is least at (3, 0.5).",
)
@paired
def beale(u: Vector, v: Vector) -> PairTerms:
    vv = v * v
    a, b, c = v - 1, vv - 1, vv * v - 1
    r, s, t = 1.5 + u * a, 2.25 + u * b, 2.625 + u * c
    return r * r + s * s + t * t, 2 * (r * a + s * b + t * c), 2 * u * (r + 2 * v * s + 3 * vv * t)


@family.problem(
    "extended-himmelblau",
    "pairs((u^2+v-11)^2 + (u+v^2-7)^2)",
    start=repeat(1),
    minimum=0,
    used_by={"Extended Himmelblau": "bza ywl mtt", "Extended Himmelblau (HE)": "aoaah"},
    checked="values",
    notes="A pair reaches 0 at (3, 2) and at three other points.",
)
@paired
def himmelblau(u: Vector, v: Vector) -> PairTerms:
    r, s = u * u + v - 11, u + v * v - 7
    return r * r + s * s, 4 * u * r + 2 * s, 2 * r + 4 * v * s


def tridiagonal_1_terms(u: Vector, v: Vector) -> PairTerms:
    r, s = u + v - 3, u - v + 1
    cube = s * s * s
    return r * r + cube * s, 2 * r + 4 * cube, 2 * r - 4 * cube


@family.problem(
    "extended-tridiagonal-1",
    "pairs((u+v-3)^2 + (u-v+1)^4)",
    start=repeat(2),
    minimum=0,
    used_by={"Extended Trigonometric-1": "bza", "Extended Tridiagonal 1": "ywl mtt"},
    checked="text",
    notes="The Hessian is singular at the solution (1, 2). We take BZA's Extended Trigonometric-1 to be this "
    "problem, because at n = 2 it has the counts of generalized-tridiagonal-1, which is then the same "
    "function.",
)
@paired
def extended_tridiagonal_1(u: Vector, v: Vector) -> PairTerms:
    return tridiagonal_1_terms(u, v)


@family.problem(
    "extended-tet",
    "pairs(exp(u+3*v-0.1) + exp(u-3*v-0.1) + exp(-u-0.1))",
    start=repeat(0.1),
    minimum=Minimum("n*sqrt(2)*exp(-0.1)", lambda n: n * math.sqrt(2) * math.exp(-0.1)),
    used_by={
        "Extended three-Exponential terms": "bza",
        "Extended Three Exponential Terms": "ywl",
        "Extended Three Exponential Terms (E3)": "aoaah",
    },
    checked="text",
    accuracy="floor, overflow",
)
@paired
def three_exponential_terms(u: Vector, v: Vector) -> PairTerms:
    a, b, c = np.exp(u + 3 * v - 0.1), np.exp(u - 3 * v - 0.1), np.exp(-0.1 - u)
    return a + b + c, a + b - c, 3 * (a - b)


def psc1_terms(u: Vector, v: Vector) -> PairTerms:
    q = u * (u + v) + v * v
    values = q * q + np.sin(u) ** 2 + np.cos(v) ** 2
    return values, 2 * q * (2 * u + v) + np.sin(2 * u), 2 * q * (2 * v + u) - np.sin(2 * v)


@family.problem(
    "extended-psc1",
    "pairs((u^2+v^2+u*v)^2 + sin(u)^2 + cos(v)^2)",
    start=repeat(3, 0.1),
    minimum=per_pair(0.7731990564929238),
    used_by={"SINCOS": "bza", "Extended PSC1": "ywl"},
    checked="text",
    accuracy="floor",
    notes="Andrei's SINCOS is this function under a second name.",
)
@paired
def extended_psc1(u: Vector, v: Vector) -> PairTerms:
    return psc1_terms(u, v)


@family.problem(
    "extended-bd1",
    "pairs((u^2+v^2-2)^2 + (exp(u-1)-v)^2)",
    start=repeat(0.1),
    minimum=0,
    used_by={"Extended Block Diagonal BD1": "bza ywl", "Extended Block-Diagonal BD1": "mtt"},
    checked="text",
    accuracy="overflow",
)
@paired
def block_diagonal_1(u: Vector, v: Vector) -> PairTerms:
    e = np.exp(u - 1)
    r, s = u * u + v * v - 2, e - v
    return r * r + s * s, 4 * u * r + 2 * e * s, 4 * v * r - 2 * s


@family.problem(
    "extended-maratos",
    "pairs(u + 100*(u^2+v^2-1)^2)",
    start=repeat(1.1, 0.1),
    minimum=per_pair(-1.0006242206967406),
    used_by={"Extended Maratos": "bza ywl mtt"},
    checked="text",
    accuracy="floor",
)
@paired
def maratos(u: Vector, v: Vector) -> PairTerms:
    r = u * u + v * v - 1
    return u + 100 * r * r, 1 + 400 * u * r, 400 * v * r


@family.problem(
    "extended-cliff",
    "pairs(((u-3)/100)^2 - (u-v) + exp(20*(u-v)))",
    start=repeat(0, -1),
    minimum=Minimum("(1+log(20))/20*n/2", lambda n: (1 + math.log(20)) / 40 * n),
    used_by={"Extended Cliff": "bza ywl"},
    checked="values",
    accuracy="floor, overflow",
    notes="It starts on the cliff: every component of the gradient is near 1e10 in size.",
)
@paired
def cliff(u: Vector, v: Vector) -> PairTerms:
    r, t = (u - 3) / 100, u - v
    e = np.exp(20 * t)
    by_v = 1 - 20 * e
    return r * r - t + e, r / 50 - by_v, by_v


@family.problem(
    "extended-hiebert",
    "pairs((u-10)^2 + (u*v-50000)^2)",
    start=repeat(0),
    minimum=0,
    used_by={"Extended Hiebert": "bza mtt"},
    checked="text",
    accuracy="noise",
    notes="The last bit of u*v is worth about 7e-8 in the gradient. From a few hundred variables on, that noise "
    "alone has a 2-norm near 1e-6.",
)
@paired
def hiebert(u: Vector, v: Vector) -> PairTerms:
    r, s = u - 10, u * v - 50000
    return r * r + s * s, 2 * (r + v * s), 2 * u * s


@family.problem(
    "extended-ep1",
    "pairs((exp(u-v)-5)^2 + (u-v)^2*(u-v-11)^2)",
    start=repeat(1.5),
    minimum=per_pair(15.863525762945397),
    used_by={"Extended EP1": "ywl"},
    checked="text",
    accuracy="floor, overflow",
    notes="Only u - v matters, so the Hessian is singular at every point.",
)
@paired
def ep1(u: Vector, v: Vector) -> PairTerms:
    t = u - v
    e = np.exp(t)
    r, s = e - 5, t * (t - 11)
    by_u = 2 * (r * e + s * (2 * t - 11))
    return r * r + s * s, by_u, -by_u


@family.problem(
    "diagonal-4",
    "pairs((u^2 + 100*v^2)/2)",
    start=repeat(1),
    minimum=0,
    used_by={"Diagonal 4": "bza ywl mtt", "Diagonal 4 (DI)": "aoaah"},
    checked="text",
    notes="A quadratic whose only eigenvalues are 1 and 100.",
)
@paired
def diagonal_4(u: Vector, v: Vector) -> PairTerms:
    by_v = 100 * v
    return (u * u + by_v * v) / 2, u, by_v


@family.problem(
    "shallow",
    "pairs((u^2-v)^2 + (1-u)^2)",
    start=repeat(-2),
    minimum=0,
    used_by={"Shallow": "bza mtt"},
    checked="unconfirmed",
    notes="The start could not be confirmed either.",
)
@paired
def shallow(u: Vector, v: Vector) -> PairTerms:
    r, s = u * u - v, u - 1
    return r * r + s * s, 4 * u * r + 2 * s, -2 * r


@family.problem(
    "strait",
    "pairs((u^2-v)^2 + 100*(1-u)^2)",
    start=repeat(-2),
    minimum=0,
    used_by={"Strait": "mtt"},
    checked="unconfirmed",
    notes="The start could not be confirmed either.",
)
@paired
def strait(u: Vector, v: Vector) -> PairTerms:
    r, s = u * u - v, u - 1
    return r * r + 100 * s * s, 4 * u * r + 200 * s, -2 * r


@family.problem(
    "extended-booth",
    "pairs((u+2*v-7)^2 + (2*u+v-5)^2)",
    start=repeat(0, chosen=True),
    minimum=0,
    used_by={"Extended Booth (EX)": "aoaah"},
    checked="unconfirmed",
    notes="booth, repeated over pairs. The start that AOAAH gives, (1, 3), is already the solution.",
)
@paired
def booth(u: Vector, v: Vector) -> PairTerms:
    r, s = u + 2 * v - 7, 2 * u + v - 5
    return r * r + s * s, 2 * r + 4 * s, 4 * r + 2 * s


@family.problem(
    "extended-mccormck",
    "pairs(sin(u+v) + (u-v)^2 - 1.5*u + 2.5*v + 1)",
    start=repeat(1),
    minimum=Minimum("-(sqrt(3)/2+pi/3)*n/2", lambda n: -(math.sqrt(3) / 2 + math.pi / 3) * n / 2, local=True),
    used_by={"Extended MCCORMCK (EK)": "aoaah"},
    checked="unconfirmed",
    accuracy="floor",
    notes="Unbounded below. Each pair is CUTEst's MCCORMCK in two variables, and the start is AOAAH's. Summing "
    "over pairs explains the -95.7 that AOAAH reports at n = 100, though not its values at other sizes.",
)
@paired
def mccormck(u: Vector, v: Vector) -> PairTerms:
    s, t = u + v, u - v
    cosine = np.cos(s)
    return np.sin(s) + t * t - 1.5 * u + 2.5 * v + 1, cosine + 2 * t - 1.5, cosine - 2 * t + 2.5
