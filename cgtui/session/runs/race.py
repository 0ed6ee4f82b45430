"""The entrants of a race, from the names that a user types."""

import re
from collections.abc import Sequence
from dataclasses import replace

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.session.runs.run import Run

MAX_RUNS = 6
_WELL_KNOWN = ("bza", "hz", "prp+", "fr", "dy")
_COMMA_OUTSIDE_BRACKETS = re.compile(r",(?![^(]*\))")


def read_entrants(text: str, run: Run) -> list[Choices]:
    """Each rule gets the search, the restart option and the stops of `run`."""
    rules = [rule for part in _COMMA_OUTSIDE_BRACKETS.split(text) for rule in _rules_in(part.strip())]
    if not rules:
        raise InputError("Name at least one rule, such as bza or prp+.")
    choices, method = run.spec.choices, run.spec.method
    if choices.rule is None and choices.preset is None:
        choices = replace(choices, preset="default")
    kept = {name: value for name, value in choices.parameters.items() if name in method.search_parameters}
    return [replace(choices, rule=rule, parameters=kept) for rule in rules]


def suggested_entrants(runs: Sequence[Run]) -> str:
    running = {run.spec.method.rule.id for run in runs}
    return ", ".join([rule for rule in _WELL_KNOWN if rule not in running][: min(4, MAX_RUNS - len(runs))])


def _rules_in(part: str) -> list[str]:
    """Plain names may be separated by spaces alone."""
    return part.split() if re.fullmatch(r"[\w+\s-]*", part) else [part]
