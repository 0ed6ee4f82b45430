"""Each thing that can be chosen, described once for `cgtui list` and the chooser."""

import math
from typing import Any, NamedTuple

from cgtui.text import number
from problems import Definition
from solvers.directions.memory_rule import MEMORY
from solvers.parameters import Values
from solvers.presets import Preset
from solvers.rules import Rule
from solvers.searches import SEARCHES, Search
from solvers.searches.conditions import APPROXIMATE_DECREASE


class Description(NamedTuple):
    """`headline` is the formula, where there is one. `facts` is the same for programs."""

    id: str
    headline: str
    lines: list[str]
    facts: dict[str, Any]


def of_problem(problem: Definition) -> Description:
    minimum = problem.minimum_text + (" (local)" if problem.minimum_is_local else "")
    lines = [f"n: {problem.sizes}   x0: {problem.start_text}   f*: {minimum}   checked: {problem.checked}"]
    lines += [problem.notes] if problem.notes else []
    facts = {
        "family": problem.family,
        "formula": problem.formula,
        "sizes": str(problem.sizes),
        "default_n": problem.default_n,
        "x0": problem.start_text,
        "minimum": problem.minimum_text,
        "minimum_is_local": problem.minimum_is_local,
        "checked": problem.checked,
        "accuracy": problem.accuracy,
        "notes": problem.notes,
        "names": list(problem.names),
        "papers": list(problem.papers),
        "twin": problem.twin,
    }
    return Description(problem.id, problem.formula, lines, facts)


def of_rule(rule: Rule) -> Description:
    claims = "; ".join(str(claim) for claim in (rule.claim, rule.length_bound) if claim)
    ours = f" (our choice: {', '.join(rule.chosen)})" if rule.chosen else ""
    lines = [f"basis: {rule.basis}   claim: {claims or 'none'}", f"{rule.authors}. {rule.about}"]
    lines += [f"parameters: {assignments(rule.defaults)}{ours}"] if rule.defaults else []
    facts = {
        "formula": rule.formula,
        "params": dict(rule.defaults),
        "params_chosen_by_us": list(rule.chosen),
        "claim": claims or None,
        "basis": rule.basis,
        "authors": rule.authors,
        "about": rule.about,
    }
    return Description(rule.id, rule.formula, lines, facts)


def of_search(search: Search) -> Description:
    conditions = [condition.text for condition in search.conditions]
    stand_in = [condition.text for condition in APPROXIMATE_DECREASE] if search.approximate else []
    facts = {
        "conditions": conditions,
        "approximate_decrease": stand_in,
        "params": dict(search.defaults),
        "about": search.about,
    }
    lines = [search.about]
    lines += [f"In place of the first condition, all of: {', '.join(stand_in)}"] if stand_in else []
    lines += [f"parameters: {assignments(search.defaults)}"]
    return Description(search.id, "  and  ".join(conditions), lines, facts)


def of_preset(preset: Preset) -> Description:
    values = {**SEARCHES[preset.search].defaults, **preset.parameters}
    headline = f"rule {preset.rule}, search {preset.search}, restart {preset.restart}"
    pairs = ", and pairs=0, which chooses from n" * (preset.rule == MEMORY.id)
    lines = [preset.about, f"parameters: {assignments(values)}{pairs}"]
    lines += [f"The paper leaves open, and we chose: {preset.ours}."] if preset.ours else []
    facts = {
        "rule": preset.rule,
        "search": preset.search,
        "restart": preset.restart,
        "params": values,
        "max_iter": preset.stops.max_iter,
        "time_limit": preset.stops.time_limit if math.isfinite(preset.stops.time_limit) else None,
        "himmelblau": preset.stops.small_change,
        "left_open": preset.ours,
        "about": preset.about,
    }
    return Description(preset.id, headline, lines, facts)


def assignments(values: Values) -> str:
    return " ".join(f"{name}={number(value, 6)}" for name, value in values.items())
