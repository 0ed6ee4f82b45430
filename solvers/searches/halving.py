"""The next trial of the two simple searches."""

from solvers.searches.bracket import Bracket
from solvers.searches.line import Choice


def bisect(bracket: Bracket) -> tuple[float, Choice]:
    """The middle of the bracket, or twice the step while there is no upper end."""
    if bracket.high is None:
        return 2 * bracket.low.alpha, Choice.EXPANSION
    return (bracket.low.alpha + bracket.high.alpha) / 2, Choice.BISECTION


def backtrack(bracket: Bracket) -> tuple[float, Choice]:
    """The minimiser of the parabola through φ(0), φ′(0) and the last trial, kept within 0.1 to 0.5 of that trial."""
    line, last = bracket.line, bracket.latest
    rise = last.phi - line.phi - line.slope * last.alpha
    share = -line.slope * last.alpha / (2 * rise) if rise > 0 else 0.0
    if 0.1 <= share <= 0.5:
        return share * last.alpha, Choice.QUADRATIC_STEP
    return (0.5 if share > 0.5 else 0.1) * last.alpha, Choice.BACKTRACK
