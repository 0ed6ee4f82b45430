"""Our own searches. Each is a list of conditions and a way to pick the next trial, and one routine runs them all."""

from collections.abc import Callable
from dataclasses import dataclass
from math import isfinite

from solvers.searches import conditions
from solvers.searches.bracket import Bracket
from solvers.searches.line import Choice, Line, Settings, Trial, Verdict
from solvers.searches.refining import is_worth_refining
from solvers.searches.search import BOTTOMLESS, MAX_TRIALS, End, Found, Probe, Search
from solvers.vectors import packed

_FURTHEST = 1e40
_NEAREST = 1e-80
_GUESSES = (Choice.FIRST_GUESS, Choice.EXPANSION)
# Every trial needs these, and looking up a member of an enum takes as long as calling a function.
_FIRST_GUESS, _ACCEPTED = Choice.FIRST_GUESS, End.ACCEPTED
_ACCEPTABLE, _TOO_STEEP = Verdict.ACCEPTABLE, Verdict.TOO_STEEP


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
        if self.decrease.holds(line, settings, alpha, phi, slope):
            return _ACCEPTABLE if flat_enough else _TOO_STEEP if slope < 0 else Verdict.OVERSHOT
        at = (line, settings, alpha, phi, slope)
        if conditions.unseen.holds(*at) and conditions.level.holds(*at):
            if not flat_enough and slope < 0:
                # So short that only rounding failed the decrease test: shortening it would lose the way.
                return _TOO_STEEP
            if self.approximate and conditions.falling.holds(*at):
                return _ACCEPTABLE if flat_enough else Verdict.OVERSHOT
        return Verdict.TOO_HIGH

    def run(self, probe: Probe, line: Line, settings: Settings, alpha: float, k: int) -> Found:
        """Search from `alpha`, after k iterations. It always ends, within MAX_TRIALS."""
        first = alpha if self.first_step is None or settings.scaled else self.first_step(alpha)
        alpha, choice = first, _FIRST_GUESS
        trials: list[Trial] = []
        bracket: Bracket | None = None
        best: Trial | None = None
        while len(trials) < MAX_TRIALS:
            phi, slope = probe(alpha)
            verdict = self.judge(line, settings, alpha, phi, slope)
            trial = packed(Trial, (alpha, phi, slope, choice, verdict))
            trials.append(trial)
            if verdict is _ACCEPTABLE and (best is None or abs(slope) < abs(best.slope)):
                best = trial
                probe.hold()
            if best is not None:
                if self.aim is None:
                    is_guess = best is trial and choice in _GUESSES
                    if not (is_guess and is_worth_refining(line, settings, best, k)):
                        break
                elif abs(best.slope / line.slope) <= self.aim or (bracket and bracket.is_rounding(trial)):
                    break
            elif verdict is _TOO_STEEP and _falls_for_ever(line, first, trial):
                return Found(End.UNBOUNDED, trials, None)
            elif 0 < settings.force_after < len(trials) and verdict is not Verdict.NOT_FINITE:
                probe.hold()
                return Found(End.FORCED, trials, trial)
            bracket = bracket or Bracket(line)
            bracket.narrow(trial, self.stops_at_hills)
            alpha, choice = self.next_trial(bracket)
            if bracket.has_collapsed or not (alpha > _NEAREST * first and isfinite(alpha)):
                break
        return packed(Found, (End.FAILED if best is None else _ACCEPTED, trials, best, None))


def _falls_for_ever(line: Line, first: float, trial: Trial) -> bool:
    if trial.alpha > _FURTHEST * first and trial.phi < line.phi - line.noise:
        return True
    return trial.phi < -BOTTOMLESS and trial.phi < -BOTTOMLESS * max(abs(line.phi), -first * line.slope)
