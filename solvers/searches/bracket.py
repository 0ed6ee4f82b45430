"""The interval in which an acceptable step is known to lie."""

from math import inf

from solvers.searches.line import Choice, Line, Trial, Verdict
from solvers.vectors import EPS, packed

# An enum's members are slow to look up.
_FIRST_GUESS, _ACCEPTABLE, _TOO_STEEP = Choice.FIRST_GUESS, Verdict.ACCEPTABLE, Verdict.TOO_STEEP


class Bracket:
    """`low` is too short, or α = 0; `high` is too long, or None while no trial has been.

    `streak` counts the latest trials that moved the same end, and `displaced` is what the last one replaced. It
    `is_slow` when the last two trials together failed to take a third off its width.
    """

    __slots__ = ("_widths", "displaced", "has_collapsed", "high", "is_slow", "latest", "line", "low", "streak")

    def __init__(self, line: Line) -> None:
        self.line = line
        self.low = self.latest = packed(Trial, (0.0, line.phi, line.slope, _FIRST_GUESS, _TOO_STEEP))
        self.high: Trial | None = None
        self.displaced: Trial | None = None
        self.streak = 0
        self._widths = inf, inf
        self.is_slow = self.has_collapsed = False

    def narrow(self, trial: Trial, stops_at_hills: bool) -> None:
        """With `stops_at_hills`, a trial clearly above `low` ends the growth, even if it slopes down."""
        is_short = trial.verdict is _TOO_STEEP or (trial.verdict is _ACCEPTABLE and trial.slope < 0.0)
        if is_short and not (stops_at_hills and self.high is None and self._is_over_a_hill(trial)):
            self.displaced, self.low = self.low, trial
        else:
            self.displaced, self.high = self.high, trial
        self.streak = self.streak + 1 if self.displaced is self.latest else 1
        self.latest = trial
        if self.high is not None:
            width = self.high.alpha - self.low.alpha
            self.is_slow = width > 0.66 * self._widths[0]
            self._widths = self._widths[1], width
            self.has_collapsed = width <= 8.0 * EPS * self.low.alpha

    def is_rounding(self, trial: Trial) -> bool:
        """Over a very short stretch a smooth slope rises. One that does not is rounding."""
        low, high = self.low, self.high
        return high is not None and high.alpha < low.alpha * (1 + 1e-6) and not low.slope < trial.slope < high.slope

    def _is_over_a_hill(self, trial: Trial) -> bool:
        gained = self.line.phi - self.low.phi
        return gained > self.line.noise and trial.phi - self.low.phi > 0.01 * gained + self.line.noise
