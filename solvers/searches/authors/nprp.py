"""The searches that made the table of the WWPNPRP+ paper, as inferred from its printed counts.

Both double and halve from α = 1. Every test asks whether a condition fails, so a NaN fails none and is accepted.
"""

import math
from collections.abc import Callable

from solvers.searches.functions import Phi

_PATIENCE = 30
_SHORTEST_BRACKET = 1.2e-5
"""A length in x. It is fitted to the table, and the authors' own number may differ a little."""


def nprp_table(phi: Phi, delta: float = 0.01, sigma: float = 0.1) -> float:
    """Inferred from NPRP's table. Doubles and halves from α = 1, and in the end takes a step that fails."""
    return _bisect(phi, delta, is_too_short=lambda slope: slope < sigma * phi.slope0)


def nprp_table_strong(phi: Phi, delta: float = 0.01, sigma: float = 0.1) -> float:
    """Inferred from NPRP's strong Wolfe columns. As nprp-table, but it takes an overshoot for too short a step."""
    return _bisect(phi, delta, is_too_short=lambda slope: abs(slope) > sigma * abs(phi.slope0))


def _bisect(phi: Phi, delta: float, is_too_short: Callable[[float], bool]) -> float:
    low, high, alpha, rejections = 0.0, math.inf, 1.0, 0
    while True:
        value, slope = phi(alpha)
        if value > phi.value0 + delta * alpha * phi.slope0:
            high = alpha
        elif is_too_short(slope):
            low = alpha
        else:
            return alpha
        rejections += 1
        if rejections > _PATIENCE and (high - low) * math.sqrt(phi.dd) < _SHORTEST_BRACKET:
            return alpha
        alpha = 2 * alpha if high == math.inf else (low + high) / 2
