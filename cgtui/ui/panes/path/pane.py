"""Asks for the landscape, says what it shows, and turns the mouse and the keys into another view of it."""

import math
from collections.abc import Hashable
from typing import NamedTuple

from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import Ink
from cgtui.session.analysis.landscape.plane import Extent
from cgtui.session.analysis.landscape.survey import Landscape, LandscapeRequest, Survey
from cgtui.session.analysis.notation import axis_names, indexed, rough
from cgtui.session.analysis.viewer import Look
from cgtui.text import number
from cgtui.ui.panes.pane import PicturePane
from cgtui.ui.panes.path.drawing import Ground, draw_runs
from cgtui.ui.panes.path.pen import Pen
from solvers.vectors import Vector

_KEY_ZOOM, _WHEEL_ZOOM = 2.0, 1.4
_KEY_PAN = 0.25
_START_STEP = 0.04
"""A key moves the start by this share of the height in view."""


class _Drawn(NamedTuple):
    """The last picture, what it was drawn from, and how many times their true length its arrows are."""

    landscape: Landscape
    state: Hashable
    grid: Grid
    stretch: float


class PathPane(PicturePane):
    title, digit = "Path", "2"
    margin = 0
    _survey: Survey | None = None
    _ground: Ground | None = None
    _size = (1, 1)
    _drawn: _Drawn | None = None

    def draw(self, grid: Grid) -> None:
        run, self.remark = self.view.run, None
        n = run.spec.target.n
        if n == 1:
            grid.write_centred(["With one variable, the Search pane is the whole picture."])
        elif n > 2 and run.newest == 0:
            grid.write_centred([f"A plane is cut through the {n:,} variables", "once there is a path. Press n."])
        elif grid.height > 3 and grid.width > 8:
            area = grid.part(0, 0, grid.width, grid.height - 1 - (n > 2))
            self._size = area.width, area.height
            look = self._ask()
            if (landscape := self._landscape) is not None:
                drawn = self._picture(landscape, is_coming=bool(look and look.is_pending and not look.is_late))
                area.copy_from(drawn.grid)
                self._describe(grid.part(1, area.height, grid.width - 2, 2), drawn)
            elif look and look.error:
                area.write_wrapped(look.error)

    def zoom(self, by: int) -> None:
        """About the iterate at the cursor, which is brought to the middle."""
        if (extent := self._extent) is None or (landscape := self._landscape) is None:
            return
        trail, k = landscape.trails.get(self.view.run), self.view.k
        if by > 0 and trail is not None and trail.first <= k <= trail.last and math.isfinite(trail.point(k).sum()):
            x, y = trail.point(k).tolist()
            extent = Extent.centred(x, y, extent.width, extent.aspect)
        self._show(extent.zoomed(_KEY_ZOOM**by, 0.5, 0.5))

    def pan(self, by: int) -> None:
        if extent := self._extent:
            self._show(extent.shifted(by * _KEY_PAN, 0))

    def nudge(self, by: int) -> bool:
        if extent := self._extent:
            self._show(extent.shifted(0, by * _KEY_PAN))
        return extent is not None

    def show_all(self) -> None:
        self.view.change(region=None, close_up=False)
        self.frame_afresh()

    def frame_afresh(self) -> None:
        if self._survey is not None:
            self._survey.frame_afresh()

    def wheel(self, by: int, x: int, y: int) -> None:
        if extent := self._extent:
            self._show(extent.zoomed(_WHEEL_ZOOM**-by, *self._shares(x, y)))

    def drag(self, right: int, down: int) -> None:
        if extent := self._extent:
            self._show(extent.shifted(-right / self._size[0], -down / self._size[1]))

    def click_at(self, x: int, y: int) -> None:
        landscape, move_start = self._landscape, self.view.move_start
        if landscape and move_start and 0 <= x < self._size[0] and y < self._size[1]:
            move_start(self._start_at(landscape, *landscape.extent.at(*self._shares(x, y))))

    def moved_start(self, right: int, up: int) -> Vector | None:
        """The start, moved a little within the plane that was last shown. None if there is no such plane."""
        if (landscape := self._landscape) is None:
            return None
        a, b, _ = landscape.plane.project(self.view.run.spec.target.x0)
        step = _START_STEP * landscape.extent.height
        return self._start_at(landscape, a + right * step, b + up * step)

    @property
    def region(self) -> Extent | None:
        """What was last in view."""
        return None if self._landscape is None else self._landscape.extent

    @property
    def _landscape(self) -> Landscape | None:
        survey = self._survey
        return survey.latest if survey and survey.objective is self.view.run.spec.target.objective else None

    @property
    def _extent(self) -> Extent | None:
        """What has been asked for, which the picture may not show yet."""
        region = self.view.scene.region
        if region is None or self._landscape is None:
            return self.region
        return Extent(*region).fitted(self._size[0] / (2 * self._size[1]))

    def _show(self, extent: Extent) -> None:
        self.view.change(region=tuple(extent))

    def _shares(self, x: int, y: int) -> tuple[float, float]:
        return (x + 0.5) / self._size[0], (y + 0.5) / self._size[1]

    def _start_at(self, landscape: Landscape, a: float, b: float) -> Vector:
        """With no more digits than a cell tells apart, so that the start can be typed again."""
        digits = 1 - math.floor(math.log10(landscape.extent.width / self._size[0]))
        return landscape.plane.point(round(a, digits), round(b, digits))

    def _ask(self) -> Look | None:
        view, scene, target = self.view, self.view.scene, self.view.run.spec.target
        if self._survey is None or self._survey.objective is not target.objective:
            self._survey = Survey(target)
        runs = (view.run, *(run for run in (*view.runs, *view.previous) if run is not view.run))
        request = LandscapeRequest(
            self._survey,
            runs,
            tuple(run.newest for run in runs),
            (2 * self._size[1], self._size[0]),
            None if scene.region is None else Extent(*scene.region),
            view.k if scene.close_up else None,
            can_sample=not view.run.why_not_evaluate(),
            is_over=view.run.outcome is not None,
        )
        is_cheap = target.kind in ("catalogue", "formula") or view.run.is_cheap
        return self.look(request, while_moving=target.n == 2 and is_cheap)

    def _picture(self, landscape: Landscape, is_coming: bool) -> _Drawn:
        """After a knob is turned, the old picture stays for the moment until the new paths come, so nothing blinks."""
        view, drawn, ground, key = self.view, self._drawn, self._ground, (*self._size, self.view.can_shade)
        runs = tuple((id(run), view.place_of(run), run.outcome is None) for run in (*view.runs, *view.previous))
        state = (id(view.run), view.trial, view.scene.close_up, len(view.runs), runs)
        if drawn and ground and ground.key == key:
            is_same = drawn.landscape is landscape and drawn.state == state
            if is_same or (is_coming and view.run not in landscape.trails):
                return drawn
        if ground is None or ground.relief is not landscape.relief or ground.key != key:
            ground = self._ground = Ground(landscape.relief, *key)
        grid = Grid.blank(*self._size)
        grid.copy_from(ground.grid)
        stretch = draw_runs(Pen(grid, landscape.extent, view.is_ascii), view, landscape)
        self._drawn = _Drawn(landscape, state, grid, stretch)
        return self._drawn

    def _describe(self, below: Grid, drawn: _Drawn) -> None:
        """The scale, the arrows' enlargement and the place, which goes on the border if there is no room."""
        view, landscape, extent, stretch = self.view, drawn.landscape, drawn.landscape.extent, drawn.stretch
        end = self._ground.draw_scale(below) if self._ground else 0
        place = [(f"{number(extent.width, 2)} across", Ink.MUTED)]
        if landscape.plane.description:
            below.write_spans(0, 1, self._plane_words(landscape, below.width))
        else:
            place = _ranges(extent, axis_names(view.run.spec.target))
        if stretch != 1:  # Before the place: without it, an arrow would read as the true step.
            end = below.write(end + 3, 0, f"arrows ×{rough(stretch, 2)}", Ink.MUTED)
        if end + 2 + width_of(place) <= below.width:
            below.write_right(0, place)
        elif self.remark is None:
            self.remark = ("".join(text for text, _ in place), Ink.MUTED)
        if self.remark is None:
            self.remark = (self._hint(self._size[0]), Ink.FAINT)

    def _plane_words(self, landscape: Landscape, width: int) -> list[Span]:
        words, k = landscape.plane.description, self.view.k
        spans = [(words[0].upper() + words[1:], Ink.TEXT)]
        trail = landscape.trails.get(self.view.run)
        if trail and trail.first <= k <= trail.last and (off := trail.distance(k)) > landscape.extent.width / width:
            spans.append((f"; {indexed('x', k)} is {number(off, 2)} off it", Ink.WARNING))
        return spans

    def _hint(self, width: int) -> str:
        scene = self.view.scene
        hints = ["a show all"] if scene.region or scene.close_up else ["i close-up"]
        hints += ["< > zoom", *["click moves the start"] * (self.view.move_start is not None), "z fill"]
        while len(" · ".join(hints)) + 4 > width and len(hints) > 1:
            hints.pop()
        return " · ".join(hints)


def _ranges(extent: Extent, names: tuple[str, str]) -> list[Span]:
    spans: list[Span] = []
    for name, (low, high) in zip(names, (extent[:2], extent[2:]), strict=True):
        digits = min(2 + max(0, math.floor(math.log10(max(abs(low), abs(high)) / (high - low) * 3))), 16)
        spans += [
            (f"{'  ' * bool(spans)}{name}", Ink.TEXT),
            (f" {number(low, digits)} to {number(high, digits)}", Ink.MUTED),
        ]
    return spans
