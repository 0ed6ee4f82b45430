"""Curves in braille, rules and marks, over a cached frame. Values outside the limits are drawn at the edge."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cgtui.charts.axes import Axis
from cgtui.charts.frame import frame
from cgtui.charts.grid import BLANK, Grid
from cgtui.charts.ink import Ink

_BRAILLE = 0x2800
_DOT_BITS = np.array([[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]], dtype=np.uint32)


class Chart:
    """Draws its frame on `grid`. What is drawn later covers what was drawn earlier, a cell at a time."""

    def __init__(self, grid: Grid, x: Axis, y: Axis, label_width: int = 0, has_baseline: bool = True) -> None:
        axes = frame(grid.width, grid.height, x, y, label_width, has_baseline)
        grid.characters[:], grid.inks[:] = axes.grid.characters, axes.grid.inks
        self.x, self.y, self.left = x, y, axes.left
        self.area = grid.part(axes.left, 0, grid.width, axes.rows)

    @property
    def dot_shape(self) -> tuple[int, int]:
        return 4 * self.area.height, 2 * self.area.width

    def curve(self, xs: ArrayLike, ys: ArrayLike, ink: Ink, *, leaves: bool = False, is_dotted: bool = False) -> None:
        """Join the points in order. A NaN breaks the line. With `leaves`, it is not drawn along the top or bottom."""
        if not self.area.characters.size:
            return
        across, down = self._across(xs), self._down(ys, overshoot=200 if leaves else 0)
        whole = ~np.isnan(across + down)
        ends = np.arange(whole.size) + np.append(whole[1:] & whole[:-1], False)[: whole.size]
        right, lower = (across[ends] - across)[whole], (down[ends] - down)[whole]
        steps = np.ceil(np.maximum(np.abs(right), np.abs(lower))).astype(np.intp) + 1
        piece = np.repeat(np.arange(steps.size), steps)
        share = (np.arange(piece.size) - (np.cumsum(steps) - steps)[piece]) / steps[piece]
        columns = np.floor(across[whole][piece] + share * right[piece]).astype(np.intp)
        rows = np.floor(down[whole][piece] + share * lower[piece]).astype(np.intp)
        dots = np.zeros(self.dot_shape, dtype=np.bool_)
        inside = (rows >= 0) & (rows < dots.shape[0])
        dots[rows[inside], columns[inside]] = True
        dots[:, 1::2] &= not is_dotted
        self.stipple(dots, ink)

    def stipple(self, dots: NDArray[np.bool_], ink: Ink) -> None:
        """Set the dots of an array of `dot_shape`."""
        area = self.area
        bits = np.einsum("rycx,yx->rc", dots.reshape(area.height, 4, area.width, 2).astype(np.uint32), _DOT_BITS)
        inked = bits > 0
        area.characters[inked], area.inks[inked] = _BRAILLE + bits[inked], ink

    def level(self, y: float, ink: Ink, label: str = "") -> None:
        """A dashed horizontal rule, if y is within the limits."""
        if self.y.low <= y <= self.y.high and self.area.characters.size:
            row = self.row(y)
            self.area.characters[row], self.area.inks[row] = ord("┄"), ink
            self.area.write(1, row, label and f" {label} ", ink)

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
        return int(self._across(x) // 2)

    def row(self, y: float) -> int:
        return int(self._down(y) // 4)

    def x_at(self, column: int) -> float:
        """The value under a column of the grid that the chart was drawn on."""
        share = (column - self.left) / max(self.area.width - 1, 1)
        return self.x.low + min(max(share, 0.0), 1.0) * (self.x.high - self.x.low)

    # As in plotext, the limits lie at the centres of the outermost cells.
    def _across(self, xs: ArrayLike) -> NDArray[np.float64]:
        return 1 + _share(xs, self.x, 0) * 2 * (self.area.width - 1)

    def _down(self, ys: ArrayLike, overshoot: float = 0) -> NDArray[np.float64]:
        dots = 4 * (self.area.height - 1)
        return 2 + (1 - _share(ys, self.y, overshoot / max(dots, 1))) * dots


def _share(values: ArrayLike, axis: Axis, overshoot: float) -> NDArray[np.float64]:
    with np.errstate(all="ignore"):
        shares = (np.asarray(values, dtype=np.float64) - axis.low) / (axis.high - axis.low)
    return np.asarray(np.minimum(np.maximum(shares, -overshoot), 1 + overshoot))


def exponents(values: ArrayLike) -> NDArray[np.float64]:
    """log₁₀, with −∞ for whatever is not above 0, so that it is drawn at the bottom."""
    with np.errstate(all="ignore"):
        return np.asarray(np.log10(np.maximum(values, 0.0)), dtype=np.float64)
