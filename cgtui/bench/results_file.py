"""The results file: a row for each job as it finishes, from which an interrupted benchmark goes on."""

import math
import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from cgtui.bench.jobs import Job, JobResult
from cgtui.bench.results_format import (
    HEADER,
    TERMS,
    StoredRun,
    is_header,
    mixed_versions,
    stored_runs,
    without_torn_row,
)
from cgtui.errors import InputError
from cgtui.inputs.files.table_reader import MAX_TABLE_BYTES, column_key
from cgtui.inputs.files.text_files import decode_text, is_utf8, open_bytes, read_bytes
from cgtui.session.safe_writing import cannot_write, check_writable, is_device, replacing
from cgtui.text import counted, exact
from cgtui.version import __version__

_ELSEWHERE = "Give --out another file."


class ResultsFile:
    """An open results file. It knows a job by the labels of its case and its method.

    `notes` are for the user: a row that was dropped, or rows from another version.
    """

    def __init__(self, name: str, stream: BinaryIO, runs: Iterable[StoredRun], notes: list[str]) -> None:
        self._name, self._stream, self.notes = name, stream, notes
        self._results = {(run.case_label, run.method): run.result for run in runs}

    def result(self, job: Job) -> JobResult | None:
        return self._results.get((job.case.label, job.entrant.label))

    def add(self, job: Job, result: JobResult) -> None:
        self.append(StoredRun.of(job, result).encoded())
        self._results[job.case.label, job.entrant.label] = result

    def append(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._stream.write(data) :]
        except OSError as error:
            raise InputError(f"{cannot_write(self._name, error)} The rows so far are kept.") from None


@contextmanager
def open_results_file(name: str, jobs: Sequence[Job]) -> Iterator[ResultsFile]:
    """Refuses, and leaves as it is, a file that is not a benchmark's or that holds rows from other settings."""
    path = check_writable(name)
    if is_device(path):
        raise InputError(f"{name} is not a plain file, so a benchmark could not go on from it. {_ELSEWHERE}")
    with _locked(path, name):
        data = read_bytes(path, MAX_TABLE_BYTES) if path.exists() else b""
        data, notes = without_torn_row(data, name, needs_fingerprint=True)
        runs, has_more = stored_runs(data, name)
        if has_more:
            raise InputError(
                f"{name} has a title or a column that was added to it, and that would be lost. {_ELSEWHERE}"
            )
        current = _still_valid(runs, jobs, name, notes)
        if data and not (data.startswith(HEADER) and is_utf8(data)):
            # An earlier version or a spreadsheet saved it in a form to which our rows cannot be added.
            with replacing(path) as draft:
                draft.write(data := HEADER + b"".join(run.encoded() for run in runs))
        try:
            stream = path.open("ab", buffering=0)
        except OSError as error:
            raise InputError(cannot_write(name, error)) from None
        with stream:
            stream.truncate(len(data))
            results_file = ResultsFile(name, stream, current, notes)
            results_file.append(b"" if data.endswith(b"\n") else b"\n" if data else HEADER)
            to_come = [__version__ for job in jobs if results_file.result(job) is None]
            notes += mixed_versions([*(run.version for run in current), *to_come], name)
            yield results_file


def read_results(name: str) -> list[StoredRun]:
    """The whole rows of a results file of any version, in order. Of two with the same labels, the later counts."""
    return stored_runs(without_torn_row(read_bytes(name, MAX_TABLE_BYTES), name, needs_fingerprint=True)[0], name)[0]


def is_results_file(name: str) -> bool:
    """Judged by the header alone. A pipe is not looked into, since it can be read only once."""
    with suppress(InputError, OSError, ValueError):
        if Path(name).is_file():
            with open_bytes(name, 0) as stream:
                lines = decode_text(stream.read(4096), name).split("\n")
            return any(is_header([column_key(cell) for cell in re.split(r"[,;\t|]", line)]) for line in lines)
    return False


@contextmanager
def _locked(path: Path, name: str) -> Iterator[None]:
    """The lock is a file of its own, since the results file may be replaced while it is held."""
    from filelock import FileLock, Timeout  # slow to import

    real = path.resolve()
    lock = real.with_name(f".{real.name}.lock")
    with ExitStack() as stack:
        try:
            stack.enter_context(FileLock(lock, timeout=0, thread_local=False))
        except Timeout:
            raise InputError(f"Another benchmark is writing {name}. Wait for it to end.") from None
        except (OSError, NotImplementedError):
            pass  # Some network file systems have no locks, and the folder may be read-only.
        else:
            if sys.platform != "win32":  # There, an open file cannot be removed, and filelock does it on release.
                stack.callback(lock.unlink, missing_ok=True)
        yield


def _still_valid(runs: list[StoredRun], jobs: Sequence[Job], name: str, notes: list[str]) -> list[StoredRun]:
    """Refuses rows of other settings. Another version's rows of a method that differs now are kept, but not used."""
    methods = {job.entrant.label: f"m{job.entrant.fingerprint}" for job in jobs}
    cases = {case.label: f"p{case.fingerprint}" for case in {id(job.case): job.case for job in jobs}.values()}
    valid, outdated = [], Counter[tuple[str, str]]()
    for run in runs:
        where = f"{name}, line {run.line}, comes from other settings:"
        for term in TERMS:
            theirs, ours = getattr(run.terms, term), getattr(jobs[0].terms, term)
            if not math.isclose(theirs, ours, rel_tol=1e-14):
                flag = term.replace("_", "-")
                raise InputError(f"{where} --{flag} {exact(theirs)}, not {exact(ours)}. {_ELSEWHERE}")
        method_mark, case_mark = run.fingerprint.split("-")
        if cases.get(run.case_label, case_mark) != case_mark:
            raise InputError(f"{where} the problem {run.case_label} has changed since. {_ELSEWHERE}")
        if run.case_label not in cases and case_mark in cases.values():
            raise InputError(f"{name}, line {run.line}: the problem's name, n or x0 was edited. {_ELSEWHERE}")
        if methods.get(run.method, method_mark) == method_mark:
            valid.append(run)
        elif run.version == __version__:
            raise InputError(f"{where} the method {run.method} has changed since. {_ELSEWHERE}")
        else:
            outdated[run.method, run.version[:20]] += 1
    notes += [
        f"{method} is not the method that it was in cgtui {version}, so it is run afresh. "
        f"{name} keeps its {counted(count, 'old row')}, which no profile will count."
        for (method, version), count in outdated.items()
    ]
    return valid
