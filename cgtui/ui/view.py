"""What all the panes show in one frame."""

from collections import deque
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from textual.events import Click, MouseDown, MouseMove, MouseScrollDown, MouseScrollUp, MouseUp
from textual.geometry import Offset, Region
from textual.strip import Strip

from cgtui.charts.grid import Span
from cgtui.charts.ink import SERIES_INKS, SERIES_MARKERS, Ink
from cgtui.session.analysis.scene import Scene
from cgtui.session.runs.run import Run
from cgtui.session.session import Session
from cgtui.ui.terminal.canvas import Canvas
from cgtui.ui.terminal.direct_output import DirectOutput
from solvers.diagnosis import doubt
from solvers.stopping import Reason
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
        self.parting_notes: list[str] = []
        """Printed in the shell once the screen has closed."""
        self.can_shade = not is_ascii
        self.update()

    def update(self) -> None:
        self.player = self.session.player
        self.run, self.k, self.trial = self.player.position()
        runs = self.player.runs
        self.runs = runs if self.run in runs else (self.run,)
        self.previous = tuple(run for run in self.player.previous if run not in self.runs)

    def change(self, **fields: Any) -> None:
        """Change some fields of the scene."""
        self.scene = replace(self.scene, **fields)

    def place_of(self, run: Run) -> int:
        """The runs step together. Once the cursor is at the end of the active one, the others go on to their own."""
        is_played_out = self.run.outcome is not None and self.k == self.run.newest
        return run.newest if is_played_out else min(self.k, run.newest)

    def ink_of(self, run: Run) -> Ink:
        return SERIES_INKS[self.runs.index(run)]

    def marker_of(self, run: Run) -> Span:
        return SERIES_MARKERS[self.runs.index(run)], self.ink_of(run)

    def state_of(self, run: Run) -> Span:
        if self.player.is_moving and (run.outcome is None or (run is self.run and self.k < run.newest)):
            return "running", Ink.ACCENT
        if run.outcome is None:
            return "paused", Ink.WARNING
        if run.outcome.reason is Reason.ENDED:
            return ("findings", Ink.BAD) if run.outcome.findings else ("ended", Ink.TEXT)
        if doubt(run.outcome):
            return "doubtful", Ink.WARNING
        return ("converged", Ink.GOOD) if run.outcome.success else ("stopped", Ink.BAD)


class ViewCanvas(Canvas):
    """While nothing covers it, its changes go straight to the terminal, past Textual."""

    def __init__(self, view: View, id: str) -> None:
        super().__init__(id)
        self.view = view
        self._held_at: Offset | None = None
        self._was_dragged = False

    def click_at(self, x: int, y: int) -> None:
        """A click that was not the end of a drag."""

    def wheel(self, by: int, x: int, y: int) -> None:
        """`by` is 1 for a turn towards the user."""

    def drag(self, right: int, down: int) -> None:
        """The mouse has moved by so many cells with its button down."""

    def on_mouse_down(self, event: MouseDown) -> None:
        self._held_at, self._was_dragged = event.offset, False

    def on_mouse_up(self, event: MouseUp) -> None:
        self._held_at = None

    def on_mouse_move(self, event: MouseMove) -> None:
        if not event.button:
            self._held_at = None
        elif self._held_at is not None and event.offset != self._held_at:
            self.drag(*(event.offset - self._held_at))
            self._held_at, self._was_dragged = event.offset, True

    def on_click(self, event: Click) -> None:
        if not self._was_dragged:
            self.click_at(event.x, event.y)

    def on_mouse_scroll_down(self, event: MouseScrollDown) -> None:
        self.wheel(1, event.x, event.y)

    def on_mouse_scroll_up(self, event: MouseScrollUp) -> None:
        self.wheel(-1, event.x, event.y)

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
