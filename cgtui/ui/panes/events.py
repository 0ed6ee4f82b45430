"""What happened during the run, and when."""

from bisect import bisect_left, bisect_right

from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink
from cgtui.session.analysis.events import EventLog, describe, is_fault
from cgtui.text import counted
from cgtui.ui.panes.pane import RowsPane


class EventsPane(RowsPane):
    title, digit = "Events", "5"
    _log: EventLog | None = None

    def draw(self, grid: Grid) -> None:
        run, iterations = self.view.run, self._updated().iterations
        self.remark = (f"{counted(len(iterations), 'event')} · ↓↑ jump", Ink.MUTED) if iterations else None
        if not iterations:
            grid.write_centred(["Nothing has happened yet:", "no restart, broken claim or forced step."])
            return
        shown = self.draw_rows(grid, 0, len(iterations), max(bisect_right(iterations, self.view.k) - 1, 0))
        grid = grid.part(0, 0, grid.width - 1, grid.height)
        for y, index in enumerate(shown):
            k = iterations[index]
            mark, ink = ("✗", Ink.BAD) if is_fault(run, k) else ("•", Ink.TEXT)
            when = (f" k {k:<{len(f'{run.newest:,}')},} ", Ink.SELECTED if k == self.view.k else Ink.MUTED)
            grid.write_spans(0, y, [when, (f" {mark} {describe(run, k)}", ink)])

    def nudge(self, by: int) -> bool:
        iterations, k = self._updated().iterations, self.view.player.cursor
        self._jump(bisect_right(iterations, k) if by > 0 else bisect_left(iterations, k) - 1)
        return True

    def click(self, y: int) -> None:
        if (index := self.row_at(y)) is not None:
            self._jump(index)

    def _jump(self, index: int) -> None:
        iterations = self._updated().iterations
        if 0 <= index < len(iterations):
            self.view.player.go_to(iterations[index])

    def _updated(self) -> EventLog:
        if self._log is None or self._log.run is not self.view.run:
            self._log = EventLog(self.view.run)
        self._log.update()
        return self._log
