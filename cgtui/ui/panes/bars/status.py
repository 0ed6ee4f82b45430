"""The line above the keys: what just happened, or why the run ended."""

from cgtui.charts.grid import Grid, Span
from cgtui.charts.ink import Ink
from cgtui.text import one_line
from cgtui.ui.view import ViewCanvas


class StatusBar(ViewCanvas):
    def draw(self, grid: Grid) -> None:
        breakpoints = self.view.session.controls.breakpoints
        end = grid.width
        if breakpoints and not self.view.player.notice and self.view.run.outcome is None:
            listed = one_line(", ".join(condition.text for condition in breakpoints))[: grid.width // 3]
            end = grid.write_right(0, [(f"  break: {listed}", Ink.WARNING)], margin=1)
        grid.part(0, 0, end, 1).write_spans(1, 0, self._message())

    def _message(self) -> list[Span]:
        view, outcome = self.view, self.view.run.outcome
        if view.player.notice:
            return [(one_line(view.player.notice), Ink.CURSOR)]
        if outcome is not None and view.run.failure:
            return [("✗ ", Ink.BAD), (f"Stopped short: {one_line(view.run.failure.splitlines()[-1])}", Ink.TEXT)]
        if outcome is not None:
            kinds = "".join(f"{finding.kind} · " for finding in outcome.findings)
            mark, ink = ("✓ ", Ink.GOOD) if outcome.success else ("✗ ", Ink.BAD)
            broken = f"Claims broken: {outcome.broken_claims:,} · " if outcome.broken_claims else ""
            message = (outcome.message, ink if outcome.success else Ink.TEXT)
            return [(mark, ink), (kinds, Ink.WARNING), (broken, Ink.BAD), message]
        spec = view.run.spec
        return [(spec.notes[-1] if spec.notes else spec.target.formula and f"f = {spec.target.formula}", Ink.MUTED)]
