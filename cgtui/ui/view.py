"""What all the panes show in one frame."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from textual.geometry import Region
from textual.strip import Strip

from cgtui.charts.grid import Span
from cgtui.charts.ink import SERIES_INKS, SERIES_MARKERS, Ink
from cgtui.session.analysis.scene import Scene
from cgtui.session.runs.run import Run
from cgtui.session.session import Session
from cgtui.ui.terminal.canvas import Canvas
from cgtui.ui.terminal.direct_output import DirectOutput
from solvers.vectors import Vector


class Caption(NamedTuple):
    title: str
    text: str
    hint: str = ""


class View:
    """The solver thread moves the cursor at any time, so panes read this snapshot and not the player."""

    def __init__(self, session: Session, is_ascii: bool) -> None:
        self.session, self.is_ascii = session, is_ascii
        self.scene = Scene()
        self.caption: Caption | None = None
        self.move_start: Callable[[Vector], None] | None = None
        """Called with the point of the landscape that was clicked."""
        self.direct_output: DirectOutput | None = None
        self.printed: deque[str] = deque()
        self.update()

    def update(self) -> None:
        self.player = self.session.player
        self.run, self.k, self.trial = self.player.position()
        runs = self.player.runs
        self.runs = runs if self.run in runs else (self.run,)

    def change(self, **fields: Any) -> None:
        """Change some fields of the scene."""
        self.scene = replace(self.scene, **fields)

    @property
    def by_evaluations(self) -> bool:
        return self.scene.by_evaluations

    @by_evaluations.setter
    def by_evaluations(self, value: bool) -> None:
        self.change(by_evaluations=value)

    def ink_of(self, run: Run) -> Ink:
        return SERIES_INKS[self.runs.index(run)]

    def marker_of(self, run: Run) -> Span:
        return SERIES_MARKERS[self.runs.index(run)], self.ink_of(run)

    def state_of(self, run: Run) -> Span:
        if self.player.is_moving and (run.outcome is None or (run is self.run and self.k < run.newest)):
            return "running", Ink.ACCENT
        if run.outcome is None:
            return "paused", Ink.WARNING
        return ("converged", Ink.GOOD) if run.outcome.success else ("stopped", Ink.BAD)


class ViewCanvas(Canvas):
    """While nothing covers it, its changes go straight to the terminal, past Textual."""

    def __init__(self, view: View, id: str) -> None:
        super().__init__(id)
        self.view = view

    def repaint(self, regions: list[Region]) -> None:
        direct_output, (left, top) = self.view.direct_output, self.region.offset
        if direct_output is None or not self.screen.is_active or not self.region.area:
            super().repaint(regions)
            return
        strips = self._finished([Strip(self.segments(self.grid.part(*region), 0)) for region in regions])
        direct_output.send(
            (left + region.x, top + region.y, strip) for region, strip in zip(regions, strips, strict=True)
        )

    def render_lines(self, crop: Region) -> list[Strip]:
        """Always from the grid: Textual's cache of lines does not know what was sent past it."""
        grid, style = self.grid, self.rich_style
        lines = self._finished([Strip(self.segments(grid, y) if y < grid.height else []) for y in crop.line_range])
        return [line.crop_extend(crop.x, crop.right, style) for line in lines]

    def _finished(self, strips: list[Strip]) -> list[Strip]:
        style, background = self.rich_style, self.background_colors[1]
        strips = [strip.apply_style(style) for strip in strips]
        for line_filter in self.get_line_filters():
            strips = [strip.apply_filter(line_filter, background) for strip in strips]
        return strips
