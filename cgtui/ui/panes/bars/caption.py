"""A lesson's words, under the panes."""

from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink
from cgtui.text import one_line
from cgtui.ui.panes.pane import TextLine, paragraph
from cgtui.ui.view import ViewCanvas

_LONGEST_LINE = 150


class CaptionBar(ViewCanvas):
    """A rule that holds the title and the hint, and the text under it."""

    def lines(self, width: int) -> list[TextLine]:
        caption = self.view.caption
        return paragraph(caption.text, min(max(width - 2, 20), _LONGEST_LINE)) if caption else []

    def draw(self, grid: Grid) -> None:
        if (caption := self.view.caption) is None:
            return
        grid.write(0, 0, "━" * grid.width, Ink.ACCENT)
        hint = [(f" {one_line(caption.hint)} ", Ink.CURSOR)] if caption.hint else []
        begins = grid.write_right(0, hint, margin=1)
        grid.part(0, 0, begins - 1, 1).write(1, 0, caption.title and f" {one_line(caption.title)} ", Ink.SELECTED)
        lines = self.lines(grid.width)
        for y, line in enumerate(lines, start=1):
            grid.write_spans(1, y, line)
        if len(lines) >= grid.height:
            grid.write_right(grid.height - 1, [(" … a larger window shows the rest ", Ink.WARNING)])
