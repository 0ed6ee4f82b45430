"""Two-term rules that shrink beta to secure descent."""

from math import sqrt

from solvers.parameters import above
from solvers.rules.claims import sufficient_descent
from solvers.rules.papers import WEIGHT_LIMITS, WEIGHTED_CLAIM
from solvers.rules.products import Coefficients, Products
from solvers.rules.rule import rule

_MU_CLAIM = sufficient_descent("1 - 1/mu", lambda values: 1 - 1 / values["mu"])


@rule(
    "dhs",
    "beta = (gg - sqrt(gg/pp)*abs(gp))/(mu*abs(gd) + dy)",
    claim=_MU_CLAIM,
    requires=(above("mu", 1),),
    chosen=("mu",),
    basis="printed",
    authors="Dai, Wen 2012",
)
def dhs(v: Products, mu: float = 2.0) -> Coefficients:
    """Hestenes–Stiefel with a numerator that is never negative and a damped denominator."""
    return Coefficients((v.gg - sqrt(v.gg / v.pp) * abs(v.gp)) / (mu * abs(v.gd) + v.dy))


@rule(
    "vfr",
    "beta = mu1*gg/(mu2*abs(gd) + mu3*pp)",
    claim=WEIGHTED_CLAIM,
    requires=WEIGHT_LIMITS,
    chosen=("mu1", "mu2", "mu3"),
    basis="printed",
    authors="Wei, Li, Qi 2006",
)
def vfr(v: Products, mu1: float = 1.0, mu2: float = 2.0, mu3: float = 1.0) -> Coefficients:
    """Fletcher–Reeves, damped by the slope that the last search left."""
    return Coefficients(mu1 * v.gg / (mu2 * abs(v.gd) + mu3 * v.pp))


@rule("wyl", "beta = (gg - sqrt(gg/pp)*gp)/pp", basis="known", authors="Wei, Yao, Liu 2006")
def wyl(v: Products) -> Coefficients:
    """Polak–Ribière with p rescaled to the length of g, so that beta is never negative."""
    return Coefficients((v.gg - sqrt(v.gg / v.pp) * v.gp) / v.pp)


@rule(
    "yzw",
    "beta = max(0, gg - abs(gp))/(mu*abs(gd) + pp)",
    claim=_MU_CLAIM,
    requires=(above("mu", 1),),
    chosen=("mu",),
    basis="unconfirmed",
    authors="Yu, Zhao, Wei 2007",
)
def yzw(v: Products, mu: float = 2.0) -> Coefficients:
    """Polak–Ribière, clipped and damped."""
    return Coefficients(max(0.0, v.gg - abs(v.gp)) / (mu * abs(v.gd) + v.pp))


@rule(
    "dprp",
    "beta = gy/pp - c*yy*gd/pp**2",
    claim=sufficient_descent("1 - 1/(4*c)", lambda values: 1 - 1 / (4 * values["c"])),
    requires=(above("c", 0.25),),
    chosen=("c",),
    basis="unconfirmed",
    authors="Yu, Guan",
)
def dprp(v: Products, c: float = 0.5) -> Coefficients:
    """Polak–Ribière with the correction that hz makes to Hestenes–Stiefel."""
    return Coefficients(v.gy / v.pp - c * v.yy * v.gd / v.pp**2)
