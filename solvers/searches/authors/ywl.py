"""The search that made the table of Li, Wang, Jin, Pham (2018), as inferred from its printed counts.

It keeps no bracket and has no safeguard. A trial can be negative or not a number, and the seventh is taken unseen.
Every test asks whether a condition fails, so a NaN fails none and is accepted.
"""

from collections.abc import Callable

import numpy as np

from solvers.searches.functions import Phi

_TESTED_TRIALS = 6


def ywl_table(phi: Phi, delta: float = 0.1, delta1: float = 0.05, sigma: float = 0.9) -> float:
    """Inferred from YWL's table, Algorithms 1 and 2. Has no safeguard, and takes its seventh trial as it is."""

    def extra(curvature: float) -> float:
        return min(-delta1 * phi.slope0, delta * curvature)

    return _interpolate_or_extrapolate(
        phi,
        highest=lambda alpha: phi.value0 + delta * alpha * phi.slope0 + alpha * extra(alpha * phi.dd / 2),
        steepest=lambda alpha: sigma * phi.slope0 + extra(alpha * phi.dd),
    )


def ywl_table_wolfe(phi: Phi, delta: float = 0.1, sigma: float = 0.9) -> float:
    """Inferred from YWL's table, Algorithm 3. It is ywl-table without the extra terms in the conditions."""
    return _interpolate_or_extrapolate(
        phi,
        highest=lambda alpha: phi.value0 + delta * alpha * phi.slope0,
        steepest=lambda alpha: sigma * phi.slope0,
    )


def _interpolate_or_extrapolate(
    phi: Phi, highest: Callable[[float], float], steepest: Callable[[float], float]
) -> float:
    """`highest` and `steepest` give the bounds that decrease and curvature put on φ(α) and φ′(α)."""
    # np.divide gives inf or NaN where Python's / would raise, and the table needs those runs to go on.
    alpha = np.divide(1, np.sqrt(phi.dd)) if phi.previous is None else phi.previous
    left, left_value, left_slope = 0.0, phi.value0, phi.slope0
    for _ in range(_TESTED_TRIALS):
        value, slope = phi(alpha)
        width = alpha - left
        if value > highest(alpha):
            # The minimiser of the parabola through the left point, its slope, and this value.
            alpha = left + np.divide(width, 2 * (1 + np.divide(left_value - value, width * left_slope)))
        elif slope < steepest(alpha):
            # Where the line through the two slopes crosses 0. On a concave stretch that lies backwards.
            beyond = alpha + np.divide(width * slope, left_slope - slope)
            left, left_value, left_slope, alpha = alpha, value, slope, beyond
        else:
            return float(alpha)
    phi(alpha)
    return float(alpha)
