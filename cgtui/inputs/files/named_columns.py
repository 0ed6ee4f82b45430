"""A table of named columns, from a CSV file as a spreadsheet or a person saved it."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable
from typing import NamedTuple

from cgtui.errors import InputError

MAX_BYTES = 100_000_000

_DELIMITERS = ",;\t|"
_LINES_ABOVE_HEADER = 50
_NEEDS_GUARD = re.compile(r"'*[=+\-@\t]")


class TableRow(NamedTuple):
    """`cells` has every column of the header, by its `column_key`."""

    number: int
    cells: dict[str, str]


class NamedColumns(NamedTuple):
    """`columns` maps each key to its heading. `has_more`: the file holds a title or other text outside the table."""

    columns: dict[str, str]
    lines: list[TableRow]
    delimiter: str
    has_more: bool


def guarded(text: str) -> str:
    """A spreadsheet would compute a cell that begins like a formula. After an apostrophe it is text."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def is_utf8(data: bytes) -> bool:
    return data.decode(errors="replace").encode() == data


def column_key(heading: str) -> str:
    """Without case, spaces, punctuation or a unit in brackets: `CPU time (s)` is cputime."""
    return re.sub(r"(?<=\S)\s*[(\[].*[)\]]\s*$|[\W_]", "", heading).casefold()


def read_named_columns(text: str, path: str, is_header: Callable[[set[str]], bool]) -> NamedColumns | None:
    """The table under the first row whose keys satisfy `is_header`, or None if there is no such row."""
    lines = text.split("\n")
    for place, line in enumerate(lines[:_LINES_ABOVE_HEADER]):
        for delimiter in _DELIMITERS:
            headings = _rows(line[:10_000], delimiter, path, place)[:1]
            if headings and is_header({column_key(cell) for cell in headings[0][1]}):
                rows = _rows("\n".join(lines[place + 1 :]), delimiter, path, place + 1, strict=True)
                titled = any(re.search(r"\w", above) and not above.startswith("sep=") for above in lines[:place])
                return _sheet(headings[0][1], rows, delimiter, titled, path)
    return None


def _rows(text: str, delimiter: str, path: str, skipped: int, strict: bool = False) -> list[tuple[int, list[str]]]:
    if strict:
        # Spaces after a closing quote would be an error.
        text = re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', text, flags=re.MULTILINE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict)
    rows, number = [], skipped + 1
    try:
        for cells in reader:
            if any(cleaned := [_clean(cell) for cell in cells]):
                rows.append((number, cleaned))
            number = skipped + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}, line {number}: a quote is not closed properly ({error}).") from None
    return rows


def _clean(cell: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").split())
    return text[1:] if text.startswith("'") and _NEEDS_GUARD.match(text) else text


def _sheet(
    headings: list[str], rows: list[tuple[int, list[str]]], delimiter: str, has_more: bool, path: str
) -> NamedColumns:
    keys = [column_key(heading) for heading in headings]
    for key, heading in zip(keys, headings, strict=True):
        if key and keys.count(key) > 1:
            raise InputError(f"{path} has two columns called {heading[:40]!r}. Rename one.")
    named = {key: place for place, key in enumerate(keys) if key}
    lines = []
    for number, cells in rows:
        if [column_key(cell) for cell in cells[: len(keys)]] == keys:
            continue  # Two files were joined.
        if any(cells[max(named.values()) + 1 :]):
            hint = " A cell with a comma in it needs quotes." * (delimiter == ",")
            raise InputError(f"{path}, line {number}: there are more cells than the header names.{hint}")
        cells += [""] * (len(keys) - len(cells))
        has_more |= any(cell for cell, key in zip(cells, keys, strict=False) if not key)
        lines.append(TableRow(number, {key: cells[place] for key, place in named.items()}))
    return NamedColumns({key: headings[place] for key, place in named.items()}, lines, delimiter, has_more)
