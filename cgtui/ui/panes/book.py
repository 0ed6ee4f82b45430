"""A lower pane: one page, or several under tabs."""

from collections.abc import Sequence

from textual.events import Click, MouseScrollDown, MouseScrollUp

from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import Ink
from cgtui.ui.pages.page import Page
from cgtui.ui.view import Pane, View

_WHEEL_LINES = 3


class Book(Pane):
    def __init__(self, view: View, id: str, pages: Sequence[Page]) -> None:
        super().__init__(view, id)
        self.pages, self.page = list(pages), pages[0]
        self._tab_ends: list[tuple[int, Page]] = []

    def draw(self, grid: Grid) -> None:
        inside = grid.box(
            self._tabs(grid.width - 2) if len(self.pages) > 1 else [(f" {self.page.heading()} ", Ink.STRONG)]
        )
        self.page.draw(inside.part(1, 0, inside.width - 2, inside.height))
        if remark := self.page.remark:
            grid.part(1, grid.height - 1, grid.width - 2, 1).write_right(0, [(f" {remark[0]} ", remark[1])])

    def turn(self, by: int) -> None:
        self.page = self.pages[(self.pages.index(self.page) + by) % len(self.pages)]

    def on_click(self, event: Click) -> None:
        if event.y == 0:
            self.page = next((page for end, page in self._tab_ends if event.x <= end), self.page)
        elif event.y < self.size.height - 1:
            self.page.click(event.y - 1)

    def on_mouse_scroll_down(self, event: MouseScrollDown) -> None:
        self.page.scroll(_WHEEL_LINES)
        self.redraw()

    def on_mouse_scroll_up(self, event: MouseScrollUp) -> None:
        self.page.scroll(-_WHEEL_LINES)
        self.redraw()

    def _tabs(self, room: int) -> list[Span]:
        has_digits = sum(len(page.title) + 4 for page in self.pages) <= room
        spans: list[Span] = []
        self._tab_ends = []
        for page in self.pages:
            digit = f" {page.digit}" * has_digits
            if page is self.page:
                spans.append((f"{digit} {page.title} ", Ink.SELECTED))
            else:
                spans += [(digit, Ink.FAINT), (f" {page.title}{' ' * has_digits}", Ink.MUTED)]
            self._tab_ends.append((width_of(spans), page))
        return spans
