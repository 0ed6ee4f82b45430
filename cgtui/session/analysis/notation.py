"""How the panes write vectors, variables and levels."""

import re

from cgtui.inputs.objectives.target import Target
from cgtui.text import number

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_BARE_VECTOR = re.compile(r"(?<![a-z])[gd](?![a-z₀-₉])")


def indexed(name: str, k: int) -> str:
    """Such as g₁₂. Iteration k goes from xₖ₋₁ to xₖ along dₖ₋₁, which the rule makes from gₖ₋₁."""
    return name + str(k).translate(_SUBSCRIPTS)


def with_indices(formula: str, k: int) -> str:
    """Every g and d in it that has no index gets k."""
    return _BARE_VECTOR.sub(lambda name: indexed(name[0], k), formula)


def rough(value: float, digits: int) -> str:
    """With that many digits, but as 110 and not 1.1e2."""
    return number(float(number(value, digits)), max(digits, 4))


def axis_names(target: Target) -> tuple[str, str]:
    """The two variables of a problem that has only two."""
    return target.component(0), target.component(1)
