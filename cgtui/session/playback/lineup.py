"""Runs to put on the screen together, and the place in them at which to stand."""

from collections.abc import Sequence
from dataclasses import dataclass

from cgtui.inputs.expressions.conditions import RowCondition
from cgtui.session.playback.breakpoints import first_hit
from cgtui.session.runs.run import Run
from cgtui.session.solver_thread import Steps


@dataclass(frozen=True)
class Lineup:
    """Runs of one problem, which may be new, half done, finished or recorded. `active` is an index into them.

    `place` is an iteration of the active run, or a condition, which means the first iteration at which it holds.
    `trial` selects a trial of that iteration's search, counted from 0.
    """

    runs: Sequence[Run]
    active: int = 0
    place: int | RowCondition = 0
    trial: int | None = None

    @property
    def run(self) -> Run:
        return self.runs[self.active]

    def reach(self) -> Steps[int | None]:
        """Advance every run to the place. Gives its iteration, or None if the active run ends before it."""
        run, place = self.run, self.place
        k = min(place, run.newest) if isinstance(place, int) else 0
        while not (k >= place if isinstance(place, int) else first_hit([place], run.trace, k)):
            if k == run.newest:
                run.advance()
            if k == run.newest:
                yield from _level(self.runs, k)
                return None
            k += 1
            yield k / place if isinstance(place, int) else 0.0
        yield from _level(self.runs, k)
        return k


def _level(runs: Sequence[Run], k: int) -> Steps[None]:
    for run in runs:
        while run.newest < k and run.solver is not None:
            run.advance()
            yield 1.0


def as_lineup(opened: Run | Lineup) -> Lineup:
    """A recording opens at its end, and any other run at its start."""
    return opened if isinstance(opened, Lineup) else Lineup([opened], place=opened.newest * opened.is_recorded)
