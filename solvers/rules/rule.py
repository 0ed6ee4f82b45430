"""A rule, and the decorator that registers one."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import TypeAlias

from solvers.parameters import Requirement, Values
from solvers.rules.claims import Claim, LengthBound
from solvers.rules.products import Coefficients

Compute: TypeAlias = Callable[..., Coefficients]

BASES = {
    "printed": "as printed in one of the five papers",
    "matched": "missing or damaged in the paper; this form gives the paper's own iteration counts",
    "known": "standard, and checked against public implementations",
    "unconfirmed": "from the literature, with no source at hand to check it against",
    "ours": "this project's own variant of a published rule",
    "yours": "typed, or loaded from a file",
}


@dataclass(frozen=True, eq=False)
class Rule:
    """`compute(products, **parameters)` gives the coefficients; an ArithmeticError counts as a NaN beta.

    `formula` is the same thing as text, and empty for a rule from a file. `chosen` names the parameters whose
    default is ours, not the authors'.
    """

    id: str
    formula: str
    compute: Compute
    defaults: Values = field(default_factory=dict)
    claim: Claim | None = None
    length_bound: LengthBound | None = None
    basis: str = "yours"
    authors: str = ""
    about: str = ""
    requires: tuple[Requirement, ...] = ()
    chosen: tuple[str, ...] = ()

    def bound(self, parameters: Values) -> Compute:
        """`compute` with these parameters. Passing keywords takes as long as a formula, so our defaults go unsaid."""
        is_as_written = RULES.get(self.id) is self and parameters == self.defaults
        return self.compute if is_as_written else partial(self.compute, **parameters)

    @property
    def is_doubtful(self) -> bool:
        return self.basis == "unconfirmed"


RULES: dict[str, Rule] = {}


def rule(
    name: str,
    formula: str,
    *,
    basis: str,
    authors: str,
    claim: Claim | None = None,
    length_bound: LengthBound | None = None,
    requires: tuple[Requirement, ...] = (),
    chosen: tuple[str, ...] = (),
) -> Callable[[Compute], Compute]:
    """Register a function as a rule. Its keywords are the parameters and its docstring is the description."""

    def register(compute: Compute) -> Compute:
        _, *parameters = inspect.signature(compute).parameters.values()
        defaults = {parameter.name: parameter.default for parameter in parameters}
        about = " ".join((compute.__doc__ or "").split())
        RULES[name] = Rule(
            name, formula, compute, defaults, claim, length_bound, basis, authors, about, requires, chosen
        )
        return compute

    return register
