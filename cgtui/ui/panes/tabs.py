"""A box that shows one pane, or one of several under tabs."""

from collections.abc import Sequence

from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import Ink
from cgtui.ui.panes.pane import Pane
from cgtui.ui.view import View, ViewCanvas


class Tabs(ViewCanvas):
    def __init__(self, view: View, id: str, panes: Sequence[Pane]) -> None:
        super().__init__(view, id)
        self.panes, self._shown = list(panes), panes[0]
        self._tab_ends: list[tuple[int, Pane]] = []

    @property
    def pane(self) -> Pane:
        """The one that the scene names, if it is here, and otherwise the one that was shown last."""
        last = self._shown if self._shown in self.panes else self.panes[0]
        self._shown = next((pane for pane in self.panes if pane.name == self.view.scene.pane), last)
        return self._shown

    def draw(self, grid: Grid) -> None:
        pane = self.pane
        heading = (f" {pane.heading()} ", Ink.SELECTED if pane.name == self.view.scene.pane else Ink.STRONG)
        inside = grid.box(self._tabs(grid.width - 2) if len(self.panes) > 1 else [heading])
        pane.draw(inside.part(pane.margin, 0, inside.width - 2 * pane.margin, inside.height))
        if remark := pane.remark:
            grid.part(1, grid.height - 1, grid.width - 2, 1).write_right(0, [(f" {remark[0]} ", remark[1])])

    def show_first(self) -> None:
        self._shown = self.panes[0]

    def turn(self, by: int) -> None:
        self.view.change(pane=self.panes[(self.panes.index(self.pane) + by) % len(self.panes)].name)

    def click_at(self, x: int, y: int) -> None:
        if y == 0:
            self.view.change(pane=next((pane for end, pane in self._tab_ends if x <= end), self.pane).name)
        elif y < self.size.height - 1:
            self.pane.click_at(x - 1 - self.pane.margin, y - 1)

    def wheel(self, by: int, x: int, y: int) -> None:
        self.pane.wheel(by, x - 1 - self.pane.margin, y - 1)

    def drag(self, right: int, down: int) -> None:
        self.pane.drag(right, down)

    def _tabs(self, room: int) -> list[Span]:
        """The fullest of three forms that fits: digits and names, names, or digits."""
        for form in (" {digit} {title} ", " {title}", " {digit} "):
            spans: list[Span] = []
            self._tab_ends = []
            for pane in self.panes:
                if pane is self.pane:
                    spans.append((f" {pane.digit} {pane.title} ", Ink.SELECTED))
                else:
                    spans.append((form.format(digit=pane.digit, title=pane.title), Ink.MUTED))
                self._tab_ends.append((width_of(spans), pane))
            if width_of(spans) <= room:
                break
        return spans
