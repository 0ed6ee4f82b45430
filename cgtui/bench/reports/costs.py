"""The costs that a profile is drawn from: a benchmark's results, or a user's own table of problem, method and cost."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from cgtui.bench.jobs import Job, JobResult, as_label, case_label
from cgtui.bench.reports.profiles import Entry, Profile
from cgtui.bench.results_file import TERMS, without_torn_row
from cgtui.errors import InputError
from cgtui.inputs.files.named_columns import MAX_BYTES, NamedColumns, TableRow, column_key, is_utf8, read_named_columns
from cgtui.inputs.files.number_cells import Cell, is_number, read_cells
from cgtui.inputs.files.text_files import decode_text, read_bytes
from cgtui.inputs.numbers import read_count
from cgtui.text import counted

MEASURES = {"nfev": "function evaluations", "ngev": "gradient evaluations", "iterations": "iterations", "time": "time"}
MAX_METHODS, MAX_PROBLEMS = 100, 100_000

_PROBLEM = ("problem", "problems", "problemname", "testproblem", "function", "testfunction", "instance", "name")
_METHOD = ("method", "methods", "methodname", "solver", "algorithm")
_SIZE = ("n", "dim", "dimension")
_COSTS = {
    "cost": ("cost",),
    "nfev": ("nfev", "evaluations", "functionevaluations", "fevals", "nf"),
    "iterations": ("iterations", "iter", "iters", "nit", "ni"),
    "time": ("time", "seconds", "cputime", "cpu"),
    "ngev": ("ngev", "njev", "gradientevaluations", "ng"),
}
_VERDICTS = ("solved", "success", "converged", "failed", "status")
_YES = re.compile(r"1([.,]0+)?|true|yes|y|wahr|vrai|verdadero", re.IGNORECASE)
_NO = re.compile(r"(0([.,]0+)?|false|no|n|falsch|faux|falso)?", re.IGNORECASE)
_GOOD_STATUS = re.compile(r"ok|solved|success(ful)?|converged|optimal|true|yes", re.IGNORECASE)
_FAILURE = re.compile(
    r"|f|x|fail(ed|ure|s)?|\+?inf(inity)?|∞|nan|n/?a|#n/a|null|none|dnf|error|time-?out|unsolved|false|[-–—−*]+|>.*",
    re.IGNORECASE,
)
_BAD_STATUS = re.compile(rf"{_FAILURE.pattern}|no|not .*|max.*|.*(limit|fail|error|diverg|stall).*", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}([.,]\d{3})+")


class Costs(NamedTuple):
    profile: Profile
    notes: list[str]


def cost_of(result: JobResult, measure: str) -> float:
    return float(getattr(result, "seconds" if measure == "time" else measure)) if result.solved else math.inf


def profile_of(results: Iterable[tuple[Job, JobResult]], methods: Sequence[str], measure: str = "nfev") -> Profile:
    """Over the cases on which every method has finished."""
    entries = [Entry(job.case.label, job.entrant.label, cost_of(result, measure), result.f) for job, result in results]
    return Profile.of(MEASURES[measure], _complete(entries, len(methods)), methods)


def read_costs(path: str, cost: str | None = None) -> Costs:
    """`cost` is a key of MEASURES or any column's heading. Without it, the file's most natural cost is taken."""
    data = without_torn_row(read_bytes(path, MAX_BYTES))
    text = decode_text(data, path)
    table = read_named_columns(text, path, lambda keys: bool(keys & {*_PROBLEM} and keys & {*_METHOD}))
    if not text.strip() or (table and not table.lines):
        raise InputError(f"{path} holds no results.")
    if table is None:
        raise InputError(f"{path} needs a header that names the columns problem, method and cost, and a row a run.")
    column, measure = _cost_column(table, cost, path)
    is_ours = "fingerprint" in table.columns
    entries = _entries(table, column, measure, path)
    if is_ours:
        _refuse_mixed_settings(table, path)
    methods, problems = list(dict.fromkeys(run.method for run in entries)), {run.problem for run in entries}
    if len(methods) > MAX_METHODS or len(problems) > MAX_PROBLEMS:
        raise InputError(f"{path} is too large: the limits are {MAX_METHODS} methods and {MAX_PROBLEMS:,} problems.")
    notes = []
    if b"\0" not in data and not is_utf8(data):
        notes.append(f"{path} is not UTF-8, and was read as Windows-1252. If a name looks wrong, save it as UTF-8.")
    if (missing := len(methods) * len(problems) - len(entries)) and is_ours:
        entries = _complete(entries, len(methods))
        if not entries:
            raise InputError(f"In {path}, no problem has been run by every method. Let `cgtui bench` finish.")
        left = counted(len(problems) - len(entries) // len(methods), "problem")
        notes.append(f"Left out: {left} that not every method has run.")
    elif missing:
        present = {(run.problem, run.method) for run in entries}
        gap = next(f"{m} on {run.problem}" for run in entries for m in methods if (run.problem, m) not in present)
        notes.append(f"Counted as failures: {counted(missing, 'run')} with no row, such as {gap}.")
    return Costs(Profile.of(measure, entries, methods), notes)


def _complete(entries: list[Entry], methods: int) -> list[Entry]:
    runs = Counter(entry.problem for entry in entries)
    return [entry for entry in entries if runs[entry.problem] == methods]


def _first(table: NamedColumns, keys: Iterable[str]) -> str:
    return next((key for key in keys if key in table.columns), "")


def _cost_column(table: NamedColumns, wanted: str | None, path: str) -> tuple[str, str]:
    """The column's key, and what to call the cost."""
    described = {_first(table, _PROBLEM), _first(table, _METHOD), *_SIZE, *_VERDICTS, "x0"}
    others = [key for key in table.columns if key not in described]
    if wanted is None:
        key = _first(table, (key for keys in _COSTS.values() for key in keys)) or (len(others) == 1) * "".join(others)
    else:
        key = column_key(wanted)
        key = _first(table, (key, *next((keys for keys in _COSTS.values() if key in keys), ())))
    if key not in others:
        have = ", ".join(table.columns[key][:30] for key in others[:20])
        advice = f"Choose with --cost from: {have}." if have else "Add one."
        raise InputError(f"{path} has no column for the cost{f' {wanted[:40]!r}' if wanted else ''}. {advice}")
    return key, next((name for id, name in MEASURES.items() if key in _COSTS[id]), as_label(table.columns[key]))


def _entries(table: NamedColumns, column: str, measure: str, path: str) -> list[Entry]:
    problem, method, size = (_first(table, keys) for keys in (_PROBLEM, _METHOD, _SIZE))
    lines = [line for line in table.lines if not _is_remark(line, problem, method)]
    if not lines:
        raise InputError(f"{path} holds no results.")
    solved = [line for line in lines if _is_solved(table, line, path) and not _FAILURE.fullmatch(line.cells[column])]
    costs = _numbers(table, solved, column, measure in MEASURES.values() and measure != "time", path)
    values = _values(table, solved, path)
    entries, seen = [], dict[tuple[str, str], int]()
    spellings: dict[tuple[str, str], str] = {}
    for line in lines:
        cells, where = line.cells, f"{path}, line {line.number}"
        for key in (problem, method):
            if not cells[key]:
                raise InputError(f"{where}: the {table.columns[key]} is missing. Every row must name its own.")
        names = case_label(cells[problem], _size(cells.get(size, "")), cells.get("x0", "")), as_label(cells[method])
        if "fingerprint" not in cells:
            names = (
                spellings.setdefault((problem, _folded(names[0])), names[0]),
                spellings.setdefault((method, _folded(names[1])), names[1]),
            )
        if seen.setdefault(names, line.number) != line.number:
            raise InputError(f"{where}: {names[1]} on {names[0]} is also on line {seen[names]}. Keep one of the two.")
        if (cost := costs.get(line.number, math.inf)) < 0:
            raise InputError(f"{where}: a cost cannot be negative. For a failure, leave the cell empty or write fail.")
        entries.append(Entry(*names, cost, values.get(line.number, math.nan)))
    return entries


def _size(text: str) -> str:
    """1000, 1,000, 1000.0 and 1.00E+03 are one size."""
    with suppress(InputError):
        return str(read_count(re.sub("[.,]", "", text) if _GROUPED.fullmatch(text) else text, "n"))
    return text


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _is_remark(line: TableRow, problem: str, method: str) -> bool:
    """A comment, a note under the table, or a total."""
    cells = line.cells
    filled = [cell for cell in cells.values() if cell]
    is_total = not cells[method] and re.fullmatch(r"(grand )?total:?|sum|average|mean", cells[problem], re.IGNORECASE)
    return bool(is_total) or not filled or (len(filled) == 1 and (filled[0].startswith("#") or " " in filled[0]))


def _is_solved(table: NamedColumns, line: TableRow, path: str) -> bool:
    """Every column that gives a verdict must agree that it is."""
    for key in filter(table.columns.__contains__, _VERDICTS):
        text = line.cells[key]
        # A status of 0 is success for some solvers and failure for others.
        good, bad = {"status": (_GOOD_STATUS, _BAD_STATUS), "failed": (_NO, _YES)}.get(key, (_YES, _NO))
        if bad.fullmatch(text):
            return False
        if not good.fullmatch(text):
            choices = "solved or failed" if key == "status" else "1 or 0"
            raise InputError(f"{path}, line {line.number}: {table.columns[key]} is {text[:40]!r}. Write {choices}.")
    return True


def _numbers(table: NamedColumns, lines: list[TableRow], column: str, are_counts: bool, path: str) -> dict[int, float]:
    cells = [Cell(line.number, line.cells[column].replace("−", "-")) for line in lines]
    for cell in cells:
        if not is_number(cell.text):
            raise InputError(
                f"{path}, line {cell.line}: {cell.text[:40]!r} is not a number. "
                "For a failure, leave the cell empty or write fail."
            )
    marked = [cell for cell in cells if not cell.text.isdigit()]
    if marked and all(_GROUPED.fullmatch(cell.text) for cell in marked):
        if are_counts and (table.delimiter != "," or "," in marked[0].text):
            cells = [Cell(cell.line, re.sub("[.,]", "", cell.text)) for cell in cells]
        elif table.delimiter == ";" and len(marked) < len(cells) and all(c.text.count(".") == 1 for c in marked):
            raise InputError(
                f"{path}, line {marked[0].line}: the point in {marked[0].text!r} could mark decimals or thousands. "
                "Save the numbers with no thousands separator, and with commas between the columns."
            )
    return dict(zip((cell.line for cell in cells), read_cells(cells, path, table.delimiter == ";"), strict=True))


def _values(table: NamedColumns, lines: list[TableRow], path: str) -> dict[int, float]:
    if "f" not in table.columns:
        return {}
    known = [line for line in lines if not _FAILURE.fullmatch(line.cells["f"].removeprefix("-"))]
    return _numbers(table, known, "f", False, path)


def _refuse_mixed_settings(table: NamedColumns, path: str) -> None:
    first: dict[str, TableRow] = {}
    for line in table.lines:
        if not (mark := line.cells["fingerprint"].partition("-")[0]):
            continue
        method = line.cells[_first(table, _METHOD)]
        if not first.setdefault(method, line).cells["fingerprint"].startswith(mark):
            raise InputError(
                f"{path}: {method} is not the same method on lines {first[method].number} and {line.number}."
            )
        top = next(iter(first.values()))
        for key in map(column_key, TERMS):
            if _setting(line.cells.get(key, "")) != _setting(top.cells.get(key, "")):
                raise InputError(
                    f"{path}: lines {top.number} and {line.number} differ in {table.columns[key]}, "
                    "so their costs do not compare."
                )


def _setting(text: str) -> float | str:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return text
