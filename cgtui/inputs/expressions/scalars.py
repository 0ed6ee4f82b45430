"""A tree compiled to closures over floats. Evaluation never raises and never warns: it gives inf or nan."""

import math
import operator
from collections.abc import Callable, Mapping
from functools import reduce

import numpy as np

from cgtui.inputs.expressions.messages import error_at
from cgtui.inputs.expressions.tree import Arithmetic, Comparison, FunctionCall, Index, Logic, Name, Node, Number, Unary
from cgtui.inputs.expressions.vocabulary import CONSTANTS, FUNCTIONS

Values = Mapping[str, float]
Evaluator = Callable[[Values], float]
_Operation = Callable[..., float]


def is_true(value: float) -> bool:
    """Non-zero. NaN stands for a value that is missing, so it is false."""
    return value > 0 or value < 0


def names_in(node: Node) -> list[Name]:
    """Every use of a name under `node`, in reading order."""
    return [part for part in node.walk() if isinstance(part, Name)]


def compile_scalar(text: str, node: Node, is_variable: Callable[[str], bool]) -> Evaluator:
    """A function from the names' values to the value of `node`, with 1 and 0 for true and false.

    `pi`, `e` and `inf` are the constants unless `is_variable` claims them. `text` is what `node` was parsed from.
    """

    def compiled(node: Node) -> Evaluator:
        match node:
            case Number(value=value):
                return lambda _: value
            case Name(name=name) if name in CONSTANTS and not is_variable(name):
                constant = CONSTANTS[name]
                return lambda _: constant
            case Name(name=name):
                return lambda values: float(values[name])
            case Unary(sign=sign, operand=operand):
                return _unary(sign, compiled(operand))
            case Arithmetic(operands=operands, signs=signs):
                return _arithmetic([compiled(operand) for operand in operands], signs)
            case Comparison(operands=operands, signs=signs):
                return _comparison([compiled(operand) for operand in operands], signs)
            case Logic(operands=operands, signs=signs):
                return _logic([compiled(operand) for operand in operands], any if signs[0] == "or" else all)
            case FunctionCall(function=function, arguments=arguments) if function != "sum":
                return _call(function, [compiled(argument) for argument in arguments])
        needs_vector = "An index" if isinstance(node, Index) else "sum"
        raise error_at(text, node.start, f"{needs_vector} needs a vector, and every name here is a single number.")

    return compiled(node)


def _ieee(quick: _Operation, total: _Operation) -> _Operation:
    """Python's operation for speed, and NumPy's answer where Python's raises."""

    def operation(*arguments: float) -> float:
        try:
            return quick(*arguments)
        except (ArithmeticError, ValueError):
            with np.errstate(all="ignore"):
                return float(total(*arguments))

    return operation


_OPERATORS: dict[str, _Operation] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "": operator.mul,
    "/": _ieee(operator.truediv, np.divide),
    "%": _ieee(operator.mod, np.mod),
    "^": _ieee(math.pow, np.power),
}
COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "==": operator.eq,
    "!=": operator.ne,
}
# Python's min and max keep or drop a NaN by its position. These always keep it, so a broken rule shows as broken.
_NOT_IN_MATH: dict[str, _Operation] = {
    "abs": abs,
    "sign": lambda a: float(np.sign(a)),
    "min": lambda a, b: b if b < a or math.isnan(b) else a,
    "max": lambda a, b: b if b > a or math.isnan(b) else a,
}


def _unary(sign: str, operand: Evaluator) -> Evaluator:
    if sign == "-":
        return lambda values: -operand(values)
    if sign == "not":
        return lambda values: float(not is_true(operand(values)))
    return operand


def _arithmetic(operands: list[Evaluator], signs: tuple[str, ...]) -> Evaluator:
    first = operands[0]
    rest = [(_OPERATORS[sign], operand) for sign, operand in zip(signs, operands[1:], strict=True)]

    def evaluate(values: Values) -> float:
        result = first(values)
        for apply, operand in rest:
            result = apply(result, operand(values))
        return result

    return evaluate


def _comparison(operands: list[Evaluator], signs: tuple[str, ...]) -> Evaluator:
    first = operands[0]
    rest = [(COMPARISONS[sign], operand) for sign, operand in zip(signs, operands[1:], strict=True)]

    def evaluate(values: Values) -> float:
        left = first(values)
        for holds, operand in rest:
            right = operand(values)
            if not holds(left, right):
                return 0.0
            left = right
        return 1.0

    return evaluate


def _logic(operands: list[Evaluator], combine: Callable[..., bool]) -> Evaluator:
    return lambda values: float(combine(is_true(operand(values)) for operand in operands))


def _call(function: str, arguments: list[Evaluator]) -> Evaluator:
    if function == "where":
        condition, when_true, when_false = arguments
        return lambda values: when_true(values) if is_true(condition(values)) else when_false(values)
    apply = _NOT_IN_MATH.get(function) or _ieee(getattr(math, function), getattr(np, FUNCTIONS[function].numpy_name))
    if len(arguments) > 1:
        return lambda values: reduce(apply, [argument(values) for argument in arguments])
    (argument,) = arguments
    return lambda values: apply(argument(values))
