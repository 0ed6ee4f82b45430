"""The inequalities that a hunt tries to break, the searches that it may use, and how near a run came."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.method import resolve_method
from solvers.checks import premise_holds
from solvers.directions.memory_rule import MEMORY
from solvers.method import Method
from solvers.record import Flag, Row
from solvers.rules import Rule
from solvers.rules.claims import Premise
from solvers.searches.line import Settings

CLEARANCE = 1e-9
"""A break, and a hypothesis, must be clear by this share of their terms: millions of times the rounding."""

_WIDEST_DELTA, _WIDEST_SIGMA, _WIDEST_INDUCTIVE_SIGMA = 1e-8, 0.999999, 0.499999


class Limit(Enum):
    LEAST_DESCENT = "−gᵀd/‖g‖² is at least the constant"
    MOST_DESCENT = "−gᵀd/‖g‖² is at most the constant"
    LENGTH = "‖d‖/‖g‖ is at most the constant"


class Goal(NamedTuple):
    """`constant` is None for a rule that claims no descent. Its least descent is still worth knowing."""

    limit: Limit
    constant: float | None
    premise: Premise | None

    def margin(self, rows: Sequence[Row], k: int, method: Method) -> float:
        """How much room the direction of iteration k leaves: below 0 it breaks the limit, far beyond rounding.

        It is infinite if the run did not get there, or if the step before does not meet the hypothesis.
        """
        if k >= len(rows) or any(_is_unsound(*step, method) for step in pairwise(rows[:k])):
            return math.inf
        last, row = rows[k - 1], rows[k]
        if row.has(Flag.RESTART) or not self.applies(rows, k, method.settings):
            return math.inf
        terms = abs(row.theta) + (abs(row.beta) * last.dd**0.5 + abs(row.gamma) * last.yy**0.5) / last.gg**0.5
        margin = self.room(row.rule_slope, row.rule_dd, last.gg) + CLEARANCE * terms
        return margin if math.isfinite(margin) else math.inf

    def is_broken(self, margin: float) -> bool:
        return self.constant is not None and margin < 0

    def room(self, slope: float, dd: float, gg: float) -> float:
        constant = self.constant or 0.0
        if self.limit is Limit.LENGTH:
            return float(constant - (dd / gg) ** 0.5)
        return -slope / gg - constant if self.limit is Limit.LEAST_DESCENT else constant + slope / gg

    def applies(self, rows: Sequence[Row], k: int, settings: Settings) -> bool:
        """Whether the steps before iteration k meet the hypothesis, with room to spare."""
        if self.premise is None:
            return True
        strict = replace(settings, delta=settings.delta + CLEARANCE, sigma=settings.sigma * (1 - CLEARANCE))
        for at in range(k - 1, 0, -1):
            row = rows[at]
            if not (row.dy > -CLEARANCE * row.slope and premise_holds(self.premise, rows[at - 1], row, strict)):
                return False
            if self.premise is not Premise.STRONG_WOLFE_THROUGHOUT or row.has(Flag.STEEPEST):
                break
        return True


def _is_unsound(before: Row, row: Row, method: Method) -> bool:
    """A failed search, or a step so near the edge of a Wolfe condition that another processor might reject it."""
    if row.has(Flag.FAILED) or not (promised := row.alpha * row.slope) < 0:
        return True
    drop, slope = (row.f - before.f) / promised, abs(row.gd / row.slope)
    if method.search.aim is not None and slope > 100 * method.search.aim:
        return True  # An exact search stops short only where a script's replies make no smooth function.
    return min(abs(drop - method.settings.delta), abs(slope - method.settings.sigma)) < CLEARANCE


class Attack(NamedTuple):
    """A goal, and the method whose runs are to break it.

    `is_open` means that the hunt chose the search, and `free` names the parameters that it chose.
    """

    goal: Goal
    choices: Choices
    method: Method
    is_open: bool = False
    free: tuple[str, ...] = ()

    def with_parameter(self, name: str, value: float | None) -> "Attack":
        """None leaves the parameter at its default. Raises InputError for a value that the search does not allow."""
        others = {other: kept for other, kept in self.choices.parameters.items() if other != name}
        choices = replace(self.choices, parameters=others if value is None else others | {name: value})
        return self._replace(choices=choices, method=resolve_method(choices, self.method.rule))


def plan_attacks(choices: Choices) -> list[Attack]:
    """Every goal of the rule in `choices`, with each search that may serve it. The first goal is the least descent."""
    method = resolve_method(choices if choices.search else replace(choices, search="wolfe"))
    if method.rule is MEMORY:
        raise InputError("The method memory is no formula in dot products, so the hunt has no rule to test.")
    goals = list(_goals(method))
    if choices.search:
        attacks = [Attack(goal, choices, method) for goal in goals]
    else:
        attacks = [attack for goal in goals for attack in _open_attacks(goal, choices, method.rule)]
    if goals[0].premise is Premise.STRONG_WOLFE_THROUGHOUT and (sigma := attacks[0].method.settings.sigma) >= 0.5:
        raise InputError(f"The claim of {method.rule.id} needs σ < 1/2, and σ is {sigma:g}. Try --set sigma=0.4.")
    return attacks


def _goals(method: Method) -> Iterator[Goal]:
    claim, length_bound, values = method.rule.claim, method.rule.length_bound, method.rule_parameters
    if claim is None:
        yield Goal(Limit.LEAST_DESCENT, None, Premise.POSITIVE_CURVATURE)
    else:
        yield Goal(Limit.LEAST_DESCENT, _finite(claim.value(values), claim.constant), claim.premise)
        if claim.relation == "=":
            yield Goal(Limit.MOST_DESCENT, claim.value(values), claim.premise)
    if length_bound is not None:
        yield Goal(Limit.LENGTH, _finite(length_bound.value(values), length_bound.constant), None)


def _finite(value: float, formula: str) -> float:
    if not math.isfinite(value):
        raise InputError(f"The claim's constant, {formula}, is {value} with these parameters.")
    return value


def _open_attacks(goal: Goal, choices: Choices, rule: Rule) -> Iterator[Attack]:
    """Searches that between them can take any step that the hypothesis allows.

    A step that is allowed at some δ and σ is allowed at a smaller δ and a larger σ, so the widest pair covers all.
    With refine=0, a search takes the first acceptable trial that it meets.
    """
    is_inductive = goal.premise is Premise.STRONG_WOLFE_THROUGHOUT
    search = "strong-wolfe" if is_inductive or goal.premise is Premise.STRONG_WOLFE else "wolfe"
    named = replace(choices, search=search)
    attack = Attack(goal, named, resolve_method(named, rule), is_open=True)
    widest = {"refine": 0, "delta": _WIDEST_DELTA, "sigma": _WIDEST_INDUCTIVE_SIGMA if is_inductive else _WIDEST_SIGMA}
    for name, value in widest.items():
        if name in choices.parameters:
            continue
        with suppress(InputError):
            # --set gives a name's value to the rule and the search alike, so a rule's own sigma is the search's too.
            attack = attack.with_parameter(name, rule.defaults.get(name, value))
            attack = attack._replace(free=attack.free + (name,) * (name not in rule.defaults))
    yield attack
    if goal.premise in (None, Premise.POSITIVE_CURVATURE) and choices.parameters.keys() <= rule.defaults.keys():
        # This one takes its second trial whatever it finds, even a higher f.
        forcing = replace(choices, search="armijo", parameters={**choices.parameters, "force_after": 1})
        yield Attack(goal, forcing, resolve_method(forcing, rule), is_open=True)
