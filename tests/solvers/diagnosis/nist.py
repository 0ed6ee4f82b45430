"""NIST's certified least-squares fits, as functions to minimise. data/README.md says where they come from."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy import arctan, cos, exp, pi, sin


def _rise(b, x):
    return b[0] * (1 - exp(-b[1] * x))


def _chwirut(b, x):
    return exp(-b[0] * x) / (b[1] + b[2] * x)


def _gauss(b, x):
    return b[0] * exp(-b[1] * x) + sum(b[k] * exp(-((x - b[k + 1]) ** 2) / b[k + 2] ** 2) for k in (2, 5))


def _decays(b, x):
    return sum(b[k] * exp(-b[k + 1] * x) for k in (0, 2, 4))


def _rational(b, x):
    top = (len(b) + 1) // 2
    return sum(b[k] * x**k for k in range(top)) / (1 + sum(b[top + k - 1] * x**k for k in range(1, top)))


def _enso(b, x):
    waves = ((12, b[1], b[2]), b[3:6], b[6:9])
    return b[0] + sum(c * cos(2 * pi * x / period) + s * sin(2 * pi * x / period) for period, c, s in waves)


_MODELS = {
    "Bennett5": lambda b, x: b[0] * (b[1] + x) ** (-1 / b[2]),
    "BoxBOD": _rise,
    "Chwirut1": _chwirut,
    "Chwirut2": _chwirut,
    "DanWood": lambda b, x: b[0] * x ** b[1],
    "ENSO": _enso,
    "Eckerle4": lambda b, x: b[0] / b[1] * exp(-0.5 * ((x - b[2]) / b[1]) ** 2),
    "Gauss1": _gauss,
    "Gauss2": _gauss,
    "Gauss3": _gauss,
    "Hahn1": _rational,
    "Kirby2": _rational,
    "Lanczos1": _decays,
    "Lanczos2": _decays,
    "Lanczos3": _decays,
    "MGH09": lambda b, x: b[0] * (x**2 + x * b[1]) / (x**2 + x * b[2] + b[3]),
    "MGH10": lambda b, x: b[0] * exp(b[1] / (x + b[2])),
    "MGH17": lambda b, x: b[0] + b[1] * exp(-x * b[3]) + b[2] * exp(-x * b[4]),
    "Misra1a": _rise,
    "Misra1b": lambda b, x: b[0] * (1 - (1 + b[1] * x / 2) ** -2),
    "Misra1c": lambda b, x: b[0] * (1 - (1 + 2 * b[1] * x) ** -0.5),
    "Misra1d": lambda b, x: b[0] * b[1] * x / (1 + b[1] * x),
    "Nelson": lambda b, x: b[0] - b[1] * x[0] * exp(-b[2] * x[1]),
    "Rat42": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)),
    "Rat43": lambda b, x: b[0] / (1 + exp(b[1] - b[2] * x)) ** (1 / b[3]),
    "Roszman1": lambda b, x: b[0] - b[1] * x - arctan(b[2] / (x - b[3])) / pi,
    "Thurber": _rational,
}
_IMAGINARY_STEP = 1e-30


class Fit(NamedTuple):
    name: str
    starts: np.ndarray
    certified: np.ndarray
    squares: float
    y: np.ndarray
    x: np.ndarray

    def value_and_gradient(self, b):
        """The sum of squares. An imaginary step in each parameter gives the model's derivatives to full precision."""
        stepped = (b[:, None] + 1j * _IMAGINARY_STEP * np.eye(b.size))[:, :, None]
        model = _MODELS[self.name]
        residuals = model(b, self.x) - (np.log(self.y) if self.name == "Nelson" else self.y)
        return residuals @ residuals, 2 * (model(stepped, self.x).imag / _IMAGINARY_STEP) @ residuals

    def digits(self, b):
        """How many digits of the worst parameter are right. The certified values have 11."""
        return -np.log10(max(np.abs(b / self.certified - 1).max(), 1e-11))


_STORED = json.loads((Path(__file__).parent / "data" / "nist.json").read_text(encoding="utf-8"))
FITS = [
    Fit(name, **{key: np.array(value, dtype=float)[()] for key, value in stored.items()})
    for name, stored in _STORED.items()
]
