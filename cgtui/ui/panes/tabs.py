"""A box that shows one pane, or one of several under tabs."""

from collections.abc import Sequence

from textual.events import Click, MouseScrollDown, MouseScrollUp

from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import Ink
from cgtui.ui.panes.pane import Pane
from cgtui.ui.view import View, ViewCanvas

_WHEEL_LINES = 3


class Tabs(ViewCanvas):
    def __init__(self, view: View, id: str, panes: Sequence[Pane]) -> None:
        super().__init__(view, id)
        self.panes, self.pane = list(panes), panes[0]
        self._tab_ends: list[tuple[int, Pane]] = []

    def draw(self, grid: Grid) -> None:
        inside = grid.box(
            self._tabs(grid.width - 2) if len(self.panes) > 1 else [(f" {self.pane.heading()} ", Ink.STRONG)]
        )
        self.pane.draw(inside.part(1, 0, inside.width - 2, inside.height))
        if remark := self.pane.remark:
            grid.part(1, grid.height - 1, grid.width - 2, 1).write_right(0, [(f" {remark[0]} ", remark[1])])

    def turn(self, by: int) -> None:
        self.pane = self.panes[(self.panes.index(self.pane) + by) % len(self.panes)]

    def on_click(self, event: Click) -> None:
        if event.y == 0:
            self.pane = next((pane for end, pane in self._tab_ends if event.x <= end), self.pane)
        elif event.y < self.size.height - 1:
            self.pane.click(event.y - 1)

    def on_mouse_scroll_down(self, event: MouseScrollDown) -> None:
        self.pane.scroll(_WHEEL_LINES)
        self.redraw()

    def on_mouse_scroll_up(self, event: MouseScrollUp) -> None:
        self.pane.scroll(-_WHEEL_LINES)
        self.redraw()

    def _tabs(self, room: int) -> list[Span]:
        has_digits = sum(len(pane.title) + 4 for pane in self.panes) <= room
        spans: list[Span] = []
        self._tab_ends = []
        for pane in self.panes:
            digit = f" {pane.digit}" * has_digits
            if pane is self.pane:
                spans.append((f"{digit} {pane.title} ", Ink.SELECTED))
            else:
                spans += [(digit, Ink.FAINT), (f" {pane.title}{' ' * has_digits}", Ink.MUTED)]
            self._tab_ends.append((width_of(spans), pane))
        return spans
