"""The search that made the table of Baluch, Salleh, Alhawarat (2018), as inferred from its printed counts.

It is Algorithms 3.5 and 3.6 of Nocedal and Wright's *Numerical Optimization*, with one test reversed: while it
brackets, it accepts a step whose slope is still steep, and goes on from one that has flattened enough.
"""

import math

from solvers.searches.functions import Phi
from solvers.searches.line import Trial

_MOST_ZOOMS = 60
"""The table shows no cap on trials. This one is ours, so that a search ends."""


def bza_table(phi: Phi, delta: float = 0.1, sigma: float = 0.5) -> float | None:
    """Inferred from BZA's table. Brackets from α = 1 with its curvature test reversed, then zooms."""

    def is_too_high(trial: Trial, best: Trial) -> bool:
        return not trial.phi <= phi.value0 + delta * trial.alpha * phi.slope0 or (
            best.alpha > 0 and trial.phi >= best.phi
        )

    def zoom(best: Trial, other: Trial) -> float | None:
        for _ in range(_MOST_ZOOMS):
            alpha = _cubic_at_most_halfway(best, other)
            trial = Trial(alpha, *phi(alpha))
            if is_too_high(trial, best):
                other = trial
            elif abs(trial.slope) <= -sigma * phi.slope0:
                return alpha
            else:
                best, other = trial, best if trial.slope * (other.alpha - best.alpha) >= 0 else other
        return None

    previous, alpha = Trial(0.0, phi.value0, phi.slope0), 1.0
    while True:
        trial = Trial(alpha, *phi(alpha))
        if is_too_high(trial, previous):
            return zoom(previous, trial)
        if trial.slope <= sigma * phi.slope0:  # reversed: the paper states φ′(α) ≥ σφ′(0)
            return alpha
        if trial.slope >= 0:
            return zoom(trial, previous)
        previous, alpha = trial, 2 * alpha


def _cubic_at_most_halfway(best: Trial, other: Trial) -> float:
    """The minimiser of the cubic through both ends. Nothing keeps it away from `best`."""
    width = other.alpha - best.alpha
    try:
        # Nocedal and Wright's (3.59), as a share of the way from `best`.
        d1 = best.slope + other.slope - 3 * (other.phi - best.phi) / width
        d2 = math.copysign(math.sqrt(d1 * d1 - best.slope * other.slope), width)
        share = 1 - (other.slope + d2 - d1) / (other.slope - best.slope + 2 * d2)
    except (ZeroDivisionError, ValueError):
        share = math.nan
    return best.alpha + width * (share if 0 < share < 0.5 else 0.5)
