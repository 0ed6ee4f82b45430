"""What the benchmark screen says in words. A pair is the left and the right part of one line."""

import os

from cgtui import guest
from cgtui.bench.reports.safeguards import SafeguardSums
from cgtui.bench.reports.standings import Standings, StandingsRow
from cgtui.charts.grid import Span
from cgtui.charts.ink import Ink
from cgtui.text import number
from cgtui.version import __version__

MEANINGS = """\
profile  The share of problems solved within τ times the least cost.
best     How many a method solved at the least cost, ties included.
≤2×      How many it solved within twice that.
area     The profile's mean height for τ from 1 to 16. Higher is better.
ratio    A run's cost over the least cost on its problem.
lead     In area. It is real if its 95% bootstrap interval is above 0.
broken   Steps that broke the rule's claim, or – where no claim was checked.
≠        The methods ended at different minima.

enter debug   b first broken step   v next view   c next cost   / filter
s sort   r reverse   o choose again   x stop   e export   esc back"""


def header_of(standings: Standings | None) -> tuple[list[Span], list[Span]]:
    name = [("cgtui", Ink.ACCENT), ("  benchmark", Ink.STRONG)]
    if standings is None:
        return name, []
    terms, done = standings.terms, len(standings.runs)
    about = f"  {standings.title}  ‖g‖ ≤ {number(terms.tol)} in {terms.max_evals:,} evaluations"
    state = "running" if standings.is_running else "finished" if done == standings.total else "stopped"
    ink = {"running": Ink.ACCENT, "finished": Ink.GOOD, "stopped": Ink.WARNING}[state]
    return [*name, (about, Ink.MUTED)], [(state, ink), (f" {done}/{standings.total}", Ink.TEXT)]


def detail_of(row: StandingsRow | None) -> list[Span]:
    if row is None:
        return []
    spans = [("≠ The methods ended at different minima. ", Ink.WARNING)] * row.minima_differ
    spans += [(f"From cgtui {row.run.version}, whose steps may differ. ", Ink.WARNING)] * (
        row.run.version != __version__
    )
    return [*spans, (row.result.message or row.run.command, Ink.MUTED)]


def notes_of(standings: Standings, sums: list[SafeguardSums]) -> tuple[list[Span], list[Span]]:
    """Who broke a claim, and where the rows are kept."""
    breakers = [row for row in sums if row.broken_runs]
    claims = [(row.breaks() + f", and {len(breakers) - 1} more" * (len(breakers) > 1), Ink.BAD) for row in breakers[:1]]
    if standings.trouble:
        return claims, [(standings.trouble, Ink.MUTED if guest.is_guest() else Ink.BAD)]
    file = standings.file.removeprefix(os.path.join(os.path.abspath(""), ""))
    return claims, [("rows in ", Ink.MUTED), (file, Ink.TEXT)] * bool(file)
