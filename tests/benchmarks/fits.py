"""Problems from outside the catalogue: logistic regressions and badly scaled curve fits, on seeded data."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np


class Fit(NamedTuple):
    """Looks like a problem of the catalogue to a solver."""

    id: str
    x0: np.ndarray
    value_and_gradient: Callable

    @property
    def n(self):
        return self.x0.size


def logistic(n, decades, ridge, seed):
    """Correlated features whose units span `decades`."""
    random = np.random.default_rng(seed)
    rows = 100 + 4 * n
    features = random.normal(size=(rows, n)) + 0.7 * random.normal(size=(rows, 1))
    labels = np.sign(features @ random.normal(size=n) / np.sqrt(n) + 0.5 * random.logistic(size=rows))
    signed = labels[:, None] * features * np.logspace(0, decades, n)

    def value_and_gradient(w):
        margin = signed @ w
        loss = np.logaddexp(0, -margin)
        return float(loss.mean() + ridge * (w @ w) / 2), ridge * w - np.exp(-margin - loss) @ signed / rows

    return Fit(f"logistic-{n}-{decades}-{ridge:g}", np.zeros(n), value_and_gradient)


def regressions(seed=0):
    return [
        logistic(n, decades, ridge, seed + n)
        for n in (2, 5, 10, 30, 100)
        for decades in (0, 1, 2)
        for ridge in (0.0, 1e-2)
    ]


def _peak(t, height, centre, width):
    return height * np.exp(-(((t - centre) / width) ** 2))


# name: (model of the parameters p and the abscissa t, the range of t, the true parameters)
CURVES = {
    "decay": (lambda p, t: p[0] * np.exp(-p[1] * t), (0, 500), (200, 0.01)),
    "saturation": (lambda p, t: p[0] * (1 - np.exp(-p[1] * t)), (50, 800), (240, 5e-4)),
    "michaelis-menten": (lambda p, t: p[0] * t / (p[1] + t), (0.02, 1.1), (210, 0.06)),
    "power-law": (lambda p, t: p[0] * t ** p[1], (1, 100), (0.05, 1.7)),
    "growth": (lambda p, t: p[0] / (1 + np.exp(p[1] - p[2] * t)), (5, 80), (70, 2.6, 0.07)),
    "peak": (lambda p, t: _peak(t, *p), (400, 500), (0.4, 450, 40)),
    "dose-response": (lambda p, t: p[0] + p[1] / (1 + (p[2] / t) ** p[3]), (0.01, 2), (5, 90, 0.3, 1.5)),
    "two-decays": (lambda p, t: p[0] * np.exp(-p[1] * t) + p[2] * np.exp(-p[3] * t), (0, 50), (30, 0.5, 4, 0.03)),
    "ringing": (lambda p, t: p[0] * np.exp(-p[1] * t) * np.cos(p[2] * t + p[3]) + p[4], (0, 30), (20, 0.1, 0.4, 1, 3)),
    "quintic": (lambda p, t: np.polyval(p, t), (-3, 3), (0.01, -0.1, 0.3, 2, -10, 100)),
    "two-peaks": (
        lambda p, t: p[0] * np.exp(-p[1] * t) + _peak(t, *p[2:5]) + _peak(t, *p[5:]),
        (1, 250),
        (100, 0.01, 100, 67, 23, 72, 180, 18),
    ),
    "three-peaks": (
        lambda p, t: p[0] + _peak(t, *p[1:4]) + _peak(t, *p[4:7]) + _peak(t, *p[7:]),
        (0, 10),
        (0.5, 50, 1, 0.5, 5, 4, 1, 20, 8, 2),
    ),
}


def curve_fit(name, seed):
    """Least squares on data with 1 % of noise, from a start about 25 % off. The gradient is by complex steps."""
    model, span, truth = CURVES[name]
    random = np.random.default_rng(seed)
    truth, t = np.array(truth, dtype=float), np.linspace(*span, 40)
    data = model(truth, t) * (1 + 0.01 * random.normal(size=t.size))
    steps = 1e-30j * np.eye(truth.size)

    def value_and_gradient(p):
        with np.errstate(all="ignore"):
            residual = model(p, t) - data
            jacobian = model((p[:, None] + steps)[:, :, None], t).imag * 1e30
            return float(residual @ residual / (2 * t.size)), jacobian @ residual / t.size

    return Fit(f"{name}-{seed}", truth * np.exp(0.25 * random.normal(size=truth.size)), value_and_gradient)


def curve_fits(seed=0):
    return [curve_fit(name, seed + start) for name in CURVES for start in range(3)]
