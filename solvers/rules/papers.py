"""The five papers' own rules."""

from math import sqrt

from solvers.parameters import above, at_least, at_most, ordered
from solvers.rules.claims import EXACT_DESCENT, FULL_DESCENT, LengthBound, Premise, descent, sufficient_descent
from solvers.rules.products import Coefficients, Products
from solvers.rules.rule import rule

BZA = "Baluch, Salleh, Alhawarat 2018"
YWL = "Li, Wang, Jin, Pham 2018"
AOAAH = "Ayinde et al. 2024"
MTT = "Ishak, Azmi, Marjugi 2024"
NPRP = "the WWPNPRP+ paper (title and authors lost)"


@rule(
    "bza",
    "D = dy + mu*abs(gd); beta = gy/D; gamma = -gd/D",
    claim=EXACT_DESCENT,
    requires=(above("mu", 1),),
    basis="printed",
    authors=BZA,
)
def bza(v: Products, mu: float = 2.0) -> Coefficients:
    """Three-term Hestenes–Stiefel, damped by the slope that the last search left."""
    denominator = v.dy + mu * abs(v.gd)
    return Coefficients(v.gy / denominator, -v.gd / denominator)


@rule(
    "bza+",
    "D = dy + mu*abs(gd); beta = max(gy/D, 0); gamma = -gd/D",
    requires=(above("mu", 1),),
    basis="printed",
    authors=BZA,
)
def bza_plus(v: Products, mu: float = 2.0) -> Coefficients:
    """bza with beta clipped at 0, as in the paper's convergence proof and its table. That gives up gᵀd = −‖g‖²."""
    beta, gamma, _ = bza(v, mu)
    return Coefficients(max(beta, 0.0), gamma)


@rule(
    "ywl",
    "D = psi1*dd + 2*psi2*sqrt(dd*yy) + pp + psi3*yy; beta = gy/D; gamma = -gd/D",
    claim=EXACT_DESCENT,
    length_bound=LengthBound("1 + 1/psi2", lambda values: 1 + 1 / values["psi2"]),
    requires=(above("psi1", 0), above("psi2", 0), above("psi3", 0)),
    basis="printed",
    authors=YWL,
)
def ywl(v: Products, psi1: float = 0.001, psi2: float = 0.001, psi3: float = 0.001) -> Coefficients:
    """Three-term Polak–Ribière whose denominator keeps ‖d‖ within a multiple of ‖g‖."""
    denominator = psi1 * v.dd + 2 * psi2 * sqrt(v.dd * v.yy) + v.pp + psi3 * v.yy
    return Coefficients(v.gy / denominator, -v.gd / denominator)


@rule("aoaah", "beta = gg/dy + gy/pd", claim=descent(Premise.WOLFE), basis="printed", authors=AOAAH)
def aoaah(v: Products) -> Coefficients:
    """Dai–Yuan minus Liu–Storey. The paper's descent claim is false."""
    return Coefficients(v.gg / v.dy + v.gy / v.pd)


def dai_liao_three_term(v: Products, denominator: float, t0: float) -> Coefficients:
    t = max(t0, v.yy / denominator)
    return Coefficients(v.alpha * (v.gy - t * v.gs) / denominator, -v.gs / denominator)


@rule(
    "mtt",
    "D = min(sy, pp); t = max(t0, yy/D); beta = alpha*(gy - t*gs)/D; gamma = -gs/D",
    claim=FULL_DESCENT,
    requires=(at_least("t0", 0),),
    basis="matched",
    authors=MTT,
)
def mtt(v: Products, t0: float = 0.1) -> Coefficients:
    """Three-term PRP–Dai–Liao, in the form that gives the paper's table. The printed form is mtt-printed."""
    return dai_liao_three_term(v, min(v.sy, v.pp), t0)


@rule(
    "mtt-printed",
    "D = max(ss*py, pp*ps); beta = alpha*gp*(sy - t*ss)/D; gamma = -ss*gp/D",
    claim=FULL_DESCENT,
    requires=(at_least("t", 0),),
    chosen=("t",),
    basis="printed",
    authors=MTT,
)
def mtt_printed(v: Products, t: float = 0.1) -> Coefficients:
    """The paper's (8) and (9) to the letter, with t constant. It did not make the table, and its claim is false."""
    denominator = max(v.ss * v.py, v.pp * v.ps)
    return Coefficients(v.alpha * v.gp * (v.sy - t * v.ss) / denominator, -v.ss * v.gp / denominator)


WEIGHTED_CLAIM = sufficient_descent("1 - mu1/mu2", lambda values: 1 - values["mu1"] / values["mu2"])
WEIGHT_LIMITS = (above("mu1", 0), ordered("mu1", "mu2"), above("mu3", 0))


@rule(
    "nprp",
    "beta = max(0, mu1*(gg - (1 - lam)*abs(gp))/(mu2*abs(gd) + mu3*pp))",
    claim=WEIGHTED_CLAIM,
    requires=(*WEIGHT_LIMITS, at_least("lam", 0), at_most("lam", 1)),
    basis="matched",
    authors=NPRP,
)
def nprp(v: Products, mu1: float = 1.0, mu2: float = 2.0, mu3: float = 1.0, lam: float = 0.3) -> Coefficients:
    """A blend of vfr and yzw. Our copy of the paper has lost its formulas, and this one gives its table's counts."""
    return Coefficients(max(0.0, mu1 * (v.gg - (1 - lam) * abs(v.gp)) / (mu2 * abs(v.gd) + mu3 * v.pp)))
