"""A quantity along one run, kept up to date and reduced for drawing."""

from collections.abc import Hashable

import numpy as np

from cgtui.charts.envelope import Envelope
from cgtui.session.analysis.quantities import Quantity
from cgtui.session.runs.run import Run
from solvers.vectors import Vector

_BINS_IN_A_CELL = 4


class Series:
    """`update` reads only the rows that are new, and `points` reduces only those, until the axis changes."""

    def __init__(self, run: Run, quantity: Quantity) -> None:
        self._trace, self._quantity = run.trace, quantity
        self._buffer, self.rows, self.least = np.empty(64), 0, np.inf
        self._envelope, self._reduced = Envelope(np.zeros(2)), 0
        self._axis: Hashable = None

    @property
    def values(self) -> Vector:
        return self._buffer[: self.rows]

    def update(self, rows: int) -> None:
        if rows > self.rows:
            new = self._quantity.values(self._trace, self.rows, rows)
            if rows > self._buffer.size:
                self._buffer = np.concatenate((self.values, np.empty(2 * rows - self.rows)))
            self._buffer[self.rows : rows] = new
            self.rows, self.least = rows, float(np.fmin.reduce(new, initial=self.least))

    def points(self, along: "Series", low: float, high: float, is_log: bool, cells: int) -> tuple[Vector, Vector]:
        """The points whose value of `along` is from `low` to `high`, and one more on each side.

        More than a plot of this many `cells` across can tell apart are reduced to their envelope.
        """
        xs, ys, bins = along.values, self.values, _BINS_IN_A_CELL * max(cells, 1)
        first = max(int(np.searchsorted(xs, low, side="right")) - 1, 0)
        stop = int(np.searchsorted(xs, high)) + 1
        if min(stop, self.rows) - first <= 2 * bins:
            return xs[first:stop], ys[first:stop]
        if (axis := (id(along), low, high, is_log, bins)) != self._axis:
            edges = (np.geomspace if is_log else np.linspace)(low + 1, high + 1.5, bins + 1) - 1
            self._axis, self._envelope, self._reduced = axis, Envelope(edges), 0
        self._envelope.extend(xs[self._reduced :], ys[self._reduced :])
        self._reduced = self.rows
        return self._envelope.points()
