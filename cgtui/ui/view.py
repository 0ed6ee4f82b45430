"""What all the panes show in one frame."""

from collections import deque

from cgtui.charts.grid import Span
from cgtui.charts.ink import SERIES_INKS, SERIES_MARKERS, Ink
from cgtui.session.run import Run
from cgtui.session.session import Session
from cgtui.ui.canvas import Canvas


class View:
    """The worker moves the cursor at any time, so panes read this snapshot and not the player."""

    def __init__(self, session: Session, is_ascii: bool) -> None:
        self.session, self.is_ascii = session, is_ascii
        self.by_evaluations = False
        self.printed: deque[str] = deque()
        self.update()

    def update(self) -> None:
        self.player = self.session.player
        self.run, self.k, self.trial = self.player.position()
        runs = self.player.runs
        self.runs = runs if self.run in runs else (self.run,)

    def ink_of(self, run: Run) -> Ink:
        return SERIES_INKS[self.runs.index(run)]

    def marker_of(self, run: Run) -> Span:
        return SERIES_MARKERS[self.runs.index(run)], self.ink_of(run)

    def state_of(self, run: Run) -> Span:
        if self.player.is_moving and (run.outcome is None or (run is self.run and self.k < run.newest)):
            return "running", Ink.ACCENT
        if run.outcome is None:
            return "paused", Ink.WARNING
        return ("converged", Ink.GOOD) if run.outcome.success else ("stopped", Ink.BAD)


class Pane(Canvas):
    def __init__(self, view: View, id: str) -> None:
        super().__init__(id)
        self.view = view
