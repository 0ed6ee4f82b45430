"""Repeats a counterexample's steps in 60 digits, where rounding cannot be the cause of anything."""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from typing import Any, NamedTuple

import mpmath

from cgtui.hunt.goals import Attack
from cgtui.hunt.polynomials import Polynomial
from cgtui.inputs.expressions.scalars import COMPARISONS
from cgtui.inputs.expressions.tree import Arithmetic, Comparison, FunctionCall, Logic, Name, Node, Number, Unary
from cgtui.inputs.rules.statements import read_rule_text
from solvers.method import Method
from solvers.record import Flag, Row, products
from solvers.rules.products import PRODUCT_NAMES, Coefficients, Products

DIGITS = 60

_AGREEMENT = 1e-3
"""The two precisions must agree to this share of the amount by which the claim is broken."""

_precise = mpmath.mp.clone()  # A context of our own leaves a user's mpmath at the precision that they set.
_precise.dps = DIGITS

_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "": operator.mul,
    "/": operator.truediv,
    "%": operator.mod,
    "^": operator.pow,
    "abs": abs,
    "min": min,
    "max": max,
    "log2": lambda value: _precise.log(value, 2),
}


class Evidence(NamedTuple):
    """The step before the broken direction and that direction, `new_d`, in the notation of the rules.

    All was computed in 60 digits, and is rounded here to floats.
    """

    x: list[float]
    p: list[float]
    d: list[float]
    g: list[float]
    products: Products
    coefficients: Coefficients
    new_d: list[float]
    new_slope: float
    new_dd: float


def confirm(attack: Attack, polynomial: Polynomial, rows: Sequence[Row], k: int) -> Evidence | None:
    """None unless iteration k breaks the claim here too. Of `rows` it takes only the step lengths and the restarts."""
    x = [_number(value) for value in polynomial.x0]
    f, g = polynomial.evaluate(x, _number)
    precise, p, d = [Row(f, 0.0, gg=_dot(g, g))], g, g
    try:
        for at, row in enumerate(rows[1:k], start=1):
            given = Coefficients() if row.has(Flag.STEEPEST) else _coefficients(attack.method, *precise[at - 2 : at])
            d, alpha = _direction(given, g, p, d), _number(row.alpha)
            x = [value + alpha * change for value, change in zip(x, d, strict=True)]
            p, (f, g) = g, polynomial.evaluate(x, _number)
            precise.append(_row(row._replace(f=f, alpha=alpha), g, p, d))
        given = _coefficients(attack.method, *precise[-2:])
        new_d = _direction(given, g, p, d)
        slope, dd = _dot(g, new_d), _dot(new_d, new_d)
        room = float(attack.goal.room(slope, dd, precise[-1].gg))
    except (ArithmeticError, TypeError):  # The rule divides by zero, or takes the root of a negative number.
        return None
    in_doubles = attack.goal.room(rows[k].rule_slope, rows[k].rule_dd, rows[k - 1].gg)
    if not (abs(room - in_doubles) < -_AGREEMENT * room and attack.goal.applies(precise, k, attack.method.settings)):
        return None
    v = Products(*_floats(products(*precise[-2:])))
    vectors = _floats(x), _floats(p), _floats(d), _floats(g)
    return Evidence(*vectors, v, Coefficients(*_floats(given)), _floats(new_d), float(slope), float(dd))


def _row(row: Row, g: list[float], p: list[float], d: list[float]) -> Row:
    y = [new - old for new, old in zip(g, p, strict=True)]
    row = row._replace(slope=_dot(p, d), dd=_dot(d, d), gd=_dot(g, d), dy=_dot(d, y))
    return row._replace(gg=_dot(g, g), gp=_dot(g, p), gy=_dot(g, y), yy=_dot(y, y))


def _direction(given: Coefficients, g: list[float], p: list[float], d: list[float]) -> list[float]:
    beta, gamma, theta = given
    return [-theta * new + beta * along + gamma * (new - old) for new, old, along in zip(g, p, d, strict=True)]


def _coefficients(method: Method, before: Row, last: Row) -> Coefficients:
    v, rule = products(before, last), method.rule
    if not rule.formula:
        try:
            return rule.compute(v, **method.rule_parameters)
        except Exception:  # A user's code may raise anything at numbers that are not floats.
            return rule.compute(Products(*_floats(v)), **method.rule_parameters)
    values = {name: getattr(v, name) for name in PRODUCT_NAMES}
    values |= {name: _number(value) for name, value in (Coefficients()._asdict() | {**method.rule_parameters}).items()}
    parts = read_rule_text(rule.formula)
    for statement in (*parts.parameters, *parts.steps):
        values[statement.name] = precise_value(statement.tree, values)
    return Coefficients(*(values[name] for name in Coefficients._fields))


def precise_value(node: Node, values: Mapping[str, Any]) -> Any:
    """The value of an expression in a rule, in 60 digits."""
    if isinstance(node, FunctionCall) and node.function == "where":
        condition, when_true, when_false = node.arguments
        return precise_value(when_true if precise_value(condition, values) else when_false, values)
    if isinstance(node, Logic):
        holds = any if node.signs[0] == "or" else all
        return _number(holds(precise_value(operand, values) for operand in node.operands))
    parts = [precise_value(child, values) for child in node.children]
    match node:
        case Number(value=value):
            return _number(value)
        case Name(name=name):
            return values[name] if name in values else +getattr(_precise, name)
        case Unary(sign=sign):
            return -parts[0] if sign == "-" else _number(not parts[0]) if sign == "not" else parts[0]
        case Comparison(signs=signs):
            return _number(all(COMPARISONS[sign](*pair) for sign, pair in zip(signs, pairwise(parts), strict=True)))
        case Arithmetic(signs=signs):
            steps = zip(signs, parts[1:], strict=True)
            return reduce(lambda total, step: _OPERATIONS[step[0]](total, step[1]), steps, parts[0])
    assert isinstance(node, FunctionCall)
    return (_OPERATIONS.get(node.function) or getattr(_precise, node.function))(*parts)


def _number(value: float) -> Any:
    """The decimal number that is printed for `value`, so that 0.1 is one tenth."""
    return _precise.mpf(repr(float(value)))


def _dot(a: Sequence[float], b: Sequence[float]) -> float:
    return sum(left * right for left, right in zip(a, b, strict=True))


def _floats(values: Sequence[float]) -> list[float]:
    return [float(value) for value in values]
