"""Rules drawn from the secant equation of quasi-Newton methods."""

from math import sqrt

from solvers.parameters import above, at_least, below
from solvers.rules.claims import sufficient_descent
from solvers.rules.products import Coefficients, Products
from solvers.rules.rule import rule
from solvers.vectors import packed


@rule(
    "dl+", "beta = max(gy/dy, 0) - t*gs/dy", requires=(at_least("t", 0),), basis="unconfirmed", authors="Dai, Liao 2001"
)
def dl_plus(v: Products, t: float = 0.1) -> Coefficients:
    """hs+ under a conjugacy condition that allows for an inexact step."""
    return Coefficients(max(v.gy / v.dy, 0.0) - t * v.gs / v.dy)


@rule(
    "yt+",
    "h = rho*(6*(fp - f) + 3*(ps + gs))/ss; D = dy + h*ds; beta = max((gy + h*gs)/D, 0) - t*gs/D",
    requires=(at_least("rho", 0), at_least("t", 0)),
    chosen=("rho", "t"),
    basis="unconfirmed",
    authors="Yabe, Takano 2004",
)
def yt_plus(v: Products, rho: float = 0.1, t: float = 1.0) -> Coefficients:
    """Dai–Liao with a secant vector that uses the values of f too."""
    h = rho * (6 * (v.fp - v.f) + 3 * (v.ps + v.gs)) / v.ss
    denominator = v.dy + h * v.ds
    return Coefficients(max((v.gy + h * v.gs) / denominator, 0.0) - t * v.gs / denominator)


@rule(
    "hz",
    "beta = max(gy/dy - 2*yy*gd/dy**2, -1/(sqrt(dd)*min(eta, sqrt(pp))))",
    claim=sufficient_descent("7/8", lambda _: 7 / 8),
    requires=(above("eta", 0),),
    basis="known",
    authors="Hager, Zhang 2005",
)
def hz(v: Products, eta: float = 0.01) -> Coefficients:
    """The rule of the original CG_DESCENT."""
    return Coefficients(max(v.gy / v.dy - 2 * v.yy * v.gd / v.dy**2, -1 / (sqrt(v.dd) * min(eta, sqrt(v.pp)))))


@rule(
    "dk",
    "beta = max(gy/dy - yy*gd/dy**2, eta*gd/dd)",
    claim=sufficient_descent("min(3/4, 1 - eta)", lambda values: min(3 / 4, 1 - values["eta"])),
    requires=(at_least("eta", 0), below("eta", 1)),
    basis="known",
    authors="Dai, Kou 2013",
)
def dk(v: Products, eta: float = 0.5) -> Coefficients:
    """The two-term direction nearest to scaled memoryless BFGS."""
    return Coefficients(max(v.gy / v.dy - v.yy * v.gd / v.dy**2, eta * v.gd / v.dd))


@rule(
    "mbfgs",
    "theta = sy/yy; bend = min(1, max(least, 1 + (6*(fp - f) + 3*(ps + gs))/(sy + noise*abs(f)))); "
    "b = theta*(gy - yy*gd/dy)/dy - gs/(bend*dy); beta = max(b, 0); gamma = (b > 0)*theta*gd/dy",
    requires=(above("least", 0), at_least("noise", 0)),
    chosen=("least", "noise"),
    basis="ours",
    authors="After Kou, Dai 2015",
)
def mbfgs(v: Products, least: float = 0.1, noise: float = 1e-9) -> Coefficients:
    """Scaled memoryless BFGS, which goes further along d where the values of f show it flattening."""
    _, _, gd, gy, _, pd, _, _, dy, yy, alpha, f, fp = v
    sy, gs = alpha * dy, alpha * gd
    theta = sy / yy
    bend = 1.0 + (6.0 * (fp - f) + 3.0 * (alpha * pd + gs)) / (sy + noise * abs(f))
    bend = bend if bend > least else least  # The default rule does without min and max, which are slow.
    bend = bend if bend < 1.0 else 1.0
    beta = theta * (gy - yy * gd / dy) / dy - gs / (bend * dy)
    return packed(Coefficients, (beta, theta * gd / dy, theta) if beta > 0.0 else (0.0, 0.0, theta))
