"""The next trial of the Wolfe-type searches: grow until there is a bracket, then fit a curve inside it.

Repeated misses on one side make the moves ever larger, so a first step that is wrong by 1e10 costs a few trials.
"""

import math

from solvers.searches.bracket import Bracket
from solvers.searches.line import Choice, Trial, Verdict
from solvers.vectors import EPS

_WIDE = 30.0
"""Ends further apart than this factor are bisected on a logarithmic scale."""


def interpolate(bracket: Bracket) -> tuple[float, Choice]:
    low, high, latest, displaced = bracket.low, bracket.high, bracket.latest, bracket.displaced
    if high is None:
        return _grow(bracket)
    if high.verdict is Verdict.NOT_FINITE or bracket.is_slow:
        return _split(bracket, high)
    if displaced is not None and abs(latest.alpha - displaced.alpha) < 0.1 * (high.alpha - low.alpha):
        # Two near trials say more about the curvature there than the far end does.
        alpha = _secant(latest, displaced)
        if low.alpha < alpha < high.alpha:
            return alpha, Choice.SECANT_STEP
    alpha, choice = _fit(low, high, bracket.line.noise)
    if not low.alpha < alpha < high.alpha:
        return _split(bracket, high)
    if low.alpha == 0 and bracket.streak > 2 and alpha > (shorter := _split(bracket, high))[0]:
        return shorter
    return alpha, choice


def _grow(bracket: Bracket) -> tuple[float, Choice]:
    low, previous, streak = bracket.low, bracket.displaced, min(bracket.streak, 6)
    assert previous is not None
    alpha, choice = _fit(previous, low, bracket.line.noise)
    if not alpha > low.alpha and low.slope > previous.slope:
        alpha, choice = _secant(low, previous), Choice.SECANT_STEP
    if not alpha > low.alpha:
        return low.alpha * 2.0 ** (1 + 2 ** (streak - 1)), Choice.EXPANSION
    furthest = low.alpha * 100.0**streak
    nearest = low.alpha + (streak - 2) * (low.alpha - previous.alpha)
    if nearest <= alpha <= furthest:
        return alpha, choice
    return min(max(alpha, nearest), furthest), Choice.EXPANSION


def _split(bracket: Bracket, high: Trial) -> tuple[float, Choice]:
    low = bracket.low
    if low.alpha == 0:
        return high.alpha * 0.5 ** (2 ** min(bracket.streak, 5)), Choice.BACKTRACK
    if high.alpha > _WIDE * low.alpha:
        return math.sqrt(low.alpha) * math.sqrt(high.alpha), Choice.BISECTION
    return (low.alpha + high.alpha) / 2, Choice.BISECTION


def _secant(near: Trial, far: Trial) -> float:
    if near.slope == far.slope:
        return math.nan
    return near.alpha - near.slope / (far.slope - near.slope) * (far.alpha - near.alpha)


def _fit(left: Trial, right: Trial, noise: float) -> tuple[float, Choice]:
    """The minimiser of a curve through both trials, or NaN. `left` slopes down."""
    width = right.alpha - left.alpha
    drop = left.slope * width
    rise = right.phi - left.phi - drop
    bend = (right.slope - left.slope) * width
    cubic = bend - 2 * rise
    drowned = -drop <= noise and abs(rise) <= noise
    if drowned or abs(cubic) <= 64 * EPS * max(abs(left.phi), abs(right.phi)):
        return (_secant(left, right) if bend > 0 else math.nan), Choice.SECANT_STEP
    if bend > 3 * rise > 0 and right.slope > 0:
        # Steeper than any convex cubic: fit φ − its tangent = c·tᵖ instead.
        return left.alpha + width * (-drop / bend) ** (rise / (bend - rise)), Choice.POWER_FIT
    scale = max(-drop, abs(rise), abs(bend))
    a, b, c = drop / scale, (3 * rise - bend) / scale, cubic / scale
    discriminant = b * b - 3 * a * c
    if not discriminant >= 0 or (b <= 0 and c <= 0):
        return math.nan, Choice.CUBIC_STEP
    root = math.sqrt(discriminant)
    return left.alpha + width * (-a / (b + root) if b > 0 else (root - b) / (3 * c)), Choice.CUBIC_STEP
