"""A method as `--method` names it: a rule, a preset, a formula, a file or a peer, and then its own run options."""

import os
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from cgtui.bench.jobs import Entrant, as_label, fingerprint
from cgtui.bench.running.peers import PEERS
from cgtui.bench.running.process import LOADING_SECONDS, Lost, WorkerProcess
from cgtui.bench.user_files import Source, data_source, python_source
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.method import chosen_preset, resolve_method, resolve_rule
from cgtui.inputs.method_texts import LabelledChoices, is_unknown_name, method_text, read_methods, split_options
from cgtui.inputs.names import find, unknown
from solvers.method import Method
from solvers.presets import PRESETS
from solvers.rules import RULES

_MAY_NAME_FILES = ("rule", "search", "precondition")


def read_entrants(texts: Iterable[str]) -> list[Entrant]:
    """Each text is a peer, or what `read_methods` takes, so it may be a sweep. A method named twice runs once."""
    entrants: dict[str, Entrant] = {}
    for entrant in (entrant for text in texts for entrant in _entrants_in(text)):
        if entrants.setdefault(entrant.label, entrant).fingerprint != entrant.fingerprint:
            raise InputError(f"Two different methods are called {entrant.label}. Give each its own --name.")
    return list(entrants.values())


def _entrants_in(text: str) -> list[Entrant]:
    head, options = split_options(text)
    if peer := find(head, PEERS):
        name = options.pop("name", peer.id)
        if options:
            raise InputError(f"The method {peer.id} runs with its own defaults, and takes no --{next(iter(options))}.")
        peer.require()
        return [Entrant(as_label(name), Choices(), fingerprint(peer.id), peer.id)]
    if is_unknown_name(head):
        names = [*RULES, *PRESETS, *PEERS]
        raise InputError(f"{unknown(head, names, 'rule')} A preset or a peer will do too: {', '.join(PEERS)}.")
    return _our_entrants(read_methods(text))


def _our_entrants(methods: Sequence[LabelledChoices]) -> list[Entrant]:
    """The methods differ only in their parameters, so one worker process loads their files for all of them."""
    named = [getattr(methods[0].choices, option) for option in _MAY_NAME_FILES]
    if any(isinstance(name, PythonValue) for name in named):
        raise InputError("A benchmark's processes cannot be given a Python object. Put it in a file.")
    labelled = [_method_alone(*method) for method in methods]
    if not (code := [name for name in named if name and is_file_reference(name)]):
        return [_entrant(*method) for method in labelled]
    with WorkerProcess() as worker:
        try:
            return [worker.call(_entrant, method, LOADING_SECONDS) for method in labelled]
        except Lost as lost:
            raise InputError(f"{' or '.join(code)} failed while it was loading. {lost}") from None


def _method_alone(label: str, choices: Choices) -> tuple[Choices, str]:
    rule = choices.rule
    if rule is not None and not is_file_reference(rule) and re.search("[\n#]", rule):
        rule = resolve_rule(rule, choices.parameters).id  # the same formula on one line, as a row of results needs it
    kept = {option: getattr(choices, option) for option in ("preset", "search", "restart", "precondition")}
    own = Choices(rule=rule, parameters=choices.parameters, **kept)
    return own, as_label(label or method_text(own).removeprefix("--"))


def _entrant(choices: Choices, label: str, starting: Callable[[], object] = lambda: None) -> Entrant:
    """It runs the files that `choices` name, so with any Python among them, call it in a worker process."""
    files = {option: file for option in _MAY_NAME_FILES if (file := _source(option, getattr(choices, option)))}
    method, preset = resolve_method(choices), chosen_preset(choices)
    if preset.stops.small_change or preset.stops.least_step:
        # No option turns these stops off, so the method is spelled out without the preset.
        choices = replace(
            choices,
            preset=None,
            rule=choices.rule or preset.rule,
            search=choices.search if "search" in files else method.search.id,
            parameters={**method.search_parameters, **choices.parameters},
        )
    return Entrant(label, choices, _fingerprint(method, choices, files), files=files)


def _source(option: str, name: str | None) -> Source | None:
    if name is not None and is_file_reference(name):
        return python_source(name)
    return data_source(name) if option == "precondition" and name and os.path.isfile(name) else None


def _fingerprint(method: Method, choices: Choices, files: Mapping[str, Source]) -> str:
    """Results files store it, so that of a method which 0.1.0 could run must never change."""
    parameters = [
        (name, float(value)) for name, value in {**method.rule_parameters, **method.search_parameters}.items()
    ]
    contents = {option: (file.digest, file.suffix) for option, file in files.items()}
    rule, search = contents.get("rule", method.rule.formula or method.rule.id), contents.get("search", method.search.id)
    metric = [contents.get("precondition", choices.precondition)] if choices.precondition else []
    return fingerprint(rule, search, sorted(parameters), method.restart.id, method.recovers, *metric)
