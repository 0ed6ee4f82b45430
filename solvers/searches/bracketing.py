"""Our own searches. Each is a list of conditions and a way to pick the next trial, and one routine runs them all."""

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, isfinite

from solvers.searches import conditions
from solvers.searches.bracket import Bracket
from solvers.searches.line import Choice, Line, Settings, Trial, Verdict
from solvers.searches.refining import is_worth_refining
from solvers.searches.search import BOTTOMLESS, MAX_TRIALS, End, Found, Probe, Search
from solvers.vectors import packed

_FURTHEST = 1e40
_NEAREST = 1e-80
# Every trial needs these, and looking up a member of an enum takes as long as calling a function.
_FIRST_GUESS, _EXPANSION, _ACCEPTED = Choice.FIRST_GUESS, Choice.EXPANSION, End.ACCEPTED
_ACCEPTABLE, _TOO_STEEP = Verdict.ACCEPTABLE, Verdict.TOO_STEEP
_TOO_HIGH, _OVERSHOT = Verdict.TOO_HIGH, Verdict.OVERSHOT


@dataclass(frozen=True, eq=False, kw_only=True)
class BracketingSearch(Search):
    """`first_step` overrides the loop's guess, given that guess, unless that is a `scaled` one."""

    next_trial: Callable[[Bracket], tuple[float, Choice]]
    stops_at_hills: bool = True
    first_step: Callable[[float], float] | None = None

    def judge(self, line: Line, settings: Settings, alpha: float, phi: float, slope: float) -> Verdict:
        if not (isfinite(phi) and isfinite(slope)):
            return Verdict.NOT_FINITE
        flat_enough = self.curvature is None or self.curvature.holds(line, settings, alpha, phi, slope)
        _, ceiling = self.decrease.sides(line, settings, alpha, phi, slope)
        if phi <= ceiling:
            return _ACCEPTABLE if flat_enough else _TOO_STEEP if slope < 0.0 else _OVERSHOT
        at = (line, settings, alpha, phi, slope)
        if conditions.unseen.holds(*at) and conditions.level.holds(*at):
            if not flat_enough and slope < 0:
                # So short that only rounding failed the decrease test: shortening it would lose the way.
                return _TOO_STEEP
            if self.approximate and conditions.falling.holds(*at):
                return _ACCEPTABLE if flat_enough else _OVERSHOT
        return _TOO_HIGH

    def run(self, probe: Probe, line: Line, settings: Settings, alpha: float, k: int) -> Found:
        """Search from `alpha`, after k iterations. It always ends, within MAX_TRIALS."""
        first = alpha if self.first_step is None or settings.scaled else self.first_step(alpha)
        alpha, choice = first, _FIRST_GUESS
        evaluate = probe.__call__  # quicker than calling the object
        trials: list[Trial] = []
        bracket: Bracket | None = None
        best: Trial | None = None
        while True:
            phi, slope = evaluate(alpha)
            verdict = self.judge(line, settings, alpha, phi, slope)
            trial = packed(Trial, (alpha, phi, slope, choice, verdict))
            trials.append(trial)
            if verdict is _ACCEPTABLE and (best is None or abs(slope) < abs(best.slope)):
                best = trial
                probe.hold()
            if best is not None:
                if self.aim is None:
                    is_guess = best is trial and (choice is _FIRST_GUESS or choice is _EXPANSION)
                    if not (is_guess and is_worth_refining(line, settings, best, k)):
                        break
                elif abs(best.slope / line.slope) <= self.aim or (bracket and bracket.is_rounding(trial)):
                    break
            elif verdict is _TOO_STEEP and _falls_for_ever(line, first, alpha, phi):
                return End.UNBOUNDED, trials, None, None
            elif settings.force_after and settings.force_after < len(trials) and verdict is not Verdict.NOT_FINITE:
                probe.hold()
                return End.FORCED, trials, trial, None
            if bracket is None:
                bracket = Bracket(line)
            bracket.narrow(trial, self.stops_at_hills)
            alpha, choice = self.next_trial(bracket)
            if bracket.has_collapsed or not _NEAREST * first < alpha < inf or len(trials) == MAX_TRIALS:
                break
        return End.FAILED if best is None else _ACCEPTED, trials, best, None


def _falls_for_ever(line: Line, first: float, alpha: float, phi: float) -> bool:
    if alpha > _FURTHEST * first and phi < line.phi - line.noise:
        return True
    return phi < -BOTTOMLESS and phi < -BOTTOMLESS * max(abs(line.phi), -first * line.slope)
