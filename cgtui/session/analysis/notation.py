"""How the panes write a vector of one iteration."""

from cgtui.inputs.objectives.target import Target

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def indexed(name: str, k: int) -> str:
    """Such as g₁₂. Iteration k goes from xₖ₋₁ to xₖ along dₖ₋₁, which the rule makes from gₖ₋₁."""
    return name + str(k).translate(_SUBSCRIPTS)


def axis_names(target: Target) -> tuple[str, str]:
    """The two variables of a problem that has only two."""
    return target.component(0), target.component(1)
