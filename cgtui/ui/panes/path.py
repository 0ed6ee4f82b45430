"""The iterates over the contours of f: all of it in two variables, and a slice in more."""

import numpy as np

from cgtui.charts.axes import linear_axis
from cgtui.charts.chart import Chart
from cgtui.charts.contours import contour_dots
from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink
from cgtui.session.analysis.pictures import Landscape, PathPicture, Slice
from cgtui.ui.panes.pane import PicturePane

_STRETCHES = (256, 32, 8, 2)
"""How many iterations share a picture at each zoom."""

_LABEL_WIDTH = 7


class PathPane(PicturePane):
    title, digit = "Path", "2"
    _zoom = 0

    def draw(self, grid: Grid) -> None:
        run, k = self.view.run, self.view.k
        n, self.remark = run.spec.target.n, None
        if n == 1 or (n > 2 and run.newest == 0):
            grid.write_centred(
                ["With one variable, the Search pane is the whole picture." if n == 1 else "Take a step."]
            )
            return
        # A cell is about twice as tall as it is wide.
        aspect = max(grid.width - _LABEL_WIDTH, 4) / (2 * max(grid.height - 2, 1))
        if n == 2:
            stretch = _STRETCHES[self._zoom]
            first = max(k - 1, 0) // stretch * stretch
            last = min(first + stretch, run.newest)
            look = self.look(PathPicture(first, last, aspect))
            grid.write_spans(0, 0, [("x₂ against x₁", Ink.STRONG), (f"  iterations {first:,} to {last:,}", Ink.MUTED)])
            grid.write_right(0, [("↓↑", Ink.ACCENT), (" zoom", Ink.MUTED)])
        else:
            look = self.look(Slice(k, aspect))
            caption = "  through this iterate: along d, and across it in g's plane"
            grid.write_spans(0, 0, [("A slice", Ink.STRONG), (caption, Ink.MUTED)])
        if look is not None and isinstance(look.picture, Landscape):
            self._draw_landscape(grid.part(0, 1, grid.width, grid.height), look.picture)

    def nudge(self, by: int) -> bool:
        self._zoom = min(max(self._zoom + by, 0), len(_STRETCHES) - 1)
        return self.view.run.spec.target.n == 2

    def _draw_landscape(self, grid: Grid, landscape: Landscape) -> None:
        x_axis = linear_axis(landscape.left, landscape.right, grid.width // 14)
        y_axis = linear_axis(landscape.bottom, landscape.top, grid.height // 3)
        chart = Chart(grid, x_axis, y_axis, _LABEL_WIDTH - 1, has_baseline=False)
        levels = int(np.clip(chart.area.height // 3, 3, 10))
        chart.stipple(contour_dots(landscape.heights, chart.dot_shape, levels), Ink.FAINT)
        here, points = self.view.k - landscape.first, landscape.points
        ink = self.view.ink_of(self.view.run)
        chart.curve(points[here:, 0], points[here:, 1], Ink.MUTED)
        chart.curve(points[: here + 1, 0], points[: here + 1, 1], ink)
        if len(points) <= 40:
            for x, y in points[:here].tolist():
                chart.mark(x, y, "•", ink)
        chart.mark(points[0, 0], points[0, 1], "○", Ink.STRONG)
        chart.mark(points[here, 0], points[here, 1], "●", Ink.CURSOR)
