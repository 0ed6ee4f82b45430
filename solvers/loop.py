"""The one loop, which the screen, `run`, `bench` and `minimize` all drive."""

import math
from time import perf_counter
from typing import NamedTuple, TypeAlias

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
from solvers.searches.line import Line, Trial, Verdict
from solvers.searches.probe import LineProbe, Sample
from solvers.searches.rounding import measured_noise
from solvers.searches.search import End
from solvers.stopping import Reason, Referee
from solvers.trace import Trace
from solvers.vectors import EPS, Objective, Vector, packed

WORKING_VECTORS = 9
"""At most, for a plain CG rule: x, the trial x, d, y, g, three trial gradients and a best point on its way out."""

_Chosen: TypeAlias = tuple[float, float, float, float, float, float, float, int]
"""The rule's β, γ and θ, gᵀd and dᵀd of the rule's direction, the same of the one to search, and flags."""

_NOT_FINITE, _FAILED, _ACCEPTED = Verdict.NOT_FINITE, End.FAILED, End.ACCEPTED  # Looking them up in every step is slow.
_END_FLAGS = {End.FORCED: Flag.FORCED, End.FAILED: Flag.FAILED, End.UNBOUNDED: Flag.FAILED | Flag.UNBOUNDED}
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
        self.previous_x = np.empty(x.size)
        self._settings, self._has_memory = method.settings, method.has_memory
        self._rule = method.rule.bound(method.rule_parameters)
        self._probe, self._line = LineProbe(self.d), Line(0.0, 0.0, 0.0, 0.0)  # Every step uses these two again.
        self.k, self._n = len(trace) - 1, x.size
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
        settings, probe, metric, f0 = self._settings, self._probe, direction.metric, last.f
        seen = last if metric is None else last.in_metric()
        beta, gamma, theta, rule_slope, rule_dd, slope, dd, flags = self._choose_direction(v, seen)
        line = line_from(last, slope, dd if metric is None else direction.squared_length(dd), settings, self._line)
        fresh = flags & Flag.STEEPEST
        if self._has_memory and not fresh:
            guess = 1.0  # The direction carries its own length.
        elif v is None or self._has_memory or flags & Flag.UPHILL:
            guess = opening_step(settings, self.x, self.g if metric is None else metric.g, line)
        else:
            guess = next_step(settings, seen, slope, 1.0 if fresh else theta)
        probe.aim(self.objective, self.x, self.previous_x, (0.0, f0, slope, self.g))
        ending, trials, taken, fault = method.search.run(probe, line, settings, guess, self.k)
        if not trials:  # There is nothing to record.
            self.search_fault, self.reason = fault, Reason.SEARCH_ERROR if fault else Reason.SEARCH_FAILED
            return
        lowest = probe.lowest
        alpha, f, end_slope, g = end = probe.settle(taken is not None)
        for trial in trials:
            if trial.verdict is _NOT_FINITE:
                flags |= Flag.NOT_FINITE
        if ending is not _ACCEPTED:
            flags |= _END_FLAGS[ending]
        elif -alpha * slope <= line.noise and method.search.is_approximate(line, settings, alpha, f, end_slope):
            flags |= Flag.APPROXIMATE  # Only a step too small to see can be, so most are spared the test.
        noise_floor = last.noise_floor
        if ending is _FAILED and method.search.approximate:
            noise = measured_noise(line, trials, self.trace[0].f, last.precision)
            if noise > 2 * line.noise:
                noise_floor, flags = noise, flags | Flag.NOISE_RAISED

        if lowest is not end or self._lower_point is not None:
            self._remember_lower_point(lowest, f, end_slope)
        gg, gp, gy, yy = direction.learn(g, self.g)
        dy = end_slope - slope
        if abs(dy) < 0.01 * abs(slope):  # The two slopes cancel, so their difference has lost its digits.
            dy = vectors.dot(self.d, direction.y)
        self.x, self.previous_x, self.g = self.previous_x, self.x, g

        quadratic = off_quadratic(f - f0, alpha, slope, end_slope) <= QUADRATIC_TOLERANCE
        fields: tuple[float, ...] = (
            f, gradient_norm(g, gg, self.stops), alpha, beta, gamma, theta, rule_slope, rule_dd, slope, dd,
            gg, gp, gy, yy, end_slope, dy,
            last.trials_end + len(trials),
            len(trials) - 1.0 if trials[-1] is taken else _index_of(alpha, trials, taken),
            last.time + perf_counter() - began,
            flags,
            1.0 if fresh else last.since_restart + 1.0,
            (1.0 if fresh else last.quadratic_run + 1.0) if quadratic else 0.0,
            noise_floor,
            vectors.precision_of(self.objective),
            self._setup_calls,
        )  # fmt: skip
        fields += direction.notes
        self.trace.append(fields, trials)
        row = packed(Row, fields)
        self.k, self.before, self.last = self.k + 1, last, row
        self._products = None if taken is None else products(last, row)
        self.reason = self._referee.judge(self.k, last, row)
        if metric is not None:
            self._check_preconditioner()
        if fault is not None:
            self.search_fault, self.reason = fault, Reason.SEARCH_ERROR
        if self.reason is not None:
            direction.retire()

    def best(self) -> Point:
        """The last iterate, unless the run has not converged and has seen a point that is clearly lower."""
        lower, f = self._lower_point, self.last.f
        is_lower = lower is not None and (self.reason is Reason.NOT_FINITE or lower.f < f - 64 * EPS * abs(f))
        if lower is not None and is_lower and self.reason is not Reason.CONVERGED:
            return lower
        return packed(Point, (self.x, f, self.g))

    def _check_preconditioner(self) -> None:
        """A run that has ended for a reason of its own never uses the last Pg, so that is not held against P."""
        if self.reason is None and self.direction.metric is not None and self.direction.metric.fault:
            self.reason = Reason.BAD_PRECONDITIONER

    def _choose_direction(self, v: Products | None, seen: Row) -> _Chosen:
        """Set d. With no `v`, it restarts. `seen` is the last row in the rule's metric."""
        method, direction, rule = self.method, self.direction, self.method.rule
        if v is None or method.restart.is_due(seen, self._n):
            slope, dd = direction.restart(self.g, self.last)
            return 0.0, 0.0, 1.0, slope, dd, slope, dd, Flag.STEEPEST | (Flag.RESTART if self.k else 0)
        try:
            given = self._rule(v)
        except ArithmeticError:
            given = Coefficients(math.nan)
        beta, gamma, theta = given.beta, given.gamma, given.theta
        slope, dd = direction.turn(self.g, given, self.k, self.before, self.last)
        flags = direction.flags
        if rule.claim is not None or rule.length_bound is not None:
            flags |= self._claim_flags(v, given, slope, direction.squared_length(dd))
        if -math.inf < slope < 0.0 and dd < math.inf:
            return beta, gamma, theta, slope, dd, slope, dd, flags
        if method.searches_uphill and 0 < dd < math.inf:
            return beta, gamma, theta, slope, dd, slope, dd, flags | Flag.UPHILL
        flags |= Flag.STEEPEST | Flag.NON_DESCENT
        return beta, gamma, theta, slope, dd, *direction.restart(self.g, self.last), flags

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

    def _remember_lower_point(self, lowest: Sample, f: float, slope: float) -> None:
        """A rejected trial, or the point that a forced step leaves, may be lower than anything that follows.

        `f` and `slope` are those at the end of the step.
        """
        alpha, least, _, g = lowest
        known = math.inf if self._lower_point is None else self._lower_point.f
        is_finite = math.isfinite(f) and not math.isnan(slope)
        if is_finite and f <= min(known, least):
            self._lower_point = None
        elif least < known and (not is_finite or least < f - 64 * EPS * abs(f)):
            if self._spare is None:
                self._spare = np.empty_like(self.x)
            self._lower_point = Point(vectors.move(self.x, alpha, self.d, self._spare), least, g)


def gradient_norm(g: Vector, gg: float, stops: Stops) -> float:
    if stops.norm == 2.0:
        return vectors.length(g, gg)
    return vectors.largest(g) if stops.norm == math.inf else float(np.linalg.norm(g, stops.norm))


def _index_of(alpha: float, trials: list[Trial], taken: Trial | None) -> int:
    index = len(trials) - 1
    while index >= 0 and trials[index].alpha != alpha and trials[index] is not taken:
        index -= 1
    return index
