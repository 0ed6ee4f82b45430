"""The next trial of the Wolfe-type searches: grow until there is a bracket, then fit a curve inside it.

Repeated misses on one side make the moves ever larger, so a first step that is wrong by 1e10 costs a few trials.
"""

import math

from solvers.searches.bracket import Bracket
from solvers.searches.line import Choice, Trial, Verdict
from solvers.vectors import EPS

_WIDE = 30.0
"""Ends further apart than this factor are bisected on a logarithmic scale."""

_LEAST_ROOT = 1 / 3
_ROUNDING = 64 * EPS
# An enum's members are slow to look up.
_CUBIC, _SECANT, _POWER, _NOT_FINITE = Choice.CUBIC_STEP, Choice.SECANT_STEP, Choice.POWER_FIT, Verdict.NOT_FINITE


def interpolate(bracket: Bracket) -> tuple[float, Choice]:
    low, high, latest, displaced = bracket.low, bracket.high, bracket.latest, bracket.displaced
    if high is None:
        return _grow(bracket)
    if high.verdict is _NOT_FINITE or bracket.is_slow:
        return _split(bracket, high)
    if displaced is not None and abs(latest.alpha - displaced.alpha) < 0.1 * (high.alpha - low.alpha):
        # Two near trials say more about the curvature there than the far end does.
        alpha = _secant(latest, displaced)
        if low.alpha < alpha < high.alpha:
            return alpha, _SECANT
    alpha, choice = _fit(low, high, bracket.line.noise)
    if not low.alpha < alpha < high.alpha:
        return _split(bracket, high)
    if low.alpha == 0 and bracket.streak > 2 and alpha > (shorter := _split(bracket, high))[0]:
        return shorter
    return alpha, choice


def _grow(bracket: Bracket) -> tuple[float, Choice]:
    low, previous, streak = bracket.low, bracket.displaced, bracket.streak if bracket.streak < 6 else 6
    assert previous is not None
    alpha, choice = _fit(previous, low, bracket.line.noise)
    reached = low.alpha
    if not alpha > reached and low.slope > previous.slope:
        alpha, choice = _flattening(previous, low)
    if not alpha > reached:
        return reached * 2.0 ** (1 + 2 ** (streak - 1)), Choice.EXPANSION
    # A secant step is the fit of an exact parabola, which deserves more trust.
    furthest = reached * (1e4 if choice is _SECANT else 300.0) ** streak
    nearest = reached + (streak - 2) * (reached - previous.alpha)
    if nearest <= alpha <= furthest:
        return alpha, choice
    return min(max(alpha, nearest), furthest), Choice.EXPANSION


def _flattening(left: Trial, right: Trial) -> tuple[float, Choice]:
    """Where φ flattens too soon for a cubic to have a minimum, fit c·|α − α*|ᵖ with p from 2 to 4."""
    width, ratio = right.alpha - left.alpha, right.slope / left.slope
    mean = (right.phi - left.phi) / width / left.slope
    if not (0 < ratio < 0.999999 and mean < (1 + ratio) / 2):
        return _secant(right, left), _SECANT
    # The mean slope over the stretch, as a share of the first, is nearly linear in root = 1/(p − 1).
    root = _LEAST_ROOT
    flattest = (1.0 - ratio ** (1.0 + root)) * root / ((1.0 + root) * (1.0 - ratio**root))
    share = (mean - flattest) / ((1 + ratio) / 2 - flattest) if mean > flattest else 0.0
    return left.alpha + width / (1 - ratio ** (_LEAST_ROOT + share * (1 - _LEAST_ROOT))), _POWER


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
    alpha, phi, slope, end_phi, end_slope = left.alpha, left.phi, left.slope, right.phi, right.slope
    width = right.alpha - alpha
    drop = slope * width
    rise = end_phi - phi - drop
    bend = (end_slope - slope) * width
    cubic = bend - 2.0 * rise
    drowned = -drop <= noise and abs(rise) <= noise
    if drowned or abs(cubic) <= _ROUNDING * abs(phi) or abs(cubic) <= _ROUNDING * abs(end_phi):
        return (_secant(left, right) if bend > 0.0 else math.nan), _SECANT
    if bend > 3.0 * rise > 0.0 and end_slope > 0.0:
        # Steeper than any convex cubic: fit φ − its tangent = c·tᵖ instead.
        return alpha + width * (-drop / bend) ** (rise / (bend - rise)), _POWER
    scale = abs(rise) if abs(rise) > -drop else -drop
    scale = abs(bend) if abs(bend) > scale else scale
    a, b, c = drop / scale, (3.0 * rise - bend) / scale, cubic / scale
    discriminant = b * b - 3.0 * a * c
    if not discriminant >= 0.0 or (b <= 0.0 and c <= 0.0):
        return math.nan, _CUBIC
    root = math.sqrt(discriminant)
    return alpha + width * (-a / (b + root) if b > 0.0 else (root - b) / (3.0 * c)), _CUBIC
