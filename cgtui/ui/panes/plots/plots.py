"""Three quantities of every run, against iterations or evaluations."""

import math
from collections.abc import Hashable

import numpy as np
from numpy.typing import ArrayLike

from cgtui.charts.axes import Axis, count_axis, count_limit, decade_rows, round_axis
from cgtui.charts.chart import Chart
from cgtui.charts.grid import Grid, Span
from cgtui.charts.ink import Ink
from cgtui.session.analysis.quantities import Quantity, read_quantity
from cgtui.session.analysis.scales import Scale, scale_of, tolerance_of, usual_range
from cgtui.session.runs.run import Run
from cgtui.text import number
from cgtui.ui.panes.plots.series import Series
from cgtui.ui.view import View, ViewCanvas
from solvers.vectors import Vector

_LABEL_WIDTH = 5
_MARKER_SPACING = 12
_NARROWEST = 4.0
_WIDE_ENOUGH = 58
"""With fewer columns, or with more rows than a third of the columns, the plots are one above the other."""


class Plots(ViewCanvas):
    def __init__(self, view: View, id: str) -> None:
        super().__init__(view, id)
        self._series: dict[tuple[Run, Quantity], Series] = {}
        self._charts: list[tuple[int, int, Chart]] = []
        self._x, self._furthest = read_quantity("k"), 1.0
        self._drawn: Hashable = None

    def redraw(self) -> None:
        """One key may ask for several frames, and the plots cost too much to draw again unchanged."""
        view = self.view
        runs = tuple((run, run.newest, run.outcome is None) for run in (*view.runs, *view.previous))
        if (state := (self.size, view.scene, view.run, view.k, len(view.runs), runs)) != self._drawn:
            self._drawn = state
            if not self.size.area:
                self._series = {}  # or hidden plots would keep a replaced run alive
            super().redraw()

    def draw(self, grid: Grid) -> None:
        view, quantities = self.view, self.view.scene.quantities
        self._update(quantities)
        is_stacked = grid.width < _WIDE_ENOUGH or view.scene.pane == "plots"
        if view.scene.pane == "plots" and view.scene.plots:
            quantities = quantities[-len(view.scene.plots) :]
        self._charts, count = [], len(quantities)
        for place, quantity in enumerate(quantities):
            length = grid.height if is_stacked else grid.width
            begins, size = length * place // count, length * (place + 1) // count - length * place // count
            box = (0, begins, grid.width, size) if is_stacked else (begins, 0, size, grid.height)
            has_labels = not is_stacked or place == count - 1 or size > 8
            self._charts.append((box[0] + 1, box[1], self._plot(grid.part(*box), quantity, has_labels)))
        unit = "evaluations" if view.scene.by_evaluations else "iterations"
        words = f" log {unit} " if view.scene.log_x else f" against {unit} "
        begins = grid.write_right(grid.height - 1, [(words, Ink.FAINT)], margin=1)
        if view.scene.x_range and begins > 16:
            grid.write(begins - 14, grid.height - 1, " a shows all ", Ink.WARNING)

    def zoom(self, factor: float, about: float | None = None) -> None:
        """`factor` times nearer, about a place on the axis or else about the cursor."""
        low, high = self._across(self._limits()).tolist()
        about = float(self._across(self._x.at(self.view.run.trace, self.view.k))) if about is None else about
        about = about if low <= about <= high else (low + high) / 2
        self._show(about + (low - about) / factor, about + (high - about) / factor)

    def pan(self, share: float) -> None:
        low, high = self._across(self._limits()).tolist()
        self._show(low + share * (high - low), high + share * (high - low))

    def click_at(self, x: int, y: int) -> None:
        if (place := self._place_at(x, y)) is not None and (along := self._series.get((self.view.run, self._x))):
            self.view.player.go_to(min(int(np.searchsorted(along.values, self._count(place) - 0.5)), along.rows - 1))

    def wheel(self, by: int, x: int, y: int) -> None:
        self.zoom(1.5**-by, self._place_at(x, y))

    def drag(self, right: int, down: int) -> None:
        if self._charts:
            self.pan(-right / max(self._charts[0][2].area.width, 1))

    def _update(self, quantities: list[Quantity]) -> None:
        view = self.view
        self._x = read_quantity("nfev" if view.scene.by_evaluations else "k")
        # Both axes are kept up to date, or switching would read a long run again from its start.
        wanted, kept = {*quantities, read_quantity("k"), read_quantity("nfev")}, {}
        for run in (*view.runs, *view.previous):
            rows = len(run.trace)
            for quantity in wanted:
                series = kept[run, quantity] = self._series.get((run, quantity)) or Series(run, quantity)
                series.update(rows)
        self._series = kept
        self._furthest = max(float(kept[run, self._x].values[-1]) for run in (*view.runs, *view.previous))

    def _whole(self) -> float:
        """While a run grows, its axis grows in leaps, so that the curves mostly stand still."""
        is_over = all(run.outcome is not None for run in self.view.runs)
        return max(self._furthest, 1) if is_over else count_limit(self._furthest)

    def _limits(self) -> tuple[float, float]:
        return self.view.scene.x_range or (0.0, self._whole())

    def _across(self, counts: ArrayLike) -> Vector:
        """A logarithmic axis is of 1 + k, so that the start has a place on it."""
        return np.log10(np.add(counts, 1.0)) if self.view.scene.log_x else np.asarray(counts, dtype=np.float64)

    def _count(self, place: float) -> float:
        return 10**place - 1 if self.view.scene.log_x else place

    def _show(self, low: float, high: float) -> None:
        end = float(self._across(self._whole()))
        begins = max(min(low, end - (high - low)), 0.0)
        low, high = self._count(begins), self._count(min(begins + high - low, end))
        if low <= 0 and high >= self._whole() * (1 - 1e-9):
            self.view.change(x_range=None)
        elif high - low >= _NARROWEST:
            self.view.change(x_range=(low, high))

    def _place_at(self, x: int, y: int) -> float | None:
        under = [(left, chart) for left, top, chart in self._charts if left <= x + 1 and top <= y]
        return under[-1][1].x_at(x - under[-1][0]) if under else None

    def _plot(self, grid: Grid, quantity: Quantity, has_labels: bool) -> Chart:
        view, (low, high) = self.view, self._limits()
        points = {
            run: self._series[run, quantity].points(self._series[run, self._x], low, high, view.scene.log_x, grid.width)
            for run in (*view.previous, *sorted(view.runs, key=lambda run: run is view.run))
        }
        leasts = {run: self._series[run, quantity].least for run in points}
        scale = scale_of(quantity, view.run, leasts, np.concatenate([ys for _, ys in points.values()]))
        value = quantity.at(view.run.trace, view.k)
        inside = grid.box([(f" {scale.title} ", Ink.STRONG)], _reading(scale, value))
        curves = {run: (self._across(xs), scale.heights(ys)) for run, (xs, ys) in points.items()}
        tolerance = float(scale.heights(tolerance_of(quantity, view.run)))
        shown = np.concatenate([[math.nan if view.scene.x_range else tolerance], *(ys for _, ys in curves.values())])
        x_axis = count_axis(low, high, inside.width // 6, view.scene.log_x)
        has_baseline = inside.height > 8 and has_labels
        y_axis = _y_axis(scale, shown, inside.height - has_labels - has_baseline)
        chart = Chart(inside, x_axis if has_labels else x_axis._replace(ticks=()), y_axis, _LABEL_WIDTH, has_baseline)
        chart.level(tolerance if scale.is_logarithmic else 0.0 if y_axis.low < 0 else math.nan, Ink.FAINT)
        for run, (xs, ys) in curves.items():
            is_faint = run not in view.runs
            chart.curve(xs, ys, Ink.MUTED if is_faint else view.ink_of(run), is_dotted=is_faint)
        for run in view.runs if len(view.runs) > 1 else ():
            self._mark_series(chart, run, *curves[run])
        at = float(self._across(self._x.at(view.run.trace, view.k)))
        if x_axis.low <= at <= x_axis.high:
            chart.upright(at, Ink.FAINT)
            chart.mark(at, float(scale.heights(value)), view.marker_of(view.run)[0], Ink.CURSOR)
        chart.name_level(tolerance, "tolerance", Ink.MUTED)
        return chart

    def _mark_series(self, chart: Chart, run: Run, xs: Vector, ys: Vector) -> None:
        """At the end of the curve and at intervals along it, staggered so that equal curves show every marker."""
        columns = range(chart.left + 1 + 2 * self.view.runs.index(run), chart.left + chart.area.width, _MARKER_SPACING)
        for index in {xs.size - 1, *np.searchsorted(xs, [chart.x_at(column) for column in columns]).tolist()}:
            if 0 <= index < xs.size and chart.x.low <= xs[index] <= chart.x.high:
                chart.mark(xs[index], ys[index], *self.view.marker_of(run))


def _reading(scale: Scale, value: float) -> list[Span]:
    if math.isnan(value):
        return []
    text = f"f = {number(value, 6)}" if scale.level else number(value, 3) + scale.unit
    return [(f" {text} ", Ink.CURSOR)]


def _y_axis(scale: Scale, heights: Vector, rows: int) -> Axis:
    heights = heights[np.isfinite(heights)] if np.isfinite(heights).any() else np.zeros(1)
    low, high = float(heights.min()), float(heights.max())
    if scale.is_logarithmic:
        return decade_rows(low, high, rows)
    if scale.unit == "°":
        top = 90 if high <= 90 else 180
        parts = 3 if rows % 3 == 1 and rows > 6 else 2 if rows > 4 else 1
        return Axis(0, top, tuple((top * part / parts, f"{top * part // parts}°") for part in range(parts + 1)))
    axis = round_axis(*usual_range(heights), rows)
    ticks = list(axis.ticks)
    if low < axis.low:
        ticks[0] = ticks[0][0], f"↓{ticks[0][1]}"
    if high > axis.high:
        ticks[-1] = ticks[-1][0], f"↑{ticks[-1][1]}"
    return axis._replace(ticks=tuple(ticks))
