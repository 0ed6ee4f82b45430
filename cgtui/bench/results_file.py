"""The results file: a row for each job as it finishes, from which an interrupted benchmark goes on."""

import csv
import io
import math
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO

from cgtui.bench.jobs import Job, JobResult, Terms, case_label
from cgtui.errors import InputError
from cgtui.inputs.files.named_columns import MAX_BYTES, TableRow, column_key, guarded, is_utf8, read_named_columns
from cgtui.inputs.files.text_files import decode_text, read_bytes
from cgtui.session.safe_writing import check_writable, replacing
from cgtui.text import exact, one_line
from cgtui.version import __version__

TERMS = ("tol", "norm", "max_evals", "time_limit")
COLUMNS = (
    *("problem", "n", "x0", "method", "solved", "reason", "iterations", "nfev", "ngev", "seconds", "f", "gnorm"),
    *(*TERMS, "version", "message", "command", "fingerprint"),
)
_HEADER = (",".join(COLUMNS) + "\n").encode()
_KEYS = {column_key(name) for name in COLUMNS}
_FINGERPRINT = r"m[0-9a-f]{10}-p[0-9a-f]{10}"
_ELSEWHERE = "Give --out another file."


class ResultsFile:
    """An open results file. It knows a job by the labels of its case and its method."""

    def __init__(self, name: str, stream: BinaryIO, results: dict[tuple[str, str], JobResult]) -> None:
        self._name, self._stream, self._results = name, stream, results

    def result(self, job: Job) -> JobResult | None:
        return self._results.get((job.case.label, job.entrant.label))

    def add(self, job: Job, result: JobResult) -> None:
        self.append(_row(job, result))
        self._results[job.case.label, job.entrant.label] = result

    def append(self, data: bytes) -> None:
        try:
            while data:
                data = data[self._stream.write(data) :]
        except OSError as error:
            raise InputError(f"Cannot write {self._name}: {error.strerror}. The rows so far are kept.") from None


@contextmanager
def open_results_file(name: str, jobs: Sequence[Job]) -> Iterator[ResultsFile]:
    """Refuses, and leaves as it is, a file that is not a benchmark's or that holds rows from other settings."""
    path = check_writable(name)
    if path.exists() and not path.is_file():
        raise InputError(f"{name} is not a plain file, so a benchmark could not go on from it. {_ELSEWHERE}")
    try:
        stream = path.open("ab", buffering=0)
    except OSError as error:
        raise InputError(f"Cannot write {name}: {error.strerror}.") from None
    with stream:
        _lock(stream, name)
        data = without_torn_row(read_bytes(path, MAX_BYTES))
        lines = _lines(data, name)
        _refuse_other_settings(lines, jobs, name)
        results = {_labels(line): _result(line, name) for line in lines}
        if data and not (data.startswith(_HEADER) and is_utf8(data)):
            # A spreadsheet saved it in its own form, to which our rows cannot be added.
            with replacing(path) as draft:
                draft.write(
                    _HEADER + b"".join(_restored(line, results[_labels(line)], jobs[0].terms) for line in lines)
                )
        else:
            stream.truncate(len(data))
            results_file = ResultsFile(name, stream, results)
            results_file.append(b"" if data.endswith(b"\n") else b"\n" if data else _HEADER)
            yield results_file
            return
    with open_results_file(name, jobs) as results_file:
        yield results_file


def write_results(name: str, results: Iterable[tuple[Job, JobResult]]) -> None:
    with replacing(name) as stream:
        stream.write(_HEADER + b"".join(_row(job, result) for job, result in results))


def without_torn_row(data: bytes) -> bytes:
    """A kill can leave half a row at the end of a results file. Other files pass unchanged."""
    if _HEADER.startswith(data):
        return b""
    whole, _, last = data.rpartition(b"\n")
    is_torn = data.startswith(_HEADER) and not re.search(_FINGERPRINT.encode(), last)
    return whole + b"\n" if is_torn else data


def _lock(stream: BinaryIO, name: str) -> None:
    if sys.platform != "win32":
        import fcntl

        try:
            fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise InputError(f"Another benchmark is writing {name}. Wait for it to end.") from None
        except OSError:
            pass  # Some network file systems have no locks.


def _lines(data: bytes, name: str) -> list[TableRow]:
    if not (text := decode_text(data, name)).strip():
        return []
    table = read_named_columns(text, name, lambda keys: keys >= _KEYS)
    if table is None:
        raise InputError(f"{name} exists, and is not the results of `cgtui bench`. {_ELSEWHERE}")
    if table.has_more or set(table.columns) != _KEYS:
        raise InputError(f"{name} has a title or a column that was added to it, and that would be lost. {_ELSEWHERE}")
    for line in table.lines:
        if not re.fullmatch(_FINGERPRINT, line.cells["fingerprint"]):
            raise InputError(f"{name}, line {line.number}: this is not a whole row of results. Delete the line.")
    return table.lines


def _refuse_other_settings(lines: list[TableRow], jobs: Sequence[Job], name: str) -> None:
    methods = {job.entrant.label: f"m{job.entrant.fingerprint}" for job in jobs}
    cases = {case.label: f"p{case.fingerprint}" for case in {id(job.case): job.case for job in jobs}.values()}
    for line in lines:
        where = f"{name}, line {line.number}, comes from other settings:"
        for term in TERMS:
            theirs, ours = _number(line, term, name), getattr(jobs[0].terms, term)
            if not math.isclose(theirs, ours, rel_tol=1e-14):
                flag = term.replace("_", "-")
                raise InputError(f"{where} --{flag} {exact(theirs)}, not {exact(ours)}. {_ELSEWHERE}")
        if line.cells["version"] != __version__:
            raise InputError(f"{where} cgtui {line.cells['version'][:20]}, not {__version__}. {_ELSEWHERE}")
        (case, method), marks = _labels(line), line.cells["fingerprint"].split("-")
        for kind, label, now, then in (("method", method, methods, marks[0]), ("problem", case, cases, marks[1])):
            if now.get(label, then) != then:
                raise InputError(f"{where} the {kind} {label} has changed since. {_ELSEWHERE}")
            if label not in now and kind == "problem" and then in cases.values():
                raise InputError(f"{name}, line {line.number}: the problem's name, n or x0 was edited. {_ELSEWHERE}")


def _labels(line: TableRow) -> tuple[str, str]:
    cells = line.cells
    return case_label(cells["problem"], _size(line), cells["x0"]), cells["method"]


def _size(line: TableRow) -> str:
    """Without the decimals and the separators that a spreadsheet may have given it."""
    return re.sub(r"[.,]0{1,2}$|[., ](?=\d{3})", "", line.cells["n"])


def _number(line: TableRow, column: str, name: str) -> float:
    text, is_count = line.cells[column_key(column)], column in ("iterations", "nfev", "ngev", "max_evals")
    if is_count and re.fullmatch(r"\d{1,3}([., ]\d{3})+", text):
        text = re.sub(r"\D", "", text)
    try:
        value = float(text.replace(",", ".") or math.nan)
    except ValueError:
        value = None
    if value is None or (is_count and not re.fullmatch(r"(\d{1,15}([.,]0{1,2})?)?", text)):
        raise InputError(f"{name}, line {line.number}: {column} is {text[:40]!r}, which is not a plain number.")
    return value


def _result(line: TableRow, name: str) -> JobResult:
    values = (_number(line, column, name) for column in ("iterations", "nfev", "ngev"))
    iterations, nfev, ngev = (None if math.isnan(value) else int(value) for value in values)
    seconds, f, gnorm = (_number(line, column, name) for column in ("seconds", "f", "gnorm"))
    result = JobResult(line.cells["reason"].lower(), iterations, nfev, ngev, seconds, f, gnorm, line.cells["message"])
    if not result.reason or result.solved != _number(line, "solved", name):
        raise InputError(f"{name}, line {line.number}: the columns solved and reason disagree. Delete the line.")
    if result.solved and (None in (iterations, nfev, ngev) or math.isnan(seconds)):
        raise InputError(f"{name}, line {line.number}: this is not a whole row of results. Delete the line.")
    return result


def _row(job: Job, result: JobResult) -> bytes:
    case = job.case
    texts = {
        "problem": case.problem,
        "n": "" if case.n is None else str(case.n),
        "x0": case.x0 or "",
        "method": job.entrant.label,
        "command": job.command(result),
        "fingerprint": f"m{job.entrant.fingerprint}-p{case.fingerprint}",
    }
    return _encoded(texts, result, job.terms)


def _restored(line: TableRow, result: JobResult, terms: Terms) -> bytes:
    texts = {name: line.cells[name] for name in ("problem", "x0", "method", "command", "fingerprint")}
    return _encoded(texts | {"n": _size(line)}, result, terms)


def _encoded(texts: dict[str, str], result: JobResult, terms: Terms) -> bytes:
    """One line, whatever the texts hold."""
    numbers = {**result._asdict(), **vars(terms), "solved": int(result.solved), "seconds": round(result.seconds, 7)}
    texts = texts | {"reason": result.reason, "message": result.message, "version": __version__}
    cells = [guarded(one_line(texts[name])) if name in texts else _cell(numbers[name]) for name in COLUMNS]
    buffer = io.StringIO()
    csv.writer(buffer, lineterminator="\n").writerow(cells)
    return buffer.getvalue().encode()


def _cell(value: float | None) -> str:
    return "" if value is None or math.isnan(value) else exact(value)
