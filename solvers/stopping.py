"""Why a run ends."""

import math
from enum import StrEnum

import numpy as np

from solvers.method import Method, Stops
from solvers.record import Flag, Row
from solvers.searches.search import BOTTOMLESS
from solvers.trace import Trace

MAX_RECOVERIES = 12
SMALL_CHANGE = 1e-5


class Reason(StrEnum):
    CONVERGED = "converged"
    MAX_ITER = "max-iter"
    TIME_LIMIT = "time-limit"
    SMALL_CHANGE = "small-change"
    SMALL_STEP = "small-step"
    SEARCH_FAILED = "search-failed"
    SEARCH_ERROR = "search-error"  # a user's search raised, never ended, or returned what is not a step
    NOT_FINITE = "not-finite"  # a search accepted inf or NaN
    UNBOUNDED = "unbounded"
    STALLED = "stalled"
    OVERFLOW = "overflow"
    FALSE_CONVERGENCE = "false-convergence"  # given by the diagnosis, never by the loop
    INTERRUPTED = "interrupted"
    ERROR = "error"
    BAD_PRECONDITIONER = "bad-preconditioner"
    ENDED = "ended"  # a watched program stopped calling; never given by the loop


_ENDED_IN_A_SEARCH = (Reason.SEARCH_FAILED, Reason.SEARCH_ERROR, Reason.UNBOUNDED)


class Referee:
    """Decides after each row whether the run is over. It learns its memory from the trace, so a fork agrees."""

    def __init__(self, trace: Trace, n: int, method: Method, stops: Stops) -> None:
        self._stops, self._recovers = stops, method.recovers
        self._patience = 1000 + 2 * n
        self._least_f, self._least_gg = trace.value("f", 0), trace.value("gg", 0)
        self._bottom = -BOTTOMLESS * max(1.0, abs(self._least_f), self._least_gg)
        self._progress_at = self._failures = 0
        if earlier := len(trace) - 1:
            f, gg = trace.column("f", 0, earlier), trace.column("gg", 0, earlier)
            self._least_f, self._least_gg = float(f.min()), float(gg.min())
            self._progress_at = int(max(f.argmin(), gg.argmin()))
            self._failures = int(np.count_nonzero(trace.column("flags", 0, earlier).astype(int) & Flag.FAILED))

    def judge(self, k: int, before: Row, row: Row) -> Reason | None:
        """Call once for each row, from the trace's last one on."""
        stops, f, gg = self._stops, row.f, row.gg
        if f < self._least_f:
            self._least_f, self._progress_at = f, k
        if gg < self._least_gg:
            self._least_gg, self._progress_at = gg, k
        failed = row.flags >= Flag.FAILED and row.has(Flag.FAILED)  # Most rows have only lower flags.
        if failed and row.has(Flag.UNBOUNDED):
            return Reason.UNBOUNDED
        if not math.isfinite(f) or math.isnan(gg):
            return Reason.NOT_FINITE
        if row.gnorm <= stops.tol:
            return Reason.CONVERGED
        if f < self._bottom:
            return Reason.UNBOUNDED
        if not 0.0 < gg < math.inf:
            return Reason.OVERFLOW
        if failed:
            self._failures += 1
            worth_retrying = row.has(Flag.NOISE_RAISED) or (self._recovers and not row.has(Flag.STEEPEST))
            if not worth_retrying or self._failures > MAX_RECOVERIES:
                return Reason.SEARCH_FAILED
        elif stops.least_step and row.alpha < stops.least_step:
            return Reason.SMALL_STEP
        elif (row.yy == 0.0 and f == before.f) or k - self._progress_at > self._patience:
            return Reason.STALLED
        elif stops.small_change and k > 0 and _hardly_changed(before.f, f):
            return Reason.SMALL_CHANGE
        if k >= stops.max_iter:
            return Reason.MAX_ITER
        return Reason.TIME_LIMIT if row.time >= stops.time_limit else None


def _hardly_changed(before: float, after: float) -> bool:
    """Himmelblau's test."""
    return abs(after - before) < SMALL_CHANGE * (abs(before) if abs(before) > SMALL_CHANGE else 1.0)


def iterations(trace: Trace, reason: Reason | None) -> int:
    """The failed search that ends a run has a row, and is no iteration."""
    ended_on_it = reason in _ENDED_IN_A_SEARCH and trace.last.has(Flag.FAILED)
    return len(trace) - 1 - ended_on_it
