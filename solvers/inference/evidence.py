"""What the fault finders share: a fault, a count of its signs, and a search reduced to the shares that it gained."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from solvers.inference.lines import SeenSearch


class Fault(NamedTuple):
    """`k` is the first iteration that shows it. One that `is_question` may be what its author meant."""

    kind: str
    message: str
    k: int
    is_question: bool = False


@dataclass(slots=True)
class Sign:
    """How often something was seen, the iteration and the numbers of the first time, and the latest iteration."""

    count: int = 0
    k: int = 0
    latest: int = 0
    numbers: tuple[float, ...] = ()

    def note(self, k: int, *numbers: float) -> None:
        if not self.count:
            self.k, self.numbers = k, numbers
        self.count, self.latest = self.count + 1, k


class Gains(NamedTuple):
    """`shares` has each trial's ρ, the change in f ÷ αφ′(0). It is NaN where rounding could move it by 0.01.

    Armijo's test accepts a trial when ρ ≥ δ, and with a right gradient ρ tends to 1 as α shrinks.
    """

    k: int
    search: SeenSearch
    slope: float
    noise: float
    shares: list[float]
    is_uphill: bool
    shrink: float
    """The one factor below 1 by which each trial follows the last. It is 1 for a single trial, and otherwise NaN."""


def gains_of(k: int, search: SeenSearch, first_f_error: float) -> Gains:
    start, slope, trials = search.start, search.slope, search.trials
    # An f near 0 is often the difference of large terms, for which its first value stands.
    noise = 4 * max(start.f_error, first_f_error) + 2 * start.error * start.gnorm
    blur = start.g_error + search.direction_error * start.gnorm
    least = 100 * noise if slope < -100 * blur else math.inf
    shares = [
        (trial.f - start.f) / (trial.distance * slope) if -trial.distance * slope > least else math.nan
        for trial in trials
    ]
    is_uphill = (
        search.direction_error < 1e-3
        and slope > 10 * blur + 1e-6 * start.gnorm
        and all(trial.distance > -4 * start.error for trial in trials)
    )
    return Gains(k, search, slope, noise, shares, is_uphill, _shrink(search))


def _shrink(search: SeenSearch) -> float:
    if len(search.trials) == 1:
        return 1.0
    clear = [trial.distance for trial in search.trials[:40] if abs(trial.distance) > 1e3 * search.start.error]
    if len(clear) < 2 or not 0 < (ratio := clear[1] / clear[0]) < 0.995:
        return math.nan
    is_steady = all(abs(after / before - ratio) < 0.004 for before, after in pairwise(clear[1:]))
    return ratio if is_steady else math.nan
