"""A series of any length, reduced as it grows, so that drawing it costs the same after a million points."""

import numpy as np

from solvers.vectors import Vector


class Envelope:
    """The least and the greatest y between each pair of neighbouring `edges`. x never falls."""

    def __init__(self, edges: Vector) -> None:
        self._edges = edges
        self._least, self._greatest = np.full(edges.size - 1, np.nan), np.full(edges.size - 1, np.nan)
        self._xs = np.full(edges.size - 1, np.nan)

    def extend(self, xs: Vector, ys: Vector) -> None:
        bounds = np.searchsorted(xs, self._edges)
        touched = np.flatnonzero(np.diff(bounds))
        if touched.size:
            starts, ys = bounds[touched], ys[: bounds[-1]]
            self._least[touched] = np.fmin(self._least[touched], np.fmin.reduceat(ys, starts))
            self._greatest[touched] = np.fmax(self._greatest[touched], np.fmax.reduceat(ys, starts))
            self._xs[touched] = np.fmin(self._xs[touched], xs[starts])

    def points(self) -> tuple[Vector, Vector]:
        """A line through these covers what a line through all the points would, and has the same gaps."""
        filled = np.flatnonzero(~np.isnan(self._xs))
        return np.repeat(self._xs[filled], 2), np.column_stack((self._greatest[filled], self._least[filled])).ravel()
