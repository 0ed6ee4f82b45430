"""A benchmark on the screen: its results so far, as a profile and as rows that can be sorted and filtered."""

import math
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from cgtui.bench.jobs import CRASHED, HUNG, JobResult, Terms
from cgtui.bench.reports.costs import profile_of
from cgtui.bench.reports.profiles import Profile
from cgtui.bench.reports.saved_runs import repeating_choices, saved_runs
from cgtui.bench.results_format import StoredRun
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices


class StandingsRow(NamedTuple):
    """`place` is the run's in the suite. `ratio` is NaN until every method has finished the problem."""

    place: int
    column: int
    run: StoredRun
    ratio: float
    minima_differ: bool

    @property
    def result(self) -> JobResult:
        return self.run.result

    def matches(self, words: Sequence[str]) -> bool:
        result = self.result
        text = f"{self.run.case_label} {self.run.method} {result.reason} {'solved' if result.solved else 'failed'}"
        text += " minima" * self.minima_differ + " lost" * (self.ratio > 1) + " broken" * bool(result.broken_claims)
        text += " uphill" * bool(result.uphill) + " forced" * bool(result.forced_steps)
        return all(word.casefold() in text.casefold() for word in words)


def _largest_first(value: float | None) -> float:
    return math.inf if value is None or math.isnan(value) else -value


ORDERS: dict[str, Callable[[StandingsRow], tuple[float | str, ...]]] = {
    "problem": lambda row: (row.run.problem, row.run.n or 0),
    "ratio": lambda row: (_largest_first(row.ratio),),
    "method": lambda row: (row.column,),
    "result": lambda row: (row.result.solved, row.result.reason),
    "iterations": lambda row: (_largest_first(row.result.iterations),),
    "nfev": lambda row: (_largest_first(row.result.nfev),),
    "broken": lambda row: (_largest_first(row.result.broken_claims),),
    "time": lambda row: (_largest_first(row.result.seconds),),
}
"""Each puts the worst first."""


class Standings:
    """`runs` holds the finished runs by their places. `file` has them too, or else `trouble` says why not."""

    is_running = False
    trouble = ""

    def __init__(self, title: str, terms: Terms, methods: list[str], total: int, file: str = "") -> None:
        self.title, self.terms, self.methods, self.total, self.file = title, terms, methods, total, file
        self.runs: dict[int, StoredRun] = {}

    @classmethod
    def from_file(cls, name: str) -> "Standings":
        runs = saved_runs(name)
        columns = {method: at for at, method in enumerate(dict.fromkeys(run.method for run in runs))}
        cases = {case: at for at, case in enumerate(dict.fromkeys(run.case_label for run in runs))}
        standings = cls(Path(name).stem, runs[0].terms, list(columns), len(cases) * len(columns), name)
        standings.runs = {cases[run.case_label] * len(columns) + columns[run.method]: run for run in runs}
        return standings

    @property
    def in_order(self) -> list[StoredRun]:
        return [self.runs[place] for place in sorted(self.runs)]

    def profile(self, measure: str) -> Profile:
        """`measure` is a key of MEASURES."""
        return profile_of(self.in_order, self.methods, measure)

    def rows(self, profile: Profile, order: str, is_reversed: bool, filter_text: str) -> list[StandingsRow]:
        ratios = dict(zip(profile.problems, profile.ratios.tolist(), strict=True))
        flagged, rows = set(profile.different_minima()), []
        for place, run in sorted(self.runs.items()):
            label, column = run.case_label, place % len(self.methods)
            ratio = ratios[label][column] if label in ratios else math.nan if run.result.solved else math.inf
            rows.append(StandingsRow(place, column, run, ratio, label in flagged))
        words = filter_text.split()
        return sorted((row for row in rows if row.matches(words)), key=ORDERS[order], reverse=is_reversed)

    def to_debug(self, row: StandingsRow) -> Choices:
        """Refuses a run that the debugger could not repeat, or would not survive."""
        choices = repeating_choices(row.run)
        if row.result.reason in (CRASHED, HUNG):
            raise InputError(f"This run {row.result.reason}, and would take the debugger with it.")
        return choices
