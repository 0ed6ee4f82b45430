"""Turns the keywords of `minimize`, `explore` and `scipy_method` into Choices."""

from collections.abc import Mapping
from dataclasses import fields
from functools import lru_cache
from typing import Any

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices, PythonValue
from cgtui.inputs.method import resolve_method, resolve_stops
from cgtui.inputs.numbers import read_norm
from solvers.method import Method, Stops

# The other fields say what is minimised, which a call from Python gives as a function and an array.
_OPTIONS = [option.name for option in fields(Choices) if option.name not in ("problem", "n", "x0", "jac")]
_KEYWORDS = (*_OPTIONS, "params", "callback")
_UNCHANGING = frozenset({type(None), bool, int, float})  # A string may name a file, and that may be edited.


def resolve_keywords(keywords: Mapping[str, Any]) -> tuple[Choices, Method, Stops]:
    """Checking them takes as long as an iteration, and a program may call `minimize` thousands of times."""
    values = tuple(map(keywords.get, _KEYWORDS))
    return (_resolved if _UNCHANGING.issuperset(map(type, values)) else _resolved.__wrapped__)(*values)


@lru_cache(maxsize=32, typed=True)
def _resolved(*values: Any) -> tuple[Choices, Method, Stops]:
    choices = choices_from_keywords(dict(zip(_KEYWORDS, values, strict=True)))
    return choices, resolve_method(choices), resolve_stops(choices)


def choices_from_keywords(keywords: Mapping[str, Any]) -> Choices:
    """Takes every keyword that has the name of a field of Choices, so a new option needs no line here."""
    if (params := keywords.get("params")) is not None and not isinstance(params, Mapping):
        raise InputError("params must map names to numbers, such as {'sigma': 0.5}.")
    if keywords.get("callback") is not None and not callable(keywords["callback"]):
        raise InputError("callback must be a function of x.")
    options = {name: _choice(name, value) for name in _OPTIONS if (value := keywords.get(name)) is not None}
    return Choices(parameters=dict(params or {}), **options)


def _choice(name: str, value: Any) -> Any:
    if name == "restart":
        return str(value)
    if name == "verify":
        if not isinstance(value, (bool, np.bool_)):
            raise InputError(f"verify must be True or False, not a value of type {type(value).__name__}.")
        return bool(value)
    if isinstance(value, str):
        return read_norm(value) if name == "norm" else value
    if name == "precondition" or (name in ("rule", "search") and callable(value)):
        return PythonValue.of(value)
    if name in ("rule", "search", "preset"):
        wanted = "a string" if name == "preset" else "a string or a function"
        raise InputError(f"{name} must be {wanted}, not a value of type {type(value).__name__}.")
    return value
