"""Does the gradient give the slope that f really has?

Over [−h, h], the difference of f is set against Simpson's mean of the gradient's slopes, for ever smaller h. The gap
between them tells its own cause: truncation shrinks with h, rounding and noise grow, and only an error stays put.
"""

import math
from typing import NamedTuple

from solvers.diagnosis.rays import Ray, norm
from solvers.vectors import Objective, precision_of

MAX_RUNGS = 16
MAX_EVALUATIONS = 2 * MAX_RUNGS
TOLERANCE = 1e-5
"""A smaller relative error is let pass: a user's own differences would cause it."""

_RATIO = 8.0
_PLATEAU = 3
_FINEST = 1e-9


class Rung(NamedTuple):
    """The two slopes over [−h, h]. `bend` is the second difference of the gradient's, which bounds a kink's effect.

    `rounding` is how much of the gap the objective's precision could explain.
    """

    h: float
    measured: float
    claimed: float
    bend: float
    rounding: float

    @property
    def gap(self) -> float:
        return self.measured - self.claimed


class ComparedSlope(NamedTuple):
    """The slope at the origin by the gradient, and by differences of f with steps up to h. NaN if f gave none.

    `scale` is what a gap is relative to. With neither flag set, f is too rough to tell.
    """

    claimed: float
    measured: float
    h: float
    scale: float
    is_right: bool = False
    is_wrong: bool = False

    @property
    def gap(self) -> float:
        return self.measured - self.claimed


def tolerance_for(objective: Objective, tolerance: float = TOLERANCE) -> float:
    """Differences of f keep about half of its digits, so an objective in single precision is allowed more."""
    return max(tolerance, math.sqrt(precision_of(objective)))


def steps(ray: Ray) -> list[float]:
    """Falling from an eighth of x's size, or of 1 if that is more."""
    every = (max(ray.size, 1.0) / _RATIO**k for k in range(1, MAX_RUNGS + 1))
    return [h for h in every if h >= _FINEST * ray.size]


def rung(ray: Ray, h: float) -> Rung:
    left, centre, right = ray(-h), ray(0.0), ray(h)
    # x ± h·u is itself rounded, which moves f along the slope and the slope along the curvature.
    steepest = max(abs(left.slope), abs(right.slope))
    rounding = 16 * precision_of(ray.objective) * (max(abs(left.f), abs(right.f)) + ray.size * steepest) / h
    return Rung(
        h,
        (right.f - left.f) / (2 * h),
        (left.slope + 4 * centre.slope + right.slope) / 6,
        abs(left.slope - 2 * centre.slope + right.slope),
        rounding + 1e-11 * ray.size * abs(right.slope - left.slope) / h,
    )


def compare(ray: Ray, tolerance: float = TOLERANCE) -> ComparedSlope:
    """Stops as soon as the answer is plain, and within MAX_EVALUATIONS."""
    slope, scale = ray(0.0).slope, norm(ray.origin.g * ray.u)
    allowed = tolerance_for(ray.objective, tolerance) * scale
    rungs: list[Rung] = []

    def told_by(best: Rung, is_right: bool = False, is_wrong: bool = False) -> ComparedSlope:
        return ComparedSlope(slope, slope + best.gap, best.h, scale, is_right, is_wrong)

    for h in steps(ray):
        if not math.isfinite((latest := rung(ray, h)).gap):
            continue
        rungs.append(latest)
        if len(rungs) > 1 and all(abs(each.gap) <= allowed for each in rungs[-2:]):
            return told_by(min(rungs[-2:], key=lambda each: abs(each.gap)), is_right=True)
        plateau = rungs[-_PLATEAU:]
        if _is_level(plateau, allowed):
            if _is_roughness(ray, plateau, rungs[:-_PLATEAU]):
                break
            return told_by(plateau[-1], is_wrong=True)._replace(h=plateau[0].h)
    if not rungs:
        return ComparedSlope(slope, math.nan, math.nan, scale)
    best = min(rungs, key=lambda each: abs(each.gap) + each.rounding)
    return told_by(best, is_right=abs(best.gap) <= allowed + best.rounding)


def _is_level(plateau: list[Rung], allowed: float) -> bool:
    gap = plateau[-1].gap
    return len(plateau) == _PLATEAU and all(
        abs(each.gap - gap) <= 0.05 * abs(gap) and abs(each.gap) > max(allowed, each.bend, each.rounding)
        for each in plateau
    )


def _is_roughness(ray: Ray, plateau: list[Rung], wider: list[Rung]) -> bool:
    """Within one stair of a rounded f, or one ripple of its noise, the gap is level too. Wider steps then close it."""
    top = plateau[0]
    if top.h >= 1e-4 * max(ray.size, 1.0) and abs(top.gap) * top.h > 1e-5 * abs(ray.origin.f):
        return False
    if any(each.measured == 0 for each in plateau):
        return True
    # One closed gap on a stretch that bends may be chance.
    closed = [each for each in wider[-4:] if abs(each.gap) < 0.1 * abs(top.gap)]
    return len(closed) > 1 or any(each.bend < abs(top.gap) for each in closed)
