"""A method written as one text, such as `bza --search wolfe --set mu=3`. `--method` and the key R both read it."""

import math
import re
from collections.abc import Mapping
from itertools import product
from typing import Any, NamedTuple

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.names import find, unknown
from cgtui.inputs.numbers import read_assignments, read_number
from cgtui.text import exact, one_line
from solvers.presets import PRESETS
from solvers.rules import ABSENT_RULES, RULES

MAX_SWEEP = 64
"""The most methods that one text may stand for."""

_SHORT_NAME = 16
_OPTION = re.compile(r"(?:^|\s)--([a-z][a-z-]{2,})(?:=|\s|$)")
_PLAIN_NAME = re.compile(r"[^\W\d][\w+ -]*")
_OWN_OPTIONS = ("rule", "preset", "search", "restart", "precondition", "set", "name")
_SHARED_OPTIONS = ("tol", "norm", "max-iter", "max-evals", "time-limit")
_NUMBER = r"[-+−]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?"
_VALUE_LIST = re.compile(rf"([^\s=,;]+)\s*=\s*({_NUMBER}(?:\s*,\s*{_NUMBER}(?![^\s,;]))+)")


class LabelledChoices(NamedTuple):
    """`label` is empty unless the method has a --name or is part of a sweep."""

    label: str
    choices: Choices


def read_methods(text: str) -> list[LabelledChoices]:
    """One method, or one for each value of a list such as `--set mu=1.5,2,4`. Several lists make a grid.

    A name that is both a rule and a preset means the rule.
    """
    head, options = split_options(text)
    if head:
        kind = "preset" if find(head, PRESETS) and not find(head, RULES) else "rule"
        if kind in options:
            raise InputError(f"The method {one_line(text)!r} names two {kind}s.")
        if is_unknown_name(head):
            raise unknown(head, [*RULES, *PRESETS], "rule")
        options[kind] = head
    name = options.pop("name", "")
    if not options:
        raise InputError("A method is empty. Name a rule, a preset, a formula or a file.")
    fixed, swept = _read_values(options.get("set", ""))

    def choices(parameters: Mapping[str, float]) -> Choices:
        named: dict[str, Any] = {option: value for option, value in options.items() if option != "set"}
        return Choices(**named, parameters=parameters)

    if not swept:
        return [LabelledChoices(name, choices(fixed))]
    family = name or method_text(choices(fixed)).removeprefix("--")
    for parameter in swept:  # A formula's own value for it would contradict the label.
        family = re.sub(rf"(?<![^;\s]){re.escape(parameter)}\s*=\s*{_NUMBER}\s*;\s*", "", family)
    points = [dict(zip(swept, values, strict=True)) for values in product(*swept.values())]
    return [LabelledChoices(sweep_label(family, point), choices(fixed | point)) for point in points]


def split_methods(text: str) -> list[str]:
    """The methods in a list with commas between them. A comma in brackets, or between values, divides nothing."""
    in_lists = [match.span() for match in _VALUE_LIST.finditer(text)]
    parts, start, depth = [], 0, 0
    for at, character in enumerate(text):
        depth += (character in "([{") - (character in ")]}")
        sets_more = "--set" in text[start:at] and re.match(rf"\w+={_NUMBER}(?![^\s,])", text[at + 1 :])
        if character == "," and depth <= 0 and not sets_more and not any(low < at < high for low, high in in_lists):
            parts.append(text[start:at])
            start = at + 1
    return [part.strip() for part in (*parts, text[start:]) if part.strip()]


def method_text(choices: Choices, label: str = "") -> str:
    """What `read_methods` reads as the method in `choices`."""
    preset = "default" if choices.preset is None and choices.rule is None else choices.preset
    head = choices.rule or ""
    if preset is not None and not head and not find(preset, RULES):
        head, preset = preset, None
    values = _assignments(choices.parameters)
    options = {"preset": preset, "search": choices.search, "restart": choices.restart}
    options |= {"precondition": choices.precondition, "set": values, "name": label}
    return " ".join([head, *(f"--{name} {value}" for name, value in options.items() if value)]).strip()


def sweep_label(family: str, values: Mapping[str, float]) -> str:
    """Such as `dhs mu=2`. The values go before a long name, because a narrow column cuts off a label's end."""
    words = [family, _assignments(values)]
    return " ".join(words if len(family) <= _SHORT_NAME else reversed(words)).strip()


def is_unknown_name(head: str) -> bool:
    """Whether `head` is a plain word, and so no formula or file, that names no rule and no preset."""
    return bool(_PLAIN_NAME.fullmatch(head)) and not any(find(head, known) for known in (RULES, PRESETS, ABSENT_RULES))


def split_options(text: str) -> tuple[str, dict[str, str]]:
    """What comes before the first option, and the value of each option."""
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


def _read_values(text: str) -> tuple[dict[str, float], dict[str, list[float]]]:
    """The parameters that have one value, and those that have a list."""
    fixed = read_assignments(_VALUE_LIST.sub(" ", text))
    swept: dict[str, list[float]] = {}
    for typed_name, listed in _VALUE_LIST.findall(text):
        (name,) = read_assignments(f"{typed_name}=0")  # spells a Greek letter out
        if name in swept or name in fixed:
            raise InputError(f"{name} is set twice. Give all its values in one list, such as {name}=1.5,2,4.")
        if re.search(r",0\d", listed):
            raise InputError(
                f"In {name}={listed[:40]}, commas divide the values of a sweep. "
                "Write decimals with a point, and thousands with no separator."
            )
        swept[name] = list(dict.fromkeys(read_number(value, name) for value in listed.split(",")))
    if (count := math.prod(map(len, swept.values()))) > MAX_SWEEP:
        raise InputError(f"This sweep of {' and '.join(swept)} makes {count:,} methods, and the limit is {MAX_SWEEP}.")
    return fixed, swept


def _assignments(values: Mapping[str, float]) -> str:
    return " ".join(f"{name}={exact(value)}" for name, value in values.items())


def _unquoted(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text
