"""A method as `--method` names it: a rule, a preset, a formula, a file or a peer, and then its own run options."""

import re
from collections.abc import Callable, Iterable

from cgtui.bench.jobs import Entrant, as_label, fingerprint
from cgtui.bench.running.peers import PEERS
from cgtui.bench.running.process import LOADING_SECONDS, Lost, WorkerProcess
from cgtui.bench.user_files import Source, python_source
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.method import chosen_preset, resolve_method
from cgtui.inputs.names import find, unknown
from cgtui.inputs.numbers import read_assignments
from cgtui.text import exact, one_line
from solvers.method import Method
from solvers.presets import PRESETS
from solvers.rules import ABSENT_RULES, RULES

_OPTION = re.compile(r"(?:^|\s)--([a-z][a-z-]{2,})(?:=|\s|$)")
_PLAIN_NAME = re.compile(r"[^\W\d][\w+ -]*")
_OWN_OPTIONS = ("rule", "preset", "search", "restart", "set", "name")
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
    )
    return our_entrant(choices, name)


def our_entrant(choices: Choices, label: str = "") -> Entrant:
    """The method in `choices`, without their problem and without any stop of its own."""
    rule = choices.rule
    is_file = rule is not None and is_file_reference(rule)
    if rule is not None and not is_file and re.search("[\n#]", rule):
        rule = resolve_method(choices).rule.id  # the same formula on one line, as a row of results needs it
    own = Choices(
        preset=choices.preset, rule=rule, search=choices.search, restart=choices.restart, parameters=choices.parameters
    )
    label = as_label(label or method_text(own).removeprefix("--"))
    if not is_file:
        return _entrant(own, label, None)
    with WorkerProcess() as worker:
        try:
            entrant: Entrant = worker.call(_file_entrant, (own, label), LOADING_SECONDS)
        except Lost as lost:
            raise InputError(f"{own.rule} failed while it was loading. {lost}") from None
    return entrant


def method_text(choices: Choices) -> str:
    """What `read_entrant` reads as the method in `choices`."""
    preset = "default" if choices.preset is None and choices.rule is None else choices.preset
    head = choices.rule or ""
    if preset is not None and not head and not find(preset, RULES):
        head, preset = preset, None
    values = " ".join(f"{name}={exact(value)}" for name, value in choices.parameters.items())
    options = {"preset": preset, "search": choices.search, "restart": choices.restart, "set": values}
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


def _file_entrant(choices: Choices, label: str, starting: Callable[[], object]) -> Entrant:
    return _entrant(choices, label, python_source(choices.rule or ""))


def _entrant(choices: Choices, label: str, source: Source | None) -> Entrant:
    method, preset = resolve_method(choices), chosen_preset(choices)
    if preset.stops.small_change:
        # No option turns a preset's Himmelblau test off, so the method is spelled out without the preset.
        parameters = {**method.search_parameters, **choices.parameters}
        rule, restart = choices.rule or preset.rule, choices.restart
        choices = Choices(rule=rule, search=method.search.id, restart=restart, parameters=parameters)
    return Entrant(label, choices, _fingerprint(method, source), rule=source)


def _fingerprint(method: Method, source: Source | None) -> str:
    parameters = [
        (name, float(value)) for name, value in {**method.rule_parameters, **method.search_parameters}.items()
    ]
    rule = (source.digest, source.suffix) if source else method.rule.formula
    return fingerprint(rule, method.search.id, sorted(parameters), method.restart.id, method.recovers)
