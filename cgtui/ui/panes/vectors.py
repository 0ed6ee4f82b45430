"""The components of x, g and d at the cursor, at any n."""

import numpy as np

from cgtui.charts.axes import Axis, drawable
from cgtui.charts.chart import Chart
from cgtui.charts.grid import Grid
from cgtui.charts.ink import SERIES_INKS, Ink
from cgtui.inputs.objectives.target import Target
from cgtui.session.analysis.notation import rough
from cgtui.session.analysis.pictures import ComponentRanges, Components
from cgtui.text import number, one_line
from cgtui.ui.panes.pane import PicturePane

_LABEL_WIDTH = 8
_STACKED_HEIGHT = 12


class VectorsPane(PicturePane):
    title, digit = "Vectors", "3"
    _samples_f = False

    def draw(self, grid: Grid) -> None:
        look, target = self.look(Components(self.view.k)), self.view.run.spec.target
        if look is None or not isinstance(look.picture, list):
            grid.write_wrapped(look.error if look else "")
            return
        if target.n < grid.height:
            _tabulate(grid, look.picture, target)
            return
        for place, ranges in enumerate(look.picture):
            if grid.height >= _STACKED_HEIGHT:
                part = grid.part(0, place * (grid.height // 3), grid.width, grid.height // 3)
            else:
                part = grid.part(place * (grid.width // 3), 0, grid.width // 3 - 1, grid.height)
            _plot(part, ranges, target, SERIES_INKS[place])


def _tabulate(grid: Grid, vectors: list[ComponentRanges], target: Target) -> None:
    names = [one_line(target.component(index)) for index in range(target.n)]
    left = min(max(map(len, names)), grid.width // 3) + 1
    width = min((grid.width - left) // 3, 24)
    for y, name in enumerate(names, start=1):
        grid.part(0, y, left - 1, 1).write(0, 0, name, Ink.MUTED)
    for place, ranges in enumerate(vectors):
        grid.write(left + place * width, 0, ranges.name.rjust(width), SERIES_INKS[place])
        for y, value in enumerate(ranges.least.tolist(), start=1):
            grid.write(left + place * width, y, number(value, max(2, min(width - 8, 15))).rjust(width))


def _plot(grid: Grid, ranges: ComponentRanges, target: Target, ink: Ink) -> None:
    peak = f"{number(ranges.peak, 6 if grid.width >= 40 else 3)} at {one_line(target.component(ranges.peak_index))}"
    grid.write_spans(
        0, 0, [(ranges.name, Ink.STRONG), (f"  largest: {peak}" if grid.width >= 40 else f" {peak}", Ink.MUTED)]
    )
    low, high = drawable(float(np.fmin.reduce(ranges.least)), float(np.fmax.reduce(ranges.greatest)))
    y_axis, last = Axis(low, high, ((low, rough(low, 2)), (high, rough(high, 2)))), target.n - 1
    ends = tuple((index, one_line(target.component(index))[:12]) for index in (0, last) if grid.height > 4)
    x_axis = Axis(0, max(last, 1), ends if all(name.isascii() for _, name in ends) else ())
    chart = Chart(grid.part(0, 1, grid.width, grid.height), x_axis, y_axis, _LABEL_WIDTH, has_baseline=False)
    chart.level(0, Ink.FAINT)
    chart.curve(np.repeat(ranges.first_indices, 2), np.column_stack((ranges.least, ranges.greatest)).ravel(), ink)
