"""A rule's formula with the numbers of one iteration filled in."""

from collections.abc import Mapping
from typing import NamedTuple

from cgtui.inputs.expressions.scalars import compile_scalar, names_in
from cgtui.inputs.expressions.tokens import tidied
from cgtui.inputs.expressions.tree import Arithmetic, Node, Unary
from cgtui.inputs.rules.statements import read_rule_text
from solvers.rules.products import PRODUCT_NAMES, Products


class Worked(NamedTuple):
    """Reads as `name = expression = substituted = value`. Only `substituted` is rounded, to 4 digits."""

    name: str
    expression: str
    substituted: str
    value: float


def worked_formula(formula: str, products: Products, values: Mapping[str, float]) -> list[Worked]:
    """Each statement of a `Rule.formula`, given the rule's parameters as `values`."""
    parts = read_rule_text(formula)
    known = {name: getattr(products, name) for name in PRODUCT_NAMES} | dict(values)
    worked = []
    for statement in (*parts.parameters, *parts.steps):
        substituted = _substituted(formula, statement.tree, known)
        known[statement.name] = compile_scalar(formula, statement.tree, known.__contains__)(known)
        worked.append(Worked(statement.name, statement.expression, substituted, known[statement.name]))
    return worked


def _substituted(text: str, tree: Node, known: Mapping[str, float]) -> str:
    edits: list[tuple[int, int, str]] = []
    needs_brackets: set[int] = set()  # where a negative number would collide with a sign, or lose its own to a power
    for node in tree.walk():
        if isinstance(node, Unary) and node.sign != "(":
            needs_brackets.add(node.operand.start)
        elif isinstance(node, Arithmetic):
            later = node.operands[1:]
            needs_brackets.update(operand.start for operand in (node.operands if "^" in node.signs else later))
            unsigned = [operand for sign, operand in zip(node.signs, later, strict=True) if not sign]
            edits += [(len(text[: operand.start].rstrip()), operand.start, "*") for operand in unsigned]
    for use in names_in(tree):
        if use.name in known:
            number = f"{known[use.name]:.4g}"
            is_bracketed = number.startswith("-") and use.start in needs_brackets
            edits.append((use.start, use.end, f"({number})" if is_bracketed else number))
    pieces, position = [], tree.start
    for start, end, replacement in sorted(edits):
        pieces += [text[position:start], replacement]
        position = end
    return tidied("".join(pieces) + text[position : tree.end])
