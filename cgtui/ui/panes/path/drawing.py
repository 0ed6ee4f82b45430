"""What is drawn on a landscape, from the ground up: f, the paths, the step at the cursor, and the names."""

from typing import NamedTuple

import numpy as np

from cgtui.ascii import one_cell
from cgtui.charts.contours import UNDEFINED, outline, shade
from cgtui.charts.grid import Grid
from cgtui.charts.ink import FIRST_SHADE, SHADES, Ink
from cgtui.session.analysis.inspection import trial_reports
from cgtui.session.analysis.landscape.relief import Relief
from cgtui.session.analysis.landscape.survey import Landscape
from cgtui.session.analysis.landscape.trails import Trail, step_arrows, trial_points
from cgtui.session.analysis.notation import rough
from cgtui.session.runs.run import Run
from cgtui.text import number
from cgtui.ui.panes.checks import MARKS
from cgtui.ui.panes.path.pen import Pen
from cgtui.ui.view import View
from solvers.vectors import Vector

_ARROW_INKS = {"gradient": Ink.GRADIENT, "memory": Ink.MEMORY, "direction": Ink.STRONG}
_MOST_POINTS, _MOST_TRIALS = 3000, 30


class _Label(NamedTuple):
    point: Vector
    text: str
    ink: Ink
    away: Vector


class Ground:
    """f in shades or in contours. It is drawn once, and copied for every frame."""

    def __init__(self, relief: Relief | None, width: int, height: int, can_shade: bool) -> None:
        self.key, self.relief = (width, height, can_shade), relief
        self.grid, self._can_shade, self._levels = Grid.blank(width, height), can_shade, np.zeros(0)
        if relief is not None:
            self._levels = relief.levels(SHADES if can_shade else min(max(height // 4, 3), 7))
            rows, columns = relief.heights.shape  # they differ from the grid's for a moment after a resize
            heights = relief.heights[
                np.ix_(np.arange(2 * height) * rows // (2 * height), np.arange(width) * columns // width)
            ]
            bands = np.where(np.isfinite(heights), np.searchsorted(self._levels, heights), UNDEFINED)
            (shade if can_shade else outline)(self.grid, bands)

    def draw_scale(self, grid: Grid) -> int:
        """Gives the column after it. Each number is the level at which the shades beside it meet."""
        levels = self._levels
        if not levels.size:
            return 0
        digits = next((d for d in range(2, 12) if number(levels[0], d) != number(levels[-1], d)), 2)
        low, middle, high = (rough(levels[index], digits) for index in (0, levels.size // 2, -1))
        if not self._can_shade:
            return grid.write(0, 0, f"contours f = {low} to {high}", Ink.MUTED)
        x = grid.write_spans(0, 0, [("f ", Ink.STRONG), (f"{low} ", Ink.MUTED)])
        for band in range(SHADES):
            if band == SHADES // 2 and grid.width > 60:
                x = grid.write(x, 0, f" {middle} ", Ink.MUTED)
            grid.papers[0, x : x + 1] = FIRST_SHADE + band
            x += 1
        return grid.write(x, 0, f" {high}", Ink.MUTED)


def draw_runs(pen: Pen, view: View, landscape: Landscape) -> float:
    """Gives how many times their true length the arrows were drawn."""
    trails, active = landscape.trails, view.run
    places = {run: min(view.place_of(run), trails[run].last) for run in view.runs if run in trails}
    for run in view.previous:
        if run in trails:
            pen.line(_thinned(trails[run].points()), Ink.MUTED, ",", spacing=2)
    if active in places and not view.previous:
        pen.line(_thinned(trails[active].points(places[active])), view.ink_of(active), ",", spacing=4)
    ordered = sorted(places, key=lambda run: run is active)
    for run in ordered:
        marker, ink = view.marker_of(run)
        pen.line(_thinned(trails[run].points(0, places[run] + 1)), ink, one_cell(marker))
    for run in ordered:
        pen.beads(trails[run].points(places[run] - _MOST_POINTS, places[run] + 1), "•", view.ink_of(run))
    if active not in places or places[active] < trails[active].first:
        return 1.0
    trail, k = trails[active], places[active]
    has_arrived = k == active.newest and active.outcome is not None and active.outcome.success
    # The last step of a run that has converged is far too short to see, and its arrows would only hide the minimum.
    shows_step = not has_arrived or view.trial is not None or view.scene.close_up
    names, stretch = _draw_arrows(pen, view, trail, k) if shows_step else ([], 1.0)
    _draw_marks(pen, view, landscape, {run: trails[run].point(places[run]) for run in reversed(ordered)})
    if shows_step:
        _number_trials(pen, view, trail, k)
    for point, text, ink, away in names:
        pen.label(point, text, ink, away, gap=0)
    _name_ends(pen, view, landscape)
    return stretch


def _draw_arrows(pen: Pen, view: View, trail: Trail, k: int) -> tuple[list[_Label], float]:
    """At their true length where that can be seen, and otherwise all scaled alike. Gives their labels and scale."""
    arrows, base = step_arrows(view.run, trail, k), trail.point(max(k - 1, 0))
    if not arrows or pen.cell(base) is None:
        return [], 1.0
    longest, rows = max(float(np.hypot(*arrow.tip)) for arrow in arrows), pen.grid.height
    shortest_seen = min(max(rows / 4, 3.5), 7) * pen.row_height
    length = min(max(longest, shortest_seen), 0.6 * pen.extent.height) if k else shortest_seen
    if k and 0.8 < length / longest < 1.25:
        length = longest
    for shrunk in length * 0.8 ** np.arange(5):
        length = float(shrunk)
        with np.errstate(all="ignore"):
            placed = [(base + arrow.tail / longest * length, base + arrow.tip / longest * length) for arrow in arrows]
        if all(pen.cell(tip) for _, tip in placed):
            break
    names: list[_Label] = []
    for arrow, (tail, tip) in sorted(zip(arrows, placed, strict=True), key=lambda pair: pair[0].role != "memory"):
        pen.arrow(tail, tip, _ARROW_INKS[arrow.role])
        if arrow.role != "memory":
            names.append(_Label(tip, arrow.label, _ARROW_INKS[arrow.role], arrow.tip / longest))
        elif np.hypot(*(tip - tail)) > pen.row_height:
            outwards = (arrow.tail - arrow.tip / 2) / longest
            names.append(_Label((tail + tip) / 2, arrow.label, Ink.MEMORY, outwards))
    return names, length / longest if k else 1.0


def _draw_marks(pen: Pen, view: View, landscape: Landscape, heads: dict[Run, Vector]) -> None:
    """Runs that stand in one cell are shown side by side."""
    for run, point in heads.items():
        pen.mark_beside(point, *view.marker_of(run))
    if (trail := landscape.trails[view.run]).first == 0 and pen.cell(trail.point(0)) != pen.cell(heads[view.run]):
        pen.mark_beside(trail.point(0), "○", Ink.STRONG)
    if landscape.goal and all(pen.cell(landscape.goal.point) != pen.cell(point) for point in heads.values()):
        pen.mark(landscape.goal.point, "+", Ink.STRONG)


def _number_trials(pen: Pen, view: View, trail: Trail, k: int) -> None:
    """The trial that was taken is the run's marker, so it gets a number only while it is selected."""
    if k == 0:
        return
    reports = trial_reports(view.run, k)
    points = trial_points(trail, k, [report.trial for report in reports])
    used = {pen.cell(trail.point(k)), pen.cell(trail.point(k - 1)), None}
    for index in sorted(range(len(reports)), key=lambda index: index != view.trial)[:_MOST_TRIALS]:
        if index == view.trial:
            pen.mark_beside(points[index], str(index + 1), Ink.SELECTED)
        elif pen.cell(points[index]) not in used:
            pen.mark_beside(points[index], str(index + 1), MARKS[reports[index].status][1])
        used.add(pen.cell(points[index]))


def _name_ends(pen: Pen, view: View, landscape: Landscape) -> None:
    if (trail := landscape.trails[view.run]).first == 0:
        pen.label(trail.point(0), "start", Ink.TEXT)
    if landscape.goal:
        pen.label(landscape.goal.point, landscape.goal.label, Ink.TEXT)


def _thinned(points: Vector) -> Vector:
    """Every point of the last stretch, and a sample of the rest."""
    if len(points) <= 2 * _MOST_POINTS:
        return points
    stride = 1 << (len(points) // _MOST_POINTS).bit_length()
    early = points[: _MOST_POINTS // 3], points[_MOST_POINTS // 3 : -_MOST_POINTS // 3 : stride]
    return np.concatenate((*early, points[-_MOST_POINTS // 3 :]))
