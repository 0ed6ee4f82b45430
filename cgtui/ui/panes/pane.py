"""What every pane does, and its three kinds: text, rows and a picture."""

import textwrap
from typing import TypeAlias

from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import Ink
from cgtui.session.analysis.pictures import Subject
from cgtui.session.analysis.viewer import Look
from cgtui.text import printable
from cgtui.ui.view import View

TextLine: TypeAlias = list[Span]

_WHEEL_LINES = 3


class Pane:
    """`draw` may set `remark`, which goes on the bottom border."""

    title = ""
    digit = ""
    margin = 1
    remark: Span | None = None

    def __init__(self, view: View) -> None:
        self.view = view

    @property
    def name(self) -> str:
        """As in a Scene."""
        return self.title.lower()

    def heading(self) -> str:
        return self.title

    def draw(self, grid: Grid) -> None:
        raise NotImplementedError

    def nudge(self, by: int) -> bool:
        """The up and down keys. Gives whether the pane has a use for them."""
        return False

    def scroll(self, by: int) -> None:
        """By so many lines."""

    def click(self, y: int) -> None:
        """A click on a row of the pane."""

    def click_at(self, x: int, y: int) -> None:
        self.click(y)

    def wheel(self, by: int, x: int, y: int) -> None:
        self.scroll(by * _WHEEL_LINES)

    def drag(self, right: int, down: int) -> None:
        """The mouse has moved by so many cells with its button down."""


class TextPane(Pane):
    """Lines that scroll. The blank ones are left out when they do not all fit."""

    _top = _height = 0

    def lines(self, width: int, height: int) -> list[TextLine]:
        raise NotImplementedError

    def draw(self, grid: Grid) -> None:
        lines = self.lines(max(grid.width, 20), grid.height)
        if len(lines) > grid.height:
            lines = [line for line in lines if line]
        self._height = grid.height
        self._top = max(0, min(self._top, len(lines) - grid.height))
        for y, line in enumerate(lines[self._top : self._top + grid.height]):
            grid.write_spans(0, y, line)
        arrows = "↑" * bool(self._top) + "↓" * (self._top + grid.height < len(lines))
        self.remark = (f"{arrows} more", Ink.ACCENT) if arrows else None

    def nudge(self, by: int) -> bool:
        self.scroll(by)
        return True

    def scroll(self, by: int) -> None:
        self._top += by

    def line_at(self, y: int) -> int:
        return self._top + y

    def reveal(self, lines: range) -> None:
        self._top = min(max(self._top, lines.stop - self._height), lines.start)


class RowsPane(Pane):
    """Any number of rows, of which only those in sight are made. It follows the cursor whenever that moves."""

    _top, _followed, _first_y = 0, -1, 0

    def draw_rows(self, grid: Grid, first_y: int, count: int, selected: int) -> range:
        """Draw the scroll bar, and give the rows that belong from line `first_y` down."""
        height, self._first_y = max(grid.height - first_y, 1), first_y
        if selected != self._followed:
            self._followed, self._top = selected, min(max(self._top, selected - height + 1), selected)
        self._top = max(0, min(self._top, count - height))
        if count > height:
            size = max(1, height * height // count)
            begins = round(self._top / (count - height) * (height - size))
            for y in range(begins, begins + size):
                grid.write(grid.width - 1, first_y + y, "┃", Ink.MUTED)
        return range(self._top, min(self._top + height, count))

    def row_at(self, y: int) -> int | None:
        return self._top + y - self._first_y if y >= self._first_y else None

    def scroll(self, by: int) -> None:
        self._top += by


class PicturePane(Pane):
    _samples_f = True

    def look(self, subject: Subject, while_moving: bool = False) -> Look | None:
        """Ask for the picture, and say on the border how it is coming along."""
        session = self.view.session
        if not (while_moving or session.can_look):
            session.viewer.leave()
            self.remark = ("pause to draw", Ink.FAINT)
            return None
        look = session.viewer.look(self.view.run, subject)
        self.remark = None
        if look.is_late:
            self.remark = (f"replaying and sampling {look.task.progress:.0%}", Ink.WARNING)
        elif look.task.future.cancelled():
            self.remark = ("replay left", Ink.FAINT)
        elif look.error or look.warning:
            self.remark = (look.error.splitlines()[-1] if look.error else look.warning, Ink.BAD)
        elif self._samples_f and (reason := self.view.run.why_not_evaluate()):
            self.remark = (reason, Ink.MUTED)
        return look


def paragraph(text: str, width: int, ink: Ink = Ink.TEXT, first: str = "", indent: str = "") -> list[TextLine]:
    return [
        [(piece, ink)]
        for line in printable(text).splitlines()
        for piece in textwrap.wrap(line, width, initial_indent=first, subsequent_indent=indent, break_on_hyphens=False)
    ]


def spread(left: TextLine, right: TextLine, width: int) -> TextLine:
    needs_gap = bool("".join(text for text, _ in left)[-1:].strip())
    return [*left, (" " * max(needs_gap, width - width_of(left + right)), Ink.TEXT), *right]
