"""Groups calls into line searches: points that lie on one line, and the one from which the next line leaves."""

import math
from collections.abc import Callable
from typing import NamedTuple

from solvers.inference.calls import Call, Visit, size_of, split_along
from solvers.searches.search import MAX_TRIALS
from solvers.vectors import EPS, Vector, packed

_ROOM_BYTES = 4_000_000
_FEWEST_HELD = 2
"""Trials keep their vectors while they fit that room, and this many do at any n."""


class SeenTrial(NamedTuple):
    """`distance` and `slope` are measured along the search's unit direction."""

    distance: float
    f: float
    slope: float
    was_tested: bool
    site: int
    origin: object


class SeenSearch(NamedTuple):
    """`direction` is a unit vector towards the step taken, and is uncertain by `direction_error`.

    `taken` is the index of the accepted trial, which is `end`. It is −1, and `end` is `start`, if no step was taken.
    """

    start: Visit
    end: Visit
    direction: Vector
    direction_error: float
    trials: list[SeenTrial]
    taken: int
    began: int
    slope: float

    @property
    def step(self) -> float:
        return self.trials[self.taken].distance if self.taken >= 0 else 0.0


class SeenLine:
    """The line from `start` through the farthest point that is known to lie on it."""

    def __init__(self, start: Visit, through: Visit) -> None:
        assert start.x is not None
        assert through.x is not None
        self.start, self.origin = start, start.x
        self.unit = through.x - start.x
        self.reach, self.far_error = size_of(self.unit), through.error
        self.unit /= self.reach or 1.0

    @property
    def error(self) -> float:
        return (self.start.error + self.far_error) / self.reach + 4 * EPS if self.reach else math.inf

    def locate(self, visit: Visit) -> float | None:
        """How far along the line the visit lies, or None if it is off the line by more than rounding explains."""
        assert visit.x is not None
        along, across = split_along(visit.x - self.origin, self.unit)
        allowed = 2 * (self.start.error + visit.error) + (2 * min(self.error, 0.1) + 8 * EPS) * abs(along)
        return along if across <= allowed else None

    def extend(self, visit: Visit, along: float) -> None:
        if abs(along) > 1.5 * self.reach:
            assert visit.x is not None
            self.unit = visit.x - self.origin
            self.reach, self.far_error = size_of(self.unit), visit.error
            self.unit /= math.copysign(self.reach, along)


class LineFinder:
    """A search is known to be over only when a point leaves its line. `emit` is then given it.

    If it is in doubt which trial was accepted, that point waits for the next, and the two aim back at the answer.
    """

    def __init__(self, start: Visit, emit: Callable[[SeenSearch], None]) -> None:
        assert start.x is not None
        self.start, self._emit = start, emit
        self._held = max(_FEWEST_HELD, _ROOM_BYTES // (16 * start.x.size))
        self._line: SeenLine | None = None
        self._trials: dict[int, Visit] = {}
        self._waiting: Visit | None = None
        self._earlier_keys: set[int] = set()
        self.searches = 0

    @property
    def trials(self) -> int:
        """Of the search under way. It is 0 while the latest point cannot be placed yet."""
        return len(self._trials) if self._waiting is None else 0

    @property
    def is_difference(self) -> bool:
        """Whether the first line's latest two trials mirror each other in the start, as in a check of the gradient."""
        if self.searches or len(self._trials) < 2:
            return False
        *_, first, second = self._trials.values()
        return math.isclose(first.distance, -second.distance, rel_tol=1e-6, abs_tol=4 * first.error)

    def knows(self, key: int) -> bool:
        return self._find(key) is not None or key in self._earlier_keys

    def revisit(self, call: Call, key: int, order: int) -> None:
        if (visit := self._find(key)) is not None:
            visit.merge(call, order)
            if visit.key in self._trials and call.g is not None:
                self._measure(visit)

    def place(self, visit: Visit) -> bool:
        """Take a new point if it lies on the line that is being searched."""
        if self._waiting is not None:
            waiting, self._waiting = self._waiting, None
            self._close(self._accepted(waiting, visit))
            self._open(waiting)
        if self._line is None:
            self._open(visit)
            return True
        along = self._line.locate(visit)
        if along is not None:
            self._line.extend(visit, along)
            self._add(visit, along)
        return along is not None

    def turn(self, visit: Visit) -> None:
        """Take a point that `place` did not, as the first trial of the next search."""
        if (accepted := self._evident()) is None:
            self._waiting = visit
        else:
            self._close(accepted)
            self._open(visit)

    def finish(self, was_cut_short: bool) -> None:
        """No more calls will come. A search that was cut short is left out, unless it seems to have been over."""
        if self._waiting is not None:
            waiting, self._waiting = self._waiting, None
            self._close(self._accepted(waiting, None))
            self._open(waiting)
        if self._trials:
            accepted = self._final()
            if not was_cut_short or (accepted is not self.start and accepted.g is not None):
                self._close(accepted)

    @property
    def latest_gradient(self) -> Visit:
        return max((v for v in self._trials.values() if v.g is not None), key=_last, default=self.start)

    def _find(self, key: int) -> Visit | None:
        if key == self.start.key:
            return self.start
        return self._waiting if self._waiting is not None and key == self._waiting.key else self._trials.get(key)

    def _open(self, visit: Visit) -> None:
        self._line = SeenLine(self.start, visit)
        self._add(visit, self._line.reach)

    def _add(self, visit: Visit, along: float) -> None:
        visit.distance = along
        trials = self._trials
        trials[visit.key] = visit
        if len(trials) > MAX_TRIALS:  # The middle of so long a search says least.
            del trials[list(trials)[MAX_TRIALS // 2]]
        self._measure(visit)

    def _measure(self, visit: Visit) -> None:
        assert self._line is not None
        if visit.g is not None:
            visit.slope = float(visit.g.dot(self._line.unit))
        if len(self._trials) > self._held:
            holding = [each for each in self._trials.values() if each.x is not None and each is not visit]
            if len(holding) >= self._held:
                dropped = max(holding, key=lambda each: (each.g is None, not each.f < self.start.f, abs(each.slope)))
                dropped.x = dropped.g = None

    def _evident(self) -> Visit | None:
        """The newest trial, if it has a gradient and no other with one is as low or nearly as flat."""
        *others, newest = self._trials.values()
        if newest.g is None or newest.f > self.start.f:
            return newest if newest.g is not None and not others else None
        rivals = (other for other in others if other.g_asked is not None)
        return (
            None
            if any(other.f <= newest.f or abs(other.slope) <= 2 * abs(newest.slope) for other in rivals)
            else newest
        )

    def _accepted(self, first: Visit, second: Visit | None) -> Visit:
        """Narrow the old line's points down by each sign in turn, passing over a sign that none of them shows."""
        left = [visit for visit in (*self._trials.values(), self.start) if visit.x is not None]
        if second is not None:
            left = [visit for visit in left if _are_in_line(visit, first, second)] or left
        if (self.start.g_asked or 0) > next(iter(self._trials.values())).first:
            # A loop whose gradient is stale asks for the start's after the search, so it does not speak for the start.
            left = [visit for visit in left if visit is not self.start] or left
        left = [visit for visit in left if visit.g is not None] or left
        if len(left) > 1:
            left = [visit for visit in left if self._could_lead_to(visit, first)] or left
        # The start is often asked for again during a search, so being called last does not speak for it.
        return max(left, key=lambda visit: (visit is not self.start, visit.last if visit.g is None else visit.g_asked))

    def _could_lead_to(self, visit: Visit, first: Visit) -> bool:
        """Whether the step from `visit` to `first` is a mix of its gradient, the old direction and y."""
        if visit.g is None or visit.x is None or first.x is None or self._line is None:
            return False
        rest, allowed = first.x - visit.x, 4 * (visit.error + first.error)
        length, basis = size_of(rest), list[Vector]()
        spanning = [(self._line.unit, self._line.error), (visit.g, visit.g_error)]
        for vector, error in spanning + ([] if self.start.g is None else [(self.start.g, self.start.g_error)]):
            across = vector.copy()
            for unit in basis:
                across -= float(across.dot(unit)) * unit
            if (size := size_of(across)) > 1e3 * max(error, self._line.error * size_of(vector)):
                across /= size
                basis.append(across)
                rest -= float(rest.dot(across)) * across
                allowed += 8 * length * (error + self._line.error * size_of(vector)) / size
        return size_of(rest) <= allowed

    def _final(self) -> Visit:
        """With no next line to tell, the point called last was accepted if it is better or alone has a gradient."""
        trials, start = [visit for visit in self._trials.values() if visit.x is not None], self.start
        with_gradient = [visit for visit in trials if visit.g is not None]
        best = max(with_gradient or trials, key=_last)
        if len(with_gradient) > 1:
            flattest = min(with_gradient, key=lambda visit: abs(visit.slope))
            best = (
                flattest
                if 2 * abs(flattest.slope) < abs(best.slope) and flattest.f <= best.f + 4 * best.f_error
                else best
            )
            # Of points whose gradients are the very same, no later one can have seemed better.
            best = next(
                visit for visit in with_gradient if visit is best or (visit.f, visit.gnorm) == (best.f, best.gnorm)
            )
        was_singled_out = sum(visit.g_asked is not None for visit in self._trials.values()) == 1
        was_singled_out |= best.f_calls > 1 and not with_gradient
        is_better = best.f < start.f - 4 * start.f_error or best.gnorm < 0.9 * start.gnorm
        return best if was_singled_out or is_better or (best.g is not None and math.isnan(best.f)) else start

    def _close(self, accepted: Visit) -> None:
        line, visits = self._line, list(self._trials.values())
        assert line is not None
        # A step within rounding of the start has no side of its own.
        sign = -1.0 if accepted is not self.start and accepted.distance < -4 * accepted.error else 1.0
        trials = [
            packed(SeenTrial, (sign * v.distance, v.f, sign * v.slope, v.was_tested, v.site, v.origin)) for v in visits
        ]
        taken = -1 if accepted is self.start else visits.index(accepted)
        direction = line.unit if sign > 0 else -line.unit
        slope = math.nan if self.start.g is None else float(self.start.g.dot(direction))
        search = packed(
            SeenSearch, (self.start, accepted, direction, line.error, trials, taken, visits[0].first, slope)
        )
        # An exact or a stalled search ends among points that hardly differ, and we may have picked the wrong one.
        if taken >= 0 and len(visits) > 1:
            gaps = [abs(v.distance - accepted.distance) for v in visits if v.g_asked is not None or v.f_calls > 1]
            near = max(1e-10 * abs(accepted.distance), 1e4 * accepted.error)
            accepted.error += max([0.0, *(gap for gap in gaps if gap <= near)])
        self._earlier_keys = {self.start.key, *self._trials} if taken >= 0 else set()
        self.start, self._line, self._trials = accepted, None, {}
        self.searches += 1
        del visits, line  # The rejected trials' vectors can go before the search is analysed.
        self._emit(search)


def _last(visit: Visit) -> int:
    return visit.last


def _are_in_line(start: Visit, first: Visit, second: Visit) -> bool:
    return SeenLine(start, first).locate(second) is not None
