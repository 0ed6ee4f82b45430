"""What a plot can show: a column of the record, or an expression such as `abs(gp)/gg`."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import error_at, suggestion
from cgtui.inputs.expressions.parser import parse_expression
from cgtui.inputs.expressions.scalars import compile_scalar, names_in
from cgtui.inputs.expressions.tree import Arithmetic, Comparison, FunctionCall, Logic, Name, Node, Number, Unary
from cgtui.inputs.expressions.vocabulary import CONSTANTS, FUNCTIONS
from cgtui.text import one_line
from solvers.columns import COLUMNS
from solvers.record import Flag, Row
from solvers.rules.products import PRODUCT_NAMES, Products
from solvers.trace import Trace
from solvers.vectors import Vector

_PIECE = 20_000
_SIGNS: dict[str, np.ufunc] = {"+": np.add, "-": np.subtract, "*": np.multiply, "": np.multiply, "/": np.divide}
_SIGNS |= {"%": np.mod, "^": np.power, "=": np.equal, "==": np.equal, "!=": np.not_equal}
_SIGNS |= {"<": np.less, "<=": np.less_equal, ">": np.greater, ">=": np.greater_equal}
_SPELLINGS = {"β": "beta", "γ": "gamma", "θ": "theta", "α": "alpha", "step": "alpha", "‖g‖": "gnorm", "|g|": "gnorm"}
_TITLES = {
    "gnorm": "‖g‖",
    "alpha": "step α",
    "beta": "β",
    "gamma": "γ",
    "theta": "θ",
    "dnorm": "‖d‖",
    "angle": "angle of d to −g",
}


@dataclass(frozen=True)
class Quantity:
    """One number for each iteration.

    A column means what it does in the CSV. A dot product such as `gp` is the one that the rule was given for that
    iteration's direction, so `gg/pp` plots the same curve as `beta` does for Fletcher and Reeves.
    """

    text: str
    _tree: Node = field(repr=False, compare=False)

    @property
    def title(self) -> str:
        return _TITLES.get(self.text, self.text)

    def values(self, trace: Trace, start: int, stop: int) -> Vector:
        """For the rows from `start` up to `stop`. NaN where a row has no such value."""
        pieces = [self._piece(trace, first, min(first + _PIECE, stop)) for first in range(start, stop, _PIECE)]
        return np.concatenate([np.zeros(0), *pieces])

    def at(self, trace: Trace, k: int) -> float:
        return float(self._piece(trace, k, k + 1)[0])

    @np.errstate(all="ignore")
    def _piece(self, trace: Trace, start: int, stop: int) -> Vector:
        k, matrix = np.arange(start, stop), trace.matrix(max(start - 2, 0), stop)
        if start < 2:
            matrix = np.concatenate((*[matrix[:1]] * (2 - start), matrix))
        before, last, row = (Row._make(matrix[skipped : skipped + k.size].T) for skipped in range(3))

        def named(name: str) -> Vector:
            if name in COLUMNS:
                return np.asarray(COLUMNS[name].of(k, last, row), dtype=np.float64)
            return np.where(k > 1, getattr(_products(before, last), name), np.nan)

        return np.broadcast_to(_evaluate(self._tree, named), k.shape).astype(np.float64)


def _products(before: Any, last: Any) -> Products:
    """What `solvers.record.products` gives for one row, for rows whose fields are arrays."""
    has_metric, is_steepest = ~np.isnan(last.metric_dd), last.flags.astype(np.int64) & Flag.STEEPEST != 0
    seen: dict[str, Any] = {
        name: np.where(has_metric, getattr(last, f"metric_{name}"), getattr(last, name))
        for name in ("gg", "gp", "gy", "yy", "dd")
    }
    seen["pp"] = np.where(has_metric, np.where(is_steepest, -last.slope, before.metric_gg), before.gg)
    seen["py"] = np.where(seen["yy"] < seen["pp"], seen["gy"] - seen["yy"], seen["gp"] - seen["pp"])
    return Products(**seen, gd=last.gd, pd=last.slope, dy=last.dy, alpha=last.alpha, f=last.f, fp=before.f)


def _evaluate(node: Node, named: Callable[[str], Vector]) -> Any:
    """What `compile_scalar` gives for one row, for many at once."""
    parts = [_evaluate(child, named) for child in node.children]
    match node:
        case Number(value=value):
            return np.float64(value)
        case Name(name=name):
            return np.float64(CONSTANTS[name]) if name in CONSTANTS else named(name)
        case Unary(sign=sign):
            return -parts[0] if sign == "-" else 1.0 - _is_true(parts[0]) if sign == "not" else parts[0]
        case Arithmetic(signs=signs):
            return reduce(
                lambda left, pair: _SIGNS[pair[0]](left, pair[1]), zip(signs, parts[1:], strict=True), parts[0]
            )
        case Comparison(signs=signs):
            return 1.0 * reduce(np.logical_and, map(lambda sign, a, b: _SIGNS[sign](a, b), signs, parts, parts[1:]))
        case Logic(signs=signs):
            return 1.0 * reduce(np.logical_or if signs[0] == "or" else np.logical_and, map(_is_true, parts))
    assert isinstance(node, FunctionCall)
    if node.function == "where":
        return np.where(_is_true(parts[0]), *parts[1:])
    function = getattr(np, FUNCTIONS[node.function].numpy_name)
    return reduce(function, parts) if len(parts) > 1 else function(parts[0])


def _is_true(values: Any) -> Any:
    return (values > 0) | (values < 0)


@lru_cache(maxsize=64)
def read_quantity(text: str) -> Quantity:
    text = one_line(text)
    text = _SPELLINGS.get(text, text)
    if not text:
        raise InputError("Name something to plot, such as beta, angle or abs(gp)/gg.")
    tree, known = parse_expression(text), [*COLUMNS, *sorted(PRODUCT_NAMES - set(COLUMNS))]
    for use in names_in(tree):
        if use.name not in known and use.name not in CONSTANTS:
            raise error_at(text, use.start, f"There is no {use.name} to plot. {suggestion(use.name, known)}")
    compile_scalar(text, tree, known.__contains__)  # refuses an index or a sum
    return Quantity(text, tree)
