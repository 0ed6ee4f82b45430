"""A table of costs in any usual layout, as one record for each run of a method on a problem.

A table has either a row for each run, or a row for each problem and columns for each method, as papers print it.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice
from typing import NamedTuple

from cgtui.errors import InputError
from cgtui.inputs.files.number_cells import is_number
from cgtui.inputs.files.outcomes import FAILURE_MARK
from cgtui.inputs.files.table_reader import SPACES, WIDE_SPACES, NamedRow, TableRow, column_key, full_rows, read_table

# The `column_key`s that each kind of column goes by.
PROBLEM = (
    *("problem", "problems", "problemname", "testproblem", "function", "testfunction", "instance", "name"),
    *("testproblems", "functions", "testfunctions", "functionname", "prob"),
)
METHOD = ("method", "methods", "methodname", "solver", "algorithm")
SIZE = ("n", "dim", "dimension", "dimensions", "size", "nvar", "variables")
START = ("x0", "start", "startpoint", "startingpoint", "initialpoint", "initialguess", "initial")
COSTS = {
    "cost": ("cost",),
    "nfev": ("nfev", "evaluations", "functionevaluations", "fevals", "nf", "nof", "nfe", "fe", "nfg", "funccount"),
    "iterations": ("iterations", "iter", "iters", "nit", "ni", "noi", "it", "itr"),
    "time": ("time", "seconds", "cputime", "cpu", "tcpu", "ct"),
    "ngev": ("ngev", "njev", "gradientevaluations", "ng", "nge", "ge"),
}
_NUMBERING = ("", "no", "nr", "id", "index", "number", "p")
_LABELS = {*PROBLEM, *SIZE, *START, *_NUMBERING}
_COST_KEYS = set(chain(*COSTS.values()))
_SLASHED = re.compile(r"[\d.,]+( ?/ ?[\d.,eE+-]+){1,3}")
_USUAL_PARTS = {2: "NI/NF", 3: "NI/NF/CPU", 4: "NI/NF/NG/CPU"}
_SUMMARY = re.compile(r"(?i)((grand )?totals?|sum|average|mean|median):?")


class CostTable(NamedTuple):
    """`columns` maps keys to headings, and always has problem and method. `rows` add to `notes` as they are taken."""

    columns: dict[str, str]
    rows: Iterator[NamedRow]
    delimiter: str
    notes: list[str]


class _Column(NamedTuple):
    """`method` is "" where the column is not one method's own."""

    heading: str
    method: str = ""


def read_cost_table(text: str, path: str) -> CostTable:
    table = read_table(text, path, lambda keys: not {*keys}.isdisjoint(PROBLEM) and len(keys) > 1)
    rows: Iterator[TableRow] = (row for row in table.rows if row.cells)
    top, headings, notes = list(islice(rows, 50)), [row.cells for row in table.headings], list[str]()
    if not top and (not text.strip() or any(column_key(cell) in PROBLEM for cell in chain(*headings[-1:]))):
        raise InputError(f"{path} holds no results.")
    header, is_spaced = headings[-1] if headings and top else [], table.delimiter in (SPACES, WIDE_SPACES)
    if any(column_key(cell) in METHOD for cell in header):
        columns = [_Column(heading) for heading in header]
    elif header and _is_second_header(top[0], header):
        columns = _under_two_rows(header, top.pop(0).cells, is_spaced, path)
    elif len(headings) > 1 and any(map(_cost_names, header)):
        columns = _under_two_rows(headings[-2], header, is_spaced, path)
    else:
        columns = [_Column(heading) if _is_label(heading) else _of_one_method(heading) for heading in header]

    keys = ["" if column.method else column_key(column.heading) for column in columns]
    problem = next((keys.index(key) for key in PROBLEM if key in keys), 0)
    method = next((keys.index(key) for key in METHOD if key in keys), None)
    methods = [column.method for column in columns if column.method]
    is_named = bool(columns) and _is_label(columns[problem].heading) and not columns[problem].method
    if not is_named or (method is None and (not methods or any(map(_cost_names, methods)))):
        raise InputError(
            f"{path} needs a header that names the columns problem, method and cost, and a row for each run. "
            "Or head one column problem, and each of the others with a method's name."
        )
    if is_spaced and all(len(row.cells) > len(columns) and row.cells[0] == str(at) for at, row in enumerate(top)):
        notes.append(f"The first column of {path} has no heading, and was read as a data frame's row numbers.")
        top, rows = [_without_first(row) for row in top], map(_without_first, rows)
    columns[problem] = _Column("problem")
    if method is not None:
        columns[method] = _Column("method")
    body: Iterable[TableRow] = _without_remarks(chain(top, rows), problem, method is None, path, notes)
    if is_spaced:
        body = _aligned(body, len(columns), problem, method, path, notes)
    places = [place for place, column in enumerate(columns) if column_key(column.heading) == "cost"]
    sample = (cell for row in top for cell in row.cells[min(places, default=0) :][: len(places)])
    cost_parts = _parts_of_a_cell(sample, headings, path, notes)
    parts = [
        cost_parts if place in places and cost_parts else _cost_names(column.heading) or [column.heading]
        for place, column in enumerate(columns)
    ]
    seen = [(column.method, column_key(name)) for column, names in zip(columns, parts, strict=True) for name in names]
    if twice := next((pair for pair in seen if pair[1] and seen.count(pair) > 1), None):
        raise InputError(f"{path} has two columns called {(twice[0] or twice[1])[:40]!r}. Rename one.")
    named = full_rows(body, header if method is not None else ["?"] * len(columns), path)
    found = {column_key(name): name for name in chain(*parts) if column_key(name)} | {"method": "method"}
    return CostTable(found, _runs(named, columns, parts, path), table.delimiter, notes)


def _without_first(row: TableRow) -> TableRow:
    return TableRow(row.line, row.cells[1:])


def _is_label(heading: str) -> bool:
    return column_key(heading) in _LABELS


def _cost_names(heading: str) -> list[str]:
    """The costs that a heading names: one, as in NI, or several, as in NI/NF/CPU."""
    names = heading.split("/")
    if sum(column_key(name) in _COST_KEYS for name in names) > 1:
        return [name.strip() for name in names]
    return [heading] if column_key(names[0]) in _COST_KEYS else []


def _is_second_header(row: TableRow, header: list[str]) -> bool:
    names_methods = not row.cells[0] and not any(FAILURE_MARK.fullmatch(cell) for cell in row.filled)
    return (
        row.cells != header
        and not any(map(is_number, row.cells))
        and (names_methods or any(map(_cost_names, row.cells[1:])))
    )


def _of_one_method(heading: str) -> _Column:
    """A heading such as PRP, or with its cost: PRP iter, NI_PRP or PRP (NI/NF/CPU)."""
    last, first = re.fullmatch(r"(.+?)[ _(]+([^ _()]+)\)?", heading), re.fullmatch(r"([^ _(]+)[ _(]+(.+?)\)?", heading)
    if last and _cost_names(last[2]):
        return _Column(last[2], last[1])
    return _Column(first[1], first[2]) if first and _cost_names(first[1]) else _Column("cost", heading)


def _under_two_rows(upper: list[str], lower: list[str], is_spaced: bool, path: str) -> list[_Column]:
    """Methods over costs, or costs over methods. A merged cell may stand anywhere over its group, so order decides."""
    if is_spaced and not _is_label(lower[0]):
        lower = [*filter(_is_label, upper), *lower]
    outer = [
        name for name, _ in groupby(cell for cell in upper if not _is_label(cell) and column_key(cell) not in METHOD)
    ]
    inner = [cell for cell in lower if not _is_label(cell)]
    group_count, costs_are_below = inner.count(inner[0]) if inner else 0, any(map(_cost_names, inner))
    if len(outer) != group_count and (costs_are_below or group_count != 1):
        raise InputError(
            f"{path}: the header's upper row has {len(outer)} names, but its lower row has {group_count} groups of "
            "columns. Each method needs its name above, and the same first cost below."
        )
    columns, group = [], -1
    for above, cell in zip(upper + [""] * len(lower), lower, strict=False):
        if _is_label(cell):
            columns.append(_Column(cell or (above if _is_label(above) else "")))
        else:
            group += cell == inner[0]
            name = outer[group] if outer else "cost"
            columns.append(_Column(cell, name) if costs_are_below else _Column(name, cell))
    return columns


def _parts_of_a_cell(cells: Iterable[str], headings: list[list[str]], path: str, notes: list[str]) -> list[str]:
    """The names of the costs in cells such as 12/30/0.1, from a title if one has them. [] if cells hold one cost."""
    if not (slashed := next(filter(_SLASHED.fullmatch, cells), None)):
        return []
    for words in re.findall(r"\w+(?:/\w+)+", " ".join(chain(*headings))):
        if len(names := _cost_names(words)) == slashed.count("/") + 1:
            return names
    usual = _USUAL_PARTS[slashed.count("/") + 1]
    notes.append(f"{path} does not say what the parts of its cells are. They were taken to be {usual}.")
    return usual.split("/")


def _without_remarks(
    rows: Iterable[TableRow], problem: int, is_wide: bool, path: str, notes: list[str]
) -> Iterator[TableRow]:
    """Leaves out totals, and sentences such as a note under the table."""
    for row in rows:
        filled = row.filled
        words = "" if any(map(_is_value, filled[1:])) else " ".join(filled)
        is_sentence = words.endswith(".") or ": " in words or (len(filled) == 1 and words.count(" ") > 2 * is_wide)
        if is_sentence or any(map(_SUMMARY.fullmatch, row.cells[: problem + 1])):
            notes.append(f"Left out: line {row.line} of {path}, {' '.join(filled)[:60]!r}.")
        else:
            yield row


def _aligned(
    rows: Iterable[TableRow], width: int, problem: int, method: int | None, path: str, notes: list[str]
) -> Iterator[TableRow]:
    """Between spaces, a problem's name may have several words, and a merged cell leaves no trace."""
    for line, cells, _ in rows:
        extra = len(cells) - width
        if extra > 0 and not is_number(cells[problem]):
            name = cells[problem : problem + extra + 1]
            cells = [*cells[:problem], " ".join(name), *cells[problem + extra + 1 :]]
            if is_number(name[-1]):
                notes.append(f"{path}, line {line}: {cells[problem]!r} was read as a problem's name.")
        elif extra < 0:
            cells = [""] * -extra + cells
        if method is None:
            fits = extra >= 0 or (extra == -1 and problem == 0 and is_number(cells[1]))
        else:
            fits = not extra or (
                cells[method] != "" and not _is_value(cells[method]) and _is_value(cells[min(method + 1, width - 1)])
            )
        if not fits:
            raise InputError(f"{path}, line {line}: the cells do not fit the header. Write - in a cell that is empty.")
        yield TableRow(line, cells)


def _is_value(cell: str) -> bool:
    return bool(is_number(cell) or _SLASHED.fullmatch(cell) or FAILURE_MARK.fullmatch(cell))


def _runs(rows: Iterable[TableRow], columns: list[_Column], parts: list[list[str]], path: str) -> Iterator[NamedRow]:
    keys, above = [[*map(column_key, names)] for names in parts], dict[str, str]()
    for line, texts, _ in rows:
        by_method: dict[str, dict[str, str]] = {}
        for column, names, text in zip(columns, keys, texts, strict=True):
            cells = by_method.setdefault(column.method, {})
            if len(names) == 1 or FAILURE_MARK.fullmatch(text):
                cells.update(dict.fromkeys(names, text))
            elif text.count("/") == len(names) - 1:
                cells.update(zip(names, map(str.strip, text.split("/")), strict=True))
            else:
                raise InputError(f"{path}, line {line}: {text[:40]!r} should have {len(names)} parts, like the others.")
        shared = by_method.pop("")
        # An empty name is a merged cell, and stands for the one above. Under a merged problem, so is a size or start.
        merged = ("method",) if shared["problem"] else ("problem", "method", *SIZE, *START)
        above = shared | {key: above.get(key, "") for key in merged if shared.get(key) == ""}
        for method, cells in by_method.items() or [(above["method"], {})]:
            if not (method and above["problem"]):
                raise InputError(f"{path}, line {line}: the {'problem' if method else 'method'} is missing.")
            yield NamedRow(line, above | cells | {"method": method})
