"""One watched optimisation: its calls go in, and rows like those of our own loop come out."""

import math
from typing import NamedTuple

from solvers.inference.calls import Call, Visit
from solvers.inference.directions import DirectionReader, SeenDirection
from solvers.inference.evidence import Fault, Gains, gains_of
from solvers.inference.faults import FaultFinder
from solvers.inference.lines import LineFinder, SeenSearch
from solvers.inference.naming import Identity
from solvers.parameters import Values
from solvers.record import Flag, Row
from solvers.searches.line import Choice, Trial, Verdict
from solvers.vectors import Vector, packed

_ACCEPTABLE, _PASSED_OVER, _ITS_OWN = Verdict.ACCEPTABLE, Verdict.PASSED_OVER, Choice.ITS_OWN  # slow to look up


class Iterate(NamedTuple):
    """A point of the path, and the direction and gradient that led to it. None was never computed, or there is none."""

    x: Vector
    g: Vector | None
    d: Vector | None = None
    previous_g: Vector | None = None


class SeenStep(NamedTuple):
    """A row, with where in the program each of its trials was called from. Row 0 has the start's origin."""

    row: Row
    trials: list[Trial]
    origins: list[object]
    iterate: Iterate | None


class Tightest(NamedTuple):
    """The largest δ, and the least σ of the weak and the strong curvature condition, that every step satisfies."""

    delta: float = math.nan
    sigma: float = math.nan
    strong_sigma: float = math.nan


class Assessment(NamedTuple):
    """All that the calls so far say about the program. `restart` is our name for its restart option.

    `shrink` is the factor by which a backtracking search shortens its step, and NaN for a search of any other kind.
    """

    identity: Identity = Identity()
    faults: tuple[Fault, ...] = ()
    tightest: Tightest = Tightest()
    restart: str = "none"
    shrink: float = math.nan


class Observer:
    """`steps` holds the rows that nobody has taken yet. NaN in a row is what the program never computed."""

    def __init__(self, start: Visit, precision: float, given: Values) -> None:
        assert start.x is not None
        self.lines = LineFinder(start, self._searched)
        self.directions = DirectionReader(given)
        self.finder = FaultFinder(self.directions, given)
        self.tightest = Tightest()
        self.descents = self.k = 0
        self.f_calls, self.g_calls = start.f_calls, start.g_calls
        self.path, self.last_x = {start.key}, start.x
        self.first_gnorm = start.gnorm
        self._first: Visit | None = start
        self._first_f_error = 0.0
        self.last = Row(start.f, start.gnorm, gg=start.gnorm * start.gnorm, precision=precision)
        self.steps: list[SeenStep] = []
        self._unsent: tuple[Gains, SeenDirection] | None = None

    def begin(self) -> None:
        """Give out row 0. f at the start is often asked for only after the first trial, so this may wait for it."""
        if self._first is not None:
            start, self._first = self._first, None
            assert start.x is not None
            self.last, self._first_f_error = self.last._replace(f=start.f), start.f_error
            self.steps.append(SeenStep(self.last, [], [start.origin], Iterate(start.x, start.g)))

    def count(self, call: Call) -> None:
        f_calls, g_calls = call.counts
        self.f_calls, self.g_calls = self.f_calls + f_calls, self.g_calls + g_calls

    def assessment(self, gradient: Fault | None, means_cg: bool | None) -> Assessment:
        """`gradient` is the fault of the gradient, if any. `means_cg` is what the source suggests, if there is one."""
        identity, search = self.directions.identity(), self.finder.backtracking
        faults = tuple(self.finder.faults(identity, gradient, means_cg))
        shrink = search.shrink if search.is_backtracking else math.nan
        return Assessment(identity, faults, self.tightest, self.directions.restart_pattern, shrink)

    def finish(self, was_cut_short: bool) -> None:
        self.lines.finish(was_cut_short)
        self.begin()
        self._send()
        self.directions.release()
        self.lines.start.x = self.lines.start.g = None

    def _searched(self, search: SeenSearch) -> None:
        self.begin()
        self._send()
        self.k += 1
        direction = self.directions.read(search)
        gains = gains_of(self.k, search, self._first_f_error)
        self.finder.add(gains, direction)
        self.path.add(search.end.key)
        has_fallen = search.end.f < search.start.f or (math.isnan(search.end.f) and search.end.gnorm < self.first_gnorm)
        self.descents += gains.slope < 0 and has_fallen
        self._unsent = gains, direction
        # A value that is missing may still be asked for during the next search, unless the program never asks for f.
        if search.end.g is not None and not (math.isnan(search.end.f) and not math.isnan(search.start.f)):
            self._send()

    def _send(self) -> None:
        if self._unsent is None:
            return
        (gains, direction), self._unsent = self._unsent, None
        search, length, last = gains.search, direction.length, self.last
        start, end, d = search.start, search.end, search.direction * length
        gp = gy = yy = gd = dy = math.nan
        if end.g is not None:
            gd = float(end.g.dot(d))
            if start.g is not None:
                y = end.g - start.g
                gp, gy, yy, dy = float(end.g.dot(start.g)), float(end.g.dot(y)), float(y.dot(y)), float(d.dot(y))
        trials, flags = [], self._flags(gains, direction)
        for index, seen in enumerate(search.trials):
            f, slope = (end.f, gd) if index == search.taken else (seen.f, seen.slope * length)
            verdict = _ACCEPTABLE if index == search.taken else _PASSED_OVER
            if math.isinf(f) or (seen.was_tested and math.isnan(f)):
                verdict, flags = Verdict.NOT_FINITE, flags | Flag.NOT_FINITE
            trials.append(packed(Trial, (seen.distance / length, f, slope, _ITS_OWN, verdict)))
        slope, dd = (-length if direction.is_steepest else gains.slope) * length, length * length
        since_restart = 1 if direction.is_steepest else last.since_restart + 1
        fields = (
            end.f, end.gnorm, search.step / length, *direction.coefficients, slope, dd, slope, dd,
            end.gnorm * end.gnorm, gp, gy, yy, gd, dy,
            last.trials_end + len(trials), search.taken, 0.0, flags, since_restart,
        )  # fmt: skip
        self.last = packed(Row, fields + last[len(fields) :])
        self._tighten(gains, gd / slope if slope < 0 else math.nan)
        assert end.x is not None
        self.last_x = end.x
        origins = [seen.origin for seen in search.trials]
        self.steps.append(SeenStep(self.last, trials, origins, Iterate(end.x, end.g, d, start.g)))

    def _flags(self, gains: Gains, direction: SeenDirection) -> int:
        flags = Flag.UPHILL * gains.is_uphill | Flag.FAILED * (gains.search.taken < 0)
        if direction.is_steepest:
            flags |= Flag.STEEPEST | Flag.RESTART * (gains.k > 1)
        return flags | Flag.FORCED * self.finder.unmet_conditions(gains)

    def _tighten(self, gains: Gains, remaining: float) -> None:
        search, (delta, sigma, strong) = gains.search, self.tightest
        if search.taken < 0 or not search.direction_error < 1e-4:
            return
        # `not a >= b` is also true when a is still NaN.
        if not math.isnan(share := gains.shares[search.taken]) and not delta <= share:
            delta = share
        if not math.isnan(remaining):
            sigma = sigma if sigma >= remaining else max(remaining, 0.0)
            strong = strong if strong >= abs(remaining) else abs(remaining)
        self.tightest = Tightest(delta, sigma, strong)
