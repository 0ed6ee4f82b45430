"""The faults of a backtracking search. A correct search of another kind shows their signs too, so it is left alone."""

import math
from collections import deque
from collections.abc import Iterator

from solvers.inference.evidence import Fault, Gains, Sign

_ARMIJO = "f(x + α·d) ≤ f(x) + δ·α·gᵀd"
_MARGIN = 0.02


class Backtracking:
    def __init__(self) -> None:
        self.searches = self.shrunk = self.irregular = self._longest = 0
        self.shrink = math.nan
        self._recent: deque[float] = deque(maxlen=5)
        self._first_f = self._last_f = math.nan
        self._least_accepted, self._most_rejected, self._least_rejected = math.inf, -math.inf, math.inf
        self._most_accepted = -math.inf
        self._rises, self._good_rejected, self._untested = Sign(), Sign(), Sign()
        self._shortest_rise = math.inf
        self._is_monotone = False
        self._rejected_sites: set[int] = set()
        self._accepted_sites: set[int] = set()
        self._first_accepted = self._after_success = 0
        self._last_alpha, self._carried, self._was_reset = math.nan, Sign(), False
        self._first_alpha = math.nan

    @property
    def is_backtracking(self) -> bool:
        return self.shrunk > 0 and 10 * self.irregular <= self.searches

    def add(self, gains: Gains, length: float) -> None:
        """`length` is ‖d‖, or NaN if it could not be measured."""
        search, trials, taken = gains.search, gains.search.trials, gains.search.taken
        start = search.start
        # Once f has blown up, the points are too far apart to tell one line from the next.
        if not search.direction_error < 1e-4 or start.f - self._first_f > 1e9 * max(abs(self._first_f), 1):
            self._last_alpha = math.nan
            return
        self.searches += 1
        self._recent.append(start.f)
        self._first_f, self._last_f = start.f if self.searches == 1 else self._first_f, search.end.f
        is_last = taken in (-1, len(trials) - 1) or search.step < 1e3 * start.error
        if len(trials) > 1 and math.isnan(self.shrink):
            self.shrink = gains.shrink
        if not (is_last and (len(trials) == 1 or abs(gains.shrink - self.shrink) < 0.004)):
            self.irregular += 1
            return
        self.shrunk += len(trials) > 1
        self._follow_alpha(gains.k, trials[0].distance / length, search.step / length)
        if not gains.is_uphill:
            self._weigh(gains)

    def faults(self) -> Iterator[Fault]:
        if message := self._reversed():
            yield Fault("search-bug", message, self._rises.k or self._good_rejected.k)
        elif self.is_backtracking:
            for find in (self._without_alpha, self._gave_up, self._slope_sign, self._halved_again, self._never_reset):
                if found := find():
                    yield Fault("search-bug", *found)
                    return

    def _follow_alpha(self, k: int, first: float, accepted: float) -> None:
        if math.isnan(self._first_alpha):
            self._first_alpha = first
        elif first > 0 and self._last_alpha > 0:
            if abs(first / self._last_alpha - 1) > 0.01:
                self._was_reset = True
            elif first < 0.99 * self._first_alpha:
                self._carried.note(k, first)
        self._last_alpha = accepted

    def _weigh(self, gains: Gains) -> None:
        k, search, shares = gains.k, gains.search, gains.shares
        trials, taken, start = search.trials, search.taken, search.start
        self._longest = max(self._longest, len(trials))
        rejected = [share for index, share in enumerate(shares) if index != taken and not math.isnan(share)]
        if rejected:
            self._most_rejected = max(self._most_rejected, *rejected)
            self._least_rejected = min(self._least_rejected, *rejected)
            if (good := sum(0.9 < share < 1.1 for share in rejected)) >= 5:
                self._good_rejected.note(k, good)
            # A search that lets f rise on purpose compares with the highest recent value, and would have taken these.
            self._is_monotone |= any(
                t.f < max(self._recent) - gains.noise for t in trials[: max(taken, 0)] if t.f > start.f
            )
        # After so many good trials, a search takes a step only because it has run out of them.
        if taken < 0 or search.step < 1e3 * start.error or self._good_rejected.latest == k:
            return
        if not math.isnan(share := shares[taken]):
            self._least_accepted, self._most_accepted = (
                min(self._least_accepted, share),
                max(self._most_accepted, share),
            )
            if search.end.f - start.f > 100 * gains.noise:
                self._rises.note(k, start.f, search.end.f, len(trials))
                self._shortest_rise = min(self._shortest_rise, len(trials))
                self._is_monotone |= search.end.f > max(self._recent) and k <= 5
        self._first_accepted += taken == 0
        self._rejected_sites.update(trial.site for trial in trials[:taken])
        self._accepted_sites.add(trials[taken].site)
        if taken > 0 and trials[taken - 1].f < start.f:
            self._after_success += 1
            if not trials[taken].was_tested:
                self._untested.note(k)

    def _reversed(self) -> str:
        if self._least_rejected < 0 or self._most_accepted > 0.5 or 10 * self.irregular > self.searches:
            return ""
        rises, cure = self._rises, f"Shrink α while {_ARMIJO} fails, and stop when it holds."
        if rises.count and self._most_rejected > 0.5:
            return (
                f"Armijo's test is reversed. At iteration {rises.k} the search accepts a step on which f rises from "
                f"{rises.numbers[0]:.6g} to {rises.numbers[1]:.6g}, and it rejects the trials that lower f. {cure}"
            )
        if self._good_rejected.count and not rises.count:
            return (
                f"At iteration {self._good_rejected.k} the search rejects trial after trial, though each lowers f. "
                f"Either Armijo's test is reversed, or α is missing from it. {cure}"
            )
        if 10 * rises.count >= 7 * self.searches > 0 and not self.shrunk and not self._last_f <= self._first_f:
            return (
                f"f rises on {rises.count:,} of {self.searches:,} steps, from {rises.numbers[0]:.6g} to "
                f"{rises.numbers[1]:.6g} at iteration {rises.k}, and α is never shortened. If the loop has Armijo's "
                f"test, it is reversed. If it has a fixed step, that is too long. {cure}"
            )
        return ""

    def _without_alpha(self) -> tuple[str, int] | None:
        sign = self._good_rejected
        if not sign.count:
            return None
        return (
            f"At iteration {sign.k} the search rejects {sign.numbers[0]:.0f} trials that deliver over 90 % of the "
            f"decrease that the slope promises. α is probably missing from Armijo's test, which is {_ARMIJO}. "
            "If the search also asks for a flat slope, it must be able to lengthen α.",
            sign.k,
        )

    def _gave_up(self) -> tuple[str, int] | None:
        rises = self._rises
        if not (rises.count and self._shortest_rise == self._longest >= 3 and self._is_monotone):
            return None
        return (
            f"The search gives up after {self._longest} trials and takes the step anyway. At iteration {rises.k} f "
            f"rises from {rises.numbers[0]:.6g} to {rises.numbers[1]:.6g}; it does on {rises.count:,} of "
            f"{self.searches:,} steps. Allow more trials, and if none passes, stay at x and restart along −g.",
            rises.k,
        )

    def _slope_sign(self) -> tuple[str, int] | None:
        rises, least = self._rises, self._least_accepted
        if not (rises.count and self._is_monotone and least > -1 and self._most_rejected < least + _MARGIN):
            return None
        return (
            f"The search lets f rise on {rises.count:,} of {self.searches:,} steps, first at iteration {rises.k}, from "
            f"{rises.numbers[0]:.6g} to {rises.numbers[1]:.6g}. Its verdicts imply δ ≤ {least:.2g}, so the slope has "
            f"the wrong sign in Armijo's test. gᵀd is already negative: the test is {_ARMIJO}.",
            rises.k,
        )

    def _halved_again(self) -> tuple[str, int] | None:
        if self._first_accepted or self._after_success < max(3, 0.8 * self.shrunk):
            return None
        is_elsewhere = self._longest > 2 and self._accepted_sites.isdisjoint(self._rejected_sites)
        if 2 * self._untested.count < self._after_success and not is_elsewhere:
            return None
        k = self._untested.k or 1
        return (
            f"α is shrunk once too often. On {self._after_success:,} of {self.searches:,} steps, from iteration {k} "
            f"on, the step taken is {self.shrink:.3g} times a trial that lowered f, and was itself never tested. "
            "Shrink α only after a trial has failed.",
            k,
        )

    def _never_reset(self) -> tuple[str, int] | None:
        carried = self._carried
        if self._was_reset or carried.count < 3:
            return None
        return (
            f"α is never reset. From iteration {carried.k} on, each search begins with the step that the last one "
            f"accepted, so steps only shrink: from {self._first_alpha:.3g} to {carried.numbers[0]:.3g} by then. "
            "Set α to its first value at the start of every search.",
            carried.k,
        )
