"""A widget that draws itself on a Grid, and sends the terminal only the cells that changed."""

import numpy as np
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from cgtui.charts.grid import Grid
from cgtui.charts.ink import styles
from cgtui.ui.appearance import palette_of

_BYTES_A_CELL, _BYTES_A_PIECE = 2, 44
_BRIDGED_GAP = 16
"""Unchanged cells between two changes cost less to send again than a new cursor move and colour."""


class Canvas(Widget):
    """Subclasses implement `draw`, and call `redraw` when what they show may have changed."""

    ALLOW_SELECT = False

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self.grid = Grid.blank(0, 0)

    def draw(self, grid: Grid) -> None:
        raise NotImplementedError

    def redraw(self) -> int:
        """Gives a guess at the bytes that the terminal will be sent."""
        old, grid = self.grid, Grid.blank(*self.size)
        if grid.characters.size:
            self.draw(grid)
        self.grid = grid
        if old.characters.shape != grid.characters.shape:
            self.refresh()
            return 0
        regions = _changed_regions(old, grid)
        if regions:
            self.refresh(*regions)
        pieces = sum(1 + np.count_nonzero(np.diff(grid.inks[y, x : x + width])) // 2 for x, y, width, _ in regions)
        return _BYTES_A_CELL * sum(region.width for region in regions) + _BYTES_A_PIECE * int(pieces)

    def on_resize(self) -> None:
        self.redraw()

    def render_line(self, y: int) -> Strip:
        if y >= self.grid.height:
            return Strip.blank(self.size.width, self.rich_style)
        segments = self.grid.segments(y, styles(palette_of(self.app.current_theme)))
        return Strip(segments, self.grid.width).apply_style(self.rich_style)


def _changed_regions(old: Grid, new: Grid) -> list[Region]:
    rows, columns = np.nonzero((old.characters != new.characters) | (old.inks != new.inks))
    if not rows.size:
        return []
    starts = np.flatnonzero(np.append(True, (np.diff(rows) > 0) | (np.diff(columns) > _BRIDGED_GAP)))
    ends = np.append(starts[1:], rows.size) - 1
    spans = zip(rows[starts].tolist(), columns[starts].tolist(), columns[ends].tolist(), strict=True)
    return [Region(first, y, last - first + 1, 1) for y, first, last in spans]
