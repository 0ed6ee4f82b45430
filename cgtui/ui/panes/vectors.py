"""The components of x, g and d at the cursor, at any n."""

import numpy as np

from cgtui.charts.axes import Axis, drawable
from cgtui.charts.chart import Chart
from cgtui.charts.grid import Grid
from cgtui.charts.ink import SERIES_INKS, Ink
from cgtui.session.analysis.pictures import ComponentRanges, Components
from cgtui.text import number
from cgtui.ui.panes.pane import PicturePane

_LABEL_WIDTH = 8
_STACKED_HEIGHT = 12


class VectorsPane(PicturePane):
    title, digit = "Vectors", "3"

    def draw(self, grid: Grid) -> None:
        look, target = self.look(Components(self.view.k)), self.view.run.spec.target
        # Numbered as their source numbers them: Python from 0, and a formula from 1.
        n, first = target.n, int(target.kind in ("catalogue", "formula"))
        if look is None or not isinstance(look.picture, list):
            return
        if n < grid.height:
            _tabulate(grid, look.picture, first)
            return
        for place, profile in enumerate(look.picture):
            if grid.height >= _STACKED_HEIGHT:
                part = grid.part(0, place * (grid.height // 3), grid.width, grid.height // 3)
            else:
                part = grid.part(place * (grid.width // 3), 0, grid.width // 3 - 1, grid.height)
            _plot(part, profile, first, first + n - 1, SERIES_INKS[place])


def _tabulate(grid: Grid, profiles: list[ComponentRanges], first: int) -> None:
    width = min((grid.width - 3) // 3, 24)
    for y in range(profiles[0].least.size):
        grid.write(0, y + 1, f"{y + first:>2}", Ink.MUTED)
    for place, profile in enumerate(profiles):
        grid.write(3 + place * width, 0, profile.name.rjust(width), SERIES_INKS[place])
        for y, value in enumerate(profile.least.tolist()):
            grid.write(3 + place * width, y + 1, number(value, max(2, min(width - 8, 15))).rjust(width))


def _plot(grid: Grid, profile: ComponentRanges, first: int, last: int, ink: Ink) -> None:
    peak = f"  largest: {profile.name}[{first + profile.peak_index:,}] = {number(profile.peak, 6)}"
    grid.write_spans(
        0, 0, [(profile.name, Ink.STRONG), (peak.replace(" largest:", "") if grid.width < 40 else peak, Ink.MUTED)]
    )
    low, high = drawable(float(profile.least.min()), float(profile.greatest.max()))
    y_axis = Axis(low, high, ((low, number(low, 2)), (high, number(high, 2))))
    x_axis = Axis(first, max(last, first + 1), ((first, str(first)), (last, f"{last:,}")) if grid.height > 4 else ())
    chart = Chart(grid.part(0, 1, grid.width, grid.height), x_axis, y_axis, _LABEL_WIDTH, has_baseline=False)
    chart.level(0, Ink.FAINT)
    places = np.repeat(first + profile.first_indices, 2)
    chart.curve(places, np.column_stack((profile.least, profile.greatest)).ravel(), ink)
