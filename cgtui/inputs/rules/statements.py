"""A typed rule, sorted into its parameters, the steps that compute its coefficients, and what it claims."""

import re
from collections import Counter
from dataclasses import dataclass

from cgtui.inputs.expressions.messages import error_at
from cgtui.inputs.expressions.parser import parse_statements
from cgtui.inputs.expressions.scalars import names_in
from cgtui.inputs.expressions.tokens import tidied
from cgtui.inputs.expressions.tree import Comparison, Name, Node
from cgtui.inputs.expressions.vocabulary import CONSTANTS
from solvers.rules.claims import Premise
from solvers.rules.products import PRODUCT_NAMES, Coefficients

PREMISES = {
    "Wolfe": Premise.WOLFE,
    "strong Wolfe": Premise.STRONG_WOLFE,
    "strong Wolfe throughout": Premise.STRONG_WOLFE_THROUGHOUT,
}

_PREMISE = re.compile(
    r"^[ \t]*claim\b[^;\n#]*?(?P<clause>\bunder[ \t]+(?P<words>[^;\n#]*))", re.MULTILINE | re.IGNORECASE
)
_SIGNS = {"claim": ("=", "==", "<=", "<"), "length": ("<=",)}
CLAIM_FORMS = {
    "claim": "Write claim = c for gᵀd = −c‖g‖², claim <= c for gᵀd ≤ −c‖g‖², or claim < 0 for plain descent.",
    "length": "Write length <= c, for ‖d‖ ≤ c‖g‖.",
}


@dataclass(frozen=True)
class Statement:
    """`name sign tree`. `expression` is the text of `tree`, on one line."""

    name: str
    sign: str
    tree: Node
    expression: str

    def __str__(self) -> str:
        return f"{self.name} {self.sign} {self.expression}"


@dataclass(frozen=True)
class RuleText:
    """A parameter is a name, other than a coefficient, that is set once and to a constant."""

    text: str
    parameters: tuple[Statement, ...]
    steps: tuple[Statement, ...]
    claim: Statement | None
    premise: Premise
    length: Statement | None


def read_rule_text(text: str) -> RuleText:
    """Checks the form of each statement, and leaves the names in them unchecked."""
    without_premise, premise = _take_premise(text)
    statements: list[Statement] = []
    for node in parse_statements(without_premise):
        statements.append(_statement(text, node, [earlier.name for earlier in statements]))
    times_set = Counter(statement.name for statement in statements)
    claims = {statement.name: statement for statement in statements if statement.name in _SIGNS}
    parameters, steps = [], []
    for statement in statements:
        if statement.name in claims:
            continue
        is_constant = all(use.name in CONSTANTS and use.name not in times_set for use in names_in(statement.tree))
        if is_constant and times_set[statement.name] == 1 and statement.name not in Coefficients._fields:
            parameters.append(statement)
        else:
            steps.append(statement)
    return RuleText(text, tuple(parameters), tuple(steps), claims.get("claim"), premise, claims.get("length"))


def _take_premise(text: str) -> tuple[str, Premise]:
    """Blanks out `under strong Wolfe` and its like after a claim, so that the rest keeps its positions."""
    found = _PREMISE.search(text.replace(";", "\n"))
    if found is None:
        return text, Premise.POSITIVE_CURVATURE
    start, end = found.span("clause")
    for words, premise in PREMISES.items():
        if words.lower().split() == found["words"].lower().replace("-", " ").split():
            return text[:start] + " " * (end - start) + text[end:], premise
    raise error_at(text, found.start("words"), f"A claim can hold under: {', '.join(PREMISES)}.")


def _statement(text: str, node: Node, earlier: list[str]) -> Statement:
    if not isinstance(node, Comparison):
        if "beta" in earlier:
            raise error_at(text, node.start, "An expression with no name means beta, and beta is already set.")
        return Statement("beta", "=", node, tidied(text[node.start : node.end]))
    left, right, *more = node.operands
    if more:
        raise error_at(text, right.end, "A statement sets one name. Put a semicolon between statements.")
    if not isinstance(left, Name):
        raise error_at(text, left.start, "A statement sets a name, as in beta = gy/dy.")
    if node.signs[0] not in _SIGNS.get(left.name, ("=",)):
        raise error_at(text, left.end, CLAIM_FORMS.get(left.name, f"A statement sets a name: {left.name} = …"))
    if left.name in PRODUCT_NAMES:
        raise error_at(text, left.start, f"{left.name} comes from the run and cannot be set. Choose another name.")
    if left.name in _SIGNS and left.name in earlier:
        raise error_at(text, left.start, f"A rule has one {left.name} at most.")
    statement = Statement(left.name, node.signs[0], right, tidied(text[right.start : right.end]))
    if statement.sign == "<" and statement.expression != "0":
        raise error_at(text, right.start, CLAIM_FORMS["claim"])
    return statement
