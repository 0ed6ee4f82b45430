"""The totals of every run, and the full story of how the active one ended."""

from cgtui.charts.ink import Ink
from cgtui.session.analysis.summary import run_labels, safeguards
from cgtui.session.runs.run import Run
from cgtui.text import counted, number
from cgtui.ui.panes.pane import TextLine, TextPane, paragraph
from cgtui.ui.panes.watched import report_lines
from solvers.diagnosis import ADVICE, doubt, why_unverifiable
from solvers.outcome import Outcome


class ReportPane(TextPane):
    title, digit = "Report", "6"

    def lines(self, width: int, height: int) -> list[TextLine]:
        view, run = self.view, self.view.run
        lines = [*self._totals(width), []]
        if run.watched is not None:
            lines += report_lines(view, width)
        elif (outcome := run.outcome) is not None:
            lines += _verdict(outcome, width)
            if run.failure:
                lines += [[], *paragraph(run.failure, width, Ink.WARNING, indent="    ")]
            extra = outcome.diagnosis_evaluations
            diagnosis = f" The diagnosis took {counted(extra, 'more evaluation')}." if extra else ""
            lines += [
                [],
                *paragraph(f"{safeguards(outcome)}; {number(outcome.seconds, 2)} s.{diagnosis}", width, Ink.MUTED),
            ]
        look = view.session.viewer.current
        for note in (*run.spec.notes, *((look.error or look.warning,) if look else ())):
            lines += paragraph(note, width, Ink.WARNING)
        if view.printed:
            lines += [
                [],
                [("Your code printed", Ink.STRONG)],
                *paragraph("\n".join(view.printed.copy()), width, Ink.MUTED),
            ]
        return lines

    def _totals(self, width: int) -> list[TextLine]:
        runs, has_f = self.view.runs, width >= 70
        labels = run_labels(runs)
        room = max(4, min(max(map(len, labels)) + 1, width - 40 - 13 * has_f))
        lines: list[TextLine] = [
            [(f"  {'run':{room}}{'iter.':>8}{'evals':>9}{'f'.rjust(13) * has_f}{'‖g‖':>9}", Ink.MUTED)]
        ]
        for run, label in zip(runs, labels, strict=True):
            name = label if len(label) <= room else label[: room - 1] + "…"
            state, ink = self.view.state_of(run)
            body = Ink.STRONG if run is self.view.run else Ink.TEXT
            lines.append(
                [self.view.marker_of(run), (f" {name:{room}}{_numbers(run, has_f)}", body), (f"  {state}", ink)]
            )
        for run in runs:
            if len(runs) > 1 and run.outcome is not None and run.outcome.broken_claims:
                told = f" broke its claim on {counted(run.outcome.broken_claims, 'iteration')}"
                lines.append([self.view.marker_of(run), (told, Ink.BAD)])
        return lines


def _verdict(outcome: Outcome, width: int) -> list[TextLine]:
    is_sound = outcome.success and not doubt(outcome)
    lines = paragraph(outcome.message, width, Ink.GOOD if is_sound else Ink.WARNING if outcome.success else Ink.TEXT)
    for finding in outcome.findings:
        ink = Ink.WARNING if outcome.success or finding.kind in ADVICE else Ink.BAD
        lines += [[], [(finding.kind, ink)], *paragraph(finding.message, width)]
    if is_sound and not outcome.curvature_measured and not why_unverifiable(outcome):
        lines += paragraph("Whether it is a minimum has not been checked. v measures the curvature.", width, Ink.MUTED)
    return lines


def _numbers(run: Run, has_f: bool) -> str:
    last, outcome = run.trace.last, run.outcome
    k, f, gnorm = (outcome.iterations, outcome.f, outcome.gnorm) if outcome else (run.newest, last.f, last.gnorm)
    return f"{k:8,}{int(last.evaluations):9,}{number(f, 6).rjust(13) * has_f}{number(gnorm, 2):>9}"
