"""Single numbers and NAME=VALUE pairs as people type them."""

import math
import re

from cgtui.errors import InputError
from cgtui.text import GREEK_NAMES

_GROUPED = re.compile(r"\d{1,3}(?:[, ]\d{3})+")


def read_number(text: str, what: str) -> float:
    cleaned = text.strip().replace("−", "-")
    try:
        value = float(cleaned)
    except ValueError:
        value = math.nan
    if math.isnan(value):
        hint = " Write decimals with a point." if re.fullmatch(r"-?\d+,\d+", cleaned) else ""
        raise InputError(f"{what} must be a number, not {text[:40]!r}.{hint}")
    return value


def read_count(text: str, what: str) -> int:
    """A whole number, written as 10000, 1e4, 10_000 or 10,000."""
    cleaned = text.strip()
    try:
        value = float(re.sub("[, ]", "", cleaned) if _GROUPED.fullmatch(cleaned) else cleaned)
    except ValueError:
        value = math.nan
    if not value.is_integer():
        raise InputError(f"{what} must be a whole number, such as 1000 or 1e6, not {text[:40]!r}.")
    return int(value)


def read_norm(text: str) -> float:
    norms = {"2": 2.0, "inf": math.inf, "infinity": math.inf, "∞": math.inf, "max": math.inf}
    if text.strip().lower() not in norms:
        raise InputError(f"The norm must be 2 or inf, not {text[:40]!r}.")
    return norms[text.strip().lower()]


def read_assignments(text: str) -> dict[str, float]:
    """Pairs such as `mu=3 sigma=0.5`, separated by spaces, commas or semicolons."""
    values = {}
    for pair in re.split(r"[\s;]+|,(?!\d)", re.sub(r"\s*=\s*", "=", text)):
        name, equals, value = pair.partition("=")
        if pair and not (name and equals):
            raise InputError(f"A parameter is set as NAME=VALUE, such as sigma=0.5, not {pair[:40]!r}.")
        if pair:
            values[GREEK_NAMES.get(name, name)] = read_number(value, name)
    return values
