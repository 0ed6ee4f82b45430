"""One row or one column of numbers, as spreadsheets save it and as NumPy, pandas, MATLAB and R print it.

What might be a damaged value is never passed over: it stays among the values, and is refused there.
"""

import math
import re
import unicodedata
from decimal import Decimal

from cgtui.errors import InputError
from cgtui.inputs.files.number_cells import Cell, decimal_mark, is_number, plain_number
from cgtui.inputs.files.table_reader import SPACES, TableRow, TextTable, column_key, read_table

_REMARK = re.compile(r"(?m)(?<=\S)[ \t]+(?:#(?![A-Z/0]+[!?]|N/A)|% *[^\W\d]|//).*|^(?:Name: .*)?dtype: \w+$")
_NAME = r"(?m)^[ \t>]*([^\W\d][\w.\[\]()]*)[ \t]*(?:[=:]|<-)[ \t]*"
_NAME_OF_ONE = re.compile(rf"{_NAME}(?=[-+.\d][^\s,;]*;?$)")
_NAME_OF_ALL = re.compile(rf"{_NAME}(?=$|[\w.]*[\[({{]|[-+.\d]\S*?[,; \t]+[-+.\d])")
_TYPES = re.compile(
    r"\b(?:np|numpy)\.(?:float|int)\d+\(([^()\n]*)\)|, *(?:dtype|shape|device|\w*grad\w*)=(?:\(.*?\)|[^,)]*)"
)
_LIST = re.compile(r"(?m)^[ \t]*(?:(?:\w+\.)?(?:[aA]rray|tensor|c))?[\[({](?=[\s\[({]*[-+.\d])(?!\d+,?\][ \t]+\S)")
_WRAPPED = re.compile(r"(?m)^[ \t]*(?:Columns? (\d+)(?: (?:through|and) \d+)?:?[ \t]*$|\[(\d+)\](?= +\S))")
_R_MARGINS = re.compile(r"(?m)^ *\[\d+,\](?= +\S)|^(?: +\[,\d+\])+ *$")
_FACTOR = re.compile(r"(?m)^[ \t]*1\.0+e([-+]\d{2,3}) \*[ \t]*$")
_LABEL = re.compile(r"(?i)(?!(?:nan|inf|n/?a|null|none)$)[^\W\d].*")
_NUMBER_IN_WORDS = re.compile(r"(?<![\w\[(])\d")
_VARIABLE = re.compile(r"(?i)x[_\[(]?(\d{1,9})[\])]?")

_INDEX_HEADINGS = ("", "index", "id", "row", "unnamed0")

_Grid = list[list[Cell]]


def read_start_text(text: str, path: str, n: int | None) -> tuple[list[float], list[str]]:
    """The values, and notes on the numbers that were not taken as values. `n`, if given, settles what is in doubt."""
    text = without_wrappers(_R_MARGINS.sub("", _REMARK.sub("", _plain(text))))
    # This is how a CSV of one column writes an empty cell. Above a heading it is only a blank line.
    text = re.sub(r'(?m)^""$(?=[\s"]*[^\W\d])', "", text)
    if empty := re.search(r'(?m)^""$', text):
        line = text.count("\n", 0, empty.start()) + 1
        raise InputError(f"{path}, line {line}: a value is missing.")
    power = int(factor[1]) if (factor := _FACTOR.search(text)) else 0  # MATLAB prints a common factor above the values.
    text = _FACTOR.sub("", text, 1)
    printed = _LIST.search(text) or _WRAPPED.search(text)
    if printed and not re.search(r"(?m)^[-+. \t]*\d", text[: printed.start()]):
        above = text[: printed.start()].split("\n")
        titles = [TableRow(line, [words.strip()]) for line, words in enumerate(above, start=1)]
        cells, notes, mark = _printed_cells(text[printed.start() :], len(above), path), list[str](), "."
    else:
        table = read_table(re.sub(r"(?m);$", "", _NAME_OF_ONE.sub(r"\1\t", text)), path)
        cells, titles, notes = _table_cells(table, path, n, is_quoted='"' in text)
        is_decimal = table.delimiter == ";" and any("," in cell.text for cell in cells)
        mark = decimal_mark(cells, path, "," if is_decimal else "")
    values = []
    for place, cell in enumerate(cells, start=1):
        if not cell.text:
            raise InputError(f"{path}, line {cell.line}: value {place:,} is missing.")
        if not math.isfinite(value := float(number := plain_number(cell, mark, path))):
            raise InputError(f"{path}, line {cell.line}: a start must be finite, and {cell.text[:40]} is not.")
        values.append(float(Decimal(number).scaleb(power)) if power and value else value)
    for title in titles:
        if _NUMBER_IN_WORDS.search(words := " ".join(title.filled)):
            notes.append(f"{path}, line {title.line}: {words[:60]!r} was read as a heading, not as values.")
    return values, notes


def without_wrappers(text: str) -> str:
    """Without what a language puts around the values: `x0 =`, `np.float64(…)` and `dtype=…`."""
    return _NAME_OF_ALL.sub("", _TYPES.sub(r"\1", re.sub(r",\n *(?=dtype=)", ", ", text)))


def _plain(text: str) -> str:
    """Full-width digits and special spaces as plain ones. Superscripts stay, so that 10² never becomes 102."""
    odd = (sign for sign in set(text) if unicodedata.decomposition(sign).startswith(("<wide>", "<noBreak>")))
    plain = {sign: unicodedata.normalize("NFKC", sign) for sign in odd} | {"−": "-", "–": "-"}
    return text.translate(str.maketrans(plain))


def _printed_cells(text: str, first_line: int, path: str) -> list[Cell]:
    """A list in brackets, or a row that MATLAB or R wrapped. Line ends part nothing here, but `;` and `]` part rows."""
    rows: _Grid = [[]]
    for line, words in enumerate(text.split("\n"), start=first_line):
        if wrapped := _WRAPPED.match(words):
            if int(wrapped[1] or wrapped[2]) != len(rows[-1]) + 1:
                raise InputError(f"{path}, line {line}: {wrapped[0].strip()!r} does not follow from the lines above.")
            words = words[wrapped.end() :]
        if "..." in words:
            raise InputError(f"{path}, line {line}: '...' stands for values that were not printed. Save them all.")
        for token in re.findall(r",(?=\s*,)|[;\])}]|[^\s,;\[\](){}'`]+", _LIST.sub("", words)):
            if token in ";])}":
                rows.append([])
            else:
                rows[-1].append(Cell(line, token.strip(",")))
    return _row_or_column([row for row in rows if row], path)


def _table_cells(
    table: TextTable, path: str, n: int | None, is_quoted: bool
) -> tuple[list[Cell], list[TableRow], list[str]]:
    """The cells that should hold the values, the rows above them, and a note if a column was taken for labels."""
    headings, body = table.headings, list(table.rows)
    rows = [row for row in body if row.cells]
    if not rows:
        raise InputError(f"{path} holds no numbers.")
    counting = rows[0].filled == [*map(str, range(len(rows[0].filled)))]
    has_corner = not rows[0].cells[0] and rows[-1].cells[0]
    if len(rows) > 1 and counting and (has_corner or n == len(rows[0].cells) * (len(rows) - 1)):
        headings, rows = [*headings, rows[0]], rows[1:]  # pandas heads unnamed columns with their numbers.
    header = headings[-1] if headings else TableRow(0, [])
    outline = rows if len(rows) > 1 else [*headings[-1:], *rows]
    margin = min(row.cells.index(row.filled[0]) for row in outline) * (len(outline) > 1)
    grid, names = [_cells(row, margin) for row in rows], [cell.text for cell in _cells(header, margin)]
    if table.delimiter == SPACES and not is_quoted and all(len(row) == 1 for row in grid):
        grid = _commas_settled(grid, bool(headings), path, n)

    notes = []
    if _has_labels(grid, names, path, n):
        # Under a header, a first row with no number looks like one more heading.
        is_row = len(header.filled) == 1 or _NUMBER_IN_WORDS.search(header.filled[-1]) if headings else False
        if is_row and len(headings) > 1 and len(headings[-2].filled) == len(grid[0]) == 2:
            raise InputError(f"{path}, line {header.line}: {header.filled[0][:40]!r} has no value that is a number.")
        labels = [row[0].text for row in grid]
        span = " to ".join(dict.fromkeys([labels[0][:20], labels[-1][:20]]))
        notes.append(f"The first column of {path} ({span}) was read as labels, not as values.")
        names = labels if len(grid) > 1 else names[len(names) >= len(grid[0]) :]
        grid = [row[1:] or [Cell(row[0].line, "")] for row in grid]
    elif len(grid[0]) == 1 and n != len(rows):
        blanks = [row.line for row in body if not (row.cells or row.is_rule)]
        gaps = [line for line in blanks if rows[0].line < line < rows[-1].line]
        is_double_spaced = len(rows) > 2 and gaps == [row.line + 1 for row in rows[:-1]]
        if header.line + 1 in blanks and len(names) == 1 and not gaps:
            notes.append(f"{path}, line {header.line + 1} is empty, and was skipped. Is the first value missing?")
        if gaps and not is_double_spaced:
            raise InputError(f"{path}, line {gaps[0]}: a value is missing. If none is, delete the line or give -n.")
    if len(grid) == 1 and len(names) > len(grid[0]) and table.delimiter != SPACES:
        raise InputError(f"{path}: the header on line {header.line} has {len(names):,} columns, and the row has fewer.")

    cells = _row_or_column(grid, path)
    places = [int(variable[1]) for name in names if (variable := _VARIABLE.fullmatch(name))]
    if len(set(places)) == len(places) == len(cells):
        cells = [cell for _, cell in sorted(zip(places, cells, strict=True))]
    return cells, headings, notes


def _cells(row: TableRow, margin: int) -> list[Cell]:
    end = max((place + 1 for place, text in enumerate(row.cells) if text), default=0)
    return [Cell(row.line, text.strip("'")) for text in row.cells[margin:end]]


def _commas_settled(column: _Grid, has_header: bool, path: str, n: int | None) -> _Grid:
    """Where each line is like `1,5`, that is one number or two."""
    pairs = [[Cell(cell.line, part) for part in cell.text.split(",")] for (cell,) in column]
    if any(len(pair) != 2 or pair[0].text == "-0" or re.match(r"0\d", pair[1].text) for pair in pairs):
        return column
    if len(pairs) == 1:
        return column if n == 1 else pairs
    if has_header or (n == len(pairs) and not _is_numbered(pairs)):
        return column
    raise InputError(
        f"{path}, line {column[0][0].line}: {column[0][0].text[:40]!r} could be one number with a decimal comma, or "
        "two columns. Save one value a line, with decimal points."
    )


def _is_numbered(grid: _Grid) -> bool:
    firsts = [row[0].text for row in grid]
    return any(firsts == [*map(str, range(first, first + len(grid)))] for first in (0, 1))


def _has_labels(grid: _Grid, names: list[str], path: str, n: int | None) -> bool:
    """Whether the first column holds names or row numbers."""
    first = grid[0]
    if len(grid) > 1:
        is_named = all(_LABEL.fullmatch(row[0].text) for row in grid)
        return max(map(len, grid)) == 2 and (is_named or _is_numbered(grid))
    if len(first) == 1 or re.search(r"[^\w\[(][-+]?\d", first[0].text.lstrip("-+0123456789")):
        return False
    if _LABEL.fullmatch(first[0].text) or (len(names) == len(first) and column_key(names[0]) in _INDEX_HEADINGS):
        return True
    # A data frame prints no heading over its row numbers, but a title may have just as many words.
    if _is_numbered(grid) and len(names) == len(first) - 1:
        if n is None and len(names) > 1:
            raise InputError(
                f"{path}, line {first[0].line}: {first[0].text} could be a value or a row number. Give -n."
            )
        return n == len(names)
    return False


def _row_or_column(grid: _Grid, path: str) -> list[Cell]:
    wide = next((row for row in grid if len(row) > 1), None)
    if wide and len(grid) > 1 and all(is_number(cell.text) for row in grid for cell in row):
        raise InputError(
            f"{path} has {len(grid):,} rows, and line {wide[0].line} has {len(wide):,} columns. "
            "A start is one row or one column."
        )
    return [cell for row in grid for cell in row]
