"""What a user's rule claims, as text: `claim <= 7/8 under Wolfe; length <= 10`."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Literal

from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import error_at
from cgtui.inputs.expressions.scalars import Evaluator, compile_scalar, names_in
from cgtui.inputs.expressions.vocabulary import CONSTANTS
from cgtui.inputs.rules.statements import CLAIM_FORMS, PREMISES, RuleText, Statement, read_rule_text
from solvers.rules.claims import Claim, LengthBound, Premise
from solvers.rules.rule import Rule

_RELATIONS: dict[str, Literal["=", "≤", "<"]] = {"=": "=", "==": "=", "<=": "≤", "<": "<"}


def claims_in(parts: RuleText, parameters: Mapping[str, float]) -> tuple[Claim | None, LengthBound | None]:
    claim = length_bound = None
    if parts.claim:
        constant = _claimed_constant(parts.text, parts.claim, parameters)
        claim = Claim(_RELATIONS[parts.claim.sign], parts.claim.expression, constant, parts.premise)
    if parts.length:
        length_bound = LengthBound(parts.length.expression, _claimed_constant(parts.text, parts.length, parameters))
    return claim, length_bound


def with_claims(rule: Rule, text: str) -> Rule:
    """`rule` with the claims in `text`, which may leave out its first word, `claim`. An empty text states none."""
    text = text.strip()
    parts = read_rule_text(f"claim {text}" if text.startswith(tuple("<=>≤≥")) else text)
    if parts.steps or parts.parameters:
        raise InputError(f"{text[:60]!r} is not a claim. {CLAIM_FORMS['claim']}")
    claim, length_bound = claims_in(parts, rule.defaults)
    return replace(rule, claim=claim, length_bound=length_bound)


def claims_text(claim: Claim | None, length_bound: LengthBound | None) -> str:
    """The text from which `with_claims` makes the same claims."""
    statements = []
    if claim:
        words = {premise: f" under {words}" for words, premise in PREMISES.items()} | {Premise.POSITIVE_CURVATURE: ""}
        statements.append(f"claim {claim.relation.replace('≤', '<=')} {claim.constant}{words[claim.premise]}")
    if length_bound:
        statements.append(f"length <= {length_bound.constant}")
    return "; ".join(statements)


def _claimed_constant(text: str, statement: Statement, parameters: Mapping[str, float]) -> Evaluator:
    for use in names_in(statement.tree):
        if use.name not in parameters and use.name not in CONSTANTS:
            message = f"A claim is made of numbers and parameters, and {use.name} is neither."
            hint = f" Give it a value, as in --set {use.name}=0.1." * (use.name in ("sigma", "delta"))
            raise error_at(text, use.start, message + hint)
    return compile_scalar(text, statement.tree, parameters.__contains__)
