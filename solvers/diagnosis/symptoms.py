"""Signs of trouble that the trace holds for free. They prove nothing: they decide whether evaluations are spent."""

import math
from collections.abc import Iterator
from itertools import islice

import numpy as np

from solvers.diagnosis.rays import norm
from solvers.record import Flag, Row
from solvers.trace import Trace
from solvers.vectors import EPS, Vector, dot

_WINDOW = 100
_STEPS = 6


def slopes_disagree(trace: Trace, x: Vector) -> bool:
    """Whether f, over the last steps that it can resolve, changed in a way that their slopes do not explain."""
    strays = 0
    for age, (k, row, change, rounding) in enumerate(islice(_visible_steps(trace, x), _STEPS)):
        if _leaves_parabola(trace, k, row, change, rounding):
            return True
        if _leaves_slopes(row, change, rounding) and row.alpha * math.sqrt(row.dd) <= 0.01 * _longest_step(trace):
            strays += 2 if age == 0 else 1
    return strays > 1


def is_rough(trace: Trace, x: Vector) -> bool:
    """Whether f was no parabola over most of the last steps, though they were very short."""
    short = 1e-3 * _longest_step(trace)
    rough = [
        row.alpha * math.sqrt(row.dd) <= short and _gap(row, change) > rounding - 0.02 * row.alpha * row.slope
        for _, row, change, rounding in islice(_visible_steps(trace, x), _STEPS)
    ]
    return 2 * sum(rough) >= _STEPS


def is_hemmed_in(trace: Trace) -> bool:
    """Whether each of the last few searches met a value that was not finite, or had to force or give up its step."""
    flags = trace.column("flags", max(len(trace) - 3, 0)).astype(np.int64)
    return bool(np.all(flags & (Flag.NOT_FINITE | Flag.FORCED | Flag.FAILED)))


def gradient_jumps(trace: Trace) -> bool:
    """Whether the gradient has lately changed a great deal over a step that was next to nothing."""
    lengths = _lengths(trace)
    changes = np.sqrt(trace.column("yy", 1))
    if lengths.size == 0:
        return False
    return bool(np.any((lengths[-_STEPS:] < 1e-4 * lengths.max()) & (changes[-_STEPS:] > 0.01 * changes.max())))


def f_is_stuck(trace: Trace) -> bool:
    """Whether the last steps together changed f by no more than its last digits."""
    values = trace.column("f", max(len(trace) - _STEPS, 0))
    return values.size == _STEPS and bool(np.ptp(values) <= 16 * trace.last.precision * abs(values[-1]))


def _lengths(trace: Trace) -> Vector:
    return trace.column("alpha", 1) * np.sqrt(trace.column("dd", 1))


def _longest_step(trace: Trace) -> float:
    return float(_lengths(trace).max(initial=0))


def _visible_steps(trace: Trace, x: Vector) -> Iterator[tuple[int, Row, float, float]]:
    """From the last one back: k, its row, the change in f, and how much of that rounding could be."""
    terms, row = _size_of_terms(trace, x), trace.last
    x_norm, relative = norm(x), max(1000 * EPS, 30 * row.precision)
    for k in range(len(trace) - 1, max(len(trace) - 1 - _WINDOW, 0), -1):
        before = trace[k - 1]
        change = row.f - before.f
        rounding = relative * (max(terms, abs(row.f)) + x_norm * math.sqrt(before.gg))
        if max(abs(change), -row.alpha * row.slope) > rounding:
            yield k, row, change, rounding
        row = before


def _size_of_terms(trace: Trace, x: Vector) -> float:
    """f may be a small difference of large terms. Its latest curvature shows them, and its first value bounds them."""
    first = max(len(trace) - 2 * _STEPS, 1)
    steps = zip(trace.values("yy", first), trace.values("dd", first), trace.values("alpha", first), strict=False)
    curvature = max([0.0, *(math.sqrt(yy / dd) / alpha for yy, dd, alpha in steps if dd > 0 and alpha)])
    return min(abs(trace[0].f), x.size + curvature * dot(x, x))


def _gap(row: Row, change: float) -> float:
    return abs(change - row.alpha * (row.slope + row.gd) / 2)


def _leaves_slopes(row: Row, change: float, rounding: float) -> bool:
    """Over a short step, the mean slope of f lies between the slopes at its ends."""
    return _gap(row, change) > row.alpha * (2 * abs(row.gd - row.slope) - 0.01 * row.slope) + rounding


def _leaves_parabola(trace: Trace, k: int, row: Row, change: float, rounding: float) -> bool:
    """Where the slopes of three trials lie on a line, f is a parabola, however long the step."""
    gap, rise = _gap(row, change), row.gd - row.slope
    if gap <= rounding - 1e-6 * row.alpha * row.slope or rise == 0 or row.alpha == 0:
        return False
    near = 1e-6 * row.alpha
    others = [trial for trial in trace.trials(k) if trial.alpha > near and abs(trial.alpha - row.alpha) > near]
    for trial in others:
        share = trial.alpha / row.alpha
        curve = abs((trial.slope - row.slope) / rise - share) / (min(share, 1) * abs(1 - share))
        # Any f that is symmetric about the step gives slopes in line at the start's mirror image.
        is_mirror = abs(share - 2) < 1e-3 and abs(trial.phi - row.f + change) < 0.01 * gap
        if is_mirror or not 1e4 * curve * row.alpha * abs(rise) < gap:
            return False
    return bool(others)
