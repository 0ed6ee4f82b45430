"""A rule that is a Python function: in a user's file, or given to `minimize`."""

from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.files.python_files import load_file
from cgtui.inputs.keywords import numeric_keywords
from cgtui.inputs.rules.claims import with_claims
from solvers.rules.products import Coefficients, Products
from solvers.rules.rule import Rule

_USUAL_NAMES = ("rule", "beta", "direction")


def file_rule(reference: str, given: Mapping[str, float] | None = None) -> Rule:
    """The rule in `file.py` or `file.py:name`. A text `claim` in the file is the claim of a function that has none."""
    file = load_file(reference)
    name, function = file.function(_USUAL_NAMES, lambda name: name == "main")
    texts = (text for text in map(vars(file.module).get, ("claim", "CLAIM")) if isinstance(text, str))
    return function_rule(function, f"{file.path}:{name}", given or {}, next(texts, ""))


def function_rule(function: Callable[..., Any], rule_id: str, given: Mapping[str, float], claim: str = "") -> Rule:
    """The function takes `v` and returns beta, or a dict with any of beta, gamma and theta.

    Its parameters are its keywords with a number as their default, and those with no default, which take their
    values from `given`. It states a claim in an attribute: `function.claim = "<= 7/8 under Wolfe"`.
    """
    defaults = numeric_keywords(function, rule_id, given, "v, which holds the dot products such as v.gy")

    def compute(v: Products, /, **parameters: float) -> Coefficients:
        with np.errstate(all="ignore"):
            return _coefficients(function(v, **(defaults | parameters)), rule_id)

    rule = Rule(rule_id, "", compute, defaults, about=" ".join((function.__doc__ or "").split()))
    stated = getattr(function, "claim", claim)
    if not isinstance(stated, str):
        raise InputError(f'The claim of {rule_id} must be a text, such as "<= 7/8", not {stated!r:.40}.')
    try:
        return with_claims(rule, stated)
    except InputError as error:
        raise InputError(f"In the claim of {rule_id}: {error}") from None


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
