"""What a plot can show: a column of the record, or an expression such as `abs(gp)/gg`."""

from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import error_at, suggestion
from cgtui.inputs.expressions.parser import parse_expression
from cgtui.inputs.expressions.scalars import Evaluator, compile_scalar, names_in
from cgtui.inputs.expressions.vocabulary import CONSTANTS
from cgtui.text import one_line
from solvers.columns import COLUMNS
from solvers.record import Row, products
from solvers.rules.products import PRODUCT_NAMES
from solvers.trace import Trace
from solvers.vectors import Vector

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
    names: frozenset[str]
    _evaluate: Evaluator = field(repr=False, compare=False)

    @property
    def title(self) -> str:
        return _TITLES.get(self.text, self.text)

    @property
    def is_column(self) -> bool:
        """A column is read in one piece. Anything else is worked out row by row, at some microseconds each."""
        return self.text in COLUMNS

    @np.errstate(all="ignore")
    def values(self, trace: Trace, start: int, stop: int) -> Vector:
        """For the rows from `start` up to `stop`. NaN where a row has no such value."""
        k, first = np.arange(start, stop), max(start - 2, 0)
        matrix = trace.matrix(first, stop)
        row, last, before = (matrix[np.maximum(k - back, 0) - first] for back in range(3))
        named = {
            name: np.array(COLUMNS[name].of(k, Row._make(last.T), Row._make(row.T)), dtype=np.float64)
            for name in self.names & COLUMNS.keys()
        }
        if self.is_column:
            return named[self.text]
        if dot_products := self.names - COLUMNS.keys():
            pairs = zip(before.tolist(), last.tolist(), strict=True)
            given = [products(Row._make(older), Row._make(newer)) for older, newer in pairs]
            named |= {name: np.where(k > 1, [getattr(v, name) for v in given], np.nan) for name in dot_products}
        by_row = zip(*(values.tolist() for values in named.values()), strict=True) if named else [()] * k.size
        return np.array([self._evaluate(dict(zip(named, one, strict=True))) for one in by_row], dtype=np.float64)

    def at(self, trace: Trace, k: int) -> float:
        return float(self.values(trace, k, k + 1)[0])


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
    used = frozenset(use.name for use in names_in(tree) if use.name in known)
    return Quantity(text, used, compile_scalar(text, tree, used.__contains__))
