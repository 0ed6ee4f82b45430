"""The turn from one search direction to the next, in four coordinates at any n."""

import math
from typing import NamedTuple

import numpy as np

from solvers.rules.products import Coefficients, Products
from solvers.vectors import BLOCK, Vector, packed

_SHAKES = ((1, -1, 1, 1, -1, 1, -1, 1), (-1, -1, 1, -1, 1, 1, 1, -1), (1, 1, 1, -1, -1, -1, 1, 1))


class Turn(NamedTuple):
    """g, y = g − p, the old unit direction s and the new one u, in the orthonormal basis that their QR factors give.

    `step` is the distance that was gone along s. `first_gg` and `first_g` are the products of the run's very first
    gradient with itself and with g. Fitting β and γ to u would be singular at n = 2, so a formula is instead
    replayed in these coordinates. All that it needs besides is the length of the old d, which cannot be seen.
    """

    g0: float
    y0: float
    y1: float
    s0: float
    s1: float
    s2: float
    u0: float
    u1: float
    u2: float
    u3: float
    step: float
    f: float
    fp: float
    first_gg: float
    first_g: float

    def products(self, length: float) -> Products:
        g0, y0, y1, s0, s1 = self[:5]
        p0, gd, dy = g0 - y0, length * g0 * s0, length * (s0 * y0 + s1 * y1)
        products = (
            g0 * g0, g0 * p0, gd, g0 * y0, p0 * p0 + y1 * y1, gd - dy, p0 * y0 - y1 * y1,
            length * length, dy, y0 * y0 + y1 * y1, self.step / length, self.f, self.fp,
        )  # fmt: skip
        return packed(Products, products)

    def direction(self, given: Coefficients, length: float) -> tuple[float, float, float]:
        along, gamma = given.beta * length, given.gamma
        return (
            along * self.s0 + gamma * self.y0 - given.theta * self.g0,
            along * self.s1 + gamma * self.y1,
            along * self.s2,
        )

    def gap(self, d: tuple[float, float, float], size: float) -> float:
        """The distance from d ÷ size to u. With d's length as the size, it is their angle while that is small."""
        return math.hypot(d[0] / size - self.u0, d[1] / size - self.u1, d[2] / size - self.u2, self.u3)

    def fit(self, gamma: float, theta: float) -> tuple[float, float]:
        """The a and b for which b·u is nearest to −θg + γy + a·s. So b is ‖d‖, and a is β times the old ‖d‖."""
        w0, w1 = gamma * self.y0 - theta * self.g0, gamma * self.y1
        cosine, ws = self.u0 * self.s0 + self.u1 * self.s1 + self.u2 * self.s2, w0 * self.s0 + w1 * self.s1
        r0, r1, r2 = self.u0 - cosine * self.s0, self.u1 - cosine * self.s1, self.u2 - cosine * self.s2
        across = r0 * r0 + r1 * r1 + r2 * r2 + self.u3 * self.u3
        if not across:
            return math.nan, math.nan
        length = (r0 * (w0 - ws * self.s0) + r1 * (w1 - ws * self.s1) - r2 * ws * self.s2) / across
        return length * cosine - ws, length

    def shaken(self, g_error: float, y_error: float, s_error: float, step_error: float, f_error: float) -> list["Turn"]:
        """Copies that are moved by as much as rounding may have moved the original."""
        errors = (g_error, y_error, y_error, s_error, s_error, s_error, step_error, f_error)
        copies = []
        for signs in _SHAKES:
            *moves, step, f = (sign * error for sign, error in zip(signs, errors, strict=True))
            moved = [value + move for value, move in zip(self, moves, strict=False)]
            copies.append(Turn._make([*moved, *self[6:10], self.step + step, self.f + f, *self[12:]]))
        return copies


def coordinates(g: Vector, y: Vector, s: Vector, u: Vector) -> list[float]:
    """The first ten fields of a Turn. Long vectors go by in blocks, so that none is copied whole."""
    if g.size <= BLOCK:
        columns = np.array((g, y, s, u)).T
    else:
        parts = (slice(start, start + BLOCK) for start in range(0, g.size, BLOCK))
        columns = np.vstack([np.linalg.qr(np.array((g[p], y[p], s[p], u[p])).T, mode="r") for p in parts])
    # Each row of the raw result begins with a column of R.
    r = [[*row, 0.0, 0.0, 0.0] for row in np.linalg.qr(columns, mode="raw")[0][:, :4].tolist()]
    return [r[0][0], *r[1][:2], *r[2][:3], *r[3][:4]]
