"""Curves in braille, rules and marks, over a cached frame. Values above or below the limits are drawn at the edge."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cgtui.charts.axes import Axis
from cgtui.charts.dots import dot_shape, line_dots, stipple
from cgtui.charts.frame import frame
from cgtui.charts.grid import BLANK, Grid
from cgtui.charts.ink import Ink

_DASH = ord("┄")
_FAR = 1e6
"""How many times its size a point may lie outside a chart, and the line to it still have the right slope."""


class Chart:
    """Draws its frame on `grid`. What is drawn later covers what was drawn earlier, a cell at a time."""

    def __init__(self, grid: Grid, x: Axis, y: Axis, label_width: int = 0, has_baseline: bool = True) -> None:
        axes = frame(grid.width, grid.height, x, y, label_width, has_baseline)
        grid.characters[:], grid.inks[:] = axes.grid.characters, axes.grid.inks
        self.x, self.y, self.left = x, y, axes.left
        self.area = grid.part(axes.left, 0, grid.width, axes.rows)

    def curve(self, xs: ArrayLike, ys: ArrayLike, ink: Ink, *, leaves: bool = False, is_dotted: bool = False) -> None:
        """Join the points in order. A NaN breaks the line. With `leaves`, it is not drawn along the top or bottom."""
        if self.area.characters.size:
            across, down = self._across(xs, _FAR), self._down(ys, _FAR if leaves else 0)
            stipple(self.area, line_dots(across, down, dot_shape(self.area), 1 + is_dotted), ink)

    def level(self, y: float, ink: Ink) -> None:
        """A dashed horizontal rule, if y is within the limits."""
        if self.y.low <= y <= self.y.high and self.area.characters.size:
            self.area.characters[self.row(y)], self.area.inks[self.row(y)] = _DASH, ink

    def name_level(self, y: float, label: str, ink: Ink) -> None:
        """Write on a level's rule where nothing else was drawn over it, and shorten the label rather than cover any."""
        if self.y.low <= y <= self.y.high and self.area.characters.size:
            row = self.area.line(self.row(y))
            for text in (f" {label} ", label, label[:3]):
                if (column := row.find(chr(_DASH) * len(text), text != label)) >= 0:
                    self.area.write(column, self.row(y), text, ink)
                    return

    def upright(self, x: float, ink: Ink) -> None:
        """A vertical rule that passes behind what is there."""
        if self.area.characters.size and not math.isnan(x):
            column = self.column(x)
            free = self.area.characters[:, column] == BLANK
            self.area.characters[free, column], self.area.inks[free, column] = ord("│"), ink

    def mark(self, x: float, y: float, text: str, ink: Ink) -> None:
        if self.area.characters.size and not (math.isnan(x) or math.isnan(y)):
            self.area.write(min(self.column(x), self.area.width - len(text)), self.row(y), text, ink)

    def column(self, x: float) -> int:
        return int(0.5 + _one_share(x, self.x) * (self.area.width - 1))

    def row(self, y: float) -> int:
        return int(0.5 + (1 - _one_share(y, self.y)) * (self.area.height - 1))

    def x_at(self, column: int) -> float:
        """The value under a column of the grid that the chart was drawn on."""
        share = (column - self.left) / max(self.area.width - 1, 1)
        return self.x.low + min(max(share, 0.0), 1.0) * (self.x.high - self.x.low)

    # As in plotext, the limits lie at the centres of the outermost cells.
    def _across(self, xs: ArrayLike, overshoot: float) -> NDArray[np.float64]:
        return 1 + _share(xs, self.x, overshoot) * 2 * (self.area.width - 1)

    def _down(self, ys: ArrayLike, overshoot: float) -> NDArray[np.float64]:
        return 2 + (1 - _share(ys, self.y, overshoot)) * 4 * (self.area.height - 1)


def _share(values: ArrayLike, axis: Axis, overshoot: float) -> NDArray[np.float64]:
    with np.errstate(all="ignore"):
        shares = (np.asarray(values, dtype=np.float64) - axis.low) / (axis.high - axis.low)
    return np.asarray(np.minimum(np.maximum(shares, -overshoot), 1 + overshoot))


def _one_share(value: float, axis: Axis) -> float:
    """Without NumPy, since a frame places hundreds of marks."""
    return min(max((float(value) - axis.low) / (axis.high - axis.low), 0.0), 1.0)


def exponents(values: ArrayLike) -> NDArray[np.float64]:
    """log₁₀, with −∞ for whatever is not above 0, so that it is drawn at the bottom."""
    with np.errstate(all="ignore"):
        return np.asarray(np.log10(np.maximum(values, 0.0)), dtype=np.float64)
