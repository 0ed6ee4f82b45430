"""One row or one column of numbers, from text as editors, spreadsheets, NumPy and pandas save it."""

import csv
import math
import re
import unicodedata
from contextlib import suppress
from typing import NamedTuple

from cgtui.errors import InputError
from cgtui.inputs.files.number_cells import read_cells
from cgtui.inputs.files.number_layout import CellRow, is_word, value_cells

_COMMENT = re.compile(r"(?:(?:^|\s)(?:#(?![A-Z/0]+[!?]|N/A)|//)|^%|^```).*")  # Excel's #REF! and #N/A are no comments
_ONLY_NUMBERS = re.compile(r"""(?=\D*\d)[-+\d\s.,;|"'eE]*""")
_DECIMAL_COMMA = re.compile(r"[-+]?[\d.]+(?:,\d+)?(?:[eE][-+]?\d+)?")
_NOT_TWO_NUMBERS = re.compile(r"-0,\d|,0\d")
_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "\u200b": None})


class _Line(NamedTuple):
    number: int
    text: str


def numbers_in_text(text: str, path: str) -> list[float]:
    """The numbers in order, or an InputError that names the line at fault. `path` is for the messages."""
    first, _, rest = text.partition("\n")
    column = rest if first.isidentifier() and is_word(first) else text
    with suppress(ValueError):  # A clean column, which may have millions of lines, needs none of the work below.
        numbers = [float(line) for line in column.split("\n") if line]
        if numbers and all(map(math.isfinite, numbers)):
            return numbers
    lines = _content_lines(text)
    if not any(character.isdigit() for line in lines for character in line.text):
        raise InputError(f"{path} holds no numbers.")
    delimiter = _delimiter(lines, path)
    rows = [CellRow(line.number, _split(line, delimiter, path)) for line in lines]
    cells = value_cells(rows, path, may_have_labels=delimiter is not None)
    return read_cells(cells, path, commas_are_decimal=delimiter == ";")


def _plain(text: str) -> str:
    """Full-width digits and special spaces as plain ones. Superscripts stay, so that 10² never becomes 102."""
    plain = {
        ord(character): unicodedata.normalize("NFKC", character)
        for character in set(text)
        if unicodedata.decomposition(character).startswith(("<wide>", "<noBreak>"))
    }
    return text.translate(plain | _PLAIN_SIGNS)


def _content_lines(text: str) -> list[_Line]:
    raw = _plain(text).split("\n")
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
