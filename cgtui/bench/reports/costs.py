"""The costs that a profile is drawn from: a benchmark's results, or a user's own table."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np

from cgtui.bench.jobs import JobResult, as_label, case_label
from cgtui.bench.reports.profiles import Entry, Profile
from cgtui.bench.results_format import StoredRun, comparable_rows, without_torn_row
from cgtui.errors import InputError
from cgtui.inputs.files.cost_table import COSTS, SIZE, START, CostTable, read_cost_table
from cgtui.inputs.files.number_cells import Cell, ambiguous, decimal_mark, decimal_marks, is_number, plain_number
from cgtui.inputs.files.outcomes import FAILURE_MARK, names_success, outcome_columns, says_solved
from cgtui.inputs.files.table_reader import MAX_TABLE_BYTES, NamedRow, column_key
from cgtui.inputs.files.text_files import decode_text, is_utf8, read_bytes
from cgtui.inputs.numbers import read_count
from cgtui.text import counted

MEASURES = {"nfev": "function evaluations", "ngev": "gradient evaluations", "iterations": "iterations", "time": "time"}
MAX_METHODS, MAX_PROBLEMS = 100, 100_000

_GROUPED = re.compile(r"[1-9]\d{0,2}([.,]\d{3})+")
_MOST_NOTES = 12


@dataclass(frozen=True)
class Costs:
    """`notes` say what was left out or assumed. `by_column` gives the same runs' profile by another cost."""

    profile: Profile
    notes: list[str]
    by_column: Callable[[str], Profile]
    is_ours: bool

    @cached_property
    def side_by_side(self) -> dict[str, Profile]:
        """The profiles by iterations, nfev and time, of those that the file has in sound cells."""
        profiles = {}
        for measure in ("iterations", "nfev", "time"):
            with suppress(InputError):
                profiles[measure] = self.by_column(measure)
        return profiles

    def for_table(self) -> list[Profile]:
        """The costs side by side, if the profile's own is among them. Short times of ours become milliseconds."""
        profiles = dict(self.side_by_side)
        if self.profile.measure not in [profile.measure for profile in profiles.values()]:
            return [self.profile]
        if (
            self.is_ours
            and (time := profiles.get("time"))
            and np.mean(time.costs < 0.1) > np.mean(time.costs < np.inf) / 2
        ):
            profiles["time"] = replace(time, measure="time in ms", costs=np.round(1000 * time.costs, 1))
        return list(profiles.values())


def cost_of(result: JobResult, measure: str) -> float:
    return float(getattr(result, "seconds" if measure == "time" else measure)) if result.solved else math.inf


def profile_of(runs: Iterable[StoredRun], methods: Sequence[str], measure: str = "nfev") -> Profile:
    """Over the cases on which every method has finished."""
    entries = [Entry(run.case_label, run.method, cost_of(run.result, measure), run.result.f) for run in runs]
    return Profile.of(MEASURES[measure], _complete(entries, len(methods)), methods)


def read_costs(path: str, cost: str | None = None) -> Costs:
    """`cost` is a key of MEASURES or any column's heading. Without it, the file's most natural cost is taken."""
    data, notes = without_torn_row(read_bytes(path, MAX_TABLE_BYTES), path)
    table = read_cost_table(decode_text(data, path), path)
    rows = list(_within_limits(table.rows, path))
    if not rows:
        raise InputError(f"{path} holds no results.")
    if is_ours := "fingerprint" in table.columns:
        rows = comparable_rows(rows, path, notes)
    labels = _label_columns(table, rows)
    cells = [row.cells for row in rows]
    outcomes = {key: names_success(key, cells) for key in outcome_columns(table.columns, cells)}
    others = [key for key in table.columns if key not in {"problem", "method", *labels, *outcomes}]
    runs = _named_runs(rows, labels, is_ours, path)
    methods, problems = list(dict.fromkeys(method for _, method in runs)), {problem for problem, _ in runs}
    if len(problems) > MAX_PROBLEMS:
        raise _too_large(path)
    solved = {names: row for names, row in runs.items() if _is_solved(row, outcomes, path, notes)}
    values = _numbers(table, rows, solved, "f", path) if "f" in others else {}

    def by_column(wanted: str | None) -> Profile:
        key, measure = _cost_column(table, others, wanted, path)
        if lacking := next((row.cells["method"] for row in runs.values() if key not in row.cells), None):
            raise InputError(
                f"{path} has no column {table.columns[key][:30]} for {lacking[:40]}, as it has for others."
            )
        costs = _numbers(table, rows, solved, key, path)
        if negative := next((runs[names] for names, value in costs.items() if value < 0), None):
            raise InputError(f"{path}, line {negative.line}: a cost cannot be negative. For a failure, write fail.")
        entries = [Entry(*names, costs.get(names, math.inf), values.get(names, math.nan)) for names in runs]
        return Profile.of(measure, _complete(entries, len(methods)) if is_ours else entries, methods)

    profile, used = by_column(cost), {_cost_column(table, others, cost, path)[0], "f"}
    if not profile.problems:
        raise InputError(f"In {path}, no problem has been run by every method. Let `cgtui bench` finish.")
    if b"\0" not in data and not is_utf8(data):
        notes.append(f"{path} is not UTF-8, and was read as Windows-1252. If a name looks wrong, save it as UTF-8.")
    if (missing := len(methods) * len(problems) - len(runs)) and is_ours:
        left = counted(len(problems) - len(profile.problems), "problem")
        notes.append(f"Left out: {left} that not every method has run.")
    elif missing:
        gap = next(f"{method} on {name}" for name, _ in runs for method in methods if (name, method) not in runs)
        notes.append(f"Counted as failures: {counted(missing, 'run')} with no row, such as {gap}.")
    unused = [table.columns[key][:30] for key in others if key not in used]
    if (unused := unused + ["one with no heading"] * any(row.cells.get("") for row in rows)) and not is_ours:
        notes.append(f"Columns that were ignored: {', '.join(unused)}.")
    return Costs(profile, _few(notes) + _few(table.notes), by_column, is_ours)


def _complete(entries: list[Entry], methods: int) -> list[Entry]:
    runs = Counter(entry.problem for entry in entries)
    return [entry for entry in entries if runs[entry.problem] == methods]


def _few(notes: list[str]) -> list[str]:
    notes = list(dict.fromkeys(notes))
    return notes[:_MOST_NOTES] + [f"And {len(notes) - _MOST_NOTES:,} more such notes."] * (len(notes) > _MOST_NOTES)


def _within_limits(rows: Iterable[NamedRow], path: str) -> Iterator[NamedRow]:
    """Refuses at the first row too many, without parsing the rest."""
    methods, problems = set(), set()
    for row in rows:
        methods.add(_folded(row.cells["method"]))
        problems.add(row.cells["problem"].casefold())
        if len(methods) > MAX_METHODS or len(problems) > MAX_PROBLEMS:
            raise _too_large(path)
        yield row


def _too_large(path: str) -> InputError:
    return InputError(f"{path} is too large: the limits are {MAX_METHODS} methods and {MAX_PROBLEMS:,} problems.")


def _label_columns(table: CostTable, rows: list[NamedRow]) -> tuple[str, str]:
    """The keys of the size and the start. A vaguer heading, such as start, counts only where it tells rows apart."""

    def first(keys: Iterable[str]) -> str:
        return next((key for key in keys if key in table.columns), "-")

    def distinct(keys: tuple[str, str]) -> int:
        return len({tuple(map(row.cells.get, ("problem", "method", *keys))) for row in rows})

    sizes, starts = dict.fromkeys([first(SIZE[:3]), first(SIZE)]), dict.fromkeys([first(START[:1]), first(START)])
    return max(((size, start) for start in starts for size in sizes), key=distinct)


def _named_runs(
    rows: list[NamedRow], labels: tuple[str, str], is_ours: bool, path: str
) -> dict[tuple[str, str], NamedRow]:
    """The rows by problem and method. In a table that people typed, Wood and wood are one name."""
    runs: dict[tuple[str, str], NamedRow] = {}
    problems, methods, label = dict[str, str](), dict[str, str](), cache(_problem_label)
    for row in rows:
        problem = label(row.cells["problem"], *(row.cells.get(key, "") for key in labels))
        method = as_label(row.cells["method"])
        if not is_ours:
            problem, method = (
                problems.setdefault(_folded(problem), problem),
                methods.setdefault(_folded(method), method),
            )
        if (first := runs.setdefault((problem, method), row)) is not row:
            raise InputError(
                f"{path}, line {row.line}: {method} on {problem} is also on line {first.line}. "
                "Keep one of the two, or tell them apart in a column called n or start."
            )
    return runs


def _problem_label(problem: str, size: str, start: str) -> str:
    """1000, 1,000, 1000.0 and 1.00E+03 are one size."""
    with suppress(InputError):
        size = str(read_count(re.sub("[.,]", "", size) if _GROUPED.fullmatch(size) else size, "n"))
    return case_label(problem, size, start)


def _folded(name: str) -> str:
    return unicodedata.normalize("NFKC", name).casefold()


def _cost_column(table: CostTable, others: list[str], wanted: str | None, path: str) -> tuple[str, str]:
    """The column's key, and what to call the cost."""
    if wanted is None:
        keys = [key for keys in COSTS.values() for key in keys] + others * (len(others) == 1)
    else:
        keys = [column_key(wanted), *next((keys for keys in COSTS.values() if column_key(wanted) in keys), ())]
    if not (key := next((key for key in keys if key in others), "")):
        have = ", ".join(table.columns[key][:30] for key in others[:20])
        advice = f"Choose with --cost from: {have}." if have else "Add one."
        raise InputError(f"{path} has no column for the cost{f' {wanted[:40]!r}' if wanted else ''}. {advice}")
    return key, next((name for id, name in MEASURES.items() if key in COSTS[id]), as_label(table.columns[key]))


def _is_solved(row: NamedRow, outcomes: dict[str, bool], path: str, notes: list[str]) -> bool:
    """No column that gives an outcome may say otherwise. `outcomes` says of each whether it `names_success`."""
    verdicts = {key: says_solved(key, Cell(row.line, row.cells[key]), path) for key in outcomes if key in row.cells}
    if verdicts and all(verdict is None for verdict in verdicts.values()):
        is_failure = any(outcomes[key] for key in verdicts)
        taken = "failures" if is_failure else "solved"
        notes += [f"Counted as {taken}: runs whose {key} is {row.cells[key][:40]!r}." for key in verdicts]
        return not is_failure
    return False not in verdicts.values()


def _numbers(
    table: CostTable, rows: list[NamedRow], runs: dict[tuple[str, str], NamedRow], key: str, path: str
) -> dict[tuple[str, str], float]:
    """One column's numbers, for those of `runs` that have one."""
    cells = {names: Cell(row.line, row.cells.get(key, "")) for names, row in runs.items()}
    cells = {names: cell for names, cell in cells.items() if not FAILURE_MARK.fullmatch(cell.text.removeprefix("-"))}
    if wrong := next((cell for cell in cells.values() if not is_number(cell.text)), None):
        raise InputError(
            f"{path}, line {wrong.line}: {wrong.text[:40]!r} is not a number. "
            "For a failure, leave the cell empty or write fail."
        )
    mark = decimal_mark(list(cells.values()), path, _mark_in_doubt(table, rows, list(cells.values()), key, path))
    return {names: float(plain_number(cell, mark, path)) for names, cell in cells.items()}


def _mark_in_doubt(table: CostTable, rows: list[NamedRow], cells: list[Cell], key: str, path: str) -> str:
    """The decimal mark of a column that has only numbers such as 20 and 9,333. Otherwise ""."""
    marked = [cell for cell in cells if "." in cell.text or "," in cell.text]
    if not marked or decimal_marks(marked):
        return ""
    names = {"problem", "method", *START}
    proofs = decimal_marks(Cell(row.line, text) for row in rows for at, text in row.cells.items() if at not in names)
    is_count = any(key in COSTS[measure] for measure in ("nfev", "ngev", "iterations"))
    has_comma = any("," in cell.text for cell in marked)
    if len(proofs) == 1:
        return next(iter(proofs))
    if table.delimiter == "," and (is_count or not has_comma):
        return "."
    if not is_count and table.delimiter == ";" and all("," in cell.text for cell in marked):
        line, text = marked[0]
        table.notes.append(f"{path} has semicolons, so the comma in {text[:40]!r} on line {line} was read as decimal.")
        return ","
    # A count may be a mean, and so need not be whole.
    if is_count or has_comma or (table.delimiter == ";" and len(marked) < len(cells)):
        raise ambiguous(marked[0], path)
    return "."
