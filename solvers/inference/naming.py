"""Which rule a program really implements: each candidate formula is replayed against every turn that it makes."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from solvers.inference.candidates import Candidate, Slip, candidates, rule_name
from solvers.inference.turns import Turn
from solvers.parameters import Values
from solvers.rules.products import Coefficients

FEWEST_HITS = 3
VAGUEST = 1e-2
"""A turn says nothing about a formula if rounding leaves their angle less certain than this."""

_CLEAR_MISS = 30
"""Between one tolerance and this many, a formula neither hits nor misses, so rounding cannot decide a near tie."""

_LARGEST_GUARD = 2e-8
"""People add a small number, such as 1e-8 or 1e-12, to the denominator of β."""

_NOT_FINITE = Coefficients(math.nan)


class Identity(NamedTuple):
    """What the directions are. `rules` all fit equally well, on `hits` of `judged` steps.

    With a `slip`, no correct rule fits, and `meant` is the rule of which the program's formula is a faulty form.
    """

    family: Literal["cg", "quasi-newton", "other"] = "other"
    summary: str = "too few steps to tell"
    rules: tuple[str, ...] = ()
    hits: int = 0
    judged: int = 0
    slip: Slip | None = None
    meant: str = ""


class Sighting(NamedTuple):
    """A turn, how far rounding may have bent u, and the `errors` by which to shake it. `either_way` lets d be −u."""

    turn: Turn
    u_error: float
    worst_error: float
    errors: tuple[float, ...]
    either_way: bool
    copies: list[Turn]

    def shaken(self) -> list[Turn]:
        if not self.copies:
            self.copies.extend(self.turn.shaken(*self.errors))
        return self.copies


@dataclass(slots=True)
class Tally:
    """`length` is ‖d‖ as this formula has it. `turns` are the hits that were not along −g.

    One that `needs_guard` fits only if a small number has been added to its denominator.
    """

    candidate: Candidate
    length: float
    hits: int = 0
    turns: int = 0
    misses: int = 0
    unexplained_restarts: int = 0
    needs_guard: bool = False
    latest_hit: Coefficients | None = None

    @property
    def misfit(self) -> tuple[int, bool]:
        return self.misses, self.needs_guard

    def coefficients(self, turn: Turn, length: float) -> Coefficients:
        try:
            return self.candidate.formula(turn.products(length), turn)
        except (ArithmeticError, ValueError):
            return _NOT_FINITE


class RuleMatcher:
    def __init__(self, first_length: float, given: Values) -> None:
        self._tallies = [Tally(candidate, first_length) for candidate in candidates(given)]
        self._slack = 0.0

    def restart(self, gnorm: float, seen: Sighting | None) -> None:
        """The direction was −g. That is a hit for a formula that says so, and any program may restart besides."""
        self._slack = 0.0
        for tally in self._tallies:
            length, tally.length, tally.latest_hit = tally.length, gnorm, None
            if seen is None:
                continue
            if tally.unexplained_restarts >= FEWEST_HITS:  # Enough to know; this keeps steepest descent cheap to watch.
                tally.unexplained_restarts += 1
                continue
            d = seen.turn.direction(tally.coefficients(seen.turn, length), length)
            size = math.hypot(*d)
            if 0 < size < math.inf and seen.turn.gap(d, size) <= 12 * seen.u_error + 1e-11:
                tally.hits, tally.length = tally.hits + 1, size
            elif size < math.inf and -d[0] * seen.turn.g0 > 0.01 * gnorm * max(size, gnorm):
                tally.unexplained_restarts += 1  # Its direction descended well, so a safeguard had no cause to act.

    def turn(self, seen: Sighting) -> None:
        self._slack = max(0.9 * self._slack, seen.worst_error)
        for tally in self._tallies:
            self._judge(tally, seen)
        self._tallies = [tally for tally in self._tallies if tally.misses < FEWEST_HITS + tally.turns / 2]

    def lose_track(self) -> None:
        """A turn could not be seen, so no formula knows the length of d."""
        for tally in self._tallies:
            tally.length, tally.latest_hit = math.nan, None

    def leader(self) -> Tally | None:
        """Of the formulas that hit the latest turn, the one that has done best."""
        hitting = (tally for tally in self._tallies if tally.latest_hit is not None)
        return min(hitting, key=lambda tally: tally.misfit, default=None)

    def identity(self, restarts_have_a_pattern: bool) -> Identity | None:
        named = [tally for tally in self._tallies if tally.hits >= FEWEST_HITS and 5 * tally.misses <= tally.turns]
        named = [tally for tally in named if tally.candidate.slip is None or tally.turns >= FEWEST_HITS]
        if not named:
            return None
        fewest = min(tally.misfit for tally in named)
        correct = [t for t in self._tallies if t.candidate.slip is None and t.misfit <= fewest and (t.hits or t.turns)]
        if not any(tally in named for tally in correct):
            best = max((tally for tally in named if tally.misfit == fewest), key=lambda tally: tally.hits)
            slip, judged = best.candidate.slip, best.hits + best.misses
            summary = f"A faulty {rule_name(best.candidate.rule)}, on {best.hits:,} of {judged:,} steps"
            return Identity("cg", summary, (), best.hits, judged, slip, best.candidate.rule)
        # PRP+ differs from PRP only by going along −g, so a rule that accounts for every such step is the better fit.
        complete = [tally for tally in correct if not tally.unexplained_restarts]
        if any(tally in named for tally in complete) and not (restarts_have_a_pattern and correct[0].turns):
            correct = complete
        correct.sort(
            key=lambda tally: (tally not in named, 0 if restarts_have_a_pattern else tally.unexplained_restarts)
        )
        rules, best = tuple(tally.candidate.rule for tally in correct), correct[0]
        summary = f"{rule_name(rules[0])}, on {best.hits:,} of {best.hits + best.misses:,} steps"
        return Identity("cg", summary, rules, best.hits, best.hits + best.misses)

    def _judge(self, tally: Tally, seen: Sighting) -> None:
        turn, length, tally.latest_hit = seen.turn, tally.length, None
        given = tally.coefficients(turn, length)
        d = turn.direction(given, length)
        size = math.hypot(*d)
        if not 0 < size < math.inf:
            tally.misses += math.isfinite(length) and bool(turn.y0 or turn.y1)
            tally.length = turn.fit(0.0, 1.0)[1] or math.nan
            return
        gap = turn.gap(d, size)
        if seen.either_way and gap > 1.5:
            size, gap = -size, turn.gap(d, -size)
        allowed = 6 * seen.u_error + 1e-11
        if gap > allowed and (tally.hits > tally.misses or gap < 1e6 * self._slack):
            allowed += 6 * self._scatter(tally, seen, d, abs(size))
        if gap <= allowed <= VAGUEST:
            tally.hits, tally.turns, tally.latest_hit = tally.hits + 1, tally.turns + 1, given
        elif allowed <= VAGUEST and gap > min(_CLEAR_MISS * allowed, 5 * VAGUEST):
            v = turn.products(length)
            by_guard = abs(given.beta * length / size) * _LARGEST_GUARD / (min(v.pp, abs(v.dy)) or math.inf)
            if gap > by_guard or (by_guard > VAGUEST and not tally.turns):
                tally.misses += 1
            else:
                tally.needs_guard = True
                if by_guard <= VAGUEST:
                    tally.hits, tally.turns, tally.latest_hit = tally.hits + 1, tally.turns + 1, given
            # Take the length from what was seen, so that one miss does not bring others after it.
            size = turn.fit(given.gamma, given.theta)[1] or math.nan
        tally.length = size

    def _scatter(self, tally: Tally, seen: Sighting, d: tuple[float, float, float], size: float) -> float:
        scatter = 0.0
        for copy, stretch in zip(seen.shaken(), (1, -1, 0.5), strict=True):
            length = tally.length * (1 + stretch * self._slack)
            moved = copy.direction(tally.coefficients(copy, length), length)
            moved_size = math.hypot(*moved)
            if not 0 < moved_size < math.inf:
                return math.inf
            scatter = max(scatter, math.dist([each / moved_size for each in moved], [each / size for each in d]))
        return scatter
