"""Every iteration, a row each."""

import math

from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink
from cgtui.session.analysis.events import describe, is_fault
from cgtui.text import number
from cgtui.ui.panes.pane import RowsPane
from solvers.columns import table

_COLUMNS = (
    ("f", "f", 13, 7),
    ("gnorm", "‖g‖", 9, 3),
    ("alpha", "α", 9, 3),
    ("beta", "β", 10, 3),
    ("trials", "trials", 7, 3),
    ("angle", "angle", 7, 3),
    ("nfev", "evals", 9, 9),
)
"""Name, heading, width and digits. Those on the right give way when there is no room."""


class TablePane(RowsPane):
    title, digit = "Table", "4"

    def draw(self, grid: Grid) -> None:
        run, count = self.view.run, len(self.view.run.trace)
        shown = self.draw_rows(grid, 1, count, self.view.k)
        grid = grid.part(0, 0, grid.width - 1, grid.height)
        k_width, values = max(3, len(f"{count:,}")), table(run.trace, shown.start, shown.stop)
        columns = list(_COLUMNS)
        while len(columns) > 1 and k_width + 2 + sum(column[2] for column in columns) > grid.width:
            columns.pop()
        grid.write(
            1, 0, "k".rjust(k_width) + "".join(heading.rjust(width) for _, heading, width, _ in columns), Ink.MUTED
        )
        for y, k in enumerate(shown):
            cells = (_cell(values[name][y], width, digits) for name, _, width, digits in columns)
            end = grid.write(
                1, y + 1, f"{k:{k_width},}{''.join(cells)}", Ink.SELECTED if k == self.view.k else Ink.TEXT
            )
            if happened := describe(run, k):
                mark, ink = ("✗", Ink.BAD) if is_fault(run, k) else ("•", Ink.WARNING)
                grid.write(0, y + 1, mark, ink)
                if grid.width - end > 10:
                    grid.write(end + 2, y + 1, happened, ink)

    def nudge(self, by: int) -> bool:
        self.view.player.go_to(min(self.view.player.cursor + by, self.view.run.newest))
        return True

    def click(self, y: int) -> None:
        if (k := self.row_at(y)) is not None:
            self.view.player.go_to(k)


def _cell(value: float, width: int, digits: int) -> str:
    text = "" if math.isnan(value) else number(value, digits)
    return (text if len(text) < width else number(value, 1)).rjust(width)
