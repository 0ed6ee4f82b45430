"""What a rule is given and what it gives back."""

from typing import NamedTuple


class Products(NamedTuple):
    """Dot products of g (the new gradient), p (the previous one), d, y = g − p and s = α·d, in either order."""

    gg: float
    gp: float
    gd: float
    gy: float
    pp: float
    pd: float
    py: float
    dd: float
    dy: float
    yy: float
    alpha: float
    f: float
    fp: float

    @property
    def gs(self) -> float:
        return self.alpha * self.gd

    @property
    def ps(self) -> float:
        return self.alpha * self.pd

    @property
    def ds(self) -> float:
        return self.alpha * self.dd

    @property
    def sy(self) -> float:
        return self.alpha * self.dy

    @property
    def ss(self) -> float:
        return self.alpha * self.alpha * self.dd


_PAIRS = ("gg", "gp", "gd", "gy", "gs", "pp", "pd", "py", "ps", "dd", "dy", "ds", "yy", "sy", "ss")
for _pair in _PAIRS:
    setattr(Products, _pair[::-1], getattr(Products, _pair))

PRODUCT_NAMES = frozenset({*_PAIRS, *(pair[::-1] for pair in _PAIRS), "alpha", "f", "fp"})


class Coefficients(NamedTuple):
    """d_new = −theta·g + beta·d + gamma·y."""

    beta: float = 0.0
    gamma: float = 0.0
    theta: float = 1.0
