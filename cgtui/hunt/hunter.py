"""One hunt, from the first random script to a confirmed `cgtui run`."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import cycle
from random import Random
from typing import NamedTuple

import numpy as np

from cgtui.errors import InputError
from cgtui.hunt.climbing import WIDE_MARGIN, Scored, climb, random_script
from cgtui.hunt.confirmation import Evidence, confirm
from cgtui.hunt.goals import Attack, Limit, plan_attacks
from cgtui.hunt.polynomials import Polynomial, fitted_polynomials
from cgtui.hunt.scripts import ScriptedFunction, play
from cgtui.hunt.shrinking import rounded_polynomial, rounded_script, smaller_scripts, with_usual_parameters
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.runs.run import USER_FAULTS, explain
from cgtui.text import exact
from solvers.loop import Solver
from solvers.method import Method, Stops
from solvers.record import Flag, Row
from solvers.vectors import Objective

DEFAULT_SECONDS = 20.0

_SHAPES = ((2, 1), (2, 2), (2, 1), (3, 2), (2, 3), (1, 1), (3, 3), (2, 1), (2, 4), (1, 3), (3, 4), (2, 6))
"""The variables and the steps of each climb in turn. Three variables can give a rule any dot products at all."""

_FIRST_DRAWS, _TRIES_A_STEP, _TRIES_TO_SHRINK, _OTHER_TRIES = 40, 300, 120, 2
_RUNS_A_STEP = 10


class Counterexample(NamedTuple):
    """`choices` make a run whose iteration k breaks the claim."""

    choices: Choices
    n: int
    k: int
    attack: Attack
    evidence: Evidence


class _Stopped(Exception):
    pass


class Hunter:
    """For one seed it always tries the same runs in the same order. Another thread may read its counts as they grow.

    `steps` counts the directions checked, `least_descent` is the least −gᵀd/‖g‖² among them, and `unconfirmed`
    counts the apparent breaks that no polynomial repeated in 60 digits. `fault` is the first exception that the user's
    code raised, and `faults` their number.
    """

    def __init__(self, choices: Choices, seed: int = 0) -> None:
        self.attacks, self.seed, self._random = plan_attacks(choices), seed, Random(seed)
        self.runs = self.steps = self.unconfirmed = self.faults = 0
        self.least_descent = self._least_margin = math.inf
        self.fault = ""
        self.found: Counterexample | None = None

    @np.errstate(all="ignore")
    def hunt(self, should_stop: Callable[[], bool]) -> None:
        """`should_stop` is asked before each run, until a break is seen. That one is then always followed up."""

        def margin_of(attack: Attack, script: ScriptedFunction) -> float:
            if should_stop():
                raise _Stopped
            return self._margin(attack, script)

        with suppress(_Stopped):
            for shape in cycle(_SHAPES):
                for attack in self.attacks:
                    best = self._explore(attack, partial(margin_of, attack), *shape)
                    if not attack.goal.is_broken(best.margin):
                        continue
                    if found := self._follow_up(attack, best):
                        self.found = found  # Ctrl+C during the other tries does not lose it.
                        self.found = min([found, *self._others(attack, found)], key=_size)
                        return
                    self.unconfirmed += 1

    def has_done(self, steps: float) -> bool:
        """Also true after many runs that checked no step, so that a limit on steps always ends the hunt."""
        return self.steps >= steps or self.runs >= _RUNS_A_STEP * steps

    def _explore(self, attack: Attack, margin_of: Callable[[ScriptedFunction], float], n: int, steps: int) -> Scored:
        sigma = attack.method.settings.sigma
        enough = -math.inf if attack.goal.constant is None else -math.ulp(0)
        draws = (random_script(self._random, n, steps, sigma) for _ in range(_FIRST_DRAWS))
        best = min((Scored(margin_of(script), script) for script in draws), key=lambda draw: draw.margin)
        if self.faults == self.runs:
            raise InputError(f"The rule or the search failed in every run:\n{self.fault}")
        return climb(best, margin_of, self._random, sigma, _TRIES_A_STEP * steps, enough)

    def _margin(self, attack: Attack, script: ScriptedFunction) -> float:
        """Of the direction after the script's last step. Shorter scripts test the earlier directions."""
        self.runs += 1
        try:
            rows = play(script, attack.method).rows
        except USER_FAULTS as error:
            self.faults, self.fault = self.faults + 1, self.fault or explain(error)
            return math.inf
        k = len(script.steps) + 1
        margin = attack.goal.margin(rows, k, attack.method)
        if margin < math.inf and attack.is_open and rows[k - 1].trials_end > script.replies:
            return math.inf  # A script can ask for any step outright, and then its polynomial is simpler.
        self.steps += margin < math.inf
        if attack.goal.limit is Limit.LEAST_DESCENT and margin < self._least_margin:
            self._least_margin, self.least_descent = margin, -rows[k].rule_slope / rows[k - 1].gg
        return margin

    def _others(self, attack: Attack, found: Counterexample) -> Iterator[Counterexample]:
        """A few more tries at the same size, since one of them often shrinks to a shorter formula."""
        for _ in range(_OTHER_TRIES):
            best = self._explore(attack, partial(self._margin, attack), max(found.n, 2), found.k - 1)
            if attack.goal.is_broken(best.margin) and (other := self._follow_up(attack, best)):
                yield other

    def _follow_up(self, attack: Attack, first: Scored) -> Counterexample | None:
        """Widen the break, shrink it, and make it a run on a polynomial."""
        widened = partial(
            climb,
            margin_of=partial(self._margin, attack),
            random=self._random,
            sigma=attack.method.settings.sigma,
            enough=WIDE_MARGIN,
        )
        best = widened(first, tries=_TRIES_A_STEP)
        while True:
            starts = (Scored(self._margin(attack, script), script) for script in smaller_scripts(best.script))
            climbed = (widened(start, tries=_TRIES_TO_SHRINK) for start in starts)
            if (smaller := next((end for end in climbed if end.margin <= _still_clear(best.margin)), None)) is None:
                break
            best = smaller
        clear = _still_clear(best.margin)
        script = rounded_script(best.script, lambda script: self._margin(attack, script) <= clear)
        usual = with_usual_parameters(attack, lambda usual: self._margin(usual, script) <= clear)
        return _realised(usual, script, clear / 2) or _realised(attack, first.script, _still_clear(first.margin))


def _size(found: Counterexample) -> tuple[int, int, int]:
    return found.k, found.n, len(found.choices.problem)


def _still_clear(margin: float) -> float:
    """The margin that a break must keep while it is made simpler."""
    return max(margin, WIDE_MARGIN) / 5


def _realised(attack: Attack, script: ScriptedFunction, clear: float) -> Counterexample | None:
    k, method = len(script.steps) + 1, attack.method

    def breaks(most_trials: float, polynomial: Polynomial) -> bool:
        rows = _first_rows(polynomial.objective, polynomial.x0, method, k)
        return attack.goal.margin(rows, k, method) <= clear and rows[k - 1].trials_end <= most_trials

    for fitted in filter(partial(breaks, math.inf), fitted_polynomials(play(script, method), k)):
        trials = _first_rows(fitted.objective, fitted.x0, method, k)[k - 1].trials_end
        for polynomial in (rounded_polynomial(fitted, partial(breaks, trials)), fitted):
            # From here on it is the typed formula that runs, exactly as the printed command will run it.
            x0 = ",".join(map(exact, polynomial.x0))
            choices = replace(attack.choices, problem=str(polynomial), x0=x0)
            rows = _first_rows(resolve(choices, rule=method.rule).target.objective, polynomial.x0, method, k)
            is_broken = attack.goal.margin(rows, k, method) < 0 and rows[k].has(Flag.CLAIM_BROKEN)
            if is_broken and (evidence := confirm(attack, polynomial, rows, k)):
                return Counterexample(choices, polynomial.n, k, attack, evidence)
    return None


def _first_rows(objective: Objective, x0: Sequence[float], method: Method, k: int) -> list[Row]:
    """Rows 0 to k of a run, or as many as it has. There are none if the user's code raises."""
    try:
        solver = Solver.start(objective, np.array(x0), method, Stops(max_iter=k))
        rows = [solver.last]
        while solver.reason is None:
            solver.step()
            rows.append(solver.last)
    except USER_FAULTS:
        return []
    return rows
