"""Prints what was found out about a program's runs, for `watch` and `open`."""

from collections.abc import Sequence

from cgtui.cli.common.output import complain, say, say_json, say_wrapped
from cgtui.session.runs.run import Run
from cgtui.text import one_line
from cgtui.watching.report import watched_json, watched_text


def report_watched(runs: Sequence[Run], as_object: bool) -> None:
    if runs[-1].failure:
        complain(runs[-1].failure)
    if as_object:
        say_json({"runs": [watched_json(run) for run in runs]})
        return
    for place, run in enumerate(runs, start=1):
        outcome, target = run.so_far()[0], run.spec.target
        if place > 1:
            say()
        say(f"{one_line(target.name)}   n={target.n:,}" + (f"   run {place} of {len(runs)}" if runs[1:] else ""))
        say_wrapped(outcome.message)
        say()
        for label, text in watched_text(run):
            say_wrapped(text, f"  {label:11}")
        for kind, message in outcome.findings:
            say()
            say_wrapped(message, f"{kind}: ", indent=2)
    for note in runs[-1].watched.notes if runs[-1].watched else ():
        say()
        say_wrapped(note, "note: ", indent=2)
