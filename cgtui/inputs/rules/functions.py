"""A rule that is a function in a user's file."""

import inspect
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.files.python_files import load_file
from solvers.rules.products import Coefficients, Products
from solvers.rules.rule import Rule

_USUAL_NAMES = ("rule", "beta", "direction")


def file_rule(reference: str, given: Mapping[str, float] | None = None) -> Rule:
    """The rule in `file.py` or `file.py:name`.

    The function takes `v` and returns beta, or a dict with any of beta, gamma and theta. Its parameters are its
    keywords with a number as their default, and those with no default, which take their values from `given`.
    """
    file = load_file(reference)
    name, function = file.function(_USUAL_NAMES, lambda name: name == "main")
    rule_id = f"{file.path}:{name}"
    defaults = _defaults(function, rule_id, given or {})

    def compute(v: Products, /, **parameters: float) -> Coefficients:
        with np.errstate(all="ignore"):
            return _coefficients(function(v, **(defaults | parameters)), rule_id)

    return Rule(rule_id, "", compute, defaults, about=" ".join((function.__doc__ or "").split()))


def _defaults(function: Callable[..., Any], rule_id: str, given: Mapping[str, float]) -> dict[str, float]:
    try:
        signature = inspect.signature(function)
        (products_name,) = signature.bind_partial(None).arguments
    except (TypeError, ValueError):
        raise InputError(f"{rule_id} must take v, which holds the dot products, as its first argument.") from None
    defaults = {}
    for name, parameter in signature.parameters.items():
        if name == products_name or parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        default = given.get(name, parameter.empty) if parameter.default is parameter.empty else parameter.default
        if default is parameter.empty:
            raise InputError(
                f"The parameter {name} of {rule_id} has no value. A rule is given only v, with dot products such as "
                f"v.gy. If {name} is a number, give it a default, such as {name}=1."
            )
        if isinstance(default, Real):
            defaults[name] = float(default)
    return defaults


def _coefficients(returned: object, rule_id: str) -> Coefficients:
    named = returned if isinstance(returned, Mapping) else {"beta": returned}
    for name in named:
        if name not in Coefficients._fields:
            raise InputError(f"{rule_id} returned the key {name!r}. The keys are beta, gamma and theta.")
    return Coefficients(**{name: _number(value, name, rule_id) for name, value in named.items()})


def _number(value: Any, name: str, rule_id: str) -> float:
    if isinstance(value, np.ndarray) and value.size == 1:
        value = value.item()
    if isinstance(value, Real):
        return float(value)
    if isinstance(value, complex):  # what Python gives for a negative number to the power 0.5
        return np.nan
    raise InputError(
        f"{rule_id} gave {name} as {type(value).__name__}, not as a number. "
        "Return beta, or a dict with any of beta, gamma and theta."
    )
