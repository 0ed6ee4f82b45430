"""The interval in which an acceptable step is known to lie."""

import math

from solvers.searches.line import Line, Trial
from solvers.vectors import EPS


class Bracket:
    """`low` is too short, or α = 0; `high` is too long, or None while no trial has been.

    `streak` counts the latest trials that moved the same end, and `displaced` is what the last one replaced.
    """

    __slots__ = ("displaced", "high", "latest", "line", "low", "streak", "widths")

    def __init__(self, line: Line) -> None:
        self.line = line
        self.low = self.latest = Trial(0.0, line.phi, line.slope)
        self.high: Trial | None = None
        self.displaced: Trial | None = None
        self.streak = 0
        self.widths = [math.inf, math.inf, math.inf]

    def narrow(self, trial: Trial, stops_at_hills: bool) -> None:
        """With `stops_at_hills`, a trial clearly above `low` ends the growth, even if it slopes down."""
        if trial.is_short and not (stops_at_hills and self.high is None and self._is_over_a_hill(trial)):
            self.displaced, self.low = self.low, trial
        else:
            self.displaced, self.high = self.high, trial
        self.streak = self.streak + 1 if self.displaced is self.latest else 1
        self.latest = trial
        self.widths.append(math.inf if self.high is None else self.high.alpha - self.low.alpha)

    def is_rounding(self, trial: Trial) -> bool:
        """Over a very short stretch a smooth slope rises. One that does not is rounding."""
        low, high = self.low, self.high
        return high is not None and high.alpha < low.alpha * (1 + 1e-6) and not low.slope < trial.slope < high.slope

    def _is_over_a_hill(self, trial: Trial) -> bool:
        gained = self.line.phi - self.low.phi
        return gained > self.line.noise and trial.phi - self.low.phi > 0.01 * gained + self.line.noise

    @property
    def is_slow(self) -> bool:
        """Whether the last two trials together failed to take a third off the width."""
        return self.widths[-1] > 0.66 * self.widths[-3]

    @property
    def has_collapsed(self) -> bool:
        return self.widths[-1] <= 8 * EPS * self.low.alpha
