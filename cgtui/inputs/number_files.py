"""One row or one column of numbers, from text as editors, spreadsheets, NumPy and pandas save it.

Titles, a header, comments and a column of labels or row numbers are passed over. Nothing that might be a value is.
"""

import csv
import re
from contextlib import suppress
from typing import NamedTuple

from cgtui.errors import InputError
from cgtui.inputs.number_cells import Cell, is_number, read_cells

_COMMENT = re.compile(r"(?:(?:^|\s)(?:#(?![A-Z/0]+[!?]|N/A)|//)|^%).*")  # Excel's #REF! and #N/A are no comments
_ONLY_NUMBERS = re.compile(r"""[-+\d\s.,;|"'eE]*\d[-+\d\s.,;|"'eE]*""")
_MISSING_VALUE = re.compile(r"n/?a|null|none|#.*|[-?.]+", re.IGNORECASE)
_DAMAGED_NUMBER = re.compile(r"[-+(<>~=$€£]*[.,]?\d(?!.*[^\W\d]{3}).*")
_DECIMAL_COMMA = re.compile(r"[-+]?[\d.]+(?:,\d+)?(?:[eE][-+]?\d+)?")
_NOT_TWO_NUMBERS = re.compile(r"-0,\d|,0\d")
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "\xa0": " ", "\u202f": " ", "\u200b": None})


class _Line(NamedTuple):
    number: int
    text: str


class _Row(NamedTuple):
    line: int
    cells: list[str]


def numbers_in_text(text: str, path: str) -> list[float]:
    """The numbers in order, or an InputError that names the line at fault. `path` is for the messages."""
    with suppress(ValueError):  # A clean column, which may have millions of lines, needs none of the work below.
        if numbers := [float(line) for line in text.split("\n") if line]:
            return numbers
    lines = _content_lines(text)
    if not any(character.isdigit() for line in lines for character in line.text):
        raise InputError(f"{path} holds no numbers.")
    delimiter = _delimiter(lines, path)
    rows = [_Row(line.number, _split(line, delimiter, path)) for line in lines]
    labelled = delimiter is not None and _has_label(rows[-1])
    rows = _without_margins(_without_headings(rows, labelled))
    if labelled or _is_numbered(rows):
        rows = _without_labels(rows, path)
    return read_cells(_row_or_column(rows, path), path, commas_are_decimal=delimiter == ";")


def _content_lines(text: str) -> list[_Line]:
    raw = text.translate(_PLAIN_SIGNS).split("\n")
    lines = [_Line(number, _COMMENT.sub("", line).strip(" ")) for number, line in enumerate(raw, start=1)]
    # pandas writes NaN in a single column as "", which is a missing value and no blank line.
    lines = [line for line in lines if line.text.strip(" \t,;\"'") or line.text == '""']
    if not lines or not (lines[0].text.startswith("[") and lines[-1].text.endswith("]")):
        return lines
    # A printed list or array. A single pair of brackets holds one row, however it was wrapped.
    if sum(line.text.count("[") for line in lines) == 1:
        return [_Line(lines[0].number, " ".join(line.text for line in lines)[1:-1])]
    inner = [_Line(line.number, line.text.strip("[], \t")) for line in lines]
    return [line for line in inner if line.text]


def _delimiter(lines: list[_Line], path: str) -> str | None:
    """What separates the cells of a row; None for spaces, and for a single column."""
    first = next((place for place, line in enumerate(lines) if _ONLY_NUMBERS.fullmatch(line.text)), len(lines) - 1)
    body = lines[first:]
    for delimiter in ";\t|":
        if any(delimiter in line.text.strip() for line in body):
            return delimiter
    with_comma = [line for line in body if "," in line.text]
    if not with_comma:
        return None
    header = lines[first - 1].text if first else None
    if len(body) == 1:
        pieces = body[0].text.split()
        return None if len(pieces) > 1 and all(_DECIMAL_COMMA.fullmatch(piece) for piece in pieces) else ","
    if not all(_DECIMAL_COMMA.fullmatch(line.text) and "." not in line.text for line in with_comma):
        return ","
    if len(with_comma) < len(body) or any(_NOT_TWO_NUMBERS.search(line.text) for line in body):
        return None
    if header is not None:
        return "," if "," in header else None
    raise InputError(
        f"{path}, line {body[0].number}: {body[0].text[:40]!r} could be one number with a decimal comma, or two "
        "columns. Save one value a line, with decimal points."
    )


def _split(line: _Line, delimiter: str | None, path: str) -> list[str]:
    if delimiter is None:
        cells = line.text.split()
    else:
        try:
            cells = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            raise InputError(f"{path}, line {line.number}: a cell is too long to be a number.") from None
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    while len(cells) > 1 and not cells[-1]:
        cells.pop()
    return cells


def _is_word(cell: str) -> bool:
    return bool(cell) and not (is_number(cell) or _DAMAGED_NUMBER.fullmatch(cell) or _MISSING_VALUE.fullmatch(cell))


def _has_label(row: _Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    return len(filled) > 1 and _is_word(filled[0]) and is_number(filled[1])


def _without_headings(rows: list[_Row], labelled: bool) -> list[_Row]:
    for place, row in enumerate(rows[:-1]):
        if not _is_heading(row, labelled, rows[-1]):
            return rows[place:]
    return rows[-1:]


def _is_heading(row: _Row, labelled: bool, last: _Row) -> bool:
    # pandas heads unnamed columns with their numbers, and its column of row numbers with nothing.
    if row.cells == ["", *map(str, range(len(row.cells) - 1))] and last.cells[0]:
        return True
    if labelled and _has_label(row):
        return False
    words = sum(_is_word(cell) for cell in row.cells)
    could_be_data = len(row.cells) == len(last.cells) and any(is_number(cell) for cell in row.cells)
    return words > 0 and not could_be_data


def _without_margins(rows: list[_Row]) -> list[_Row]:
    margin = min(next((place for place, cell in enumerate(row.cells) if cell), 0) for row in rows)
    return [_Row(row.line, row.cells[margin:]) for row in rows] if margin else rows


def _is_numbered(rows: list[_Row]) -> bool:
    if len(rows) < 2 or rows[0].cells[0] not in ("0", "1") or len(rows[0].cells) != 2:
        return False
    return all(row.cells[0] == str(number) for number, row in enumerate(rows, start=int(rows[0].cells[0])))


def _without_labels(rows: list[_Row], path: str) -> list[_Row]:
    for row in rows:
        if len(row.cells) < 2 or _is_word(row.cells[0]) != _is_word(rows[0].cells[0]):
            raise InputError(f"{path}, line {row.line}: {row.cells[0][:40]!r} does not fit the other lines.")
    return [_Row(row.line, row.cells[1:]) for row in rows]


def _row_or_column(rows: list[_Row], path: str) -> list[Cell]:
    wide = next((row for row in rows if len(row.cells) > 1), None)
    if wide and len(rows) > 1 and all(is_number(cell) or not cell for row in rows for cell in row.cells):
        raise InputError(
            f"{path} has {len(rows):,} rows, and line {wide.line} has {len(wide.cells):,} columns. "
            "A start is one row or one column."
        )
    return [Cell(row.line, cell) for row in rows for cell in row.cells]
