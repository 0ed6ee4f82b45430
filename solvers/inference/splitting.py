"""Tells one optimisation from the next, and both from the other calls that a program makes, such as a contour grid."""

import math
from collections.abc import Callable

from solvers.diagnosis.rays import norm
from solvers.inference.calls import Call, Visit, follows_gradient, key_of
from solvers.inference.differences import DifferenceFolder
from solvers.inference.observer import Observer
from solvers.parameters import Values
from solvers.vectors import Vector

_CONVINCING_DESCENTS = 5
"""Calls that do not begin along the gradient count as a run once this many steps in a row have gone downhill."""

_SETTLED = 3
"""After this many searches, the function invocation that made them all is taken for the optimiser's."""

_LARGEST_UNCONFIRMED = 100_000


class RunSplitter:
    """A run begins with a gradient and a step along it. It ends when calls come from another part of the program.

    `on_begin` and `on_end` are given its Observer, which is `current` in between. Callers silence NumPy's warnings.
    """

    def __init__(self, given: Values, on_begin: Callable[[Observer], None], on_end: Callable[[Observer], None]) -> None:
        self._given, self._on_begin, self._on_end = given, on_begin, on_end
        self._folder = DifferenceFolder()
        self.current: Observer | None = None
        self._is_confirmed = self._is_retracing = self._is_check = False
        self._earlier_end: Vector | None = None
        self._order = self._n = 0
        self._latest: Visit | None = None
        self._opening: Visit | None = None
        self._opening_call: Call | None = None
        self._home: tuple[object, ...] = ()
        self._start_sites: set[int] = set()
        self._trial_sites: set[int] = set()
        self._earlier_path: set[int] = set()
        self._checked_order = self._start_key = self._start_order = self._earlier_start = 0
        self._earlier_sites: set[int] = set()

    @property
    def invocation(self) -> object:
        """The innermost one that has made all the calls of the run under way, or None."""
        return self._home[0] if self._home and self._is_confirmed else None

    def feed(self, call: Call) -> None:
        for each in self._folder.feed(call):
            self._take(each)

    def part(self, was_cut_short: bool = False) -> None:
        """Whatever comes next belongs to another run."""
        for each in self._folder.flush():
            self._take(each)
        self._end(was_cut_short)
        self._folder, self._latest, self._opening, self._opening_call = DifferenceFolder(), None, None, None

    def _take(self, call: Call) -> None:
        self._order += 1
        if call.x.size != self._n:
            self._end()
            self._n, self._latest, self._opening = call.x.size, None, None
        key, observer = key_of(call.x), self.current
        if observer is not None and self._is_confirmed and self._continues(observer, call, key):
            return
        if self._latest is not None and key == self._latest.key:
            visit, is_new = self._latest, False
        elif self._opening is not None and key == self._opening.key:
            visit, is_new = self._opening, False
        else:
            visit, is_new = Visit(call, key, self._order), True
        if not math.isfinite(visit.error):
            return
        if is_new:
            self._latest = visit
            if self._may_begin(call, visit):
                return
        else:
            visit.merge(call, self._order)
            if self.current is not None:
                self.current.count(call)
        if call.g is not None:
            self._opening, self._opening_call = visit, call

    def _continues(self, observer: Observer, call: Call, key: int) -> bool:
        """Give the call to the run, or else end the run."""
        lines, home = observer.lines, self._home
        while home and home[0] not in call.scope:
            home = home[1:]
        has_left = len(home) < len(self._home)
        if has_left and lines.searches >= _SETTLED:
            self._end()
            return False
        if lines.knows(key):
            lines.revisit(call, key, self._order)
        elif math.isfinite((visit := Visit(call, key, self._order)).error):
            if not lines.place(visit):
                if call.site not in self._trial_sites and self._is_foreign(observer, visit):
                    self._end()
                    return False
                lines.turn(visit)
            self._trial_sites.add(call.site)
        if self._earlier_path and lines.is_difference:
            self._on_end(observer)  # It has given out no row, so nothing is left of it.
            self.current, self._is_confirmed, self._opening = None, False, lines.start
            self._checked_order = lines.start.first
            return True
        self._begin_if_ready(observer)
        observer.count(call)
        self._home = home
        return True

    def _is_foreign(self, observer: Observer, visit: Visit) -> bool:
        """Whether a point off the line, from a place that has never made a trial, is no next step."""
        if visit.site in self._start_sites:
            return True
        # The first step is often written out before the loop, and a restart may have a branch of its own.
        if observer.lines.searches == 0:
            return observer.lines.latest_gradient is observer.lines.start
        assert visit.x is not None
        return not follows_gradient(observer.lines.latest_gradient, visit.x, visit.error)

    def _may_begin(self, call: Call, visit: Visit) -> bool:
        """Take a new point while no run is confirmed. Gives whether one now is."""
        opening = self._opening
        if opening is None:
            return False
        # A program often goes over its iterates again, to plot f or ‖g‖. But a new run may begin as the last one did.
        is_on_old_path = {visit.key, opening.key} <= self._earlier_path and call.site not in self._earlier_sites
        is_back_at_start = opening.key == self._earlier_start and opening.first != self._start_order
        if self._is_retracing and self.current is not None and not is_back_at_start:
            is_first_step = not is_on_old_path
            if is_first_step and self.current.k > 2 * (call.site in self._trial_sites):
                self.current = None
                return self._may_begin(call, visit)
        else:
            is_first_step = follows_gradient(opening, call.x, visit.error)
            is_first_step &= self.current is None or not self._is_check or is_back_at_start
            if is_first_step or (self.current is None and self._opening_call is not None):
                self._start(opening, call)
        self._is_retracing = is_on_old_path
        observer = self.current
        if observer is None:
            return False
        if not observer.lines.knows(visit.key) and not observer.lines.place(visit):
            observer.lines.turn(visit)
        observer.count(call)
        self._trial_sites.add(call.site)
        if self._is_retracing:
            return False
        if (is_first_step and not self._is_check) or observer.descents >= (
            2 if self._is_check else _CONVINCING_DESCENTS
        ):
            self._confirm(observer)
        elif observer.descents < observer.k:
            self.current = self._opening_call = None
        elif call.x.size > _LARGEST_UNCONFIRMED:
            observer.steps[1:] = [step._replace(iterate=None) for step in observer.steps[1:]]
        return self._is_confirmed

    def _start(self, opening: Visit, call: Call) -> None:
        opening_call = self._opening_call or call
        self.current = Observer(opening, call.precision.relative, self._given)
        self._start_key, self._start_order = opening.key, opening.first
        # Calls around the last run's result are more often a check of it than a new run.
        end, x = self._earlier_end, self.current.last_x
        is_near = end is not None and end.size == x.size and norm(x - end) <= 1e-9 * norm(end)
        self._is_check = opening.key != self._earlier_start and (is_near or opening.key in self._earlier_path)
        self._is_check |= opening.first == self._checked_order
        self._home = tuple(frame for frame in opening_call.scope if frame in call.scope)
        self._start_sites, self._trial_sites = {opening.site, opening_call.site}, set()

    def _confirm(self, observer: Observer) -> None:
        self._is_confirmed, self._latest, self._opening, self._opening_call = True, None, None, None
        self._begin_if_ready(observer)
        self._on_begin(observer)

    def _begin_if_ready(self, observer: Observer) -> None:
        """After an earlier run, a whole search has to show that this is no check of the gradient."""
        if not (self._earlier_path or math.isnan(observer.lines.start.f)):
            observer.begin()

    def _end(self, was_cut_short: bool = False) -> None:
        observer = self.current
        if observer is not None:
            observer.finish(was_cut_short)
            # Newton's method is done in too few steps to convince otherwise.
            has_converged = observer.last.gnorm < 1e-3 * observer.first_gnorm and observer.descents == observer.k > 1
            if has_converged and not (self._is_confirmed or self._is_retracing):
                self._confirm(observer)
            if self._is_confirmed:
                self._earlier_path, self._earlier_sites = observer.path, self._start_sites | self._trial_sites
                self._earlier_start, self._folder.has_seen_gradient = self._start_key, False
                self._earlier_end = observer.last_x
                self._on_end(observer)
        self.current, self._is_confirmed, self._home = None, False, ()
