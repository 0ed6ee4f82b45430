"""The parameters of a user's rule or search, read from its signature."""

import inspect
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

from cgtui.errors import InputError


def numeric_keywords(
    function: Callable[..., Any], name: str, given: Mapping[str, float], first_argument: str
) -> dict[str, float]:
    """The keywords whose default is a number, and those with no default, which take their values from `given`.

    `first_argument` tells the user, in messages, what the function is called with.
    """
    try:
        signature = inspect.signature(function)
        (first,) = signature.bind_partial(None).arguments
    except (TypeError, ValueError):
        raise InputError(f"{name} must take {first_argument}, as its first argument.") from None
    defaults = {}
    for keyword, parameter in signature.parameters.items():
        if keyword == first or parameter.kind in (parameter.VAR_POSITIONAL, parameter.VAR_KEYWORD):
            continue
        default = given.get(keyword, parameter.empty) if parameter.default is parameter.empty else parameter.default
        if default is parameter.empty:
            raise InputError(
                f"The parameter {keyword} of {name} has no value. It is given only {first_argument}. "
                f"If {keyword} is a number, give it a default, such as {keyword}=1."
            )
        if isinstance(default, Real):
            defaults[keyword] = float(default)
    return defaults
