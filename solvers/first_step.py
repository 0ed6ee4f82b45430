"""The first trial of a line search."""

import math

from solvers.record import Row
from solvers.searches.line import Line, Settings
from solvers.vectors import Vector, dot, largest, length


def opening_step(settings: Settings, x: Vector, d: Vector, line: Line) -> float:
    """With no earlier step to go by, move x by a hundredth of its size, or by 1 from the origin.

    A scaled step may be taken as it comes, so it starts bolder. The size of x then says too little, since it depends
    on where the origin is, and a long step can leap over the nearest minimum onto a plateau. So it also moves no
    further than 1, nor further than a parabola would take to bring f to 0.
    """
    if not settings.scaled:
        return _usable((0.01 * largest(x) or 1.0) / largest(d))
    alpha = min(0.6 * largest(x) or 1.0, 1.0) / length(d, dot(d, d))
    if line.phi and line.slope:
        # f may be near 0 by chance, so this bound has a floor.
        alpha = min(alpha, max(2 * abs(line.phi / line.slope), 1e-9 * alpha))
    return _usable(alpha)


def next_step(settings: Settings, last: Row, slope: float, theta: float) -> float:
    """The step that gives −g the weight sy/yy, or the one that promises the same decrease as the last.

    The first is 1 for a rule whose theta is sy/yy, and Barzilai and Borwein's step along −g.
    """
    yy, dy = last.yy, last.dy
    if settings.scaled and yy * theta > 0.0 and dy > 0.0:
        return _usable(last.alpha * dy / yy / theta)
    return _usable(last.alpha * last.slope / slope)


def _usable(alpha: float) -> float:
    return alpha if 0.0 < alpha < math.inf else 1.0
