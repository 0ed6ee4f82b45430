"""A slow, literal reading of the formulas on display. It shares no arithmetic with the catalogue's functions."""

import re

import numpy as np
from numpy.polynomial import Chebyshev

TOINT = """
1.25 1.40 2.40 1.40 1.75 1.20 2.25 1.20 1.00 1.10 1.50 1.60 1.25 1.25 1.20 1.20 1.40 0.50 0.50 1.25 1.80 0.75 1.25 1.40
1.60 2.00 1.00 1.60 1.25 2.75 1.25 1.25 1.25 3.00 1.50 2.00 1.25 1.40 1.80 1.50 2.20 1.40 1.50 1.25 2.00 1.50 1.25 1.40
0.60 1.50
"""


def _python(text):
    text = text.split(", where ")[0].replace("^", "**")
    text = re.sub(r"sum\(([^:]+)\.\.([^:]+): ", r"over(\1, \2, lambda i: ", text)
    return text.replace("pairs(", "blocks(2, lambda u, v: ").replace("quads(", "blocks(4, lambda a, b, c, d: ")


def evaluate(text, x, **names):
    """The value of a formula at x. If x is a matrix, each column is a point."""
    n = len(x)
    scope = {name: getattr(np, name) for name in ("exp", "log", "sqrt", "sin", "cos", "tan", "pi")} | {
        "n": n,
        "m": 2 * n,
        "x": dict(enumerate([0, *x, 0])),
        "C": dict(enumerate(np.cumsum(x, axis=0), start=1)),
        "A": dict(enumerate(map(float, TOINT.split()), start=1)),
        "meanT": lambda i: Chebyshev.basis(i)(2 * x - 1).mean(axis=0),
        "over": lambda low, high, term: sum(term(i) for i in range(round(low), round(high) + 1)),
        "blocks": lambda width, term: sum(term(*x[j : j + width]) for j in range(0, n, width)),
    }
    return eval(_python(text), scope | names)


def complex_step(text, x):
    """The gradient of a formula, exact but for rounding."""
    h = 1e-100
    return evaluate(text, x[:, None] + 1j * h * np.eye(x.size)).imag / h
