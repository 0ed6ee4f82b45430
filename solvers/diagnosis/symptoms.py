"""Signs of trouble that the trace holds for free. They prove nothing: they decide whether evaluations are spent."""

from math import sqrt

import numpy as np

from solvers.diagnosis.steps import Steps
from solvers.record import Flag
from solvers.trace import Trace
from solvers.vectors import EPS, Vector, dot, length

_WINDOW = 100
_STEPS = 6


def slopes_disagree(steps: Steps, x: Vector) -> bool:
    """Whether f, over the last steps that it can resolve, changed in a way that their slopes do not explain."""
    strays, weight = 0, 2
    for k, rounding in _visible_steps(steps, x):
        alpha, slope, gap = steps.alpha[k], steps.slope[k], steps.gap(k)
        if gap > rounding - 1e-6 * alpha * slope and _is_parabola(steps, k, gap):
            return True
        # Over a short step, the mean slope of f lies between the slopes at its ends.
        is_stray = gap > alpha * (2.0 * abs(steps.end_slope[k] - slope) - 0.01 * slope) + rounding
        if is_stray and steps.length(k) <= 0.01 * _longest_step(steps.trace):
            strays += weight
        weight = 1
    return strays > 1


def is_rough(steps: Steps, x: Vector) -> bool:
    """Whether f was no parabola over most of the last steps, though they were very short."""
    short = 1e-3 * _longest_step(steps.trace)
    rough = [
        steps.length(k) <= short and steps.gap(k) > rounding - 0.02 * steps.alpha[k] * steps.slope[k]
        for k, rounding in _visible_steps(steps, x)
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


def _visible_steps(steps: Steps, x: Vector) -> list[tuple[int, float]]:
    """The last few that f can resolve, from the last one back, each with how much of its change rounding could be."""
    f, xx, visible = steps.f, dot(x, x), []
    terms, x_norm, relative = _size_of_terms(steps, x.size, xx), length(x, xx), max(1000 * EPS, 30 * steps.precision)
    for k in range(steps.last, max(steps.last - _WINDOW, 0), -1):
        size = abs(f[k])
        rounding = relative * ((size if size > terms else terms) + x_norm * sqrt(steps.gg[k - 1]))
        if -steps.alpha[k] * steps.slope[k] > rounding or abs(f[k] - f[k - 1]) > rounding:
            visible.append((k, rounding))
            if len(visible) == _STEPS:
                break
    return visible


def _size_of_terms(steps: Steps, n: int, xx: float) -> float:
    """f may be a small difference of large terms. Its latest curvature shows them, and its first value bounds them."""
    bound, terms = abs(steps.f[0]), float(n)
    for k in range(steps.last, max(steps.last - 2 * _STEPS, 0), -1):
        if terms >= bound:
            break
        alpha, dd = steps.alpha[k], steps.dd[k]
        if dd > 0.0 and alpha and (shown := n + sqrt(steps.yy[k] / dd) / alpha * xx) > terms:
            terms = shown
    return terms if terms < bound else bound


def _is_parabola(steps: Steps, k: int, gap: float) -> bool:
    """Where the slopes of three trials lie on a line, f must be a parabola, however long the step."""
    alpha, slope = steps.alpha[k], steps.slope[k]
    rise, near, has_third = steps.end_slope[k] - slope, 1e-6 * alpha, False
    if rise == 0.0 or alpha == 0.0:
        return False
    for other, phi, other_slope, _ in steps.trace.trial_numbers(k):
        if other > near and abs(other - alpha) > near:
            share, has_third = other / alpha, True
            curve = abs((other_slope - slope) / rise - share) / (min(share, 1.0) * abs(1.0 - share))
            if not 1e4 * curve * alpha * abs(rise) < gap:
                return False
            # Any f that is symmetric about the step gives slopes in line at the start's mirror image.
            if abs(share - 2) < 1e-3 and abs(phi - steps.f[k - 1]) < 0.01 * gap:
                return False
    return has_third
