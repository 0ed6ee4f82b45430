"""The iterations of a run at which something happened."""

from array import array

import numpy as np

from cgtui.session.analysis.summary import rule_label, search_label
from cgtui.session.runs.run import Run
from solvers.columns import FAILED_CHECK
from solvers.record import Flag

_WORDS = {
    Flag.CLAIM_BROKEN: "broken claim",
    Flag.NON_DESCENT: "no descent, so −g instead",
    Flag.UPHILL: "no descent, and searched as it was",
    Flag.RESTART: "restart",
    Flag.NOT_FINITE: "a trial was not finite",
    Flag.APPROXIMATE: "approximate decrease",
    Flag.FORCED: "forced step",
    Flag.FAILED: "failed search",
    Flag.NOISE_RAISED: "more rounding in f allowed for",
}


class EventLog:
    """`iterations` is sorted. `update` reads only the rows that are new."""

    def __init__(self, run: Run) -> None:
        self.run = run
        self.iterations = array("q")
        self._read = 0

    def update(self) -> None:
        run = self.run
        is_over, rows = run.outcome is not None, len(run.trace)
        notable = run.trace.column("flags", self._read, rows).astype(np.int64) & sum(_WORDS) != 0
        for leg in run.legs[1:]:
            if self._read <= leg.after < rows:
                notable[leg.after - self._read] = True
        self.iterations.frombytes((np.flatnonzero(notable) + self._read).astype(np.int64).tobytes())
        self._read = rows
        if is_over and (not self.iterations or self.iterations[-1] != rows - 1):
            self.iterations.append(rows - 1)


def describe(run: Run, k: int) -> str:
    row = run.trace[k]
    words = [text for flag, text in _WORDS.items() if row.has(flag)]
    forks = [leg.spec.method for leg in run.legs[1:] if leg.after == k]
    words += [f"forked to {rule_label(method)}, {search_label(method)}" for method in forks]
    if run.outcome is not None and k == run.newest:
        words.append("converged" if run.outcome.success else f"stopped: {run.outcome.reason}")
    return "; ".join(words)


def is_fault(run: Run, k: int) -> bool:
    return run.trace[k].has(FAILED_CHECK)
