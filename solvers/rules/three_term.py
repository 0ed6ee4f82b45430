"""Rules whose third term, γ·y, cancels what β·d adds to the slope."""

from solvers.parameters import above, at_least
from solvers.rules.claims import EXACT_DESCENT, FULL_DESCENT
from solvers.rules.papers import dai_liao_three_term
from solvers.rules.products import Coefficients, Products
from solvers.rules.rule import rule


@rule("tths", "beta = gy/dy; gamma = -gd/dy", claim=EXACT_DESCENT, basis="printed", authors="Zhang, Zhou, Li 2007")
def tths(v: Products) -> Coefficients:
    """Three-term Hestenes–Stiefel."""
    return Coefficients(v.gy / v.dy, -v.gd / v.dy)


@rule(
    "mtths",
    "D = dy + t*pp**(r/2)*ds; beta = gy/D; gamma = -gd/D",
    claim=EXACT_DESCENT,
    requires=(above("t", 0), at_least("r", 0)),
    basis="matched",
    authors="Zhang, Zhou, Li 2007",
)
def mtths(v: Products, t: float = 0.0001, r: float = 2.0) -> Coefficients:
    """tths with a denominator kept away from 0, for functions that are not convex."""
    denominator = v.dy + t * v.pp ** (r / 2) * v.ds
    return Coefficients(v.gy / denominator, -v.gd / denominator)


@rule("ttprp", "beta = gy/pp; gamma = -gd/pp", claim=EXACT_DESCENT, basis="printed", authors="Zhang, Zhou, Li 2006")
def ttprp(v: Products) -> Coefficients:
    """Three-term Polak–Ribière: Algorithms 2 and 3 of the YWL paper."""
    return Coefficients(v.gy / v.pp, -v.gd / v.pp)


@rule(
    "httcgsc",
    "D = max(sy, pp); t = max(t0, yy/D); beta = alpha*(gy - t*gs)/D; gamma = -gs/D",
    claim=FULL_DESCENT,
    requires=(at_least("t0", 0),),
    basis="matched",
    authors="Tian et al. 2021",
)
def httcgsc(v: Products, t0: float = 0.1) -> Coefficients:
    """The parent of mtt, here without its authors' modified secant vector."""
    return dai_liao_three_term(v, max(v.sy, v.pp), t0)


@rule(
    "mzz",
    "D = dy + (c*pp**(r/2) + max(0, -sy/ss))*ds; beta = (gy - t*gs)/D; gamma = -gd/D",
    claim=FULL_DESCENT,
    requires=(above("c", 0), at_least("r", 0), at_least("t", 0)),
    chosen=("t",),
    basis="matched",
    authors="Babaie-Kafaki, as credited in the MTT paper",
)
def mzz(v: Products, c: float = 0.001, r: float = 1.0, t: float = 0.1) -> Coefficients:
    """Three-term Dai–Liao with a denominator that stays positive."""
    denominator = v.dy + (c * v.pp ** (r / 2) + max(0.0, -v.sy / v.ss)) * v.ds
    return Coefficients((v.gy - t * v.gs) / denominator, -v.gd / denominator)
