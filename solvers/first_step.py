"""The first trial of a line search."""

import math

from solvers.record import Row
from solvers.searches.line import Settings
from solvers.vectors import Vector, largest


def opening_step(settings: Settings, x: Vector, g: Vector) -> float:
    """With no earlier step to go by, move x by a share of its size, or by 1 from the origin.

    A scaled step may be taken as it comes, so it starts bolder.
    """
    share = 0.6 if settings.scaled else 0.01
    return _usable((share * largest(x) or 1.0) / largest(g))


def next_step(settings: Settings, last: Row, slope: float, theta: float) -> float:
    """The step that gives −g the weight sy/yy, or the one that promises the same decrease as the last.

    The first is 1 for a rule whose theta is sy/yy, and Barzilai and Borwein's step along −g.
    """
    if settings.scaled and last.yy * theta > 0 and last.dy > 0:
        return _usable(last.alpha * last.dy / last.yy / theta)
    return _usable(last.alpha * last.slope / slope)


def _usable(alpha: float) -> float:
    return alpha if 0 < alpha < math.inf else 1.0
