"""Measures the scatter of f and of the gradient about a smooth curve.

What a cubic leaves over from a smooth function falls fast as the span of the samples shrinks. Noise stays as it is.
"""

import math
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solvers.diagnosis.rays import Ray, norm
from solvers.diagnosis.slopes import ComparedSlope
from solvers.vectors import EPS, Vector

# Uneven, so that no ripple keeps in step with them, and clear of 0, where a kink may lie.
_PLACES = np.array([0.213, 0.307, 0.419, 0.491, 0.617, 0.709, 0.823, 0.911, 1.0])
_MOST_SPANS = 9
_FINEST = 1e-10
_DEGREE = 3
MAX_EVALUATIONS = _PLACES.size * _MOST_SPANS + 1


class Level(NamedTuple):
    """`scatter` is a standard deviation, or 0 where none shows. `rounding` is one rounding error of the terms."""

    scatter: float
    rounding: float

    @property
    def is_noise(self) -> bool:
        return self.scatter > 1000 * self.rounding

    @property
    def floor(self) -> float:
        return max(self.scatter, self.rounding)


class Noise(NamedTuple):
    """The gradient's level is that of its 2-norm, roughly."""

    f: Level
    gradient: Level

    def explains(self, comparison: ComparedSlope) -> bool:
        gap = abs(comparison.gap)
        return gap * comparison.h <= 3 * self.f.scatter or gap <= 10 * self.gradient.scatter


class _Cluster(NamedTuple):
    span: float
    f: float
    slope: float


def measure(ray: Ray, reach: float, first_f: float) -> Noise:
    """`ray` should move every component. `reach` is the size of x over the run, and `first_f` its first value."""
    x, f, g = ray.origin
    # Noise can trap a run near 0, where the size of x says nothing of f's own scale.
    widest = 0.011 * max(reach, abs(f) / steepness if (steepness := norm(g)) else 0.0)
    spans = (_FINEST * reach * 100.0**k for k in reversed(range(_MOST_SPANS)))
    clusters = [_cluster(ray, span) for span in spans if span <= widest]
    # A ripple that the gradient follows is part of f, however fine.
    unexplained = [each.f if each.f > 10 * each.span * each.slope else 0.0 for each in clusters]
    # An f that is rounded to coarse stairs is flat over the narrow spans, and may show them in a single span.
    last_stairs = [level for level, narrower in zip(unexplained, clusters[1:], strict=False) if narrower.f == 0]
    of_f = _steady(unexplained) or max(last_stairs, default=0.0)
    is_stepped = clusters[-1].slope == 0
    of_slope = _steady([each.slope for each in clusters[-2:]])
    if not of_slope and (of_f or is_stepped):
        of_slope = _steady([each.slope if each.f > each.span * each.slope or is_stepped else 0.0 for each in clusters])

    # The terms inside f may be far larger than f. Its curvature shows those that vary, and its first value the rest.
    nudge = 1e-6 * np.abs(x) * np.sign(ray.u)
    change = np.nan_to_num(ray.objective(x + nudge)[1] - g, nan=0, posinf=0, neginf=0)
    terms = np.abs(g) + np.abs(change) * 1e6
    constant = min(abs(first_f), x.size)
    return Noise(
        Level(of_f, EPS * (abs(f) + float(terms @ np.abs(x)) + constant)),
        Level(of_slope, EPS * (norm(terms) + constant / reach)),
    )


def _cluster(ray: Ray, span: float) -> _Cluster:
    values, slopes = np.array([ray(span * place) for place in _PLACES.tolist()]).T
    return _Cluster(span, _scatter(values), _scatter(slopes))


def _scatter(values: Vector) -> float:
    basis = np.linalg.qr(np.vander(_PLACES, _DEGREE + 1))[0]
    centred = values - values[0]
    return norm(centred - basis @ (basis.T @ centred)) / math.sqrt(_PLACES.size - _DEGREE - 1)


def _steady(levels: list[float]) -> float:
    """The first level that two spans in a row agree on."""
    return next((math.hypot(a, b) / math.sqrt(2) for a, b in pairwise(levels) if 0 < a / 8 < b < 8 * a), 0.0)
