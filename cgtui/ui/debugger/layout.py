"""The main screen's layout, and when each pane is redrawn."""

from collections.abc import Hashable
from dataclasses import replace
from time import monotonic

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.events import Resize
from textual.screen import Screen
from textual.widgets import Static

from cgtui.session.analysis.scene import Scene
from cgtui.session.runs.run import Run
from cgtui.ui.panes.bars.caption import CaptionBar
from cgtui.ui.panes.bars.footer import Footer
from cgtui.ui.panes.bars.header import Header
from cgtui.ui.panes.bars.legend import Legend
from cgtui.ui.panes.bars.status import StatusBar
from cgtui.ui.panes.events import EventsPane
from cgtui.ui.panes.inspector import InspectorPane
from cgtui.ui.panes.pane import Pane, PicturePane
from cgtui.ui.panes.path import PathPane
from cgtui.ui.panes.plots import Plots
from cgtui.ui.panes.report import ReportPane
from cgtui.ui.panes.search import SearchPane
from cgtui.ui.panes.table import TablePane
from cgtui.ui.panes.tabs import Tabs
from cgtui.ui.panes.vectors import VectorsPane
from cgtui.ui.view import Caption, View, ViewCanvas

SMALLEST = (60, 18)
_SIDE_BY_SIDE = (110, 28)
_ROOMY = (160, 50)

_UNREADABLE_PERIOD = 0.5
"""Seconds between redraws of the lower panes while iterations go by faster than anyone can read."""


class Layout(Screen[None]):
    def __init__(self, view: View, fps: float) -> None:
        super().__init__()
        self.view, self._fps = view, fps
        self.inspector, self.search, self.report = InspectorPane(view), SearchPane(view), ReportPane(view)
        self._tabs = [self.search, PathPane(view), VectorsPane(view), TablePane(view), EventsPane(view), self.report]
        self.tabs = Tabs(view, "tabs", self._tabs)
        self._lower = (Tabs(view, "inspector", [self.inspector]), Tabs(view, "table", [TablePane(view)]), self.tabs)
        self._upper = (Header(view, "header"), Plots(view, "plots"), Legend(view, "legend"))
        self._caption = CaptionBar(view, "caption")
        self._bottom = (self._caption, StatusBar(view, "status"), Footer(view, "footer"))
        self._upper_shown: Hashable = None
        self._lower_shown: Hashable = None
        self._lower_at = 0.0
        self._announced: Run | None = None
        self._is_tabbed = False

    def compose(self) -> ComposeResult:
        yield from self._upper
        yield Horizontal(Vertical(*self._lower[:2], id="side"), self.tabs, id="lower")
        yield from self._bottom
        yield Static(id="too-small")

    def on_mount(self) -> None:
        self._arrange(*self.app.size)
        self.show_scene(self.view.scene)
        self.set_interval(1 / self._fps, self.frame)

    def on_resize(self, event: Resize) -> None:
        self._arrange(*event.size)

    def on_screen_resume(self) -> None:
        self.show_now()

    def on_click(self) -> None:
        self.show_now()

    def open_pane(self, pane: Pane) -> None:
        if pane in self.tabs.panes:
            self.tabs.pane = pane

    def show_scene(self, scene: Scene) -> None:
        self.view.scene = scene
        self.tabs.pane = next((pane for pane in self.tabs.panes if pane.name == scene.pane), self.tabs.pane)
        self.set_class(scene.enlarged, "-enlarged")
        self.show_now()

    def current_scene(self) -> Scene:
        return replace(self.view.scene, pane=self.tabs.pane.name, enlarged=self.has_class("-enlarged"))

    def show_caption(self, caption: Caption | None) -> None:
        self.view.caption = caption
        self._caption.styles.height = len(self._caption.lines(self.app.size.width)) + (caption is not None)
        self.show_now()

    def show_now(self) -> None:
        """Redraw everything, whatever it costs: someone is waiting to see it."""
        self._upper_shown = self._lower_shown = None
        self._lower_at = 0.0
        self._draw_changes()

    def frame(self) -> None:
        """Redraw what has changed, unless a moving run has already sent all the bytes allowed for now."""
        direct_output = self.view.direct_output
        if direct_output is None or direct_output.has_room or not self.view.session.player.is_moving:
            self._draw_changes()

    def _draw_changes(self) -> None:
        if not self.is_active:
            return
        view, now = self.view, monotonic()
        view.update()
        self._announce_failure()
        state = self._state()
        is_readable = view.session.can_look or now - self._lower_at >= _UNREADABLE_PERIOD
        panes: list[ViewCanvas] = []
        if state != self._lower_shown and is_readable:
            self._lower_shown, self._lower_at = state, now
            if not isinstance(self.tabs.pane, PicturePane | ReportPane):
                view.session.viewer.leave()
            panes += reversed(self._lower)
        if state != self._upper_shown:
            self._upper_shown = state
            self.set_class(len(view.runs) > 1, "-several")
            panes += [*self._upper, *self._bottom]
        for pane in panes:
            pane.redraw()

    def _state(self) -> Hashable:
        view, session = self.view, self.view.session
        look = session.viewer.current
        picture = look and (
            id(look.picture),
            look.is_pending and (look.task.progress, monotonic() - look.asked_at > 0.15),
        )
        runs = tuple((id(run), run.newest, run.outcome is None) for run in view.runs)
        return id(view.run), view.k, view.trial, runs, view.player.motion, view.player.notice, picture

    def _announce_failure(self) -> None:
        """Turn to the report, once, when the run that is being followed ends badly."""
        run = self.view.run
        if run.outcome is not None and run is not self._announced:
            self._announced = run
            if (run.outcome.findings or not run.outcome.success) and self.view.player.following:
                self.open_pane(self.report)

    def _arrange(self, width: int, height: int) -> None:
        is_tabbed = width < _SIDE_BY_SIDE[0] or height < _SIDE_BY_SIDE[1]
        self.set_class(is_tabbed, "-tabbed")
        self.set_class(width >= _ROOMY[0] and height >= _ROOMY[1], "-roomy")
        self.set_class(width < SMALLEST[0] or height < SMALLEST[1], "-too-small")
        needs = f"The window is too small: {width}×{height}. cgtui needs {SMALLEST[0]}×{SMALLEST[1]}."
        self.query_one("#too-small", Static).update(needs)
        if is_tabbed != self._is_tabbed:
            self._is_tabbed = is_tabbed
            self.tabs.panes = [self.inspector, *self._tabs] if is_tabbed else list(self._tabs)
            if self.tabs.pane in (self.inspector, self.search):
                self.tabs.pane = self.tabs.panes[0]
