"""Which variables a formula has, and where each lies in the vector x."""

import re
from dataclasses import dataclass

from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import error_at
from cgtui.inputs.expressions.tree import FunctionCall, Index, Name, Node, Number
from cgtui.inputs.expressions.vocabulary import CONSTANTS

MAX_VARIABLE_NUMBER = 1_000_000
LETTERS = ("x", "y", "z")
ELEMENT_NAMES = ("x", "x_i", "xi")
NUMBERED = re.compile(r"x_?(\d+)")

_STYLES = "Use x, y and z; or x1, x2, …; or the vector x, with i and n, inside sum(…)."


@dataclass(frozen=True)
class Variables:
    """`letters` are those of x, y and z that are single variables. `n` is None when any length will do.

    `first` is the number of the first variable: 1, or 0 in a formula that has x0 or x[0].
    """

    letters: tuple[str, ...]
    n: int | None
    first: int = 1


def find_variables(text: str, tree: Node) -> Variables:
    """The formula's variables, or an error at the first name that is unknown or of another style."""
    nodes = list(tree.walk())
    names = [node for node in nodes if isinstance(node, Name) and node.name not in CONSTANTS]
    indexed = [node for node in nodes if isinstance(node, Index)]
    for node in indexed:
        if node.name not in ("x", "x_"):
            raise error_at(text, node.start, f"Only x takes an index. {_STYLES}")
    numbers = _variable_numbers(text, nodes)
    has_sum = any(isinstance(node, FunctionCall) and node.function == "sum" for node in nodes)
    is_vector = has_sum or any(not isinstance(node.index, Number) for node in indexed)
    allowed = (*ELEMENT_NAMES, "i", "n") if is_vector else () if numbers else LETTERS
    for name in names:
        if name.name not in allowed and not NUMBERED.fullmatch(name.name):
            raise error_at(text, name.start, _unknown(name.name))
    if not (indexed or numbers or any(name.name not in ("i", "n") for name in names)):
        raise InputError(f"The formula has no variable. {_STYLES}")
    if is_vector:
        return Variables((), None)
    if numbers:
        first = min(1, *numbers)
        return Variables((), max(numbers) + 1 - first, first)
    letters = tuple(letter for letter in LETTERS if any(name.name == letter for name in names))
    return Variables(letters, len(letters))


def _variable_numbers(text: str, nodes: list[Node]) -> list[int]:
    numbers = []
    for node in nodes:
        if isinstance(node, Name) and (numbered := NUMBERED.fullmatch(node.name)):
            number = float(numbered[1])
        elif isinstance(node, Index) and isinstance(node.index, Number):
            number = node.index.value
        else:
            continue
        if number > MAX_VARIABLE_NUMBER:
            raise error_at(text, node.start, f"Variables are numbered up to {MAX_VARIABLE_NUMBER:,}.")
        numbers.append(int(number))
    return numbers


def _unknown(name: str) -> str:
    factors = re.findall(r"x\d+|.", name)
    if len(factors) > 1 and all(factor in (*LETTERS, "i") or NUMBERED.fullmatch(factor) for factor in factors):
        return f"There is no variable {name}. For a product, write {'*'.join(factors)}."
    if name in (*LETTERS, *ELEMENT_NAMES, "i", "n"):
        return f"{name} does not go with the rest of this formula. {_STYLES}"
    return f"There is no variable {name}. {_STYLES}"
