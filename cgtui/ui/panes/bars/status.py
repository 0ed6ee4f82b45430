"""The line above the keys: what just happened, or why the run ended."""

from cgtui.charts.grid import Grid, Span
from cgtui.charts.ink import Ink
from cgtui.session.analysis.direction_notes import rewind_notice
from cgtui.session.runs.adjustments import knobs_of
from cgtui.session.runs.run import Run
from cgtui.text import counted, number, one_line, symbol
from cgtui.ui.view import ViewCanvas
from solvers.diagnosis import doubt
from solvers.outcome import Outcome
from solvers.stopping import Reason


class StatusBar(ViewCanvas):
    def draw(self, grid: Grid) -> None:
        reminders = [] if self.view.player.notice else self._reminders(grid.width // 3)
        end = grid.write_right(0, reminders, margin=1) if reminders else grid.width
        grid.part(0, 0, end, 1).write_spans(1, 0, self._message())

    def _reminders(self, room: int) -> list[Span]:
        """The breakpoints while they can still be hit, and the knob that the keys turn."""
        controls, run = self.view.session.controls, self.view.run
        spans: list[Span] = []
        if controls.breakpoints and run.outcome is None:
            listed = one_line(", ".join(condition.text for condition in controls.breakpoints))[:room]
            spans.append((f"  break: {listed}", Ink.WARNING))
        if controls.knob and (value := knobs_of(run.spec.method).get(controls.knob)) is not None:
            spans += [("  ", Ink.TEXT), (f" {symbol(controls.knob)} = {number(value)} ", Ink.SELECTED)]
        return spans

    def _message(self) -> list[Span]:
        view, run = self.view, self.view.run
        if view.player.notice:
            return [(one_line(view.player.notice), Ink.CURSOR)]
        if view.previous and (comparison := _comparison(run, view.previous[0])):
            return [(comparison, Ink.CURSOR)]
        may_rewind = not run.watched and (run.outcome is None or view.k < run.newest)
        if may_rewind and (shortage := rewind_notice(run, len(view.runs))):
            return [(shortage, Ink.WARNING)]
        if run.outcome is not None and run.failure:
            return [("✗ ", Ink.BAD), (f"Stopped short: {one_line(run.failure.splitlines()[-1])}", Ink.TEXT)]
        if run.outcome is not None:
            return _verdict(run.outcome)
        spec = run.spec
        return [(spec.notes[-1] if spec.notes else spec.target.formula and f"f = {spec.target.formula}", Ink.MUTED)]


def _comparison(run: Run, before: Run) -> str:
    """What a turn of a knob changed, once both runs are over."""
    now, then = knobs_of(run.spec.method), knobs_of(before.spec.method)
    turned = [name for name, value in now.items() if then.get(name, value) != value]
    if not turned or run.outcome is None or before.outcome is None:
        return ""
    old = ", ".join(f"{symbol(name)} = {number(then[name])}" for name in turned)
    return f"Now {_cost(run.outcome)}. The faint run, at {old}: {_cost(before.outcome)}."


def _cost(outcome: Outcome) -> str:
    return f"{'' if outcome.success else 'stopped short at '}{counted(outcome.iterations, 'iteration')}"


def _verdict(outcome: Outcome) -> list[Span]:
    """A green tick stands only before news that is all good."""
    kinds = "".join(f"{finding.kind} · " for finding in outcome.findings)
    broken = f"Claims broken: {outcome.broken_claims:,} · " if outcome.broken_claims else ""
    if outcome.success and not (kinds or broken):
        return [(f"✓ {outcome.message}", Ink.GOOD)]
    if outcome.reason is Reason.ENDED and not kinds:
        return [(outcome.message, Ink.TEXT)]
    mark = ("? " if doubt(outcome) else "! ", Ink.WARNING) if outcome.success else ("✗ ", Ink.BAD)
    return [mark, (kinds, Ink.WARNING), (broken, Ink.BAD), (outcome.message, Ink.TEXT)]
