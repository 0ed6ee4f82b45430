"""Reads a run's directions one by one: each one's length and coefficients, and what kind of method they show."""

import math
from typing import NamedTuple

from solvers.inference.lines import SeenSearch
from solvers.inference.naming import FEWEST_HITS, VAGUEST, Identity, RuleMatcher, Sighting
from solvers.inference.turns import Turn, coordinates
from solvers.parameters import Values
from solvers.rules.products import Coefficients
from solvers.vectors import Vector

_UNKNOWN = Coefficients(math.nan, math.nan, math.nan)


class SeenDirection(NamedTuple):
    """Only α·d can be seen. The coefficient of g fixes ‖d‖, and where there is none the first trial counts as α = 1."""

    length: float
    coefficients: Coefficients
    is_steepest: bool = False

    @property
    def is_measured(self) -> bool:
        return not math.isnan(self.coefficients.theta)


class _Previous(NamedTuple):
    """What the next turn needs of the last search. It leaves out x, which can then be freed."""

    direction: Vector
    direction_error: float
    step: float
    step_error: float
    g: Vector | None
    g_error: float
    f: float
    length: float


class DirectionReader:
    def __init__(self, given: Values) -> None:
        self._given = given
        self._matcher: RuleMatcher | None = None
        self._first_g: Vector | None = None
        self._first_gg = math.nan
        self._previous: _Previous | None = None
        self._k = 0
        self._began_with_gradient = False
        self.turns = self.in_span = self.secant = self.from_old_gradient = self.telling = 0
        """Turns that were seen clearly, and those of each kind. `telling` ones could have left the span of g and d."""
        self.restarts = self.restarts_against_prp = 0
        self._period, self._first_restart, self._last_restart, self._is_powell = 0, 0, 0, True

    def read(self, search: SeenSearch) -> SeenDirection:
        start, previous = search.start, self._previous
        self._k += 1
        if self._matcher is None:
            self._matcher = RuleMatcher(start.gnorm, self._given)
            self._first_g, self._first_gg = start.g, start.gnorm * start.gnorm
        reading = self._read(search, previous, self._matcher)
        self._began_with_gradient |= previous is None and reading.is_steepest
        self._previous = _Previous(
            *(search.direction, search.direction_error, search.step, start.error + search.end.error),
            *(start.g, start.g_error, start.f, reading.length),
        )
        return reading

    def release(self) -> None:
        self._previous = self._first_g = None

    @property
    def restart_pattern(self) -> str:
        """Our name for the restart option that the program seems to use: powell, a period, or none."""
        if self.restarts and self.turns and self._is_powell:
            return "powell"
        is_periodic = self._period > 1 and self._k - self._last_restart < self._period
        return str(self._period) if is_periodic and self._last_restart > self._first_restart else "none"

    def identity(self) -> Identity:
        may_be_planned = self.restart_pattern != "none" or (self.restarts == 1 and self._k < 2 * self._last_restart)
        if self._matcher is not None and (named := self._matcher.identity(may_be_planned)):
            return named
        if self.turns < FEWEST_HITS:
            return Identity()
        steps = f"of {self.turns:,} steps"
        if self.secant >= max(2, self.turns / 10):
            return Identity(
                "quasi-newton", f"A quasi-Newton method: the secant equation holds on {self.secant:,} {steps}"
            )
        if 5 * self.in_span < 4 * self.turns or not self._began_with_gradient:
            outside = f"d is no mix of g, the last d and y on {self.turns - self.in_span:,} {steps}"
            return Identity(
                "other", f"Not a CG direction: {outside if self._began_with_gradient else 'the first is not −g'}"
            )
        doubt = "" if self.telling else ", though in so few dimensions any direction is"
        return Identity(
            "cg", f"No rule that we list. d is a mix of g, the last d and y on {self.in_span:,} {steps}{doubt}"
        )

    def _read(self, search: SeenSearch, previous: _Previous | None, matcher: RuleMatcher) -> SeenDirection:
        start, u = search.start, search.direction
        unknown = SeenDirection(abs(search.trials[0].distance) or 1.0, _UNKNOWN)
        if start.g is None or not 0 < start.gnorm < math.inf:
            matcher.lose_track()
            return unknown
        g_error = start.g_error / start.gnorm
        u_error = search.direction_error + g_error
        allowed = 6 * u_error + 1e-11
        is_steepest = search.slope < -0.99 * start.gnorm and _gap(start.g, -start.gnorm, u) <= min(allowed, VAGUEST)
        if previous is None or previous.g is None or not math.isfinite(previous.g_error):
            if is_steepest:
                matcher.restart(start.gnorm, None)
            else:
                matcher.lose_track()
        else:
            seen = self._sighting(search, previous, u_error)
            if not is_steepest:
                matcher.turn(seen)
                self._count(seen, search, previous)
                return self._measure(seen, matcher, previous.length) or unknown
            # After a search that got nowhere, every program goes back to −g.
            is_telling = allowed <= VAGUEST and previous.step > 100 * previous.step_error
            matcher.restart(start.gnorm, seen if is_telling else None)
            if is_telling:
                self._count_restart(seen.turn, previous.length)
        return SeenDirection(start.gnorm, Coefficients(), is_steepest=True) if is_steepest else unknown

    def _sighting(self, search: SeenSearch, previous: _Previous, u_error: float) -> Sighting:
        start = search.start
        assert start.g is not None
        assert previous.g is not None
        first_g = math.nan if self._first_g is None else float(start.g.dot(self._first_g))
        numbers = coordinates(start.g, start.g - previous.g, previous.direction, search.direction)
        turn = Turn._make([*numbers, previous.step, start.f, previous.f, self._first_gg, first_g])
        errors = (start.g_error, start.g_error + previous.g_error, previous.direction_error, previous.step_error)
        either_way = min(trial.distance for trial in search.trials) < -4 * start.error
        return Sighting(
            turn, u_error, max(u_error, previous.direction_error), (*errors, 2 * start.f_error), either_way, []
        )

    def _count(self, seen: Sighting, search: SeenSearch, previous: _Previous) -> None:
        turn, allowed = seen.turn, 20 * (seen.u_error + previous.direction_error) + 1e-11
        if not allowed <= VAGUEST:
            return
        self.turns += 1
        self._is_powell &= not _powell_is_due(turn)
        self.telling += abs(turn.s2) > 1e-3 or _off_plane(turn, turn.g0, 0.0) > 1e-3
        # The basis is built from y and s, so it is as uncertain as their parts that are new to it are small.
        y_error = search.start.g_error + previous.g_error
        is_in_plane = _off_plane(turn, turn.g0, 0.0) <= allowed
        blur = y_error / (abs(turn.y1) or math.inf) + allowed / max(abs(turn.s2), 1e-3)
        self.in_span += is_in_plane or abs(turn.u3) <= 20 * blur
        self.from_old_gradient += not is_in_plane and _off_plane(turn, turn.g0 - turn.y0, -turn.y1) <= allowed
        # A quasi-Newton step v = −Hg has vᵀy = −gᵀs, because Hy = s.
        uy, gs = turn.u0 * turn.y0 + turn.u1 * turn.y1, turn.g0 * turn.s0 * turn.step
        y_size, step_blur = math.hypot(turn.y0, turn.y1), abs(turn.g0) * (allowed * turn.step + 6 * previous.step_error)
        for trial in search.trials[:3]:
            slack = abs(trial.distance) * (allowed * y_size + 6 * y_error) + 6 * search.start.error * y_size + step_blur
            if abs(trial.distance * uy + gs) <= slack + 1e-8 * abs(gs) < VAGUEST * abs(gs):
                self.secant += 1
                break

    def _count_restart(self, turn: Turn, old_length: float) -> None:
        self.restarts += 1
        # If that direction would not have descended, a safeguard explains the restart.
        v = turn.products(old_length)
        self.restarts_against_prp += v.gy > 0.01 * v.gg and v.gy * v.gd < 0.9 * v.gg * v.pp
        self._is_powell &= _powell_is_due(turn)
        if self._last_restart:
            self._period = math.gcd(self._period, self._k - self._last_restart)
        self._first_restart, self._last_restart = self._first_restart or self._k, self._k

    def _measure(self, seen: Sighting, matcher: RuleMatcher, old_length: float) -> SeenDirection | None:
        """β is fitted to what was seen. γ and θ come from a formula that fits, or else from a fit if they must."""
        turn, leader = seen.turn, matcher.leader()
        allowed = min(100 * seen.worst_error + 1e-10, VAGUEST)
        gamma, theta = 0.0, 1.0
        if leader is not None and leader.latest_hit is not None:
            gamma, theta = leader.latest_hit.gamma, leader.latest_hit.theta
        elif _off_plane(turn, turn.g0, 0.0) > allowed:
            if not (abs(turn.u3) <= allowed and turn.s2 and turn.y1):
                return None
            of_s = turn.u2 / turn.s2
            of_y = (turn.u1 - of_s * turn.s1) / turn.y1
            of_g = (turn.u0 - of_s * turn.s0 - of_y * turn.y0) / turn.g0
            gamma = -of_y / of_g if of_g else math.nan
        along, length = turn.fit(gamma, theta)
        if not 0 < length < math.inf:
            return None
        return SeenDirection(length, Coefficients(along / old_length, gamma, theta))


def _gap(vector: Vector, size: float, unit: Vector) -> float:
    difference = vector / size
    difference -= unit
    return math.sqrt(float(difference.dot(difference)))


def _off_plane(turn: Turn, w0: float, w1: float) -> float:
    """How far u is from the plane of s and the vector (w0, w1, 0)."""
    n0, n1, n2 = w1 * turn.s2, -w0 * turn.s2, w0 * turn.s1 - w1 * turn.s0
    size = math.hypot(n0, n1, n2)
    return math.hypot((n0 * turn.u0 + n1 * turn.u1 + n2 * turn.u2) / size, turn.u3) if size else math.inf


def _powell_is_due(turn: Turn) -> bool:
    return abs(turn.g0 - turn.y0) >= 0.2 * abs(turn.g0)
