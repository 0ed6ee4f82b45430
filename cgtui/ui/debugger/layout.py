"""The main screen's layout, and when each pane is redrawn."""

import os
from collections.abc import Hashable
from dataclasses import replace
from time import monotonic
from weakref import ReferenceType, ref

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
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
from cgtui.ui.panes.path.pane import PathPane
from cgtui.ui.panes.plots.plots import Plots
from cgtui.ui.panes.report import ReportPane
from cgtui.ui.panes.search import SearchPane
from cgtui.ui.panes.source import SourcePane
from cgtui.ui.panes.table import TablePane
from cgtui.ui.panes.tabs import Tabs
from cgtui.ui.panes.vectors import VectorsPane
from cgtui.ui.view import Caption, View, ViewCanvas
from solvers.stopping import Reason

SMALLEST = (60, 18)
_SIDE_BY_SIDE = (110, 28)
_ROOMY = (160, 50)
_ROOM_BESIDE = (76, 21)
"""With less, the landscape has no plots beside it."""

_UNREADABLE_PERIOD = 0.5
"""Seconds between redraws of the lower panes while iterations go by faster than anyone can read."""


class Layout(Screen[None]):
    """`view.scene` says what is shown. Whoever changes it calls `show_now`, or waits for the next frame."""

    def __init__(self, view: View, fps: float) -> None:
        super().__init__()
        self.view, self._fps = view, fps
        self.inspector, self.search, self.path = InspectorPane(view), SearchPane(view), PathPane(view)
        self.report, self.plots = ReportPane(view), Plots(view, "plots")
        self._tabs = [self.search, self.path, VectorsPane(view), TablePane(view), EventsPane(view), self.report]
        self._source = SourcePane(view)
        self.tabs = Tabs(view, "tabs", self._tabs)
        self._lower = (Tabs(view, "inspector", [self.inspector]), Tabs(view, "table", [TablePane(view)]), self.tabs)
        self._header, self._legend = Header(view, "header"), Legend(view, "legend")
        self._caption = CaptionBar(view, "caption")
        self._bottom = (self._caption, StatusBar(view, "status"), Footer(view, "footer"))
        self._too_small = Static(id="too-small")
        self._upper_shown: Hashable = None
        self._lower_shown: Hashable = None
        self._lower_at = 0.0
        self._announced: ReferenceType[Run] | None = None
        self._arranged: Hashable = None

    def compose(self) -> ComposeResult:
        yield from (self._header, self._legend)
        lower = Horizontal(Vertical(*self._lower[:2], id="side"), self.tabs, id="lower")
        yield Vertical(self.plots, lower, id="body")
        yield from self._bottom
        yield self._too_small

    def on_mount(self) -> None:
        self._arrange()
        self.set_interval(1 / self._fps, self.frame)
        self.app.theme_changed_signal.subscribe(self, lambda theme: self.show_now())

    def on_resize(self) -> None:
        self._arrange()

    def on_screen_resume(self) -> None:
        self.show_now()

    def on_click(self) -> None:
        self.show_now()

    def on_mouse_scroll_down(self) -> None:
        self.show_now()

    def on_mouse_scroll_up(self) -> None:
        self.show_now()

    @property
    def is_on_landscape(self) -> bool:
        return self.tabs.pane is self.path and self.view.scene.pane != "plots"

    def open_pane(self, pane: Pane) -> None:
        self.view.change(pane=pane.name)

    def show_scene(self, scene: Scene) -> None:
        self.view.scene = scene
        if scene.region is None:
            self.path.frame_afresh()
        self.show_now()

    def current_scene(self) -> Scene:
        return replace(self.view.scene, pane=self.view.scene.pane or self.tabs.pane.name)

    def show_caption(self, caption: Caption | None) -> None:
        self.view.caption = caption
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
        self._arrange()
        state = self._state()
        is_readable = view.session.can_look or now - self._lower_at >= _UNREADABLE_PERIOD
        panes: list[ViewCanvas] = []
        if state != self._lower_shown and is_readable:
            self._lower_shown, self._lower_at = state, now
            if view.scene.pane == "plots" or not isinstance(self.tabs.pane, PicturePane | ReportPane):
                view.session.viewer.leave()
            panes += reversed(self._lower)
        if state != self._upper_shown:
            self._upper_shown = state
            panes += [self._header, self._legend, self.plots, *self._bottom]
        for pane in panes:
            pane.redraw()

    def _state(self) -> Hashable:
        view, session = self.view, self.view.session
        look = session.viewer.current
        progress = look and look.is_late and round(look.task.progress, 2)
        # A look that fails brings no picture, and its error must still be drawn.
        picture = look and (id(look.picture), progress, look.error and look.asked_at)
        runs = tuple((id(run), run.newest, id(run.outcome)) for run in (*view.runs, *view.previous))
        return id(view.run), view.k, view.trial, runs, view.player.motion, view.player.notice, picture, view.scene

    def _announce_failure(self) -> None:
        """Turn to the report, once, when the run that is being followed ends badly. A landscape stays in view."""
        run = self.view.run
        if run.outcome is not None and (self._announced is None or self._announced() is not run):
            self._announced = ref(run)
            has_stopped_short = not run.outcome.success and run.outcome.reason is not Reason.ENDED
            is_bad = run.outcome.findings or has_stopped_short
            if is_bad and self.view.player.following and self.view.scene.pane not in ("path", "plots"):
                self.open_pane(self.report)

    def _arrange(self) -> None:
        """Set the classes that explorer.tcss lays the screen out by."""
        view, (width, height) = self.view, self.app.size
        view.can_shade = not (view.is_ascii or self.app.current_theme.ansi or "NO_COLOR" in os.environ)
        caption_height = min(len(self._caption.lines(width)) + 1, height // 2) if view.caption else 0
        is_tabbed = width < _SIDE_BY_SIDE[0] or height - caption_height < _SIDE_BY_SIDE[1] or view.scene.enlarged
        panes = [self.inspector] * is_tabbed + self._tabs + [self._source] * (view.run.legs[0].watched is not None)
        if panes != self.tabs.panes:
            self.tabs.panes = panes
            if view.scene.pane is None:
                self.tabs.show_first()
        classes = {
            "-tabbed": is_tabbed,
            "-enlarged": view.scene.enlarged and view.scene.pane != "plots",
            "-plots": view.scene.pane == "plots",
            "-landscape": self.is_on_landscape,
            "-several": len(view.runs) > 1,
            "-roomy": width >= _ROOMY[0] and height >= _ROOMY[1] and self.tabs.pane.name != "table",
            "-cramped": self.is_on_landscape and (width < _ROOM_BESIDE[0] or height - caption_height < _ROOM_BESIDE[1]),
            "-too-small": width < SMALLEST[0] or height < SMALLEST[1],
        }
        if (arranged := (tuple(classes.items()), width, height, caption_height)) != self._arranged:
            self._arranged, self._caption.styles.height = arranged, caption_height
            self.update_classes(classes)
            self._too_small.update(
                f"The window is too small: {width}×{height}. cgtui needs {SMALLEST[0]}×{SMALLEST[1]}."
            )
