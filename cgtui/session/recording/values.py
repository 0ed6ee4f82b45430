"""Checks on the values in a manifest. Each raises ValueError, which reading reports as damage."""

import math
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

Json: TypeAlias = dict[str, Any]
Converted = TypeVar("Converted")


def require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ValueError(otherwise)


def optional(convert: Callable[[Any], Converted], value: object) -> Converted | None:
    return None if value is None else convert(value)


def finite_numbers(values: Json) -> dict[str, float]:
    numbers = {name: float(value) for name, value in values.items()}
    require(all(map(math.isfinite, numbers.values())), "a number is not finite.")
    return numbers
