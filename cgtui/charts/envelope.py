"""A series of any length, reduced as it grows, so that drawing it costs the same after a million points."""

import numpy as np

from solvers.vectors import Vector

_BINS = 1024


class Envelope:
    """The least and the greatest y in each of a fixed number of bins of x. x is a count that never falls."""

    def __init__(self) -> None:
        self._width = 1
        self._least, self._greatest = np.full(_BINS, np.nan), np.full(_BINS, np.nan)
        self._last_x = 0.0

    def extend(self, xs: Vector, ys: Vector) -> None:
        if not xs.size:
            return
        self._last_x = float(xs[-1])
        while self._last_x >= self._width * _BINS:
            self._width *= 2
            empty = np.full(_BINS // 2, np.nan)
            self._least = np.append(np.fmin(self._least[::2], self._least[1::2]), empty)
            self._greatest = np.append(np.fmax(self._greatest[::2], self._greatest[1::2]), empty)
        bins = (xs // self._width).astype(np.intp)
        starts = np.flatnonzero(np.diff(bins, prepend=-1))
        touched = bins[starts]
        self._least[touched] = np.fmin(self._least[touched], np.fmin.reduceat(ys, starts))
        self._greatest[touched] = np.fmax(self._greatest[touched], np.fmax.reduceat(ys, starts))

    def points(self) -> tuple[Vector, Vector]:
        """A line through these covers what a line through all the points would."""
        filled = np.flatnonzero(~np.isnan(self._least))
        xs = np.minimum(filled * self._width + (self._width - 1) / 2, self._last_x)
        return np.repeat(xs, 2), np.column_stack((self._greatest[filled], self._least[filled])).ravel()
