"""Follows a ray downhill to where descent ends, and tells what is there: an edge, a kink, a jump or a plain minimum."""

import math
from typing import NamedTuple

from solvers.diagnosis.rays import Ray

_NEAREST, _FURTHEST = 1e-13, 1.0
_BISECTIONS = 48
_WIDTHS = (1e-12, 1e-10, 1e-8)
MAX_EVALUATIONS = 2 + _BISECTIONS + 4 * len(_WIDTHS) + 1


class RayEnd(NamedTuple):
    """f still falls at `before`, unless that is 0, and no longer does at `after`."""

    before: float
    after: float


class Break(NamedTuple):
    """A value on each side of a stretch of this width."""

    left: float
    right: float
    width: float


def end_of_descent(ray: Ray, reach: float, allowance: float) -> RayEnd | None:
    """None if f falls for as far as `reach`, the size of x. A rise in f within `allowance` is taken for noise."""

    def falls(t: float) -> bool:
        reading = ray(t)
        return reading.is_finite and reading.slope < 0 and reading.f <= ray.origin.f + allowance

    before, after = _NEAREST * reach, _FURTHEST * reach
    if not falls(before):
        return RayEnd(0.0, before)
    for _ in range(_BISECTIONS):
        if after - before <= _NEAREST * reach:
            break
        # Short moves first: the nearest end is the one that stopped the run.
        middle = 100 * before if after > 200 * before else (before + after) / 2
        before, after = (middle, after) if falls(middle) else (before, middle)
    return None if after == _FURTHEST * reach else RayEnd(before, after)


def kink(ray: Ray, end: RayEnd, reach: float, least: float) -> Break | None:
    """The slopes on each side of `end`, if they differ by more than `least` however close they are taken."""
    return _break(ray, end, reach, least, "slope")


def jump(ray: Ray, end: RayEnd, reach: float, least: float) -> Break | None:
    """The same for the values of f."""
    return _break(ray, end, reach, least, "f")


def is_penalty(ray: Ray, end: RayEnd, found: Break, first_f: float) -> bool:
    """Whether f jumps to a constant, or far above all that the run has seen, as it does to mark points as forbidden."""
    is_constant = ray(end.after + 1e6 * found.width).f == found.right
    return is_constant or found.right - found.left > 1e4 * max(abs(first_f), abs(found.left))


def _break(ray: Ray, end: RayEnd, reach: float, least: float, field: str) -> Break | None:
    """Smooth change and noise are as large beside the spot as across it. A break is not, at two widths at least."""
    found = []
    for width in _WIDTHS:
        far_left, left, right, far_right = (getattr(ray(end.after + k * width * reach), field) for k in (-3, -1, 1, 3))
        beside = abs(left - far_left) + abs(far_right - right)
        is_cusp = left < far_left < 0 < far_right < right
        if math.isfinite(beside) and right - left > max(0 if is_cusp else 4 * beside, least):
            found.append(Break(left, right, 2 * width * reach))
    return found[0] if len(found) > 1 else None
