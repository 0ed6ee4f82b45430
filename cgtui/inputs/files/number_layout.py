"""Finding the one row or column of values among titles, a header, margins, labels and row numbers.

What might be a damaged value is never passed over: it stays among the values, and is refused there.
"""

import re
from typing import NamedTuple

from cgtui.errors import InputError
from cgtui.inputs.files.number_cells import Cell, is_number

_MISSING_VALUE = re.compile(r"n/?a|null|none|#.*|[-?.]+", re.IGNORECASE)
_DAMAGED_NUMBER = re.compile(r"[-+(<>~=$€£]*[.,]?\d(?!.*[^\W\d]{3}).*|\S+ [-+]?\d+[.,]\d+")
_SUMMARY = re.compile(r"(grand )?total|sum|average", re.IGNORECASE)
_VARIABLE = re.compile(r"x[_\[(]?(\d{1,9})[\])]?", re.IGNORECASE)


class CellRow(NamedTuple):
    """`cells` are trimmed, and have no empty ones at the end."""

    line: int
    cells: list[str]


def value_cells(rows: list[CellRow], path: str, may_have_labels: bool) -> list[Cell]:
    """The cells that should hold the values: in the file's order, or by number where they are named x1, x2, …"""
    labelled = may_have_labels and _has_label(rows[-1])
    count = _heading_count(rows, labelled)
    headings, rows = rows[:count], rows[count:]
    names: list[str] = []
    if len(rows) == 1 and may_have_labels and headings:
        names = _column_names(headings[-1], rows[0], path)[labelled:]
    if len(rows) > 1 or headings:
        rows = _without_margins(rows)
    if labelled or _is_numbered(rows):
        names = names or [row.cells[0] for row in rows]
        rows = _without_labels(rows, path)
    return _in_order(_row_or_column(rows, path), names)


def is_word(cell: str) -> bool:
    return bool(cell) and not (is_number(cell) or _DAMAGED_NUMBER.fullmatch(cell) or _MISSING_VALUE.fullmatch(cell))


def _filled(row: CellRow) -> list[str]:
    return [cell for cell in row.cells if cell]


def _has_label(row: CellRow) -> bool:
    filled = _filled(row)
    return len(filled) > 1 and is_word(filled[0]) and is_number(filled[1])


def _heading_count(rows: list[CellRow], labelled: bool) -> int:
    width = len(rows[-1].cells)
    for place, row in enumerate(rows[:-1]):
        # Under the header of labelled rows, a label alone has lost its value.
        lost_value = labelled and place > 0 and len(row.cells) < width == len(rows[place - 1].cells)
        if lost_value or not _is_heading(row, labelled, rows[-1]):
            return place
    return len(rows) - 1


def _is_heading(row: CellRow, labelled: bool, last: CellRow) -> bool:
    # pandas heads unnamed columns with their numbers, and its column of row numbers with nothing.
    if row.cells == ["", *map(str, range(len(row.cells) - 1))] and last.cells[0]:
        return True
    filled = _filled(row)
    if labelled and len(filled) > 1 and not is_word(filled[1]):
        return False
    could_be_data = len(row.cells) == len(last.cells) and any(is_number(cell) for cell in filled)
    return any(map(is_word, filled)) and not could_be_data and not _DAMAGED_NUMBER.fullmatch(" ".join(filled))


def _column_names(header: CellRow, row: CellRow, path: str) -> list[str]:
    if len(_filled(header)) > len(_filled(row)):
        raise InputError(
            f"{path}: the header on line {header.line} has {len(_filled(header)):,} columns, "
            f"but line {row.line} fills only {len(_filled(row)):,}."
        )
    return _filled(header)


def _without_margins(rows: list[CellRow]) -> list[CellRow]:
    margin = min(next((place for place, cell in enumerate(row.cells) if cell), 0) for row in rows)
    return [CellRow(row.line, row.cells[margin:]) for row in rows] if margin else rows


def _is_numbered(rows: list[CellRow]) -> bool:
    if len(rows) < 2 or rows[0].cells[0] not in ("0", "1") or len(rows[0].cells) != 2:
        return False
    return all(row.cells[0] == str(number) for number, row in enumerate(rows, start=int(rows[0].cells[0])))


def _without_labels(rows: list[CellRow], path: str) -> list[CellRow]:
    for row in rows:
        if len(row.cells) < 2 or is_number(row.cells[0]) != is_number(rows[0].cells[0]):
            raise InputError(f"{path}, line {row.line}: {row.cells[0][:40]!r} does not fit the other lines.")
    if _SUMMARY.fullmatch(label := rows[-1].cells[0]):
        raise InputError(f"{path}, line {rows[-1].line}: {label!r} looks like a summary. Remove it, or rename it.")
    return [CellRow(row.line, row.cells[1:]) for row in rows]


def _row_or_column(rows: list[CellRow], path: str) -> list[Cell]:
    wide = next((row for row in rows if len(row.cells) > 1), None)
    if wide and len(rows) > 1 and all(is_number(cell) for row in rows for cell in _filled(row)):
        raise InputError(
            f"{path} has {len(rows):,} rows, and line {wide.line} has {len(wide.cells):,} columns. "
            "A start is one row or one column."
        )
    return [Cell(row.line, cell) for row in rows for cell in row.cells]


def _in_order(cells: list[Cell], names: list[str]) -> list[Cell]:
    numbers = [int(variable[1]) for name in names if (variable := _VARIABLE.fullmatch(name))]
    if len(set(numbers)) != len(cells) or len(numbers) != len(cells):
        return cells
    return [cell for _, cell in sorted(zip(numbers, cells, strict=True))]
