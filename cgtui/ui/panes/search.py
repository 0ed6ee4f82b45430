"""Inside the line search: φ and φ′ along the line, and the trials one by one."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from cgtui.charts.axes import Axis, decade_axis, drawable, linear_axis
from cgtui.charts.chart import Chart, exponents
from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink
from cgtui.session.analysis.inspection import TrialReport, line_of, trial_reports
from cgtui.session.analysis.pictures import LineCurve, window_of
from cgtui.text import number, told_apart
from cgtui.ui.panes.pane import PicturePane
from solvers.method import Method
from solvers.searches import conditions
from solvers.searches.line import Line, Trial, Verdict
from solvers.vectors import Vector

_LABEL_WIDTH = 8
_STACKED_HEIGHT = 15


class SearchPane(PicturePane):
    title, digit = "Search", "1"
    _listed: tuple[int, range] = (0, range(0))

    def draw(self, grid: Grid) -> None:
        run, k = self.view.run, self.view.k
        if k == 0:
            self.remark, self._listed = None, (0, range(0))
            grid.write_centred(["No search has been made at the start.", "Press s to step into the first one."])
            return
        look, reports = self.look(LineCurve(k)), trial_reports(run, k)
        samples = look.picture if look and isinstance(look.picture, list) else []
        taken = next((index for index, report in enumerate(reports) if report.is_taken), len(reports) - 1)
        selected = taken if self.view.trial is None else min(self.view.trial, len(reports) - 1)
        sketch = _Sketch(run.spec_at(k).method, line_of(run, k), reports, samples, selected)
        listed = max(2, grid.height // 4 - 1)
        room = grid.height - listed - 1
        if grid.height >= _STACKED_HEIGHT:
            upper = room * 11 // 20
            sketch.draw_values(grid.part(0, 0, grid.width, upper), has_labels=False)
            sketch.draw_slopes(grid.part(0, upper, grid.width, room - upper))
        else:
            sketch.draw_values(grid.part(0, 0, grid.width // 2 - 1, room), has_labels=True)
            sketch.draw_slopes(grid.part(grid.width // 2 + 1, 0, grid.width, room))
        self._list(grid.part(0, room, grid.width, listed + 1), reports, selected, room)

    def click(self, y: int) -> None:
        first_y, shown = self._listed
        if 0 <= y - first_y < len(shown):
            self.view.player.select_trial(shown[y - first_y])

    def _list(self, grid: Grid, reports: list[TrialReport], selected: int, first_y: int) -> None:
        top = max(0, min(selected - (grid.height - 1) // 2, len(reports) - grid.height + 1))
        shown = range(top, min(top + grid.height - 1, len(reports)))
        self._listed = first_y, shown
        for y, index in enumerate(shown):
            trial, ink = reports[index].trial, _ink_of(reports[index])
            mark = "✓" if trial.verdict is Verdict.ACCEPTABLE else "✗"
            spans = [(f"{index + 1:^3}", Ink.SELECTED if index == selected else ink)]
            spans += [(f" α={number(trial.alpha):8} ", Ink.TEXT), (f"{trial.choice!s:11} ", Ink.MUTED)]
            grid.write_spans(0, y, [*spans, (f"{mark} {reports[index].fate}", ink)])
        low, high = told_apart(reports[selected].low, reports[selected].high)
        bracket = f"trial {selected + 1} of {len(reports)} · bracket ({low}, {high.replace('inf', '∞')})"
        grid.write(0, grid.height - 1, bracket, Ink.MUTED)


class _Sketch:
    """Both charts show changes from α = 0, so they stay legible when φ moves only in its last digits."""

    def __init__(
        self, method: Method, line: Line, reports: list[TrialReport], samples: list[Trial], selected: int
    ) -> None:
        self.method, self.line, self.reports, self.samples, self.selected = method, line, reports, samples, selected
        trials = [report.trial for report in reports]
        self.window, self.points = window_of(trials), samples or trials
        low, high, is_logarithmic = self.window
        self.alphas: list[float] = (np.geomspace if is_logarithmic else np.linspace)(low, high, 48).tolist()

    def draw_values(self, grid: Grid, has_labels: bool) -> None:
        line, search = self.line, self.method.search
        changes = [point.phi - line.phi for point in self.points if math.isfinite(point.phi - line.phi)]
        depth, rise = -min([0.0, *changes]), max([0.0, *changes])
        if not depth and not rise:
            depth = -line.slope * self.reports[self.selected].trial.alpha
        low, high = (-depth, max(min(rise, depth), depth / 4)) if depth > 0 else (-rise / 4, rise)
        chart = self._chart(grid, "φ(α) − φ(0)", low, high, has_labels)
        limit = [search.decrease.sides(line, self.method.settings, a, 0, 0)[1] - line.phi for a in self.alphas]
        chart.curve(self._across(self.alphas), limit, Ink.WARNING, leaves=True, is_dotted=True)
        self._draw_function(chart, [sample.phi - line.phi for sample in self.samples])
        self._draw_acceptable(chart)
        self._number_trials(chart, [report.trial.phi - line.phi for report in self.reports])
        _key(grid, "┄ decrease line  ", "━ acceptable" if self.samples else "")

    def draw_slopes(self, grid: Grid) -> None:
        line, condition = self.line, self.method.search.curvature
        steepest = min([line.slope, *(point.slope for point in self.points if math.isfinite(point.slope))])
        chart = self._chart(grid, "φ′(α)", max(steepest, 4 * line.slope), -line.slope, has_labels=True)
        if condition is not None:
            bounds = np.array([condition.sides(line, self.method.settings, a, 0, 0)[1] for a in self.alphas])
            for edge in (bounds, -bounds) if condition is conditions.strong_curvature else (bounds,):
                chart.curve(self._across(self.alphas), edge, Ink.WARNING, leaves=True, is_dotted=True)
            _key(grid, "┄ curvature band", "")
        self._draw_function(chart, [sample.slope for sample in self.samples])
        self._number_trials(chart, [report.trial.slope for report in self.reports])

    def _chart(self, grid: Grid, title: str, low: float, high: float, has_labels: bool) -> Chart:
        grid.write(0, 0, title, Ink.STRONG)
        low, high = drawable(low, high)
        ticks = ((low, number(low, 2)), (high, number(high, 2)), (0.0, "0"))
        if self.window.is_logarithmic:
            first, last = self._across(self.window[:2]).tolist()
            decades = decade_axis(first, last, grid.width // 9).ticks
            x_axis = Axis(first, last, tuple(tick for tick in decades if first <= tick[0] <= last))
        else:
            x_axis = linear_axis(self.window.low, self.window.high, grid.width // 12)
        x_axis = x_axis if has_labels else x_axis._replace(ticks=())
        chart = Chart(grid.part(0, 1, grid.width, grid.height), x_axis, Axis(low, high, ticks), _LABEL_WIDTH, False)
        if has_labels:
            grid.write(0, grid.height - 1, "log α" if self.window.is_logarithmic else "α", Ink.STRONG)
        return chart

    def _across(self, alphas: ArrayLike) -> Vector:
        return exponents(alphas) if self.window.is_logarithmic else np.asarray(alphas, dtype=np.float64)

    def _draw_function(self, chart: Chart, values: Sequence[float]) -> None:
        chart.curve(self._across([sample.alpha for sample in self.samples]), values, Ink.SERIES_1, leaves=True)

    def _draw_acceptable(self, chart: Chart) -> None:
        """Along the top, where the curve is not: an acceptable step is below the decrease line."""
        before = None
        for sample in self.samples:
            is_acceptable = sample.verdict is Verdict.ACCEPTABLE and sample.alpha > 0 and chart.area.width
            column = chart.column(float(self._across(sample.alpha))) if is_acceptable else None
            if column is not None:
                first = column if before is None else before
                chart.area.write(first, 0, "━" * (column - first + 1), Ink.GOOD)
            before = column

    def _number_trials(self, chart: Chart, values: list[float]) -> None:
        """Where numbers would run together, the selected trial and then the earlier ones keep theirs."""
        used: set[tuple[int, int]] = set()
        for index in sorted(range(len(values)), key=lambda index: index != self.selected):
            report = self.reports[index]
            x, y = float(self._across(report.trial.alpha)), values[index] if math.isfinite(values[index]) else math.inf
            label = f"{index + 1}{'↑' if y > chart.y.high else '↓' if y < chart.y.low else ''}"
            if math.isnan(x):
                continue
            row, column = chart.row(y), min(chart.column(x), chart.area.width - len(label))
            if used.isdisjoint((row, cell) for cell in range(column - 1, column + len(label) + 1)):
                used.update((row, cell) for cell in range(column, column + len(label)))
                chart.mark(x, y, label, Ink.SELECTED if index == self.selected else _ink_of(report))


def _key(grid: Grid, limit: str, acceptable: str) -> None:
    if grid.width < len(limit + acceptable) + 13:
        limit = limit.replace(" line", "").removesuffix(" ")
        acceptable = acceptable.replace("acceptable", "ok")
    grid.part(12, 0, grid.width, 1).write_right(0, [(limit, Ink.WARNING), (acceptable, Ink.GOOD)])


def _ink_of(report: TrialReport) -> Ink:
    if report.trial.verdict is not Verdict.ACCEPTABLE:
        return Ink.BAD
    return Ink.GOOD if report.is_taken else Ink.TEXT
