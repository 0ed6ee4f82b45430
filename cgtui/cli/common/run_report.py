"""Prints how a run ended, for `run` and `open`."""

from cgtui.cli.common.output import complain, say, say_json, say_wrapped
from cgtui.cli.common.watch_report import report_watched
from cgtui.session.analysis.summary import as_json, has_claim, rule_label, safeguards, search_label
from cgtui.session.runs.run import Run
from cgtui.text import counted, number, one_line

_SHORT_X = 12


def report(run: Run, as_object: bool) -> None:
    if run.watched:
        report_watched(run.watched.siblings, as_object)
        return
    spec, (outcome, x) = run.spec, run.so_far()
    if run.failure:
        complain(run.failure)
    if as_object:
        say_json(as_json(spec, outcome))
        return
    method = spec.method
    restart = "" if method.restart.id == "none" else f"   restart {method.restart.id}"
    say(f"{one_line(spec.target.name)}   n={spec.target.n:,}   {rule_label(method)}   {search_label(method)}{restart}")
    say_wrapped(outcome.message)
    say()
    calls = outcome.evaluations * spec.target.calls_per_evaluation + outcome.extra_calls
    lines = {
        "f": number(outcome.f, 12),
        "x": ", ".join(number(value, 9) for value in x.tolist()) if x.size <= _SHORT_X else "",
        "iterations": f"{outcome.iterations:,}",
        "evaluations": f"{outcome.evaluations:,}"
        + (f" ({counted(calls, 'call')} of f)" if spec.target.by_differences else "")
        + (f", and {outcome.diagnosis_evaluations:,} for the diagnosis" if outcome.diagnosis_evaluations else ""),
        "time": f"{number(outcome.seconds, 3)} s",
        "events": safeguards(outcome, has_claim(run)),
    }
    for label, value in lines.items():
        if value:
            say_wrapped(value, f"  {label:13}")
    for label, text in [*outcome.findings, *(("note", note) for note in spec.notes)]:
        say()
        say_wrapped(text, f"{label}: ", indent=2)
