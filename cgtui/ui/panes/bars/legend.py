"""Names the runs that share the plots."""

from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink
from cgtui.session.analysis.summary import run_labels
from cgtui.ui.view import ViewCanvas


class Legend(ViewCanvas):
    def draw(self, grid: Grid) -> None:
        view, room = self.view, self._room()
        for place, (run, label) in enumerate(zip(view.runs, run_labels(view.runs), strict=True)):
            name = (f" {label} ", Ink.SELECTED if run is view.run else view.ink_of(run))
            grid.part(1 + place * room, 0, room - 1, 1).write_spans(0, 0, [view.marker_of(run), name])
        if room * len(view.runs) + 16 < grid.width:
            grid.write_right(0, [("[ ]", Ink.ACCENT), (" switch run", Ink.MUTED)], margin=1)

    def click_at(self, x: int, y: int) -> None:
        view = self.view
        if (place := x // max(self._room(), 1)) < len(view.runs):
            view.player.activate(view.runs[place])

    def _room(self) -> int:
        return min(max(map(len, run_labels(self.view.runs))) + 6, self.size.width // len(self.view.runs))
