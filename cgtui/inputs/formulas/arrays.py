"""A formula's tree compiled to a function of the vector x that autograd can differentiate."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial, reduce
from typing import Any

import autograd.numpy as anp
import numpy as np
from autograd import value_and_grad
from numpy.typing import NDArray

from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import error_at
from cgtui.inputs.expressions.tree import Arithmetic, FunctionCall, Index, Name, Node, Number, Unary
from cgtui.inputs.expressions.vocabulary import CONSTANTS, FUNCTIONS
from cgtui.inputs.formulas.chain_rule import careful_function
from cgtui.inputs.formulas.variables import NUMBERED, Variables
from solvers.vectors import Objective, Vector

_Term = Callable[[Any], Any]
_Library = Callable[[str], Any]
"""Gives the differentiable function that has this name in NumPy."""

_OPERATORS = {"+": "add", "-": "subtract", "*": "multiply", "": "multiply", "/": "divide", "%": "mod", "^": "power"}


def compile_objective(
    text: str, tree: Node, variables: Variables, n: int
) -> tuple[Objective, Callable[[Vector], float]]:
    """The formula's value with its exact gradient, and its value alone.

    Overflow and leaving the domain give inf or nan, with no warning.
    """
    with np.errstate(all="ignore"):
        term = _Compiler(text, variables, n, partial(getattr, anp)).term(tree, None)
    differentiate = _differentiated(term)
    # The careful gradient is slower, so it is kept for the points that need it.
    careful = cache(lambda: _differentiated(_Compiler(text, variables, n, careful_function).term(tree, None)))

    def objective(x: Vector) -> tuple[float, Vector]:
        with np.errstate(all="ignore"):
            value, gradient = differentiate(x)
            if math.isfinite(value) and np.isnan(gradient).any():
                value, gradient = careful()(x)
        return float(value), np.array(gradient, dtype=np.float64)

    return objective, np.errstate(all="ignore")(lambda x: float(term(x)))


def _differentiated(term: _Term) -> Any:
    # The empty sum ties the result to x, or autograd would warn about a formula as flat as sign(x).
    return value_and_grad(lambda x: term(x) + anp.sum(x[:0]))


class _Compiler:
    """In every method, `i` holds the values of i in the nearest enclosing sum, and is None outside all sums."""

    def __init__(self, text: str, variables: Variables, n: int, function_named: _Library) -> None:
        self._function_named = function_named
        self._text = text
        self._variables = variables
        self._n = n

    def term(self, node: Node, i: Vector | None) -> _Term:
        match node:
            case Number(value=value):
                return _constant(value)
            case Name():
                return self._name(node, i)
            case Index():
                return self._element(node, self._index(node, i))
            case Unary(sign="-" | "+" | "(" as sign, operand=operand):
                inner = self.term(operand, i)
                return (lambda x: -inner(x)) if sign == "-" else inner
            case Arithmetic(operands=operands, signs=signs):
                return _arithmetic([self.term(operand, i) for operand in operands], signs, self._function_named)
            case FunctionCall(function="sum"):
                return self._sum(node)
            case FunctionCall(function=function, arguments=arguments) if function != "where":
                return _call(function, [self.term(argument, i) for argument in arguments], self._function_named)
        raise self._error(node, "A function to minimise has no comparisons or conditions. min, max and abs may do.")

    def _name(self, node: Name, i: Vector | None) -> _Term:
        if node.name in CONSTANTS:
            return _constant(CONSTANTS[node.name])
        if node.name == "n":
            return _constant(self._n)
        if node.name in self._variables.letters:
            return self._element(node, np.array(self._variables.letters.index(node.name) + 1.0))
        if numbered := NUMBERED.fullmatch(node.name):
            return self._element(node, np.array(float(numbered[1])))
        if i is None:
            raise self._error(node, f"{node.name} stands for many values here, so it belongs inside sum(…).")
        return _constant(i) if node.name == "i" else self._element(node, i)

    def _element(self, node: Node, numbers: Vector) -> _Term:
        first = self._variables.first
        if numbers.min() < first or numbers.max() >= first + self._n:
            raise self._error(node, f"This lies outside x, whose variables are numbered 1 to n = {self._n:,}.")
        selection = _selection(numbers.astype(np.intp) - first)
        return lambda x: x[selection]

    def _index(self, node: Index, i: Vector | None) -> Vector:
        for part in node.index.walk():
            if isinstance(part, Index) or (isinstance(part, Name) and part.name not in ("i", "n")):
                raise self._error(part, "An index is made of i, n and numbers.")
        numbers = np.asarray(self.term(node.index, i)(None), dtype=np.float64)
        if not np.all(numbers == np.floor(numbers)):
            raise self._error(node.index, "An index must be a whole number.")
        return numbers

    def _sum(self, node: FunctionCall) -> _Term:
        """i runs over those of 1…n at which every index in the sum lies inside x."""
        (body,) = node.arguments
        i: Vector = np.arange(1.0, self._n + 1)
        for element in _elements(body):
            numbers = self._index(element, i)
            if numbers.ndim:
                i = i[(numbers >= 1) & (numbers <= self._n)]
        if i.size == 0:
            raise self._error(node, f"This sum has no terms at n = {self._n:,}: its indices lie outside x.")
        summand, count = self.term(body, i), i.size

        def total(x: Any) -> Any:
            values = summand(x)
            return anp.sum(values) if anp.ndim(values) else count * values

        return total

    def _error(self, node: Node, message: str) -> InputError:
        return error_at(self._text, node.start, message)


def _elements(node: Node) -> Iterator[Index]:
    """The indexed elements that share a sum's i. A sum inside it has an i of its own."""
    if isinstance(node, Index):
        yield node
    elif not (isinstance(node, FunctionCall) and node.function == "sum"):
        for child in node.children:
            yield from _elements(child)


def _selection(places: NDArray[np.intp]) -> int | slice | NDArray[np.intp]:
    """A slice where one will do, because it copies nothing."""
    if places.ndim == 0:
        return int(places)
    step = int(places[1] - places[0]) if places.size > 1 else 1
    if step > 0 and np.all(np.diff(places) == step):
        return slice(int(places[0]), int(places[-1]) + 1, step)
    return places


def _constant(value: float | Vector) -> _Term:
    constant = np.asarray(value, dtype=np.float64)[()]
    return lambda _: constant


def _arithmetic(operands: list[_Term], signs: tuple[str, ...], function_named: _Library) -> _Term:
    rest = [(function_named(_OPERATORS[sign]), operand) for sign, operand in zip(signs, operands[1:], strict=True)]

    def evaluate(x: Any) -> Any:
        result = operands[0](x)
        for apply, operand in rest:
            result = apply(result, operand(x))
        return result

    return evaluate


def _call(function: str, arguments: list[_Term], function_named: _Library) -> _Term:
    apply = function_named(FUNCTIONS[function].numpy_name)
    if len(arguments) > 1:
        return lambda x: reduce(apply, [argument(x) for argument in arguments])
    return lambda x: apply(arguments[0](x))
