"""A benchmark as it is watched: its results so far, as a profile and as rows that can be sorted and filtered."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from cgtui.bench.jobs import CRASHED, HUNG, Case, Entrant, Job, JobResult, Terms
from cgtui.bench.reports.costs import profile_of
from cgtui.bench.reports.profiles import Profile
from cgtui.bench.running.pool import Pool
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices


class StandingsRow(NamedTuple):
    """`place` is the job's in the suite. `ratio` is NaN until every method has finished the problem."""

    place: int
    column: int
    job: Job
    result: JobResult
    ratio: float
    minima_differ: bool

    def matches(self, words: Sequence[str]) -> bool:
        verdict = "solved" if self.result.solved else "failed"
        text = f"{self.job.case.label} {self.job.entrant.label} {self.result.reason} {verdict}"
        text += " minima" * self.minima_differ + " lost" * (self.ratio > 1)
        return all(word.casefold() in text.casefold() for word in words)

    def to_debug(self) -> Choices:
        """Refuses a run that the debugger could not repeat, or would not survive."""
        entrant, result = self.job.entrant, self.result
        if entrant.peer:
            raise InputError(f"{entrant.peer} is not our loop, so the debugger cannot step through it.")
        if result.reason in (CRASHED, HUNG):
            raise InputError(f"This run {result.reason}, and would take the debugger with it.")
        if changed := [file.main for file in entrant.files.values() if not file.is_unchanged]:
            raise InputError(f"{changed[0]} has changed since this run. Run the benchmark again.")
        return self.job.repeat(result)


def _largest_first(value: float | None) -> float:
    return math.inf if value is None or math.isnan(value) else -value


ORDERS: dict[str, Callable[[StandingsRow], tuple[float | str, ...]]] = {
    "problem": lambda row: (row.job.case.problem, row.job.case.n or 0),
    "ratio": lambda row: (_largest_first(row.ratio),),
    "method": lambda row: (row.column,),
    "result": lambda row: (row.result.solved, row.result.reason),
    "iterations": lambda row: (_largest_first(row.result.iterations),),
    "nfev": lambda row: (_largest_first(row.result.nfev),),
    "time": lambda row: (_largest_first(row.result.seconds),),
}
"""Each puts the worst first."""


class Standings:
    """The jobs start at once. `collect` takes in those that have finished."""

    def __init__(self, title: str, cases: Sequence[Case], entrants: Sequence[Entrant], terms: Terms) -> None:
        self.title, self.terms, self.methods = title, terms, [entrant.label for entrant in entrants]
        jobs = [Job(case, entrant, terms) for case in cases for entrant in entrants]
        self.total, self.is_stopped = len(jobs), False
        self.results: list[tuple[Job, JobResult]] = []
        self._places = {id(job): place for place, job in enumerate(jobs)}
        self._jobs, self._pool = jobs, Pool(jobs)

    @property
    def is_running(self) -> bool:
        return not self.is_stopped and len(self.results) < self.total

    def collect(self) -> bool:
        """Whether there was anything new."""
        before = len(self.results)
        self.results.extend(self._pool.finished())
        self.results.sort(key=lambda done: self._places[id(done[0])])
        return len(self.results) > before

    def stop(self) -> None:
        self._pool.close()
        self.is_stopped = True

    def profile(self, measure: str) -> Profile:
        """`measure` is a key of MEASURES."""
        return profile_of(self.results, self.methods, measure)

    def rows(self, profile: Profile, order: str, is_reversed: bool, filter_text: str) -> list[StandingsRow]:
        ratios = dict(zip(profile.problems, profile.ratios.tolist(), strict=True))
        flagged, rows = set(profile.different_minima()), []
        for job, result in self.results:
            place, label = self._places[id(job)], job.case.label
            column = place % len(self.methods)
            ratio = ratios[label][column] if label in ratios else math.nan if result.solved else math.inf
            rows.append(StandingsRow(place, column, job, result, ratio, label in flagged))
        words = filter_text.split()
        return sorted((row for row in rows if row.matches(words)), key=ORDERS[order], reverse=is_reversed)
