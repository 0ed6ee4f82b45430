"""The three live plots: ‖g‖, f and the step size."""

import math
from bisect import bisect_left
from itertools import chain

import numpy as np
from textual.events import Click

from cgtui.charts.axes import count_axis, decade_rows
from cgtui.charts.chart import Chart, exponents
from cgtui.charts.grid import Grid, Span
from cgtui.charts.ink import Ink
from cgtui.session.runs.run import Run
from cgtui.text import number
from cgtui.ui.panes.series import FIELDS, Series, baseline
from cgtui.ui.view import View, ViewCanvas
from solvers.vectors import Vector

_LABEL_WIDTH = 5
_MARKER_SPACING = 12


class Plots(ViewCanvas):
    def __init__(self, view: View, id: str) -> None:
        super().__init__(view, id)
        self._both: dict[Run, tuple[Series, Series]] = {}
        self._all_series: dict[Run, Series] = {}
        self._charts: list[tuple[int, Chart]] = []

    def draw(self, grid: Grid) -> None:
        view = self.view
        # Both axes are kept up to date, or switching would read a long run again from its start.
        self._both = {run: self._both.get(run) or (Series(run, False), Series(run, True)) for run in view.runs}
        for series in chain(*self._both.values()):
            series.update()
        self._all_series = {run: both[view.by_evaluations] for run, both in self._both.items()}
        base = baseline(list(self._all_series.values()))
        titles = {"gnorm": "‖g‖" if view.run.spec.stops.norm == 2 else "‖g‖∞", "f": base.title, "alpha": "step α"}
        self._charts = []
        for place, field in enumerate(FIELDS):
            left, right = grid.width * place // 3, grid.width * (place + 1) // 3
            part = grid.part(left, 0, right - left, grid.height)
            self._charts.append((left + 1, self._plot(part, field, titles[field], base.level if field == "f" else 0.0)))
        unit = " against evaluations " if view.by_evaluations else " against iterations "
        grid.write_right(grid.height - 1, [(unit, Ink.FAINT)], margin=1)

    def on_click(self, event: Click) -> None:
        series = self._all_series.get(self.view.run)
        if series is not None:
            left, chart = self._charts[min(3 * event.x // max(self.size.width, 1), 2)]
            x = chart.x_at(event.x - left) - 0.5
            self.view.player.go_to(bisect_left(range(series.rows), x, key=series.x_of))

    def _plot(self, grid: Grid, field: str, title: str, level: float) -> Chart:
        view, all_series = self.view, self._all_series
        value = getattr(view.run.trace[view.k], field)
        reading = f" {'f = ' * bool(level)}{number(value, 6 if level else 3)} "
        corner: list[Span] = [] if math.isnan(value) else [(reading, Ink.CURSOR)]
        inside = grid.box([(f" {title} ", Ink.STRONG)], corner)
        curves = {}
        for run, series in all_series.items():
            xs, ys = series.envelopes[field].points()
            with np.errstate(all="ignore"):
                curves[run] = xs, exponents(ys - level)
        tolerance = float(exponents(view.run.spec.stops.tol)) if field == "gnorm" else math.nan
        shown = np.concatenate([[tolerance], *(ys for _, ys in curves.values())])
        shown = shown[np.isfinite(shown)] if np.isfinite(shown).any() else np.zeros(1)
        furthest = max(series.x_of(series.rows - 1) for series in all_series.values())
        x_axis = count_axis(furthest, inside.width // 6)
        has_baseline = inside.height > 8
        y_axis = decade_rows(shown.min(), shown.max(), inside.height - 1 - has_baseline)
        chart = Chart(inside, x_axis, y_axis, _LABEL_WIDTH, has_baseline)
        chart.level(tolerance, Ink.MUTED, "tolerance")
        for run in sorted(curves, key=lambda run: run is view.run):
            chart.curve(*curves[run], view.ink_of(run))
        if len(curves) > 1:
            for run, (xs, ys) in curves.items():
                self._mark_series(chart, run, xs, ys)
        at = all_series[view.run].x_of(view.k)
        chart.upright(at, Ink.FAINT)
        chart.mark(at, float(exponents(value - level)), view.marker_of(view.run)[0], Ink.CURSOR)
        return chart

    def _mark_series(self, chart: Chart, run: Run, xs: Vector, ys: Vector) -> None:
        """At the end of the curve and at intervals along it, staggered so that equal curves show every marker."""
        columns = range(chart.left + 1 + 2 * self.view.runs.index(run), chart.left + chart.area.width, _MARKER_SPACING)
        if xs.size:
            for index in {xs.size - 1, *np.searchsorted(xs, [chart.x_at(column) for column in columns]).tolist()}:
                if index < xs.size:
                    chart.mark(xs[index], ys[index], *self.view.marker_of(run))
