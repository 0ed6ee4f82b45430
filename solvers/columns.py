"""The record under the names that users see: in the CSV, in `result.trace` and in breakpoint conditions."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.record import Flag, Row
from solvers.trace import Trace

NO_DESCENT = Flag.NON_DESCENT | Flag.UPHILL
FAILED_CHECK = NO_DESCENT | Flag.CLAIM_BROKEN | Flag.FORCED | Flag.FAILED
ANY_RESTART = Flag.RESTART | Flag.NON_DESCENT


class Column(NamedTuple):
    """`of(k, row before, row)` works on one row, and on rows whose fields are arrays."""

    about: str
    of: Callable[[Any, Row, Row], Any]
    is_whole: bool = False


def _field(name: str, about: str) -> Column:
    return Column(about, lambda k, before, row: getattr(row, name))


def _event(flag: int, about: str) -> Column:
    return Column(about, lambda k, before, row: (np.int64(row.flags) & flag) != 0, is_whole=True)


def angle(before: Row, slope: Any, dd: Any) -> Any:
    """Degrees between −g and a direction with this gᵀd and dᵀd."""
    with np.errstate(all="ignore"):
        cosine = np.where(
            np.equal(dd, before.gg) & np.equal(dd, -slope), 1.0, -slope / np.sqrt(before.gg) / np.sqrt(dd)
        )
        return np.degrees(np.arccos(np.clip(cosine, -1, 1)))


COLUMNS = {
    "k": Column("the iteration; 0 is the start", lambda k, before, row: k, is_whole=True),
    "f": _field("f", "f after the step"),
    "gnorm": _field("gnorm", "‖g‖ after the step, in the norm of the stop test"),
    "alpha": _field("alpha", "the step size"),
    "beta": _field("beta", "the rule's β for this step's direction"),
    "gamma": _field("gamma", "the rule's γ"),
    "theta": _field("theta", "the rule's θ"),
    "slope": _field("slope", "gᵀd at the start of the step"),
    "end_slope": _field("gd", "gᵀd at its end"),
    "dnorm": Column("‖d‖", lambda k, before, row: np.sqrt(row.dd)),
    "angle": Column("degrees between d and −g", lambda k, before, row: angle(before, row.slope, row.dd)),
    "trials": Column("trials of the search", lambda k, before, row: row.trials_end - before.trials_end, is_whole=True),
    "nfev": Column("evaluations so far", lambda k, before, row: row.evaluations, is_whole=True),
    "time": _field("time", "seconds of solving so far"),
    "restart": _event(ANY_RESTART, "−g took the place of the rule's direction"),
    "non_descent": _event(NO_DESCENT, "the rule's direction did not descend, or was not finite"),
    "broken_claim": _event(Flag.CLAIM_BROKEN, "the direction broke the rule's claim"),
    "forced_step": _event(Flag.FORCED, "the step fails the search's conditions"),
    "failed_search": _event(Flag.FAILED, "the search found no acceptable step"),
    "failed_check": _event(FAILED_CHECK, "no descent, a broken claim, a forced step or a failed search"),
    "approximate": _event(Flag.APPROXIMATE, "approximate decrease stood in for decrease"),
    "not_finite": _event(Flag.NOT_FINITE, "a trial gave inf or NaN"),
}


def table(trace: Trace, start: int = 0, stop: int | None = None) -> dict[str, NDArray[Any]]:
    """Every column, for the rows from `start` up to `stop`."""
    stop = len(trace) if stop is None else stop
    first = max(start - 1, 0)
    matrix = trace.matrix(first, stop)
    k = np.arange(start, stop)
    before, row = Row._make(matrix[np.maximum(k - 1, 0) - first].T), Row._make(matrix[start - first :].T)
    return {
        name: np.array(column.of(k, before, row), dtype=np.int64 if column.is_whole else np.float64)
        for name, column in COLUMNS.items()
    }
