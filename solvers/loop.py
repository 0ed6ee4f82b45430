"""The one loop, which the screen, `run`, `bench` and `minimize` all drive."""

import math
from time import perf_counter
from typing import NamedTuple

import numpy as np

from solvers import vectors
from solvers.checks import Status, check_claim, check_length, premise_holds
from solvers.directions.choosing import new_direction
from solvers.directions.direction import Direction
from solvers.directions.preconditioners import BadPreconditioner
from solvers.directions.restarts import QUADRATIC_TOLERANCE
from solvers.first_step import next_step, opening_step
from solvers.method import Method, Stops
from solvers.record import Flag, Row, line_from, off_quadratic, products
from solvers.rules.claims import Premise
from solvers.rules.products import Coefficients, Products
from solvers.searches.line import Line, Verdict
from solvers.searches.probe import LineProbe, Sample
from solvers.searches.rounding import measured_noise
from solvers.searches.search import End, Found
from solvers.stopping import Reason, Referee
from solvers.trace import Trace
from solvers.vectors import EPS, Objective, Vector, packed

WORKING_VECTORS = 9
"""At most, for a plain CG rule: x, the trial x, d, y, g, three trial gradients and a best point on its way out."""

_STEEPEST = Coefficients()
_NOT_FINITE, _FAILED, _FORCED = Verdict.NOT_FINITE, End.FAILED, End.FORCED  # Looking them up in every step is slow.
_CLAIM_FLAGS = {
    Status.HOLDS: Flag.CLAIM_CHECKED,
    Status.BROKEN: Flag.CLAIM_CHECKED | Flag.CLAIM_BROKEN,
    Status.UNCLEAR: 0,
}


class BadStart(ValueError):
    """No run can begin at x0: f is not defined there, or the preconditioner cannot be made."""


class UndefinedStart(BadStart):
    """f or its gradient is not finite at x0."""

    def __init__(self, message: str, f: float, g: Vector) -> None:
        super().__init__(message)
        self.f, self.g = f, g


class Point(NamedTuple):
    x: Vector
    f: float
    g: Vector


class Solver:
    """A run in progress. After step k, `previous_x` and `d` are the line that it searched, and `x` and `g` its end.

    These are buffers that the next step overwrites. `reason` is None until the run is over. If the objective or the
    rule raises, the trace and `best` stay valid, but there is no further step. `search_fault` is what a user's search
    did wrong, if that ended the run.
    """

    def __init__(
        self,
        objective: Objective,
        method: Method,
        stops: Stops,
        trace: Trace,
        x: Vector,
        g: Vector,
        direction: Direction,
        is_new_direction: bool = False,
    ) -> None:
        """Go on from the last row of `trace`, taking over the vectors as they were at its end.

        A new direction knows nothing of the steps so far, so it restarts, and the cost of making it is still to count.
        """
        self.objective, self.method, self.stops, self.trace = objective, method, stops, trace
        self.x, self.g, self.direction, self.d = x, g, direction, direction.d
        self.previous_x = np.empty_like(x)
        self.k = len(trace) - 1
        self.last = trace[self.k]
        self.before = trace[self.k - 1] if self.k else self.last
        must_restart = self.k == 0 or is_new_direction or self.last.has(Flag.FAILED)
        self._products = None if must_restart else products(self.before, self.last)
        self._setup_calls = self.last.setup_calls + (direction.setup_calls if is_new_direction else 0)
        self._lower_point: Point | None = None
        self._spare: Vector | None = None
        self.search_fault: Exception | None = None
        self._referee = Referee(trace, x.size, method, stops)
        self.reason = self._referee.judge(self.k, self.before, self.last)
        self._check_preconditioner()

    @classmethod
    def start(cls, objective: Objective, x0: Vector, method: Method, stops: Stops) -> "Solver":
        began = perf_counter()
        x = np.array(x0, dtype=np.float64)
        with np.errstate(all="ignore"):
            f, g = objective(x)
            gg = vectors.dot(g, g)
            if not math.isfinite(f):
                message = f"f is not finite at the start: it is {f}. Start from a point where f is defined."
                raise UndefinedStart(message, f, g)
            if not math.isfinite(gg) and not (finite := np.isfinite(g)).all():
                where = int(finite.argmin())
                message = f"The gradient is not finite at the start: component {where + 1} is {g[where]}."
                raise UndefinedStart(message, f, g)
            try:
                direction = new_direction(method, objective, x0, g, is_start=True)
            except BadPreconditioner as error:
                raise BadStart(str(error)) from None
            trace = Trace()
            gnorm, precision = gradient_norm(g, gg, stops), vectors.precision_of(objective)
            seconds = perf_counter() - began
            trace.append(Row(f, gnorm, gg=gg, time=seconds, precision=precision, setup_calls=direction.setup_calls), [])
        return cls(objective, method, stops, trace, x, g, direction)

    @property
    def preconditioner_fault(self) -> str:
        """The preconditioner's name and what is wrong with it, or ""."""
        metric, preconditioner = self.direction.metric, self.method.preconditioner
        return f"{preconditioner.name} {metric.fault}" if preconditioner and metric and metric.fault else ""

    @np.errstate(all="ignore")
    def step(self) -> None:
        """Choose a direction, search along it, and append one row."""
        self._step()

    @np.errstate(all="ignore")
    def run_out(self) -> Reason:
        """Step until the run is over. It silences NumPy once, and not for each step."""
        while self.reason is None:
            self._step()
        return self.reason

    def _step(self) -> None:
        began = perf_counter()
        method, last, v, direction = self.method, self.last, self._products, self.direction
        settings, metric = method.settings, direction.metric
        seen = last if metric is None else last.in_metric()
        given, rule_slope, rule_dd, slope, dd, flags = self._choose_direction(v, seen)
        line, fresh = line_from(last, slope, direction.squared_length(dd), settings), flags & Flag.STEEPEST
        if method.has_memory and not fresh:
            guess = 1.0  # The direction carries its own length.
        elif v is None or method.has_memory or flags & Flag.UPHILL:
            guess = opening_step(settings, self.x, self.g if metric is None else metric.g, line)
        else:
            guess = next_step(settings, seen, slope, 1.0 if fresh else given.theta)
        probe = LineProbe(self.objective, self.x, self.d, self.previous_x, Sample(0.0, last.f, slope, self.g))
        found = method.search.run(probe, line, settings, guess, self.k)
        if not found.trials:  # There is nothing to record.
            self.search_fault, self.reason = found.fault, Reason.SEARCH_ERROR if found.fault else Reason.SEARCH_FAILED
            return
        end = probe.lowest if found.taken is None else probe.held
        flags |= self._search_flags(found, line)
        noise_floor = last.noise_floor
        if found.end is _FAILED and method.search.approximate:
            noise = measured_noise(line, found.trials, self.trace[0].f, last.precision)
            if noise > 2 * line.noise:
                noise_floor, flags = noise, flags | Flag.NOISE_RAISED

        if probe.lowest is not end or self._lower_point is not None:
            self._remember_lower_point(probe.lowest, end)
        probe.place(end)
        gg, gp, gy, yy = direction.learn(end.g, self.g)
        dy = end.slope - slope
        if abs(dy) < 0.01 * abs(slope):  # The two slopes cancel, so their difference has lost its digits.
            dy = vectors.dot(self.d, direction.y)
        self.x, self.previous_x, self.g = self.previous_x, self.x, end.g

        quadratic = off_quadratic(end.f - last.f, end.alpha, slope, end.slope) <= QUADRATIC_TOLERANCE
        beta, gamma, theta = given
        fields = (
            end.f, gradient_norm(end.g, gg, self.stops), end.alpha, beta, gamma, theta, rule_slope, rule_dd, slope, dd,
            gg, gp, gy, yy, end.slope, dy,
            last.trials_end + len(found.trials),
            _index_of(end.alpha, found),
            last.time + perf_counter() - began,
            flags,
            1 if fresh else last.since_restart + 1,
            (1 if fresh else last.quadratic_run + 1) if quadratic else 0,
            noise_floor,
            vectors.precision_of(self.objective),
            self._setup_calls,
        )  # fmt: skip
        row = packed(Row, fields + direction.notes)
        self.trace.append(row, found.trials)
        self.k, self.before, self.last = self.k + 1, last, row
        self._products = None if flags & Flag.FAILED else products(last, row)
        self.reason = self._referee.judge(self.k, last, row)
        if metric is not None:
            self._check_preconditioner()
        if found.fault is not None:
            self.search_fault, self.reason = found.fault, Reason.SEARCH_ERROR
        if self.reason is not None:
            direction.retire()

    def best(self) -> Point:
        """The last iterate, unless the run has not converged and has seen a point that is clearly lower."""
        lower, f = self._lower_point, self.last.f
        is_lower = lower is not None and (self.reason is Reason.NOT_FINITE or lower.f < f - 64 * EPS * abs(f))
        if lower is not None and is_lower and self.reason is not Reason.CONVERGED:
            return lower
        return Point(self.x, f, self.g)

    def _check_preconditioner(self) -> None:
        """A run that has ended for a reason of its own never uses the last Pg, so that is not held against P."""
        if self.reason is None and self.direction.metric is not None and self.direction.metric.fault:
            self.reason = Reason.BAD_PRECONDITIONER

    def _choose_direction(self, v: Products | None, seen: Row) -> tuple[Coefficients, float, float, float, float, int]:
        """Set d. With no `v`, it restarts. `seen` is the last row in the rule's metric.

        Gives the rule's coefficients, gᵀd and dᵀd of the rule's direction, the same of the one to search, and flags.
        """
        method, direction = self.method, self.direction
        if v is None or method.restart.is_due(seen, self.x.size):
            slope, dd = direction.restart(self.g, self.last)
            return _STEEPEST, slope, dd, slope, dd, Flag.STEEPEST | (Flag.RESTART if self.k else 0)
        try:
            given = method.rule.compute(v, **method.rule_parameters)
        except ArithmeticError:
            given = Coefficients(math.nan)
        slope, dd = direction.turn(self.g, given, self.k, self.before, self.last)
        flags = direction.flags
        if method.rule.claim is not None or method.rule.length_bound is not None:
            flags |= self._claim_flags(v, given, slope, direction.squared_length(dd))
        if -math.inf < slope < 0 and dd < math.inf:
            return given, slope, dd, slope, dd, flags
        if method.searches_uphill and 0 < dd < math.inf:
            return given, slope, dd, slope, dd, flags | Flag.UPHILL
        return given, slope, dd, *direction.restart(self.g, self.last), flags | Flag.STEEPEST | Flag.NON_DESCENT

    def _claim_flags(self, v: Products, given: Coefficients, slope: float, dd: float) -> int:
        method, flags = self.method, 0
        claim, bound = method.rule.claim, method.rule.length_bound
        if claim is not None and premise_holds(claim.premise, self.before, self.last, method.settings):
            if claim.premise is Premise.STRONG_WOLFE_THROUGHOUT:
                flags |= Flag.INDUCTION
            flags |= _CLAIM_FLAGS[check_claim(claim, method, v, given, slope, applies=True).status]
        if bound is not None:
            flags |= _CLAIM_FLAGS[check_length(bound, method, v, given, dd).status]
        return flags

    def _search_flags(self, found: Found, line: Line) -> int:
        flags = 0
        for trial in found.trials:
            if trial.verdict is _NOT_FINITE:
                flags = Flag.NOT_FINITE
        if found.taken is None:
            return flags | Flag.FAILED | (Flag.UNBOUNDED if found.end is End.UNBOUNDED else 0)
        if found.end is _FORCED:
            return flags | Flag.FORCED
        search, (alpha, phi, slope, _, _) = self.method.search, found.taken
        if search.approximate and not search.decrease.holds(line, self.method.settings, alpha, phi, slope):
            flags |= Flag.APPROXIMATE
        return flags

    def _remember_lower_point(self, lowest: Sample, end: Sample) -> None:
        """A rejected trial, or the point that a forced step leaves, may be lower than anything that follows."""
        known = math.inf if self._lower_point is None else self._lower_point.f
        is_finite = math.isfinite(end.f) and not math.isnan(end.slope)
        if is_finite and end.f <= min(known, lowest.f):
            self._lower_point = None
        elif lowest.f < known and (not is_finite or lowest.f < end.f - 64 * EPS * abs(end.f)):
            if self._spare is None:
                self._spare = np.empty_like(self.x)
            self._lower_point = Point(vectors.move(self.x, lowest.alpha, self.d, self._spare), lowest.f, lowest.g)


def gradient_norm(g: Vector, gg: float, stops: Stops) -> float:
    if stops.norm == 2:
        return vectors.length(g, gg)
    return vectors.largest(g) if stops.norm == math.inf else float(np.linalg.norm(g, stops.norm))


def _index_of(alpha: float, found: Found) -> int:
    index = len(found.trials) - 1
    while index >= 0 and found.trials[index].alpha != alpha and found.trials[index] is not found.taken:
        index -= 1
    return index
