"""Conditions on the record that stop a run."""

from collections.abc import Iterable

from cgtui.inputs.expressions.conditions import RowCondition, parse_condition
from cgtui.inputs.names import find
from solvers.columns import COLUMNS
from solvers.trace import Trace

EVENTS = ("failed_check", "broken_claim", "restart", "forced_step", "non_descent", "failed_search", "not_finite")
_SPELLINGS = {name: name for name in EVENTS} | {
    "check": "failed_check",
    "claim": "broken_claim",
    "forced": "forced_step",
}


def read_breakpoint(text: str) -> RowCondition:
    """An iteration, an event however it is spelled, or a condition on the columns."""
    return parse_condition(find(text, _SPELLINGS) or text, COLUMNS)


def first_hit(breakpoints: Iterable[RowCondition], trace: Trace, k: int) -> RowCondition | None:
    before, row = trace[max(k - 1, 0)], trace[k]
    for condition in breakpoints:
        if condition({name: float(COLUMNS[name].of(k, before, row)) for name in condition.names}):
            return condition
    return None
