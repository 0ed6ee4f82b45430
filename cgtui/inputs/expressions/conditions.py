"""Breakpoint conditions, such as `k == 137` or `gnorm < 1e-3 and beta < 0`."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import error_at, suggestion
from cgtui.inputs.expressions.parser import parse_expression
from cgtui.inputs.expressions.scalars import Evaluator, compile_scalar, is_true, names_in
from cgtui.inputs.expressions.vocabulary import CONSTANTS


@dataclass(frozen=True)
class RowCondition:
    """Call it on a mapping that holds `names`. It looks up no other name, and the arithmetic never raises."""

    text: str
    names: frozenset[str]
    _evaluate: Evaluator = field(repr=False, compare=False)

    def __call__(self, values: Mapping[str, float]) -> bool:
        return is_true(self._evaluate(values))


def parse_condition(text: str, names: Collection[str]) -> RowCondition:
    """The condition in `text`, which may use `names`.

    A value is true when it is neither 0 nor NaN, and `=` means `==`. A whole number alone is that iteration, `k`.
    """
    text = text.strip()
    if not text:
        raise InputError("The condition is empty. Try k == 137, or gnorm < 1e-3 and beta < 0.")
    if text.isdecimal() and "k" in names:
        text = f"k == {text}"
    tree = parse_expression(text)
    for use in names_in(tree):
        if use.name not in names and use.name not in CONSTANTS:
            raise error_at(text, use.start, f"There is no {use.name} to break on. {suggestion(use.name, names)}")
    used = frozenset(use.name for use in names_in(tree) if use.name in names)
    return RowCondition(text, used, compile_scalar(text, tree, used.__contains__))
