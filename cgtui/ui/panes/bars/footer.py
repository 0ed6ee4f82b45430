"""The bottom line: the keys that fit, each of which can be clicked."""

from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink
from cgtui.ui.actions import footer
from cgtui.ui.view import ViewCanvas


class Footer(ViewCanvas):
    _ends: tuple[tuple[int, str], ...] = ()

    def draw(self, grid: Grid) -> None:
        entries = footer()
        while len(entries) > 1 and sum(len(key) + len(word) + 3 for key, word, *_ in entries) + 1 > grid.width:
            entries.remove(max(reversed(entries), key=lambda entry: entry[3]))
        x, ends = 1, []
        for key, word, action, _ in entries:
            shown = "pause" if key == "space" and self.view.player.is_moving else word
            x = grid.write_spans(x, 0, [(key, Ink.ACCENT), (f" {shown}", Ink.MUTED)]) + 2
            ends.append((x - 1, action))
        self._ends = tuple(ends)

    def click_at(self, x: int, y: int) -> None:
        if action := next((action for end, action in self._ends if x < end), None):
            self.call_later(self.app.run_action, f"perform({action!r})", self.screen)
