"""Draws lines, marks and labels on a grid, at the coordinates of a landscape."""

import math

import numpy as np

from cgtui.charts.contours import covered
from cgtui.charts.dots import TIE, dot_shape, line_dots, stipple
from cgtui.charts.grid import Grid, width_of
from cgtui.charts.ink import Ink
from cgtui.session.analysis.landscape.plane import Extent
from solvers.vectors import Vector

_HEADS, _ASCII_HEADS, _ASCII_STROKES = "→↗↑↖←↙↓↘", ">>^<<<v>", "-/|\\"
_LONGEST_NUMBER = 3


class Pen:
    """Marks and labels keep their cells: a later label goes elsewhere, or is left out."""

    def __init__(self, grid: Grid, extent: Extent, is_ascii: bool) -> None:
        self.grid, self.extent, self._is_ascii = grid, extent, is_ascii
        self._taken = np.zeros(grid.characters.shape, dtype=np.bool_)

    @property
    def row_height(self) -> float:
        return self.extent.height / self.grid.height

    def cell(self, point: Vector) -> tuple[int, int] | None:
        """The column and the row, or None outside the grid."""
        (x, y), extent = point.tolist(), self.extent
        across, down = (x - extent.left) / extent.width, (extent.top - y) / extent.height
        column, row = across * self.grid.width + TIE, down * self.grid.height + TIE
        if 0 <= column < self.grid.width and 0 <= row < self.grid.height:
            return int(column), int(row)
        return None

    def line(self, points: Vector, ink: Ink, ascii_character: str, spacing: int = 1) -> None:
        """Braille in ASCII would look like the contours, so there the line is made of `ascii_character`."""
        (across, down), grid = self.extent.shares(points), self.grid
        rows, columns = grid.characters.shape if self._is_ascii else dot_shape(grid)
        with np.errstate(all="ignore"):
            dots = line_dots(across * columns, down * rows, (rows, columns), spacing)
        if self._is_ascii:
            grid.characters[dots], grid.inks[dots] = ord(ascii_character), ink
        else:
            stipple(grid, dots, ink)

    def arrow(self, tail: Vector, tip: Vector, ink: Ink) -> None:
        eighth = round(math.atan2(tip[1] - tail[1], tip[0] - tail[0]) / (math.pi / 4)) % 8
        self.line(np.array([tail, tip]), ink, _ASCII_STROKES[eighth % 4])
        self.mark(tip, (_ASCII_HEADS if self._is_ascii else _HEADS)[eighth], ink, keeps=False)

    def beads(self, points: Vector, character: str, ink: Ink) -> None:
        """A mark on each point that is far enough from its neighbours for the line between them to show."""
        across, down = self.extent.shares(points)
        with np.errstate(all="ignore"):
            gaps = np.hypot(np.diff(across) * self.grid.width, np.diff(down) * 2 * self.grid.height)
        for point in points[1:-1][(np.fmax(gaps[1:], gaps[:-1]) > 3) & (gaps[:-1] > 1)][-200:]:
            self.mark(point, character, ink, keeps=False)

    def mark(self, point: Vector, character: str, ink: Ink, keeps: bool = True) -> None:
        if (cell := self.cell(point)) is not None:
            self.grid.write(*cell, character, ink)
            self._taken[cell[1], cell[0]] |= keeps

    def mark_beside(self, point: Vector, text: str, ink: Ink) -> bool:
        """On the point's cell if that is free, and otherwise as a label."""
        cell = self.cell(point)
        return cell is not None and (self._write_at([cell], text, ink) or self.label(point, text, ink, gap=0))

    def label(self, point: Vector, text: str, ink: Ink, away: Vector | None = None, gap: int = 1) -> bool:
        """Next to the point, where it covers least, and on the side that `away` points to if there is a choice."""
        if (cell := self.cell(point)) is None:
            return False
        (x, y), size = cell, width_of([(text, ink)])
        sides = {(1, 0): (x + 1 + gap, y), (-1, 0): (x - size - gap, y)}
        sides |= {(0, up): (x - size // 2, y - up) for up in (1, -1)}
        sides |= {(right, up): (x + 1 if right > 0 else x - size, y - up) for right in (1, -1) for up in (1, -1)}
        order = list(sides) if away is None else sorted(sides, key=lambda side: -(away @ side) / math.hypot(*side))
        places = [sides[side] for side in order]
        if size > _LONGEST_NUMBER:  # A word may stand a little further off, and still be seen to belong to the point.
            places += [(sides[side][0] + 2 * side[0], sides[side][1]) for side in order if side[0]]
        return self._write_at(places, text, ink)

    def _write_at(self, places: list[tuple[int, int]], text: str, ink: Ink) -> bool:
        grid, size = self.grid, width_of([(text, ink)])
        free = [
            (x, y)
            for x, y in places
            if 0 <= y < grid.height and 0 <= x <= grid.width - size and not self._taken[y, x : x + size].any()
        ]
        if free:
            x, y = min(free, key=lambda at: covered(grid.characters[at[1], at[0] : at[0] + size]))
            grid.write(x, y, text, ink)
            gap = text[-1].isalnum()  # two words must not read as one
            self._taken[y, max(x - gap, 0) : x + size + gap] = True
        return bool(free)
