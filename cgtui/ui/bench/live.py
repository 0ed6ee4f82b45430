"""A benchmark that the screen runs. Its rows go into a results file as they come, so that quitting loses none."""

import os
import tempfile
from collections.abc import Sequence
from contextlib import ExitStack, suppress
from itertools import count
from pathlib import Path

from cgtui import guest
from cgtui.bench.jobs import Case, Entrant, Job, Terms
from cgtui.bench.reports.standings import Standings, StandingsRow
from cgtui.bench.results_file import ResultsFile, open_results_file
from cgtui.bench.results_format import StoredRun
from cgtui.bench.running.pool import Pool
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices


class LiveStandings(Standings):
    """The jobs start at once, and `collect` takes in those that have finished."""

    def __init__(self, title: str, cases: Sequence[Case], entrants: Sequence[Entrant], terms: Terms) -> None:
        self._jobs = [Job(case, entrant, terms) for case in cases for entrant in entrants]
        super().__init__(title, terms, [entrant.label for entrant in entrants], len(self._jobs))
        self._places = {id(job): place for place, job in enumerate(self._jobs)}
        self._pool, self._open_file = Pool(self._jobs), ExitStack()
        self._results_file: ResultsFile | None = None
        self.is_running = True
        self.trouble = "A guest's rows are kept in no file." if guest.is_guest() else ""

    def collect(self) -> bool:
        """Whether there was anything new."""
        before = len(self.runs)
        for job, result in self._pool.finished():
            self.runs[self._places[id(job)]] = StoredRun.of(job, result)
            if not self.trouble:
                try:
                    (self._results_file or self._begin_file()).add(job, result)
                except InputError as error:
                    self.trouble = f"{error} Press e to write them all elsewhere."
        if self.is_running and len(self.runs) == self.total:
            self.stop()
        return len(self.runs) > before

    def stop(self) -> None:
        self.is_running = False
        self._pool.close()
        with suppress(InputError):
            self.collect()
        self._open_file.close()

    def to_debug(self, row: StandingsRow) -> Choices:
        job = self._jobs[row.place]
        files = [*job.entrant.files.values(), *filter(None, (job.case.model, job.case.start))]
        if changed := [file.main for file in files if not file.is_unchanged]:
            raise InputError(f"{changed[0]} has changed since this run. Run the benchmark again.")
        return super().to_debug(row)

    def _begin_file(self) -> ResultsFile:
        """In the current folder, or where that cannot be written, in the one for temporary files."""
        stem = f"cgtui-bench-{self.title}"
        try:
            name = _new_file(Path.cwd(), stem)
        except OSError:
            try:
                name = _new_file(Path(tempfile.gettempdir()), stem)
            except OSError as error:
                raise InputError(f"No file can keep the rows: {error.strerror}.") from None
        self._results_file, self.file = self._open_file.enter_context(open_results_file(name, self._jobs)), name
        return self._results_file


def _new_file(folder: Path, stem: str) -> str:
    """Made here, so that neither an earlier benchmark's file nor another screen's can be taken."""
    for number in count(1):
        path = folder / f"{stem}{f'-{number}' * (number > 1)}.csv"
        with suppress(FileExistsError):
            path.touch(exist_ok=False)
            break
    return os.fspath(path)
