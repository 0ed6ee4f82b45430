"""The three series of a run, reduced for drawing, and the level from which f is measured."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from cgtui.charts.envelope import Envelope
from cgtui.session.runs.run import Run
from solvers.vectors import EPS

FIELDS = ("gnorm", "f", "alpha")


class Series:
    """`update` reads only the rows that are new."""

    def __init__(self, run: Run, by_evaluations: bool) -> None:
        self.run, self.by_evaluations = run, by_evaluations
        self.envelopes = {field: Envelope() for field in FIELDS}
        self.rows, self.least_f = 0, np.inf

    def update(self) -> None:
        trace, rows = self.run.trace, len(self.run.trace)
        if rows == self.rows:
            return
        if self.by_evaluations:
            xs = trace.column("trials_end", self.rows, rows) + 1
        else:
            xs = np.arange(self.rows, rows, dtype=np.float64)
        columns = {field: trace.column(field, self.rows, rows) for field in FIELDS}
        for field, values in columns.items():
            self.envelopes[field].extend(xs, values)
        self.rows, self.least_f = rows, min(self.least_f, float(columns["f"].min()))

    def x_of(self, k: int) -> float:
        return self.run.trace[k].trials_end + 1 if self.by_evaluations else k


class Baseline(NamedTuple):
    title: str
    level: float


def baseline(all_series: Sequence[Series]) -> Baseline:
    """The known minimum while the best run is nearing it, and otherwise the lowest f so far."""
    best = min(all_series, key=lambda series: series.least_f)
    minimum, trace = best.run.spec.target.minimum, best.run.trace
    if minimum is not None:
        gap, rounding = best.least_f - minimum, 1e4 * EPS * max(abs(minimum), 1.0)
        # A run in progress is judged over a long stretch, so that one plateau does not flip the plot.
        stretch = max(2, best.rows // (4 if best.run.outcome is None else 50))
        lately = trace[max(best.rows - 1 - stretch, 0)].f - best.least_f
        is_nearing = best.rows == 1 or gap <= max(1000 * lately, rounding, 1e-8 * min(1.0, trace[0].f - minimum))
        if gap >= -rounding and is_nearing:
            return Baseline("f − f*" if minimum else "f", minimum)
    return Baseline("f − lowest f", best.least_f)
