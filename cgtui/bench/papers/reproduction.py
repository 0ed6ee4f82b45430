"""A paper's experiment run again, with our counts beside the printed ones."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from cgtui.bench.jobs import HUNG, Case, Entrant, Job, JobResult, Terms
from cgtui.bench.papers.papers import Counts, Paper
from cgtui.bench.papers.printed import PrintedRow, printed_rows, why_not_runnable
from cgtui.bench.reports.profiles import Entry, Profile
from cgtui.inputs.choices import Choices
from cgtui.inputs.method import resolve_method
from solvers.presets import PRESETS
from solvers.rules import BASES
from solvers.stopping import Reason

EXACT, CLOSE, FACTOR_TWO, BOTH_FAIL, APART, UNDECIDED = AGREEMENTS = (
    "exactly",
    "within 10%",
    "within a factor of two",
    "both fail",
    "not at all",
    "cut short",
)

_SHORT_RUN_SECONDS, _FULL_RUN_SECONDS = 20.0, 600.0
_NO_EVALUATION_LIMIT = 10**12


class ComparedRow(NamedTuple):
    """`printed` and `ours` are counted in the paper's way, and are None for a failure. `cut`: our cap ended the run.

    `variant` is the id of the problem that was run in place of the catalogue's, if any.
    """

    case: Case
    method: str
    printed: Counts | None
    ours: Counts | None
    result: JobResult
    cut: bool
    fault: str
    command: str
    variant: str | None

    def agreement(self, which: int = 0) -> str:
        """Of the iterations (0) or the evaluations (1)."""
        if self.cut:
            so_far = self.result.iterations or 0
            return APART if which == 0 and self.printed and so_far > 2 * self.printed[0] else UNDECIDED
        if self.printed is None or self.ours is None:
            return BOTH_FAIL if self.printed is self.ours else APART
        return agreement(self.printed[which] or 0, self.ours[which] or 0)


def agreement(printed: int, ours: int) -> str:
    if printed == ours:
        return EXACT
    if 10 * abs(ours - printed) <= printed:
        return CLOSE
    return FACTOR_TWO if max(printed, ours) <= 2 * min(printed, ours) else APART


@dataclass(frozen=True)
class Experiment:
    """`max_n` and `max_iter` are our caps. None leaves everything to the paper's preset."""

    paper: Paper
    max_n: int | None
    max_iter: int | None

    def cannot_run(self) -> Counter[str]:
        """How many printed results each cause rules out."""
        return Counter(filter(None, map(self._obstacle, printed_rows(self.paper.id))))

    def too_large(self) -> list[PrintedRow]:
        return [row for row in printed_rows(self.paper.id) if not self._obstacle(row) and not self._fits(row)]

    def rows(self) -> list[PrintedRow]:
        return [row for row in printed_rows(self.paper.id) if not self._obstacle(row) and self._fits(row)]

    @property
    def iteration_cap(self) -> int | None:
        """None if it is no lower than the preset's own limit."""
        binds = self.max_iter is not None and self.max_iter < PRESETS[self.paper.preset].stops.max_iter
        return self.max_iter if binds else None

    @property
    def time_limit(self) -> float:
        ours = _FULL_RUN_SECONDS if self.max_iter is None else _SHORT_RUN_SECONDS
        return min(ours, PRESETS[self.paper.preset].stops.time_limit)

    def job(self, row: PrintedRow) -> Job:
        stops = PRESETS[self.paper.preset].stops
        choices = replace(self._choices(row.method), max_iter=self.iteration_cap or stops.max_iter)
        terms = Terms(stops.tol, stops.norm, _NO_EVALUATION_LIMIT, self.time_limit)
        return Job(self._case(row), Entrant(row.method, choices), terms)

    def compare(self, results: Iterable[tuple[Job, JobResult]]) -> list[ComparedRow]:
        found = {(job.case, job.entrant.label): (job, result) for job, result in results}
        return [self._comparison(row, *found[self._case(row), row.method]) for row in self.rows()]

    def caveats(self) -> list[str]:
        preset, notes = PRESETS[self.paper.preset], []
        if self.paper.is_inferred:
            notes.append(
                f"This is the preset {preset.id}. Its search is inferred from the printed counts, and we have not seen "
                "the authors' code. --as-stated runs what the paper's text says."
            )
        if preset.ours:
            notes.append(f"The paper leaves open, and we chose: {preset.ours}.")
        for column in self.paper.columns:
            rule = resolve_method(self._choices(column)).rule
            if rule.basis not in ("printed", "known"):
                notes.append(f"{column} is the rule {rule.id}, which is {rule.basis}: {BASES[rule.basis]}.")
            if rule.chosen:
                notes.append(f"For {column} we chose {', '.join(rule.chosen)}.")
        return notes

    def profiles(self, comparisons: list[ComparedRow], without: str = "") -> tuple[Profile, Profile]:
        """Printed and ours, by iterations, on the same cases: those with a sound result for every method.

        A count above our cap is a failure in both, so that the cap favours neither. `without` leaves out a method.
        """
        methods, cap = [method for method in self.paper.columns if method != without], self.iteration_cap or math.inf
        comparisons = [row for row in comparisons if row.method != without]
        sound = Counter(row.case for row in comparisons if not row.fault)
        rows = [row for row in comparisons if sound[row.case] == len(methods)]

        def entry(row: ComparedRow, counts: Counts | None) -> Entry:
            return Entry(row.case.label, row.method, counts[0] if counts and counts[0] <= cap else math.inf)

        return (
            Profile.of("iterations", (entry(row, row.printed) for row in rows), methods),
            Profile.of("iterations", (entry(row, row.ours) for row in rows), methods),
        )

    def _choices(self, column: str) -> Choices:
        return replace(self.paper.columns[column], preset=self.paper.preset)

    def _variant(self, row: PrintedRow) -> str | None:
        return row.variant if self.paper.is_inferred else None

    def _case(self, row: PrintedRow) -> Case:
        return replace(row.case, problem=self._variant(row) or row.case.problem)

    def _fits(self, row: PrintedRow) -> bool:
        return self.max_n is None or (row.case.n or 0) <= self.max_n

    def _obstacle(self, row: PrintedRow) -> str:
        repeat = "the table lists the same problem and size again, and does not say how the runs differ"
        return self.paper.absent.get(row.method) or why_not_runnable(row.case) or repeat * row.is_repeat

    def _comparison(self, row: PrintedRow, job: Job, result: JobResult) -> ComparedRow:
        paper = self.paper
        capped = result.reason == Reason.MAX_ITER and self.iteration_cap is not None
        hurried = (
            result.reason in (Reason.TIME_LIMIT, HUNG) and self.time_limit < PRESETS[paper.preset].stops.time_limit
        )
        printed, ours = paper.printed_counts(row), paper.counts(result)
        cut, fault, command = capped or hurried, paper.fault(row), job.command(result)
        return ComparedRow(row.case, row.method, printed, ours, result, cut, fault, command, self._variant(row))


def tally(comparisons: Iterable[ComparedRow], which: int = 0) -> dict[str, int]:
    """Faulty rows are left out."""
    counts = Counter(row.agreement(which) for row in comparisons if not row.fault)
    return {name: counts[name] for name in AGREEMENTS}


def areas(profile: Profile) -> dict[str, float]:
    """The methods from best to worst, by the area under their profiles."""
    return {row.method: row.area for row in sorted(profile.standings(), key=lambda row: -row.area)}


def ranking_holds(printed: Mapping[str, float], ours: Mapping[str, float]) -> bool | None:
    """Whether every method that is ahead of another in print is ahead of it here. None if the print ranks nothing."""
    pairs = [(one, other) for one in printed for other in printed if printed[one] > printed[other]]
    return all(ours[one] > ours[other] for one, other in pairs) if pairs else None
