"""The only module that calls plotext. It draws the axes, ticks and labels of a chart, once for each set of limits.

plotext never sees the data. Its kernel aborts the process on a NaN or on a point far outside the limits, and
redrawing whole curves with it starves the solver's thread. Call this from one thread only: the figure is shared.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import plotext

from cgtui.charts.axes import Axis
from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink


class Frame(NamedTuple):
    """The data goes to the right of column `left` − 1, in the first `rows` rows."""

    grid: Grid
    left: int
    rows: int


@lru_cache(maxsize=128)
def frame(width: int, height: int, x: Axis, y: Axis, label_width: int, has_baseline: bool) -> Frame:
    label_width = max([label_width, *(len(label) for _, label in y.ticks)])
    left, rows = label_width + 1, height - has_baseline - bool(x.ticks)
    grid = Grid.blank(width, height)
    if width - left < 4 or rows < 2:
        return Frame(grid, width, 0)
    plotext.terminal.limit(False, False)
    figure = plotext.figure
    figure.clear()
    figure.plot_size(width, height)
    figure.axes(False, axis="x", side="upper" if has_baseline else "both")
    figure.axes(False, axis="y", side="right")
    y_ticks = y.ticks or ((y.low, ""),)
    across = [_snapped((at - x.low) / (x.high - x.low), width - left) for at, _ in x.ticks]
    up = [1 - _snapped((y.high - at) / (y.high - y.low), rows) for at, _ in y_ticks]
    _mark(figure.ruler("x"), across, [label for _, label in x.ticks])
    _mark(figure.ruler("y"), up, [label.rjust(label_width) for _, label in y_ticks])
    for row, text in enumerate(figure.build().string(colorless=True).splitlines()[:height]):
        grid.write(0, row, text[:width], Ink.MUTED)
    grid.inks[grid.characters >= ord("─")] = Ink.FAINT
    return Frame(grid, left, rows)


def _mark(ruler: Any, places: list[float], labels: list[str]) -> None:
    """plotext gets places from 0 to 1, whatever the limits are."""
    ruler.lim(0, 1)
    if places:
        ruler.ticks(places, labels)
    else:
        ruler.frequency(0)


def _snapped(share: float, cells: int) -> float:
    """The centre of the cell in which a chart draws this share of an axis."""
    return math.floor(0.5 + min(max(share, 0.0), 1.0) * (cells - 1)) / (cells - 1)
