"""A widget that draws itself on a Grid, and repaints only what changed."""

import numpy as np
from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from cgtui.charts.grid import Grid
from cgtui.charts.ink import styles
from cgtui.ui.appearance import palette_of

_BRIDGED_GAP = 6
"""So few unchanged cells between two changes cost less to send again than to skip."""


class Canvas(Widget):
    """Subclasses implement `draw`, and call `redraw` when what they show may have changed."""

    ALLOW_SELECT = False

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self.grid = Grid.blank(0, 0)

    def draw(self, grid: Grid) -> None:
        raise NotImplementedError

    def redraw(self) -> None:
        old, grid = self.grid, Grid.blank(*self.size)
        if grid.characters.size:
            self.draw(grid)
        self.grid = grid
        if old.characters.shape != grid.characters.shape:
            self.refresh()
        elif regions := _changed_regions(old, grid):
            self.repaint(regions)

    def repaint(self, regions: list[Region]) -> None:
        """Textual sends each region from the widget's left edge, so ask for a row only once."""
        self.refresh(*{region.y: Region(0, region.y, region.right, 1) for region in regions}.values())

    def on_resize(self) -> None:
        self.redraw()

    def render_line(self, y: int) -> Strip:
        if y >= self.grid.height:
            return Strip.blank(self.size.width, self.rich_style)
        return Strip(self.segments(self.grid, y), self.grid.width).apply_style(self.rich_style)

    def segments(self, grid: Grid, y: int) -> list[Segment]:
        has_true_colour = self.app.console.color_system != "256"
        return list(grid.segments(y, styles(palette_of(self.app.current_theme), has_true_colour)))


def _changed_regions(old: Grid, new: Grid) -> list[Region]:
    rows, columns = np.nonzero(new.differs_from(old))
    if not rows.size:
        return []
    starts = np.flatnonzero(np.append(True, (np.diff(rows) > 0) | (np.diff(columns) > _BRIDGED_GAP)))
    ends = np.append(starts[1:], rows.size) - 1
    spans = zip(rows[starts].tolist(), columns[starts].tolist(), columns[ends].tolist(), strict=True)
    return [Region(first, y, last - first + 1, 1) for y, first, last in spans]
