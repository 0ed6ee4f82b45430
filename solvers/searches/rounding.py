"""Measures the rounding in f from the trials of a failed search.

An f that is a difference of large terms carries their rounding, however near 0 it comes, so ε·|f| can be far too small.
"""

from itertools import pairwise

from solvers.searches.line import Line, Trial, Verdict
from solvers.vectors import EPS


def measured_noise(line: Line, trials: list[Trial], first_f: float, precision: float = EPS) -> float:
    """An allowance that covers what the slopes cannot explain, up to what rounding at the run's scale could cause."""
    ceiling = max(1e4 * EPS, 10 * precision) * max(abs(first_f), 1.0)
    finite = sorted([Trial(0.0, line.phi, line.slope), *(t for t in trials if t.verdict is not Verdict.NOT_FINITE)])
    unexplained = 0.0
    for left, right in pairwise(finite):
        width, change = right.alpha - left.alpha, right.phi - left.phi
        least, most = sorted((width * left.slope, width * right.slope))
        if max(-least, most) <= ceiling:
            unexplained = max(unexplained, least - change, change - most)
    return min(1000 * unexplained, ceiling)
