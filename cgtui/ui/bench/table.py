"""The table of finished runs. Its cursor stays on its run while rows arrive around it."""

import math
from collections.abc import Callable
from typing import ClassVar, NamedTuple

from textual.binding import Binding, BindingType
from textual.events import Click
from textual.message import Message

from cgtui.bench.reports.drawing import series
from cgtui.bench.reports.labels import fitted_labels
from cgtui.bench.reports.standings import ORDERS, StandingsRow
from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink
from cgtui.text import counted, number
from cgtui.ui.terminal.canvas import Canvas

_FIRST_ROW = 2
_WIDE, _VERY_WIDE = 110, 130


class TableColumn(NamedTuple):
    """A width of 0 shares what the others leave."""

    name: str
    width: int
    text: Callable[[StandingsRow], str]
    is_number: bool = True
    needs_width: bool = False


def _count(value: int | None) -> str:
    return "" if value is None else f"{value:,}"


def _number(value: float, digits: int) -> str:
    return number(value, digits) if math.isfinite(value) else ""


def _broken(row: StandingsRow) -> str:
    return _count(row.result.broken_claims) if row.result.checked_claims or row.result.broken_claims else "–"


_COLUMNS = (
    TableColumn("problem", 0, lambda row: "≠ " * row.minima_differ + row.run.problem, is_number=False),
    TableColumn("n", 7, lambda row: str(row.run.n or "")),
    TableColumn("method", 0, lambda row: row.run.method, is_number=False),
    TableColumn("result", 13, lambda row: row.result.reason, is_number=False),
    TableColumn("ratio", 6, lambda row: "fails" if row.ratio == math.inf else _number(row.ratio, 3)),
    TableColumn("broken", 6, _broken),
    TableColumn("iterations", 10, lambda row: _count(row.result.iterations), needs_width=True),
    TableColumn("nfev", 7, lambda row: _count(row.result.nfev)),
    TableColumn("ngev", 7, lambda row: _count(row.result.ngev), needs_width=True),
    TableColumn("time", 7, lambda row: _number(row.result.seconds, 2), needs_width=True),
    TableColumn("f", 11, lambda row: _number(row.result.f, 5), needs_width=True),
)


class RunTable(Canvas, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up,k", "move(-1)"),
        Binding("down,j", "move(1)"),
        Binding("pageup", "page(-1)"),
        Binding("pagedown", "page(1)"),
        Binding("home,g", "move(-1000000000)"),
        Binding("end,G", "move(1000000000)"),
        Binding("enter", "screen.debug"),
    ]

    class Moved(Message):
        pass

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[StandingsRow] = []
        self.methods: list[str] = []
        self._cursor = self._top = 0
        self._held: int | None = None
        self._order, self._is_reversed, self._filter = "", False, ""
        self._edges: list[tuple[int, str]] = []

    @property
    def current(self) -> StandingsRow | None:
        return self.rows[self._cursor] if self.rows else None

    def show(self, rows: list[StandingsRow], order: str, is_reversed: bool, filter_text: str) -> None:
        """A new order or filter puts the cursor on the first row, where it stays until it is moved."""
        if (order, is_reversed, filter_text) != (self._order, self._is_reversed, self._filter):
            self.release()
        self.rows, self._order, self._is_reversed, self._filter = rows, order, is_reversed, filter_text
        self._cursor = next((at for at, row in enumerate(rows) if row.place == self._held), 0)
        self.redraw()

    def hold(self) -> None:
        self._held = self.rows[self._cursor].place

    def release(self) -> None:
        self._held = None

    def draw(self, grid: Grid) -> None:
        title = [(" Runs ", Ink.STRONG), (f"by {self._order}{', reversed' * self._is_reversed} ", Ink.MUTED)]
        title += [(f"matching {self._filter} ", Ink.WARNING)] * bool(self._filter.strip())
        inside = grid.box(title, [(f" {counted(len(self.rows), 'run')} ", Ink.MUTED)])
        room = max(inside.height - 1, 1)
        self._top = max(min(self._top, self._cursor, len(self.rows) - room), self._cursor - room + 1, 0)
        visible = self.rows[self._top : self._top + room]
        x, self._edges = 1, []
        for column, width in self._layout(inside.width - 1):
            cells = inside.part(x, 0, width, inside.height)
            _write(cells, 0, column, column.name, Ink.ACCENT if column.name == self._order else Ink.MUTED)
            names = fitted_labels(self.methods, width - 2) if column.name == "method" else []
            for y, row in enumerate(visible, start=1):
                text = f"{series(row.column)[0]} {names[row.column]}" if names else column.text(row)
                _write(cells, y, column, text, _ink(column, row))
            x += width + 1
            self._edges.append((x, column.name))
        if visible and inside.height > 1:
            inside.write(0, 1 + self._cursor - self._top, "›")
            inside.inks[1 + self._cursor - self._top] = Ink.SELECTED

    def action_move(self, by: int) -> None:
        if self.rows:
            self._cursor = min(max(self._cursor + by, 0), len(self.rows) - 1)
            self.hold()
            self.redraw()
            self.post_message(self.Moved())

    def action_page(self, pages: int) -> None:
        self.action_move(pages * max(self.size.height - _FIRST_ROW - 1, 1))

    def on_mouse_scroll_down(self) -> None:
        self.action_move(3)

    def on_mouse_scroll_up(self) -> None:
        self.action_move(-3)

    async def on_click(self, event: Click) -> None:
        clicked = self._top + event.y - _FIRST_ROW
        if event.y == _FIRST_ROW - 1:
            if (name := next((name for edge, name in self._edges if event.x <= edge), "")) in ORDERS:
                await self.run_action(f"screen.sort({name!r})")
        elif _FIRST_ROW <= event.y < self.size.height - 1 and clicked < len(self.rows):
            self.action_move(clicked - self._cursor)
            if event.chain == 2:
                await self.run_action("screen.debug")

    def _layout(self, width: int) -> list[tuple[TableColumn, int]]:
        """A narrow table has room for one cost: the one that it is sorted by, or else nfev."""
        cost = self._order if self._order in ("iterations", "time") else "nfev"
        shown = [c for c in _COLUMNS if width >= _WIDE or c.name == cost or not (c.needs_width or c.name == "nfev")]
        shown = [column for column in shown if column.name != "ngev" or width >= _VERY_WIDE]
        spare = max(width - sum(column.width + 1 for column in shown), 8)
        for_methods = min(max(spare * 4 // 9, spare - 28), max([6, *map(len, self.methods)]) + 2)
        shared = {"problem": spare - for_methods, "method": for_methods}
        return [(column, column.width or shared[column.name]) for column in shown]


def _write(cells: Grid, y: int, column: TableColumn, text: str, ink: Ink) -> None:
    cells.write(max(0, cells.width - len(text)) if column.is_number else 0, y, text, ink)


def _ink(column: TableColumn, row: StandingsRow) -> Ink:
    if column.name == "method":
        return series(row.column)[1]
    if column.name == "broken":
        return Ink.BAD if row.result.broken_claims else Ink.MUTED
    if column.name in ("result", "ratio") and not row.result.solved:
        return Ink.BAD
    return Ink.GOOD if column.name == "ratio" and row.ratio == 1 else Ink.TEXT
