"""Rules that choose between classical betas."""

from math import sqrt

from solvers.rules.claims import descent
from solvers.rules.products import Coefficients, Products
from solvers.rules.rule import rule


@rule("dyhs", "beta = max(0, min(gy, gg)/dy)", claim=descent(), basis="matched", authors="Dai, Yuan 2001")
def dyhs(v: Products) -> Coefficients:
    """Hestenes–Stiefel, held between 0 and Dai–Yuan."""
    return Coefficients(max(0.0, min(v.gy, v.gg) / v.dy))


@rule(
    "jhj",
    "beta = (gg - max(0, sqrt(gg/dd)*gd, sqrt(gg/pp)*gp))/dy",
    claim=descent(),
    basis="known",
    authors="Jiang, Han, Jian",
)
def jhj(v: Products) -> Coefficients:
    """Dai–Yuan, reduced as g lines up with d or with p."""
    return Coefficients((v.gg - max(0.0, sqrt(v.gg / v.dd) * v.gd, sqrt(v.gg / v.pp) * v.gp)) / v.dy)


@rule("hus", "beta = max(0, min(gy, gg))/pp", basis="unconfirmed", authors="Hu, Storey 1991")
def hus(v: Products) -> Coefficients:
    """Polak–Ribière, held between 0 and Fletcher–Reeves."""
    return Coefficients(max(0.0, min(v.gy, v.gg)) / v.pp)
