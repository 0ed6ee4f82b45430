"""What the inspector and the report say about a watched program."""

import math
from contextlib import suppress

from cgtui.charts.ink import Ink
from cgtui.session.runs.run import Run
from cgtui.session.watched.record import WatchedRecord
from cgtui.text import number, one_line, told_apart
from cgtui.ui.panes.pane import TextLine, paragraph
from cgtui.ui.view import View
from cgtui.watching import report
from cgtui.watching.rival import SAME_STEPS, parting
from solvers.inference.candidates import parameters_of, rule_name
from solvers.record import Flag, products
from solvers.rules import RULES


def rule_lines(run: Run, k: int, width: int) -> list[TextLine]:
    """Which rule the code really implements, with the measured β beside the formula's."""
    record = run.watched_at(k)
    assert record is not None
    identity = record.assessment.identity
    ink = Ink.BAD if identity.slip else Ink.ACCENT if identity.rules else Ink.TEXT
    return [
        *paragraph(report.sentence(identity.summary), width, ink),
        *(_coefficients(run, record, k, width) if k else []),
        *paragraph(report.ties(record), width, Ink.MUTED),
    ]


def step_lines(run: Run, k: int, width: int) -> list[TextLine]:
    record = run.watched_at(k)
    assert record is not None
    hint = "" if "delta" in record.given else " --set delta=… sigma=… checks your own."
    return paragraph(report.tightest(record) + hint, width, Ink.MUTED)


def report_lines(view: View, width: int) -> list[TextLine]:
    """For the active run, which is a watched one. Its findings so far are shown while it goes on."""
    run, record = view.run, view.run.watched
    assert record is not None
    lines = [] if run.outcome is None else paragraph(run.outcome.message, width)
    for rival in view.runs:
        if rival.spec.method.search.id == SAME_STEPS:
            told = f"Our {rival.spec.method.rule.id} {parting(run.trace, rival.trace)}."
            lines += paragraph(told, width, view.ink_of(rival))
    for fault in record.assessment.faults:
        heading = (fault.kind + "?" * fault.is_question, Ink.WARNING if fault.is_question else Ink.BAD)
        lines += [[], [heading, (" so far" * (run.outcome is None), Ink.MUTED)], *paragraph(fault.message, width)]
    if run.failure:
        lines += [[], *paragraph(run.failure, width, Ink.WARNING, indent="    ")]
    lines.append([])
    for label, text in report.watched_text(run):
        lines += paragraph(text, width, Ink.MUTED, f"{label:11}", " " * 11)
    if len(record.siblings) > 1:
        lines += paragraph(f"The program has made {len(record.siblings):,} runs. [ and ] go through them.", width)
    for other in record.siblings[:]:
        if other is not run and other.watched and (faults := other.watched.assessment.faults):
            kinds = ", ".join(fault.kind for fault in faults)
            told = f"Findings in {one_line(other.name)}: {kinds}."
            lines += paragraph(told, width, Ink.WARNING)
    return [*lines, *(line for note in record.notes for line in paragraph(note, width, Ink.WARNING))]


def _coefficients(run: Run, record: WatchedRecord, k: int, width: int) -> list[TextLine]:
    row, identity = run.trace[k], record.assessment.identity
    if row.has(Flag.STEEPEST):
        measured = "d = −g: β is 0, or this is a restart" if k > 1 else "d = −g"
    elif math.isnan(row.beta):
        return paragraph("β is unknown: this direction could not be read as −g + β·d.", width, Ink.MUTED)
    else:
        measured = f"measured β = {number(row.beta, 6)}" + (f", γ = {number(row.gamma, 6)}" if row.gamma else "")
    rule = RULES.get(identity.rules[0] if identity.rules else identity.meant)
    if rule is None or k < 2:
        return paragraph(measured, width)
    beta = math.nan
    with suppress(ArithmeticError, ValueError):
        beta = rule.compute(products(run.trace[k - 2], run.trace[k - 1]), **parameters_of(rule, record.given)).beta
    agrees = math.isclose(beta, row.beta, rel_tol=1e-4)
    shown = "unknown" if math.isnan(beta) else number(beta, 6) if agrees else told_apart(beta, row.beta)[0]
    is_wrong = identity.slip is not None and not agrees
    return [
        *paragraph(measured, width),
        *paragraph(f"{rule_name(rule.id)} gives β = {shown}", width, Ink.WARNING if is_wrong else Ink.TEXT),
    ]
