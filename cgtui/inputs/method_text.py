"""A method in one piece of text, as `bench --method`, `--race` and the key R take it.

It is a rule, a preset, a formula or a file, and then its own run options: `bza --search wolfe --set mu=3 --name Mine`.
"""

import re
from collections.abc import Collection
from typing import Any, NamedTuple

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.names import find, unknown
from cgtui.inputs.numbers import read_assignments
from cgtui.text import exact, one_line
from solvers.presets import PRESETS
from solvers.rules import ABSENT_RULES, RULES

_OPTION = re.compile(r"(?:^|\s)--([a-z][a-z-]{2,})(?:=|\s|$)")
_PLAIN_NAME = re.compile(r"[^\W\d][\w+ -]*")
METHOD_FIELDS = ("rule", "preset", "search", "restart")
"""The fields of Choices that make up a method, with `parameters`."""

_OWN_OPTIONS = (*METHOD_FIELDS, "set", "name")
_SHARED_OPTIONS = ("tol", "norm", "max-iter", "max-evals", "time-limit")


class NamedMethod(NamedTuple):
    """`name` is what `--name` gave, or "". A `peer` is another library's solver, and has no choices."""

    choices: Choices
    name: str = ""
    peer: str = ""


def read_method(text: str, peers: Collection[str] = ()) -> NamedMethod:
    """A name that is both a rule and a preset is the rule. No file is loaded here."""
    head, options = _split(text)
    name = options.pop("name", "")
    if peer := find(head, {peer: peer for peer in peers}):
        if options:
            raise InputError(f"The method {peer} runs with its own defaults, and takes no --{next(iter(options))}.")
        return NamedMethod(Choices(), name, peer)
    if head:
        kind = "preset" if find(head, PRESETS) and not find(head, RULES) else "rule"
        if kind in options:
            raise InputError(f"The method {one_line(text)!r} names two {kind}s.")
        if _PLAIN_NAME.fullmatch(head) and not any(find(head, known) for known in (RULES, PRESETS, ABSENT_RULES)):
            others = f"A preset or a peer will do too: {', '.join(peers)}." if peers else "A preset will do too."
            raise InputError(f"{unknown(head, [*RULES, *PRESETS, *peers], 'rule')} {others}")
        options[kind] = head
    if not options:
        raise InputError("A method is empty. Name a rule, a preset, a formula, a file or a peer.")
    fields: dict[str, Any] = {field: options.get(field) for field in METHOD_FIELDS}
    return NamedMethod(Choices(parameters=read_assignments(options.get("set", "")), **fields), name)


def method_text(choices: Choices, name: str = "") -> str:
    """What `read_method` reads as the method in `choices`."""
    preset = "default" if choices.preset is None and choices.rule is None else choices.preset
    head = choices.rule or ""
    if preset is not None and not head and not find(preset, RULES):
        head, preset = preset, None
    values = " ".join(f"{parameter}={exact(value)}" for parameter, value in choices.parameters.items())
    options = {field: getattr(choices, field) for field in METHOD_FIELDS}
    options |= {"rule": None, "preset": preset, "set": values, "name": name}
    return " ".join([head, *(f"--{option} {value}" for option, value in options.items() if value)]).strip()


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
