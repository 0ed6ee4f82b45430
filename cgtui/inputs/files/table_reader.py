"""The one reader of tables in text: CSV with any usual delimiter, Markdown, or columns parted by spaces.

It gives cells as text. Starts, costs, results and logs of calls each decide what the cells mean.
"""

import csv
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

from cgtui.errors import InputError

MAX_TABLE_BYTES = 100_000_000
SPACES, WIDE_SPACES = " ", "  "
"""Two delimiters: any run of spaces parts cells, or only a run of two or more, so that a name may hold one."""

_TOP_LINES = 50
_COMMENT = re.compile(r"\s*(?:(?:#(?!N/A|[A-Z/0]+[!?])|%|//)(?![\d,;|]|\t\w.*\t)|```)|\"?sep=.\"?$")
_RULE = re.compile(r"(?=.*(?:--|==|──|\|-))[-=─+:|\s]*|[\s,;]*")
_CELL_BETWEEN = {SPACES: re.compile(r'"[^"]*"|[^ \t]+'), WIDE_SPACES: re.compile(r"[^ \t]+(?: [^ \t]+)*")}
_NUMBERS = re.compile(r'\W*\d[-+−\d.,/ eEdD*"]*')
_DECIMAL_COMMA = re.compile(r"[-+]?\d[\d.]*,\d+(?:[eE][-+]?\d+)?")
_VALUE = re.compile(r"(?i)\W*\d(?!.*[^\W\d]{3}).*|[-+]?(?:nan|inf)|n/?a|null|none|#.+|[-?.]+")
_NEEDS_GUARD = re.compile(r"'*[=+\-@\t]")


class TableRow(NamedTuple):
    """`cells` is empty for a blank line, a row of empty cells, or a rule such as Markdown's `|---|`."""

    line: int
    cells: list[str]
    is_rule: bool = False

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class NamedRow(NamedTuple):
    """`cells` are by the `column_key` of their headings."""

    line: int
    cells: dict[str, str]


class TextTable(NamedTuple):
    """`headings` are the titles and then the header, if there is one. `rows` are parsed only as they are taken."""

    delimiter: str
    headings: list[TableRow]
    rows: Iterator[TableRow]


def read_table(text: str, path: str, is_header: Callable[[list[str]], bool] = lambda keys: False) -> TextTable:
    """The header is the row whose `column_key`s satisfy `is_header`, or else the last row above the numbers."""
    top = [line[:10_000] for line in islice(filter(str.strip, _lines(text)), _TOP_LINES)]
    delimiter = _delimiter([line for line in top if not (_COMMENT.match(line) or _RULE.fullmatch(line))])
    if top and _COMMENT.match(top[0]) and is_header([column_key(cell) for cell in top[0].split(delimiter)]):
        text = text.lstrip("#% ")  # numpy.savetxt writes the header as a comment.
    rows = split_rows(text, delimiter, path)
    first = list(islice(rows, _TOP_LINES))
    filled = [row for row in first if row.cells]
    named = [is_header([column_key(cell) for cell in row.cells]) for row in filled] + [False]
    if any(named):
        count = named.index(False, named.index(True))
    else:
        below = filled[1:] + filled[-1:]
        count = next((at for at, row in enumerate(filled) if _is_data(row, below[at])), len(filled))
    last_heading = filled[count - 1].line if count else 0
    return TextTable(delimiter, filled[:count], chain((row for row in first if row.line > last_heading), rows))


def split_rows(text: str, delimiter: str, path: str, first_line: int = 1) -> Iterator[TableRow]:
    """Every row of `text` but comments. Give it the later lines of a file that has grown since `read_table`."""
    lines = ((number, line) for number, line in enumerate(_lines(text), first_line) if not _COMMENT.match(line))
    for number, line in lines:
        if _RULE.fullmatch(line):
            yield TableRow(number, [], is_rule=bool(line.strip(" \t,;|")))
            continue
        if '"' in line and delimiter not in _CELL_BETWEEN:
            # A quoted cell may go on over the next lines. Spaces after its closing quote would be an error.
            more = chain([line], (later for _, later in lines))
            tidy = (re.sub(rf'" +(?={re.escape(delimiter)}|$)', '"', part) + "\n" for part in more)
            try:
                cells = next(csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True))
            except csv.Error as error:
                raise InputError(f"{path}, line {number}: a quote is not closed properly ({error}).") from None
        else:
            cells = _split(line, delimiter)
        cells = [cell if cell.isascii() and " " not in cell and "'" not in cell else _clean(cell) for cell in cells]
        cells = [cell.strip() for cell in cells]
        yield TableRow(number, cells if any(cells) else [])


def full_rows(rows: Iterable[TableRow], header: list[str], path: str) -> Iterator[TableRow]:
    """The rows that hold anything, each with a cell for every heading. Joined files' later headers are left out."""
    width = max(place for place, heading in enumerate(header, start=1) if heading)
    for row in rows:
        if row.cells and row.cells[:width] != header[:width]:
            if any(row.cells[width:]):
                raise InputError(
                    f"{path}, line {row.line}: there are more cells than the header names. "
                    "A cell with the delimiter in it needs quotes."
                )
            yield TableRow(row.line, (row.cells + [""] * len(header))[: len(header)])


def column_key(heading: str) -> str:
    """Without case, spaces, punctuation or a unit in brackets: `CPU time (s)` is cputime."""
    return re.sub(r"(?<=\S)\s*[(\[]\D*[)\]]\s*$|[\W_]", "", heading[:200]).casefold()


def guarded(text: str) -> str:
    """A spreadsheet would compute a cell that begins like a formula. After an apostrophe it is text."""
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def _lines(text: str) -> Iterator[str]:
    return (line[0].removesuffix("\n") for line in re.finditer(r".*\n|.+", text))


def _split(line: str, delimiter: str) -> list[str]:
    if delimiter in _CELL_BETWEEN:
        return [cell.strip('"') for cell in _CELL_BETWEEN[delimiter].findall(line)]
    if delimiter == "|" and line.lstrip().startswith("|"):  # Markdown, with its escapes and its bold type
        return [re.sub(r"\\(\W|_)|\*\*(?=\w)|(?<=\w)\*\*", r"\1", cell) for cell in re.split(r"(?<!\\)\|", line)[1:]]
    return line.split(delimiter)


def _clean(cell: str) -> str:
    text = " ".join(unicodedata.normalize("NFC", cell).replace("\u200b", "").split())
    return text[1:] if text.startswith("'") and _NEEDS_GUARD.match(text) else text


def _delimiter(lines: list[str]) -> str:
    """The sign that sets numbers apart on the most lines. Without one, the columns are parted by spaces."""
    lines = [re.sub(r'"[^"]*"', '"0"', line).strip(" ").rstrip() for line in lines]

    def parted(sign: str) -> list[int]:
        rows = enumerate(line.split(sign) for line in lines)
        return [at for at, row in rows if len(row) > 1 and any(_NUMBERS.fullmatch(cell.strip()) for cell in row)]

    def aligned(spaces: str) -> int:
        widths = Counter(len(_split(line, spaces)) for line in lines)
        return max((count for width, count in widths.items() if width > 1), default=0)

    holding = {sign: sum(sign in line for line in lines) for sign in "\t;|,"}
    usual = [sign for sign, count in holding.items() if count and (2 * count >= len(lines) or sign in lines[-1])]
    for sign in sorted(usual, key=lambda sign: (-len(parted(sign)), -holding[sign])):
        # Commas that stand only inside numbers, as in `1,5 2,5`, may be decimal marks.
        body = lines[max(min(parted(sign), default=0) - 1, 0) :]
        if not all(_DECIMAL_COMMA.fullmatch(word) for line in body for word in line.split(" ") if sign in word):
            return sign
    return WIDE_SPACES if aligned(WIDE_SPACES) > aligned(SPACES) else SPACES


def _is_data(row: TableRow, below: TableRow) -> bool:
    """A damaged or missing value counts as one, so that it is refused and never passed over as a title."""
    values = [cell for cell in row.filled if _VALUE.fullmatch(cell)]
    words = len(row.filled) - len(values)
    if len(row.filled) == len(below.filled) and any(map(_NUMBERS.fullmatch, values)):
        return True
    return len(values) > words or (len(values) == words == 1 and not values[0].isdigit())
