"""Inside the line search: φ and φ′ along the line, and the trials one by one."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from cgtui.charts.axes import Axis, decade_axis, drawable, linear_axis
from cgtui.charts.chart import Chart, exponents
from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import Ink
from cgtui.session.analysis.inspection import TrialReport, line_of, shown_trial, trial_reports
from cgtui.session.analysis.notation import rough
from cgtui.session.analysis.search_picture import LineCurve, Window, change_limits, guides, window_of
from cgtui.session.runs.run import Run
from cgtui.text import number, told_apart
from cgtui.ui.panes.checks import MARKS
from cgtui.ui.panes.pane import PicturePane
from solvers.record import Flag
from solvers.searches.line import Choice, Trial, Verdict
from solvers.vectors import Vector

_LABEL_WIDTH = 8
_STACKED_HEIGHT = 12
_LEAST_CHART = 4


class SearchPane(PicturePane):
    title, digit = "Search", "1"
    _listed: tuple[int, range] = (0, range(0))

    def draw(self, grid: Grid) -> None:
        run, k = self.view.run, self.view.k
        if (selected := shown_trial(run, k, self.view.trial)) is None:
            self.remark, self._listed = None, (0, range(0))
            first = ["No search has been made at the start.", "Press s to step into the first one."]
            grid.write_centred(["This search made no trial."] if k else first)
            return
        reports, has_failed = trial_reports(run, k), run.trace[k].has(Flag.FAILED) and self.view.trial is None
        window = window_of([report.trial for report in reports], None if has_failed else selected)
        look = self.look(LineCurve(k, window, not run.why_not_evaluate()))
        samples = look.picture if look and isinstance(look.picture, list) else []
        sketch = _Sketch(run, k, window, reports, samples, selected)
        listed = min(max((grid.height - 3) // 4, 1), 8)
        room = grid.height - listed if grid.height > _LEAST_CHART else 0
        if room >= _STACKED_HEIGHT:
            upper = room // 2
            sketch.draw_values(grid.part(0, 0, grid.width, upper), has_labels=False)
            sketch.draw_slopes(grid.part(0, upper, grid.width, room - upper), has_labels=True)
        elif room:
            sketch.draw_values(grid.part(0, 0, grid.width // 2 - 1, room), has_labels=room > _LEAST_CHART)
            sketch.draw_slopes(grid.part(grid.width // 2 + 1, 0, grid.width, room), has_labels=room > _LEAST_CHART)
        self._list(grid.part(0, room, grid.width, grid.height), reports, selected, room)
        low, high = told_apart(reports[selected].low, reports[selected].high)
        where = f"trial {selected + 1} of {len(reports)}"
        if reports[selected].trial.choice is not Choice.ITS_OWN:  # another's search may keep no bracket
            where += f" · bracket ({low}, {high.replace('inf', '∞')})"
        self.remark = self.remark or (where, Ink.MUTED)

    def click(self, y: int) -> None:
        first_y, shown = self._listed
        if 0 <= y - first_y < len(shown):
            self.view.player.select_trial(shown[y - first_y])

    def _list(self, grid: Grid, reports: list[TrialReport], selected: int, first_y: int) -> None:
        top = max(0, min(selected - grid.height // 2, len(reports) - grid.height))
        shown = range(top, min(top + grid.height, len(reports)))
        self._listed = first_y, shown
        has_choices = any(reports[index].trial.choice is not Choice.ITS_OWN for index in shown)
        has_choices &= all(len(reports[index].fate) + 29 <= grid.width for index in shown)  # the verdict comes first
        for y, index in enumerate(shown):
            trial, (mark, ink) = reports[index].trial, MARKS[reports[index].status]
            spans = [(f"{index + 1:^3}", Ink.SELECTED if index == selected else ink)]
            spans.append((f" α={number(trial.alpha):8} ", Ink.TEXT))
            if has_choices:
                spans.append((f"{'' if trial.choice is Choice.ITS_OWN else trial.choice!s:11} ", Ink.MUTED))
            grid.write_spans(0, y, [*spans, (f"{mark} {reports[index].fate}", ink)])


class _Sketch:
    """φ is drawn as its change from α = 0, so that it stays legible when it moves only in its last digits."""

    def __init__(
        self, run: Run, k: int, window: Window, reports: list[TrialReport], samples: list[Trial], selected: int
    ) -> None:
        self.window, self.reports, self.samples, self.selected = window, reports, samples, selected
        self.line, self.guides = line_of(run, k), guides(run, k, window)
        self.is_asked = run.spec_at(k).method.search.states_conditions
        self.points = samples or [report.trial for report in reports if window.low <= report.trial.alpha <= window.high]

    def draw_values(self, grid: Grid, has_labels: bool) -> None:
        line, across = self.line, self._across(self.guides.alphas)
        promised = line.slope * self.reports[self.selected].trial.alpha
        low, high = drawable(*change_limits([point.phi - line.phi for point in self.points], promised))
        ticks = ((low, rough(low, 2)), (0.0, "0"))
        chart = self._chart(grid, "φ(α) − φ(0)", Axis(low, high, ticks), has_labels)
        chart.curve(across, self.guides.tangent, Ink.MUTED, leaves=True)
        chart.curve(across, self.guides.decrease, Ink.WARNING, leaves=True, is_dotted=True)
        self._draw_function(chart, [sample.phi - line.phi for sample in self.samples])
        self._draw_acceptable(chart)
        self._number_trials(chart, [report.trial.phi - line.phi for report in self.reports])
        passing = ("acceptable", "ok") if self.is_asked else ("Wolfe steps", "Wolfe")
        names = [("tangent", "tan", Ink.MUTED), ("decrease line", "decrease", Ink.WARNING)]
        _key(grid, 12, names + [(*passing, Ink.GOOD)] * bool(self.samples))

    def draw_slopes(self, grid: Grid, has_labels: bool) -> None:
        edges = self.guides.edges
        chart = self._chart(grid, "φ′(α)", self._slope_axis(grid.height - 1 - has_labels), has_labels)
        for edge in edges:
            chart.curve(self._across(self.guides.alphas), edge, Ink.WARNING, leaves=True, is_dotted=True)
        self._draw_function(chart, [sample.slope for sample in self.samples])
        self._number_trials(chart, [report.trial.slope for report in self.reports])
        if edges:
            name = "curvature band" if len(edges) == 2 else "curvature bound"
            _key(grid, 6, [(name if self.is_asked else f"Wolfe's {name}", name, Ink.WARNING)])

    def _slope_axis(self, rows: int) -> Axis:
        """0 and each edge of the band fall on rows of their own, however narrow the band is."""
        steepness, edges = abs(self.line.slope), self.guides.edges
        bound = abs(float(edges[0][0])) if edges else steepness
        below, above = max(rows // 2, 1), max((rows - 1) // 2, 1)
        if not 1e-300 < 1e-4 * steepness < bound < 1e300:
            low, high = drawable(-steepness, steepness)
            return Axis(low, high, ((low, rough(low, 2)), (high, rough(high, 2))))
        row = bound / min(max(math.floor(bound / steepness * below), 1), above)
        marked = sorted(
            {-bound, 0.0, bound if len(edges) != 1 else 0.0, -below * row if below * row > 1.01 * bound else 0.0}
        )
        return Axis(-below * row, above * row, tuple((value, rough(value, 2)) for value in marked))

    def _chart(self, grid: Grid, title: str, y_axis: Axis, has_labels: bool) -> Chart:
        grid.write(0, 0, title, Ink.STRONG)
        if self.window.is_logarithmic:
            first, last = self._across(self.window[:2]).tolist()
            decades = decade_axis(first, last, grid.width // 9).ticks
            x_axis = Axis(first, last, tuple(tick for tick in decades if first <= tick[0] <= last))
        else:
            x_axis = linear_axis(self.window.low, self.window.high, grid.width // 11)
        x_axis = x_axis if has_labels else x_axis._replace(ticks=())
        chart = Chart(grid.part(0, 1, grid.width, grid.height), x_axis, y_axis, _LABEL_WIDTH, False)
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
            x, y = float(self._across(report.trial.alpha)), values[index]
            if report.trial.verdict is Verdict.NOT_FINITE and not math.isfinite(y):
                y = math.inf
            if math.isnan(x) or math.isnan(y):
                continue
            off = "→" if x > chart.x.high else "←" if x < chart.x.low else ""
            label = f"{index + 1}{off or ('↑' if y > chart.y.high else '↓' if y < chart.y.low else '')}"
            row, column = chart.row(y), min(chart.column(x), chart.area.width - len(label))
            if used.isdisjoint((row, cell) for cell in range(column - 1, column + len(label) + 1)):
                used.update((row, cell) for cell in range(column, column + len(label)))
                chart.mark(x, y, label, Ink.SELECTED if index == self.selected else MARKS[report.status][1])


def _key(grid: Grid, left: int, names: list[tuple[str, str, Ink]]) -> None:
    """The long names if they fit, or the short ones, or the short ones without their samples of line."""
    strokes = {Ink.MUTED: "╲", Ink.WARNING: "┄", Ink.GOOD: "━"}
    forms: list[list[Span]] = [
        [(f"  {strokes[ink]} {long}", ink) for long, _, ink in names],
        [(f" {strokes[ink]} {short}", ink) for _, short, ink in names],
        [(f" {strokes[ink]}{short}", ink) for _, short, ink in names],
        [(f" {strokes[ink]}{short}", ink) for _, short, ink in names if ink is not Ink.MUTED],
    ]
    spans = next((form for form in forms if left + width_of(form) <= grid.width), forms[-1])
    grid.part(left - 1, 0, grid.width, 1).write_right(0, spans)
