"""A method as `--method` names it: a rule, a preset, a formula, a file or a peer, and then its own run options."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace

from cgtui.bench.jobs import Entrant, as_label, fingerprint
from cgtui.bench.running.peers import PEERS
from cgtui.bench.running.process import LOADING_SECONDS, Lost, WorkerProcess
from cgtui.bench.user_files import Source, data_source, python_source
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.method import chosen_preset, resolve_method, resolve_rule
from cgtui.inputs.names import find, unknown
from cgtui.inputs.numbers import read_assignments
from cgtui.text import exact, one_line
from solvers.method import Method
from solvers.presets import PRESETS
from solvers.rules import ABSENT_RULES, RULES

_OPTION = re.compile(r"(?:^|\s)--([a-z][a-z-]{2,})(?:=|\s|$)")
_PLAIN_NAME = re.compile(r"[^\W\d][\w+ -]*")
_OWN_OPTIONS = ("rule", "preset", "search", "restart", "precondition", "set", "name")
_MAY_NAME_FILES = ("rule", "search", "precondition")
_SHARED_OPTIONS = ("tol", "norm", "max-iter", "max-evals", "time-limit")


def read_entrants(texts: Iterable[str]) -> list[Entrant]:
    """A method that is named twice runs once."""
    entrants: dict[str, Entrant] = {}
    for entrant in map(read_entrant, texts):
        if entrants.setdefault(entrant.label, entrant).fingerprint != entrant.fingerprint:
            raise InputError(f"Two different methods are called {entrant.label}. Give each its own --name.")
    return list(entrants.values())


def read_entrant(text: str) -> Entrant:
    """Such as `bza --search wolfe --set mu=3 --name Mine`. A name that is both a rule and a preset is the rule."""
    head, options = _split(text)
    name = options.pop("name", "")
    if peer := find(head, PEERS):
        if options:
            raise InputError(f"The method {peer.id} runs with its own defaults, and takes no --{next(iter(options))}.")
        peer.require()
        return Entrant(as_label(name or peer.id), Choices(), fingerprint(peer.id), peer.id)
    if head:
        kind = "preset" if find(head, PRESETS) and not find(head, RULES) else "rule"
        if kind in options:
            raise InputError(f"The method {one_line(text)!r} names two {kind}s.")
        if _PLAIN_NAME.fullmatch(head) and not any(find(head, known) for known in (RULES, PRESETS, ABSENT_RULES)):
            names = [*RULES, *PRESETS, *PEERS]
            raise InputError(f"{unknown(head, names, 'rule')} A preset or a peer will do too: {', '.join(PEERS)}.")
        options[kind] = head
    if not options:
        raise InputError("A method is empty. Name a rule, a preset, a formula, a file or a peer.")
    choices = Choices(
        preset=options.get("preset"),
        rule=options.get("rule"),
        search=options.get("search"),
        restart=options.get("restart"),
        parameters=read_assignments(options.get("set", "")),
        precondition=options.get("precondition"),
    )
    return our_entrant(choices, name)


def our_entrant(choices: Choices, label: str = "") -> Entrant:
    """The method in `choices`, without their problem and without any stop of its own."""
    if any(isinstance(getattr(choices, option), PythonValue) for option in _MAY_NAME_FILES):
        raise InputError("A benchmark's processes cannot be given a Python object. Put it in a file.")
    rule = choices.rule
    if rule is not None and not is_file_reference(rule) and re.search("[\n#]", rule):
        rule = resolve_rule(rule, choices.parameters).id  # the same formula on one line, as a row of results needs it
    kept = {option: getattr(choices, option) for option in ("preset", "search", "restart", "precondition")}
    own = Choices(rule=rule, parameters=choices.parameters, **kept)
    label = as_label(label or method_text(own).removeprefix("--"))
    code = [name for option in _MAY_NAME_FILES if (name := getattr(own, option)) and is_file_reference(name)]
    if not code:
        return _entrant(own, label)
    with WorkerProcess() as worker:
        try:
            entrant: Entrant = worker.call(_entrant, (own, label), LOADING_SECONDS)
        except Lost as lost:
            raise InputError(f"{' or '.join(code)} failed while it was loading. {lost}") from None
    return entrant


def method_text(choices: Choices) -> str:
    """What `read_entrant` reads as the method in `choices`."""
    preset = "default" if choices.preset is None and choices.rule is None else choices.preset
    head = choices.rule or ""
    if preset is not None and not head and not find(preset, RULES):
        head, preset = preset, None
    values = " ".join(f"{name}={exact(value)}" for name, value in choices.parameters.items())
    options = {"preset": preset, "search": choices.search, "restart": choices.restart}
    options |= {"precondition": choices.precondition, "set": values}
    return " ".join([head, *(f"--{name} {value}" for name, value in options.items() if value)]).strip()


def _split(text: str) -> tuple[str, dict[str, str]]:
    head, *rest = _OPTION.split(text)
    options: dict[str, str] = {}
    for name, value in zip(rest[::2], map(_unquoted, rest[1::2]), strict=True):
        if name in _SHARED_OPTIONS:
            raise InputError(f"All methods share one stop test and one budget, so a method cannot have --{name}.")
        if name not in _OWN_OPTIONS:
            raise InputError(f"A method has no option --{name}. It may have --{', --'.join(_OWN_OPTIONS)}.")
        if not value:
            raise InputError(f"In the method {one_line(text)!r}, --{name} needs a value.")
        options[name] = f"{options.get(name, '')} {value}" if name == "set" else value
    return _unquoted(head), options


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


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
    rule, search = contents.get("rule", method.rule.formula), contents.get("search", method.search.id)
    metric = [contents.get("precondition", choices.precondition)] if choices.precondition else []
    return fingerprint(rule, search, sorted(parameters), method.restart.id, method.recovers, *metric)
