"""The rows of a benchmark's results file: how they are written, and read back by their columns' names."""

import csv
import io
import math
import re
from collections.abc import Iterable
from typing import Any, NamedTuple

from cgtui.bench.jobs import Job, JobResult, Terms, case_label
from cgtui.errors import InputError
from cgtui.inputs.files.table_reader import NamedRow, column_key, full_rows, guarded, read_table
from cgtui.inputs.files.text_files import decode_text
from cgtui.text import counted, exact, one_line
from cgtui.version import __version__

TERMS = ("tol", "norm", "max_evals", "time_limit")
_COSTS = ("iterations", "nfev", "ngev")
_SAFEGUARDS = ("checked_claims", "broken_claims", "uphill", "forced_steps", "first_broken")
"""Files of 0.1.0 lack these columns."""

# The fingerprint stays last: it has a fixed length, so it shows whether a row was written whole.
COLUMNS = (
    *("problem", "n", "x0", "method", "solved", "reason", *_COSTS, "seconds", "f", "gnorm"),
    *(*TERMS, "version", "message", "command", *_SAFEGUARDS, "fingerprint"),
)
HEADER = (",".join(COLUMNS) + "\n").encode()
_OLD_HEADER = (",".join(name for name in COLUMNS if name not in _SAFEGUARDS) + "\n").encode()
_KEYS = {column_key(name): name for name in COLUMNS}
_FINGERPRINT = r"m[0-9a-f]{10}-p[0-9a-f]{10}"


class StoredRun(NamedTuple):
    """One row. `line` is its place in the file that it was read from."""

    problem: str
    n: int | None
    x0: str | None
    method: str
    command: str
    fingerprint: str
    terms: Terms
    result: JobResult
    version: str = __version__
    line: int = 0

    @classmethod
    def of(cls, job: Job, result: JobResult) -> "StoredRun":
        case, fingerprint = job.case, f"m{job.entrant.fingerprint}-p{job.case.fingerprint}"
        return cls(
            case.problem, case.n, case.x0, job.entrant.label, job.command(result), fingerprint, job.terms, result
        )

    @property
    def case_label(self) -> str:
        return case_label(self.problem, "" if self.n is None else str(self.n), self.x0 or "")

    def encoded(self) -> bytes:
        """One line, whatever the texts hold."""
        result = self.result
        values = self._asdict() | result._asdict() | vars(self.terms)
        values |= {"solved": int(result.solved), "seconds": round(result.seconds, 7)}
        buffer = io.StringIO()
        csv.writer(buffer, lineterminator="\n").writerow(_cell(values[name]) for name in COLUMNS)
        return buffer.getvalue().encode()


def _cell(value: str | float | None) -> str:
    if isinstance(value, str):
        return guarded(one_line(value))
    return "" if value is None or math.isnan(value) else exact(value)


def is_header(keys: list[str]) -> bool:
    return all(key in keys for key, name in _KEYS.items() if name not in _SAFEGUARDS)


def without_torn_row(data: bytes, name: str, needs_fingerprint: bool = False) -> tuple[bytes, list[str]]:
    """A kill can leave half a row at the end of a results file. Gives the rest, and a note of what was dropped."""
    if HEADER.startswith(data) or _OLD_HEADER.startswith(data):
        return b"", []
    whole, _, last = data.rpartition(b"\n")
    if not (last.strip() and data.startswith((HEADER, _OLD_HEADER))):
        return data, []
    text = last.decode(errors="replace")
    cells = next(csv.reader([text[:100_000].replace("\r", "")]))
    has_every_cell = len(cells) > data[: data.index(b"\n")].count(b",")
    if re.search(_FINGERPRINT, text) or (has_every_cell and not (needs_fingerprint and "cgtui " in text)):
        return data, []
    return whole + b"\n", [f"The last line of {name} was cut short, and is dropped: {one_line(text)[:300]}"]


def stored_runs(data: bytes, name: str) -> tuple[list[StoredRun], bool]:
    """The rows, and whether the file holds anything more: a title, a comment or a column that was added."""
    if not (text := decode_text(data, name)).strip():
        return [], False
    table = read_table(text, name, is_header)
    header = table.headings[-1].cells if table.headings else []
    if not is_header(keys := [column_key(heading) for heading in header]):
        raise InputError(f"{name} holds something other than the results of `cgtui bench`. Name another file.")
    rows = list(full_rows(table.rows, header, name))
    added = [place for place, key in enumerate(keys) if key not in _KEYS or key in keys[:place]]
    has_more = any(row.cells[place] for row in (*table.headings[-1:], *rows) for place in added)
    has_more |= len(table.headings) > 1 or bool(re.search(r"(?m)^\s*(#|%|//)", text))
    named = (dict.fromkeys(_KEYS, "") | dict(zip(keys, row.cells, strict=True)) for row in rows)
    return [_stored_run(NamedRow(row.line, cells), name) for row, cells in zip(rows, named, strict=True)], has_more


def _stored_run(row: NamedRow, name: str) -> StoredRun:
    cells, where = row.cells, f"{name}, line {row.line}"

    def number(column: str) -> float:
        try:
            return float(cells[column.replace("_", "")].replace(",", ".") or math.nan)
        except ValueError:
            raise InputError(f"{where}: {column} is not a plain number.") from None

    def count(column: str) -> int | None:
        """Without the decimals and the separators that a spreadsheet may have given it."""
        text = re.sub(r"[.,]0{1,2}$|[., ](?=\d{3}\b)", "", cells[column.replace("_", "")])
        if not re.fullmatch(r"[0-9]{0,15}", text):
            raise InputError(f"{where}: {column} is {text[:40]!r}, which is not a plain number.")
        return int(text) if text else None

    if not re.fullmatch(_FINGERPRINT, cells["fingerprint"]):
        raise InputError(f"{where}: this is not a whole row of results. Delete the line.")
    fields: dict[str, Any] = {column: count(column) for column in (*_COSTS, *_SAFEGUARDS)}
    fields |= {column: number(column) for column in ("seconds", "f", "gnorm")}
    result = JobResult(cells["reason"].lower(), message=cells["message"], **fields)
    if not result.reason or result.solved != number("solved"):
        raise InputError(f"{where}: the columns solved and reason disagree. Delete the line.")
    if result.solved and (any(fields[column] is None for column in _COSTS) or math.isnan(result.seconds)):
        raise InputError(f"{where}: this is not a whole row of results. Delete the line.")
    tol, norm, max_evals, time_limit = number("tol"), number("norm"), count("max_evals"), number("time_limit")
    try:
        terms = Terms(tol, norm, max_evals or 0, time_limit)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    texts = cells["method"], cells["command"], cells["fingerprint"]
    return StoredRun(
        cells["problem"], count("n"), cells["x0"] or None, *texts, terms, result, cells["version"], row.line
    )


def mixed_versions(versions: Iterable[str], name: str) -> list[str]:
    """A note, if the rows come from more than one version."""
    found = sorted({version[:20] for version in versions if version}, key=_release)
    note = f"{name} mixes rows from cgtui {' and '.join(found)}. A method's counts may differ between versions."
    return [note] * (len(found) > 1)


def comparable_rows(rows: list[NamedRow], name: str, notes: list[str]) -> list[NamedRow]:
    """Refuses rows of different settings. Where a later version redefined a method, only its rows of it are given."""
    marked = [row for row in rows if len(row.cells["fingerprint"]) > 10]
    by_version = sorted(marked, key=lambda row: _release(row.cells.get("version", "")))
    newest, outdated = {row.cells["method"]: row for row in by_version}, dict[int, str]()
    for row in marked:
        method, other = row.cells["method"], newest[row.cells["method"]]
        if row.cells["fingerprint"][:11] != other.cells["fingerprint"][:11]:
            if row.cells.get("version") == other.cells.get("version"):
                raise InputError(f"{name}: {method} is not the same method on lines {other.line} and {row.line}.")
            outdated[row.line] = method
        for term in TERMS:
            if _setting(row, term) != _setting(marked[0], term):
                raise InputError(
                    f"{name}: lines {marked[0].line} and {row.line} differ in {term}, so their costs do not compare."
                )
    if outdated:
        methods = ", ".join(dict.fromkeys(outdated.values()))
        notes.append(f"Left out: {counted(len(outdated), 'row')} of {methods} as an earlier version defined it.")
    kept = [row for row in rows if row.line not in outdated]
    notes += mixed_versions((row.cells.get("version", "") for row in kept), name)
    return kept


def _release(version: str) -> list[int]:
    return [int(part) for part in re.findall(r"[0-9]{1,9}", version)]


def _setting(row: NamedRow, term: str) -> float | str:
    text = row.cells.get(term.replace("_", ""), "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return text
