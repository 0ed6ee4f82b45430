"""The textbook rules."""

from solvers.rules.claims import EXACT_DESCENT, Premise, descent
from solvers.rules.products import Coefficients, Products
from solvers.rules.rule import rule


@rule("sd", "beta = 0", claim=EXACT_DESCENT, basis="known", authors="Cauchy 1847")
def sd(v: Products) -> Coefficients:
    """Steepest descent: no memory of the last direction."""
    return Coefficients()


@rule(
    "fr",
    "beta = gg/pp",
    claim=descent(Premise.STRONG_WOLFE_THROUGHOUT),
    basis="printed",
    authors="Fletcher, Reeves 1964",
)
def fr(v: Products) -> Coefficients:
    """The first nonlinear CG. After one poor step it tends to take many more."""
    return Coefficients(v.gg / v.pp)


@rule("prp", "beta = gy/pp", basis="printed", authors="Polak, Ribière, Polyak 1969")
def prp(v: Products) -> Coefficients:
    """Turns towards −g by itself after a short step, and may fail to descend."""
    return Coefficients(v.gy / v.pp)


@rule("prp+", "beta = max(gy/pp, 0)", basis="known", authors="Gilbert, Nocedal 1992")
def prp_plus(v: Products) -> Coefficients:
    """prp with beta clipped at 0. SciPy's CG uses it."""
    return Coefficients(max(v.gy / v.pp, 0.0))


@rule("hs", "beta = gy/dy", basis="printed", authors="Hestenes, Stiefel 1952")
def hs(v: Products) -> Coefficients:
    """Makes the new direction orthogonal to y, whatever the step."""
    return Coefficients(v.gy / v.dy)


@rule("hs+", "beta = max(gy/dy, 0)", basis="printed", authors="Gilbert, Nocedal 1992")
def hs_plus(v: Products) -> Coefficients:
    """hs with beta clipped at 0."""
    return Coefficients(max(v.gy / v.dy, 0.0))


@rule("ls", "beta = -gy/pd", basis="printed", authors="Liu, Storey 1991")
def ls(v: Products) -> Coefficients:
    """The numerator of prp over the last search's first slope."""
    return Coefficients(-v.gy / v.pd)


@rule("dy", "beta = gg/dy", claim=descent(), basis="printed", authors="Dai, Yuan 1999")
def dy(v: Products) -> Coefficients:
    """Descends after any step that meets the weak Wolfe conditions."""
    return Coefficients(v.gg / v.dy)


@rule("cd", "beta = -gg/pd", claim=descent(Premise.STRONG_WOLFE), basis="printed", authors="Fletcher 1987")
def cd(v: Products) -> Coefficients:
    """Conjugate descent: the numerator of fr over the last search's first slope."""
    return Coefficients(-v.gg / v.pd)
