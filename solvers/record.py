"""The numbers that one iteration leaves behind. Everything that the loop remembers, bar vectors, is among them."""

from math import isnan, nan
from typing import Final, NamedTuple

from solvers.rules.products import Coefficients, Products
from solvers.searches.line import Line, Settings
from solvers.vectors import EPS, packed

_ROUNDINGS_IN_F = 8
"""How many units in its last place an f of low precision may be off by."""


class Flag:
    """Bits of `Row.flags`. Recordings store them. Plain integers, because the loop sets them on every step."""

    STEEPEST: Final = 1  # d = −g, or −Pg with a preconditioner P, for whatever reason
    RESTART: Final = 2  # the restart option, or a failed search before it, asked for −g
    NON_DESCENT: Final = 4  # the rule's direction did not descend or was not finite, and was replaced
    CLAIM_BROKEN: Final = 8
    FORCED: Final = 16  # the step was taken though it fails the search's conditions
    FAILED: Final = 32  # the search gave no step; the row moves to its lowest trial, if that is lower
    UNBOUNDED: Final = 64
    APPROXIMATE: Final = 128  # approximate decrease stood in for decrease
    NOT_FINITE: Final = 256  # some trial was
    NOISE_RAISED: Final = 512
    INDUCTION: Final = 1024  # the premise of an inductive claim has held since the last −g
    UPHILL: Final = 2048  # the direction did not descend, and was searched as it was
    CLAIM_CHECKED: Final = 4096  # the rule's claim applied, and was measured to hold or to be broken
    PAIR_CORRECTED: Final = 2**16  # memory: the pair of the step before was made conjugate to the one before it
    PAIR_SKIPPED: Final = 2**17  # memory: the step before had sᵀy ≤ 0, so it gave no pair
    DIAGONAL: Final = 2**18  # memory: H started from the learned diagonal


class Row(NamedTuple):
    """Row k is the step from x[k−1] to x[k]; row 0 is the start, and has no step.

    beta, gamma, theta, rule_slope and rule_dd describe the direction that the rule gave; slope and dd the one that
    was searched. The products from gg on are those at the end of the step. `trials_end` counts all trials so far, and
    `taken` is the index of this step's trial among its own, or −1. `precision` is the objective's relative rounding.

    `setup_calls` counts the evaluations spent so far on finding a preconditioner. `pairs` and `diagonal_score` describe
    a direction of the preset memory. Every product up to there is a plain one. Where a CG rule runs with a
    preconditioner P, it sees those named metric_… instead: P stands between g, p and y, and P⁻¹ between d and d.
    """

    f: float
    gnorm: float
    alpha: float = nan
    beta: float = nan
    gamma: float = nan
    theta: float = nan
    rule_slope: float = nan
    rule_dd: float = nan
    slope: float = nan
    dd: float = nan
    gg: float = nan
    gp: float = nan
    gy: float = nan
    yy: float = nan
    gd: float = nan
    dy: float = nan
    trials_end: float = 0
    taken: float = -1
    time: float = 0
    flags: float = 0
    since_restart: float = 0
    quadratic_run: float = 0
    noise_floor: float = 0
    precision: float = EPS
    setup_calls: float = 0
    pairs: float = 0
    diagonal_score: float = nan
    metric_rule_dd: float = nan
    metric_dd: float = nan
    metric_gg: float = nan
    metric_gp: float = nan
    metric_gy: float = nan
    metric_yy: float = nan

    def has(self, flag: int) -> bool:
        return bool(int(self.flags) & flag)

    @property
    def coefficients(self) -> Coefficients:
        return Coefficients(self.beta, self.gamma, self.theta)

    @property
    def evaluations(self) -> float:
        """So far, with that of the start."""
        return self.trials_end + self.setup_calls + 1

    @property
    def is_preconditioned(self) -> bool:
        return not isnan(self.metric_dd)

    def in_metric(self) -> "Row":
        """This row as the rule, its claims, the restart test and the search see it."""
        if not self.is_preconditioned:
            return self
        lengths = self._replace(rule_dd=self.metric_rule_dd, dd=self.metric_dd)
        return lengths._replace(gg=self.metric_gg, gp=self.metric_gp, gy=self.metric_gy, yy=self.metric_yy)


def products(before: Row, row: Row) -> Products:
    """What the rule is given after `row`."""
    pp = before.gg
    if not isnan(row.metric_dd):
        # The row before the start of a metric knows nothing of it, but then d was −Pp.
        pp, row = -row.slope if row.has(Flag.STEEPEST) else before.metric_gg, row.in_metric()
    gp, gy, yy = row.gp, row.gy, row.yy
    py = gy - yy if yy < pp else gp - pp  # Both are pᵀy; each cancels where the other does not.
    return packed(Products, (row.gg, gp, row.gd, gy, pp, row.slope, py, row.dd, row.dy, yy, row.alpha, row.f, before.f))


def line_from(start: Row, slope: float, dd: float, settings: Settings, out: Line | None = None) -> Line:
    """The line that leaves the end of `start`. Filling in `out` is quicker than making a new one."""
    epsilon = settings.epsilon if start.precision <= EPS else max(settings.epsilon, _ROUNDINGS_IN_F * start.precision)
    line, floor = out or Line(nan, nan, nan, nan), start.noise_floor
    line.phi, line.slope, line.dd = start.f, slope, dd
    noise = epsilon * abs(line.phi)
    line.noise, line.previous = floor if floor > noise else noise, start.alpha
    return line


def off_quadratic(change: float, alpha: float, slope: float, end_slope: float) -> float:
    """How far f was from a parabola along a step that changed it by `change`: 0 on a quadratic (Dai, Kou 2013)."""
    expected = alpha * (slope + end_slope)
    return abs(2.0 * change / expected - 1.0) if expected else 1.0
