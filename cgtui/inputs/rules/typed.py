"""A user's own rule: typed in the notation of the built-in ones, or a function in a file."""

import math
from collections.abc import Collection, Mapping

from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import error_at, suggestion
from cgtui.inputs.expressions.scalars import compile_scalar, names_in
from cgtui.inputs.expressions.vocabulary import CONSTANTS
from cgtui.inputs.rules.claims import claims_in, claims_text
from cgtui.inputs.rules.functions import file_rule
from cgtui.inputs.rules.statements import RuleText, read_rule_text
from cgtui.inputs.rules.worked import Worked, worked_formula
from solvers.rules.products import PRODUCT_NAMES, Coefficients, Products
from solvers.rules.rule import Compute, Rule

__all__ = ["Worked", "editable_formula", "file_rule", "typed_rule", "worked_formula"]


def typed_rule(text: str, given: Mapping[str, float]) -> Rule:
    """The rule in `text`, such as `mu = 2; beta = gy/(dy + mu*abs(gd)); claim <= 1 - 1/mu`.

    Its `defaults` are the constants that the text sets, and those of `given` that it uses without setting.
    Its `formula` leaves out parameters and claims. Its `id` is the whole text, on one line.
    """
    parts = read_rule_text(text)
    if not any(step.name in Coefficients._fields for step in parts.steps):
        raise InputError("The rule sets none of beta, gamma and theta. Write it like this: beta = max(0, gy/dy)")
    defaults = _defaults(parts, given)
    claim, length_bound = claims_in(parts, defaults)
    formula = "; ".join(map(str, parts.steps))
    whole = "; ".join(filter(None, [*map(str, parts.parameters), formula, claims_text(claim, length_bound)]))
    return Rule(whole, formula, _compiled(parts, defaults), defaults, claim, length_bound)


def editable_formula(rule: Rule) -> str:
    """Text from which `typed_rule` makes the same rule, with its parameters and claims. Empty for a file's rule."""
    if not rule.formula:
        return ""
    parameters = [f"{name} = {repr(float(value)).removesuffix('.0')}" for name, value in rule.defaults.items()]
    return "; ".join(filter(None, [*parameters, rule.formula, claims_text(rule.claim, rule.length_bound)]))


def _defaults(parts: RuleText, given: Mapping[str, float]) -> dict[str, float]:
    defaults = {}
    for parameter in parts.parameters:
        defaults[parameter.name] = compile_scalar(parts.text, parameter.tree, lambda _: False)({})
        if not math.isfinite(defaults[parameter.name]):
            raise error_at(parts.text, parameter.tree.start, f"The parameter {parameter.name} must be finite.")
    reserved = PRODUCT_NAMES | {*Coefficients._fields, *defaults, *(step.name for step in parts.steps)}
    for statement in filter(None, (*parts.steps, parts.claim, parts.length)):
        free = [use.name for use in names_in(statement.tree) if use.name not in reserved]
        defaults |= {name: float(given[name]) for name in free if name in given}
    return defaults


def _compiled(parts: RuleText, defaults: Mapping[str, float]) -> Compute:
    known = {*PRODUCT_NAMES, *defaults}
    steps = []
    for step in parts.steps:
        for use in names_in(step.tree):
            if use.name not in known and use.name not in CONSTANTS:
                raise error_at(parts.text, use.start, _unknown(use.name, known, parts))
        steps.append((step.name, compile_scalar(parts.text, step.tree, known.__contains__)))
        known.add(step.name)
    products = {use.name for step in parts.steps for use in names_in(step.tree)} & PRODUCT_NAMES

    def compute(v: Products, /, **parameters: float) -> Coefficients:
        values = {"beta": 0.0, "gamma": 0.0, "theta": 1.0, **defaults, **parameters}
        for name in products:
            values[name] = getattr(v, name)
        for name, evaluate in steps:
            values[name] = evaluate(values)
        return Coefficients(values["beta"], values["gamma"], values["theta"])

    return compute


def _unknown(name: str, known: Collection[str], parts: RuleText) -> str:
    if name in Coefficients._fields or any(step.name == name for step in parts.steps):
        return f"{name} is used before it is set."
    if name in ("g", "p", "d", "y", "s"):
        return f"{name} is a vector, and a rule uses only dot products: gy is gᵀy, and pp is ‖p‖²."
    nearest = suggestion(name, sorted(known))
    hint = nearest if nearest.startswith("Did") else "A rule knows alpha, f, fp, and any two of g, p, d, y and s."
    return f"{name} has no value. {hint} For a parameter, begin with `{name} = 1;` or give --set {name}=1."
