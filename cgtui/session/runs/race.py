"""The methods of a race, from what a user types. Each is written as `bench --method` takes it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.method_texts import LabelledChoices, is_unknown_name, read_methods, split_methods
from cgtui.inputs.names import name_key
from cgtui.inputs.objectives.target import Target
from cgtui.inputs.spec import resolve
from cgtui.session.runs.run import Run

MAX_RUNS = 6
METHOD_FIELDS = ("preset", "rule", "search", "restart", "precondition")
"""With `parameters`, the fields of Choices that belong to one method. The others are shared by a whole race."""

_WELL_KNOWN = ("bza", "hz", "prp+", "fr", "dy")
_PEER = re.compile(r"scipy.*|cgdescent.*")


def read_race(texts: Iterable[str]) -> list[LabelledChoices]:
    """Commas divide the methods in a text. Between plain names, spaces will do."""
    parts = [name for text in texts for part in split_methods(text) for name in _names_in(part)]
    if not parts:
        raise InputError("Name at least one method, such as bza or prp+.")
    if peer := next((part for part in parts if _PEER.fullmatch(name_key(part))), None):
        raise InputError(f"{peer} is another library's solver, and cannot be stepped. Race it with B or `cgtui bench`.")
    return [method for part in parts for method in read_methods(part)]


def with_shared(own: Choices, shared: Choices) -> Choices:
    """`own` names a method, and `shared` gives the problem, the stops, and whatever the method leaves open."""
    named: dict[str, Any] = {name: value for name in METHOD_FIELDS if (value := getattr(own, name)) is not None}
    return replace(shared, **named, parameters={**shared.parameters, **own.parameters})


def without_method(choices: Choices) -> Choices:
    unset: dict[str, Any] = dict.fromkeys(METHOD_FIELDS)
    return replace(choices, **unset, parameters={})


def rivals_of(run: Run, methods: Iterable[LabelledChoices]) -> list[LabelledChoices]:
    """A method that names a preset or a search stands alone. Any other borrows from `run` all that it leaves open."""
    return [LabelledChoices(label, with_shared(own, _lent(run, own))) for label, own in methods]


def start_all(methods: Iterable[LabelledChoices], target: Target | None = None) -> list[Run]:
    """A run of each, on one target. With no `target`, the first method's choices name it."""
    runs = []
    for label, choices in methods:
        run = Run.start(resolve(choices, target))
        run.name, target = label, run.spec.target
        runs.append(run)
    return runs


def check_room(present: int, more: int) -> None:
    if present + more > MAX_RUNS:
        advice = " The key d drops the active one." if present > 1 and more <= MAX_RUNS else ""
        raise InputError(f"The plots hold {MAX_RUNS} runs, and that would make {present + more}.{advice}")


def suggested_entrants(runs: Sequence[Run]) -> str:
    running = {run.spec.method.rule.id for run in runs}
    return ", ".join([rule for rule in _WELL_KNOWN if rule not in running][: min(4, MAX_RUNS - len(runs))])


def _lent(run: Run, own: Choices) -> Choices:
    choices = run.spec.choices
    if own.preset is not None or (own.rule is not None and own.search is not None):
        return without_method(choices)
    if choices.rule is None and choices.preset is None:
        choices = replace(choices, preset="default")
    method, parameters = run.spec.method, dict(choices.parameters)
    if own.rule is not None:
        choices = replace(choices, rule=None)
        parameters = {name: value for name, value in parameters.items() if name not in method.rule_parameters}
    if own.search is not None:
        choices = replace(choices, search=None)
        parameters = {name: value for name, value in parameters.items() if name not in method.search_parameters}
    refuse_recorded_files(run, choices)
    return replace(choices, parameters=parameters)


def refuse_recorded_files(run: Run, choices: Choices) -> None:
    """A file that only a recording has named is never loaded."""
    for name in METHOD_FIELDS:
        if run.is_recorded and is_file_reference(reference := getattr(choices, name) or ""):
            raise InputError(f"A recording holds no code, and this run used {reference}. Press o, and name it again.")


def _names_in(part: str) -> list[str]:
    is_list = re.fullmatch(r"[\w+\s-]*", part) and "--" not in part and is_unknown_name(part)
    return part.split() if is_list else [part]
