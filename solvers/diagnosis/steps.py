"""The few numbers of each step that the diagnosis reads in every run."""

from math import sqrt

from solvers.trace import Trace

_FIELDS = ("f", "gnorm", "alpha", "slope", "gd", "dd", "gg", "yy")


class Steps:
    """Columns of the trace, up to row `last`. Most runs are cleared by a few steps, so each is measured on demand."""

    __slots__ = ("alpha", "dd", "end_slope", "f", "gg", "gnorm", "last", "precision", "slope", "trace", "yy")

    def __init__(self, trace: Trace, precision: float) -> None:
        self.trace, self.precision = trace, precision
        self.f, self.gnorm, self.alpha, self.slope, self.end_slope, self.dd, self.gg, self.yy = trace.fields(_FIELDS)
        self.last = len(self.f) - 1

    def length(self, k: int) -> float:
        return self.alpha[k] * sqrt(self.dd[k])

    def gap(self, k: int) -> float:
        """How far the change in f was from that of a parabola with the step's two slopes."""
        return abs(self.f[k] - self.f[k - 1] - self.alpha[k] * (self.slope[k] + self.end_slope[k]) / 2.0)

    def is_uneven(self, k: int) -> bool:
        """Whether f was no parabola along it. The very last steps may move x by little more than its rounding."""
        f = self.f
        allowed = 0.003 * (f[k - 1] - f[k]) + 16.0 * self.precision * abs(f[k])
        return self.gap(k) > allowed and -self.alpha[k] * self.slope[k] > 1e-20 * abs(f[0])

    def gains_less(self, k: int, share: float) -> bool:
        """Whether f fell by less than this share of what the step's first slope promised."""
        return self.f[k - 1] - self.f[k] < share * (-self.alpha[k] * self.slope[k])
