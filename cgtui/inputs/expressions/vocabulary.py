"""The fixed list of functions and constants."""

import math
from dataclasses import dataclass

CONSTANTS = {"pi": math.pi, "e": math.e, "inf": math.inf}


@dataclass(frozen=True)
class Function:
    """`numpy_name` is its name in NumPy and in autograd. `arguments` is None for two or more."""

    numpy_name: str
    arguments: int | None = 1


_AS_IN_NUMPY = ("abs", "sign", "sqrt", "exp", "expm1", "log", "log1p", "log2", "log10")
_TRIGONOMETRIC = ("sin", "cos", "tan", "sinh", "cosh", "tanh")

FUNCTIONS = {
    **{name: Function(name) for name in _AS_IN_NUMPY + _TRIGONOMETRIC},
    **{name: Function(f"arc{name[1:]}") for name in ("asin", "acos", "atan")},
    "min": Function("minimum", None),
    "max": Function("maximum", None),
    "where": Function("where", 3),
    "sum": Function("sum"),
}

OTHER_SPELLINGS = {
    "ln": "log",
    "fabs": "abs",
    "minimum": "min",
    "maximum": "max",
    "arcsin": "asin",
    "arccos": "acos",
    "arctan": "atan",
}


def function_named(name: str) -> str | None:
    """The key of FUNCTIONS that `name` spells, in any case."""
    lower = name.lower()
    return lower if lower in FUNCTIONS else OTHER_SPELLINGS.get(lower)
