"""Every rule's direction, written with vectors as its authors write it. Nothing here comes from `solvers`."""

from typing import NamedTuple

import numpy as np
from numpy.linalg import norm


class Step(NamedTuple):
    """A step of α along d took the gradient from p to g, and the value from fp to f."""

    g: np.ndarray
    p: np.ndarray
    d: np.ndarray
    alpha: float = 1.0
    f: float = 0.0
    fp: float = 1.0

    @property
    def y(self):
        return self.g - self.p

    @property
    def s(self):
        return self.alpha * self.d

    def products(self):
        """In the order of `Products`."""
        g, p, d, y = self.g, self.p, self.d, self.y
        dots = (g @ g, g @ p, g @ d, g @ y, p @ p, p @ d, p @ y, d @ d, d @ y, y @ y)
        return *map(float, dots), self.alpha, self.f, self.fp


def random_step(rng, curvature=1):
    """Along a descent direction, with dᵀy of the sign of `curvature`. Lengths differ by up to 10,000 times."""
    n = rng.integers(2, 7)
    while True:
        p, d, change = (rng.normal(size=n) * 10 ** rng.uniform(-2, 2) for _ in range(3))
        d = -np.sign(p @ d) * d
        g = change + rng.choice([0, 1]) * p
        if curvature * d @ (g - p) > 0:
            return Step(g, p, d, 10 ** rng.uniform(-3, 1), -rng.exponential(), 0.0)


def two_term(beta):
    return lambda v, **parameters: -v.g + beta(v.g, v.p, v.d, v.y, v.s, **parameters) * v.d


def three_term(denominator):
    return lambda v, **parameters: (
        -v.g + ((v.g @ v.y) * v.d - (v.g @ v.d) * v.y) / denominator(v.g, v.p, v.d, v.y, v.s, **parameters)
    )


def bza_plus(v, mu):
    denominator = v.d @ v.y + mu * abs(v.g @ v.d)
    return -v.g + max(v.g @ v.y / denominator, 0) * v.d - v.g @ v.d / denominator * v.y


def prp_dai_liao(choose):
    def direction(v, t0):
        denominator = choose(v.s @ v.y, norm(v.p) ** 2)
        t = max(t0, norm(v.y) ** 2 / denominator)
        return -v.g + (v.g @ (v.y - t * v.s) * v.s - v.g @ v.s * v.y) / denominator

    return direction


def mtt_printed(v, t):
    denominator = max(norm(v.s) ** 2 * (v.p @ v.y), norm(v.p) ** 2 * (v.p @ v.s))
    return -v.g + v.g @ v.p * (v.s @ (v.y - t * v.s) * v.s - norm(v.s) ** 2 * v.y) / denominator


def mzz(v, c, r, t):
    z = v.y + (c * norm(v.p) ** r + max(0, -(v.s @ v.y) / norm(v.s) ** 2)) * v.s
    return -v.g + (v.g @ (v.y - t * v.s) * v.d - v.g @ v.d * v.y) / (v.d @ z)


def yt_plus(v, rho, t):
    z = v.y + rho * (6 * (v.fp - v.f) + 3 * (v.p + v.g) @ v.s) / (v.s @ v.s) * v.s
    return -v.g + (max(v.g @ z / (v.d @ z), 0) - t * (v.g @ v.s) / (v.d @ z)) * v.d


def hager_zhang(g, p, d, y, s, eta):
    return max((y - 2 * d * norm(y) ** 2 / (d @ y)) @ g / (d @ y), -1 / (norm(d) * min(eta, norm(p))))


def dai_kou(g, p, d, y, s, eta):
    return max(g @ y / (d @ y) - norm(y) ** 2 / (s @ y) * (g @ s) / (d @ y), eta * (g @ d) / norm(d) ** 2)


def nprp(g, p, d, y, s, mu1, mu2, mu3, lam):
    blend = lam * norm(g) ** 2 + (1 - lam) * (norm(g) ** 2 - abs(g @ p))
    return max(0, mu1 * blend / (mu2 * abs(g @ d) + mu3 * norm(p) ** 2))


def jhj(g, p, d, y, s):
    return (norm(g) ** 2 - max(0, norm(g) / norm(d) * (g @ d), norm(g) / norm(p) * (g @ p))) / (d @ y)


def ywl(g, p, d, y, s, psi1, psi2, psi3):
    return psi1 * norm(d) ** 2 + 2 * psi2 * norm(d) * norm(y) + norm(p) ** 2 + psi3 * norm(y) ** 2


DIRECTIONS = {
    "bza": three_term(lambda g, p, d, y, s, mu: d @ y + mu * abs(g @ d)),
    "bza+": bza_plus,
    "ywl": three_term(ywl),
    "aoaah": two_term(lambda g, p, d, y, s: g @ g / (d @ y) - g @ y / -(d @ p)),
    "mtt": prp_dai_liao(min),
    "mtt-printed": mtt_printed,
    "nprp": two_term(nprp),
    "sd": lambda v: -v.g,
    "fr": two_term(lambda g, p, d, y, s: (norm(g) / norm(p)) ** 2),
    "prp": two_term(lambda g, p, d, y, s: g @ y / norm(p) ** 2),
    "prp+": two_term(lambda g, p, d, y, s: max(g @ y, 0) / norm(p) ** 2),
    "hs": two_term(lambda g, p, d, y, s: g @ y / (d @ y)),
    "hs+": two_term(lambda g, p, d, y, s: max(g @ y / (d @ y), 0)),
    "ls": two_term(lambda g, p, d, y, s: g @ y / (-d @ p)),
    "dy": two_term(lambda g, p, d, y, s: norm(g) ** 2 / (d @ y)),
    "cd": two_term(lambda g, p, d, y, s: norm(g) ** 2 / (-d @ p)),
    "tths": three_term(lambda g, p, d, y, s: d @ y),
    "mtths": three_term(lambda g, p, d, y, s, t, r: d @ (y + t * norm(p) ** r * s)),
    "ttprp": three_term(lambda g, p, d, y, s: norm(p) ** 2),
    "httcgsc": prp_dai_liao(max),
    "mzz": mzz,
    "dhs": two_term(lambda g, p, d, y, s, mu: (g @ g - norm(g) / norm(p) * abs(g @ p)) / (mu * abs(g @ d) + d @ y)),
    "vfr": two_term(lambda g, p, d, y, s, mu1, mu2, mu3: mu1 * (g @ g) / (mu2 * abs(g @ d) + mu3 * (p @ p))),
    "wyl": two_term(lambda g, p, d, y, s: g @ (g - norm(g) / norm(p) * p) / (p @ p)),
    "yzw": two_term(lambda g, p, d, y, s, mu: max(0, (g @ g - abs(g @ p)) / (mu * abs(g @ d) + p @ p))),
    "dprp": two_term(lambda g, p, d, y, s, c: g @ (y - c * norm(y) ** 2 / norm(p) ** 2 * d) / norm(p) ** 2),
    "dyhs": two_term(lambda g, p, d, y, s: max(0, min(g @ y, g @ g) / (d @ y))),
    "jhj": two_term(jhj),
    "hus": two_term(lambda g, p, d, y, s: np.clip(g @ y / (p @ p), 0, g @ g / (p @ p))),
    "dl+": two_term(lambda g, p, d, y, s, t: max(g @ y / (d @ y), 0) - t * (g @ s) / (d @ y)),
    "yt+": yt_plus,
    "hz": two_term(hager_zhang),
    "dk": two_term(dai_kou),
}
