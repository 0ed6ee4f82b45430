"""Reads a log of calls, which a program in any language wrote, and follows it while it grows."""

import math
import os
import re
import time
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple

import numpy as np

from cgtui.errors import InputError
from cgtui.inputs.files.number_cells import Cell, decimal_mark, plain_number
from cgtui.inputs.files.table_reader import MAX_TABLE_BYTES, TableRow, column_key, read_table, split_rows
from cgtui.inputs.files.text_files import check_file_size, decode_text, open_bytes, read_bytes
from cgtui.text import counted
from cgtui.watching.sources.digits import Digits
from cgtui.watching.watcher import Watcher
from solvers.inference.calls import Call, Precision

FEWEST_DIGITS, SAFE_DIGITS = 6, 8
_HEADER = "f,x1,…,xn,g1,…,gn"
_HOW_TO_PRINT = f"Print 17, as %.17g does, or {SAFE_DIGITS} at the least."
_F_KEYS = ("f", "fx", "fval", "fun", "value", "objective", "loss", "cost")
_X_KEY, _G_KEY = re.compile(r"x(\d+)"), re.compile(r"(?:g|grad|gradient|df|dfdx)(\d+)")
_NOT_COMPUTED = re.compile(r"(?i)|n/?a|#n/a|null|none|nothing|missing|-")
_PLAIN_ROW = re.compile(r"[-+\d.eE ]*")
_CELLS_AT_A_TIME = 5_000
_POLL_SECONDS, _QUIET_SECONDS = 0.05, 2.0


class _Columns(NamedTuple):
    f: int | None
    x: list[int]
    g: list[int]
    header: list[str]
    width: int


class CallLog:
    """While it `follows`, the log counts as over once it has been quiet for a while, and as live again if it grows."""

    def __init__(self, path: str) -> None:
        self.name, self._path = path, os.path.expanduser(path)
        self._quiet, self._size, self._written_at = _QUIET_SECONDS, 0, 0.0

    def has_changed(self) -> bool:
        return os.path.isfile(self._path) and os.path.getsize(self._path) != self._size

    def has_calls(self) -> bool:
        """False for a file that its program has only just begun."""
        if not os.path.isfile(self._path) or os.path.getsize(self._path) > 100_000:
            return True
        return len(decode_text(read_bytes(self._path, MAX_TABLE_BYTES), self.name).splitlines()) > 4

    def again(self) -> None:
        """A program that was only slow gets longer to write its next line."""
        if os.path.isfile(self._path) and os.path.getsize(self._path) > self._size:
            self._quiet = max(self._quiet, min(2 * (os.path.getmtime(self._path) - self._written_at), 60))

    def run(self, watcher: Watcher, follows: bool) -> None:
        watcher.absence = "A log holds no function, so only the program's own calls can be shown."
        data = read_bytes(self._path, MAX_TABLE_BYTES)
        self._size = len(data)
        follows = follows and b"\0" not in data[:100] and self._is_fresh()
        whole = data.rfind(b"\n") + 1 if follows else len(data)
        text = decode_text(data[:whole], self.name)
        table = read_table(text, self.name, _is_header)
        last_line = text.count("\n") + 1
        reader = _RowReader(self.name, watcher, table.headings[-1].cells if table.headings else [], last_line)
        reader.read(table.rows)
        unread = data[whole:]
        while follows:
            watcher.after_call()
            grown, follows = self._growth(), self._is_fresh()
            unread += grown
            whole = unread.rfind(b"\n") + 1 if follows else len(unread)
            text, unread = decode_text(unread[:whole], self.name), unread[whole:]
            first_line, reader.last_line = reader.last_line, reader.last_line + text.count("\n")
            reader.read(split_rows(text, table.delimiter, self.name, first_line))
            time.sleep(0 if grown else _POLL_SECONDS)
        watcher.finish()

    def why_no_run(self, watcher: Watcher) -> str:
        if watcher.failure or not watcher.f_calls + watcher.g_calls:
            return watcher.failure or f"{self.name} holds no calls. A row is one call, under the header {_HEADER}."
        seen = f"{self.name} holds {counted(watcher.f_calls, 'value')} of f and {counted(watcher.g_calls, 'gradient')}"
        return f"{seen}, but no step along a gradient. Are its columns {_HEADER}, and is every call in it, in order?"

    def _is_fresh(self) -> bool:
        if not os.path.isfile(self._path):
            return False
        self._written_at = os.path.getmtime(self._path)
        return abs(time.time() - self._written_at) < self._quiet and os.path.getsize(self._path) >= self._size

    def _growth(self) -> bytes:
        with open_bytes(self._path, MAX_TABLE_BYTES) as stream:
            check_file_size(stream.seek(0, os.SEEK_END), MAX_TABLE_BYTES, self.name)
            stream.seek(self._size)
            grown = stream.read()
        self._size += len(grown)
        return grown


class _RowReader:
    """`last_line` is the one that has no line end yet, which a program that was stopped may have left half written."""

    def __init__(self, path: str, watcher: Watcher, header: list[str], last_line: int) -> None:
        self._path, self._watcher, self._header, self.last_line = path, watcher, header, last_line
        self._columns: _Columns | None = None
        self._digits = Digits(), Digits(), Digits()
        self._mark, self._blanks, self._usual_blanks = ".", 0, 0

    def read(self, rows: Iterator[TableRow]) -> None:
        while batch := list(islice(rows, max(_CELLS_AT_A_TIME // self._columns.width, 1) if self._columns else 50)):
            if self._columns is None and any(row.cells for row in batch):
                self._learn_layout(batch)
            texts = [self._numbers(row) for row in batch]
            for groups in filter(None, texts):
                for digits, cells in zip(self._digits, groups, strict=True):
                    digits.note(cells)
            self._check_digits()
            for row, numbers in zip(batch, texts, strict=True):
                if numbers is not None:
                    self._see(row.line, *numbers)
                elif row.cells:
                    self._watcher.part()
                else:
                    self._blanks += not row.is_rule

    def _learn_layout(self, batch: list[TableRow]) -> None:
        filled = [row for row in batch if row.cells]
        self._columns = _columns(self._header, filled, self._path)
        wanted = [at for at in (self._columns.f, *self._columns.x, *self._columns.g) if at is not None]
        cells = [Cell(row.line, row.cells[at]) for row in filled for at in wanted[:100] if at < len(row.cells)]
        self._mark = decimal_mark(cells, self._path)
        # Some programs end every line twice.
        places = [at for at, row in enumerate(batch) if row.cells]
        self._usual_blanks = min((b - a - 1 for a, b in pairwise(places)), default=0)

    def _numbers(self, row: TableRow) -> tuple[list[str], list[str], list[str]] | None:
        """The texts of f, x and g, each empty if it was not computed. None for a row that is no call."""
        columns, cells = self._columns, row.cells
        if columns is None or not cells or cells == columns.header:
            return None
        if len(cells) != columns.width and row.line == self.last_line and len(cells) != 1 + len(columns.x):
            self._watcher.notes.append(f"Line {row.line} is only half written, and was left out.")
            return None
        if any(cells[columns.width :]):
            raise InputError(f"{self._path}, line {row.line}: it has {len(cells):,} cells, not {columns.width:,}.")
        if len(cells) == columns.width - 1 == 2 * len(columns.x) and columns.f == 0 and all(cells):
            cells = ["", *cells]  # Between spaces, an empty first cell cannot be seen.
        cells = cells + [""] * (columns.width - len(cells))
        groups = ([] if columns.f is None else [columns.f], columns.x, columns.g)
        f, x, g = (self._plain([cells[at] for at in group], row.line) for group in groups)
        if not all(x):
            raise InputError(f"{self._path}, line {row.line}: x{x.index('') + 1} is missing. Every call has an x.")
        if any(g) and not all(g):
            raise InputError(f"{self._path}, line {row.line}: g{g.index('') + 1} is missing. Give all of g, or none.")
        return f * all(f), x, g * all(g)

    def _plain(self, cells: list[str], line: int) -> list[str]:
        if self._mark == "." and _PLAIN_ROW.fullmatch(joined := "".join(cells)) and " " not in joined:
            try:
                np.array(cells if joined else [], dtype=np.float64)
            except ValueError:
                pass  # The slow way names the cell.
            else:
                return cells
        return [
            "" if _NOT_COMPUTED.fullmatch(cell) else plain_number(Cell(line, cell), self._mark, self._path)
            for cell in cells
        ]

    def _check_digits(self) -> None:
        _, x, g = self._digits
        most = min(x.significant or 17, g.significant or 17)
        # A short x beside a long f or g may be exact, as after steps of 1, 1/2 and 1/4.
        if 0 < max(each.significant for each in ([x] if x.floor else self._digits)) < FEWEST_DIGITS:
            raise InputError(
                f"{self._path} gives its numbers to {counted(most, 'significant digit')}, which is too few to tell one "
                f"line search from the next. {_HOW_TO_PRINT}"
            )
        note = f"The log has fewer than {SAFE_DIGITS} significant digits, so steps may be misread. {_HOW_TO_PRINT}"
        notes = self._watcher.notes
        notes[:] = [each for each in notes if each != note] + [note] * (most < SAFE_DIGITS)

    def _see(self, line: int, f_text: list[str], x_text: list[str], g_text: list[str]) -> None:
        if self._blanks > self._usual_blanks:
            self._watcher.part()
        self._blanks = 0
        x, f = np.array(x_text, dtype=np.float64), float(f_text[0]) if f_text else None
        g = np.array(g_text, dtype=np.float64) if g_text else None
        # MATLAB has no empty number, so NaN stands for one beside something that was computed.
        if g is not None and np.isnan(g).all():
            g = None
        if f is not None and math.isnan(f) and g is not None:
            f = None
        if f is not None or g is not None:
            of_f, of_x, of_g = self._digits
            f_error = of_f.floor + of_f.relative * abs(f or 0.0)
            precision = Precision(of_x.relative, of_x.floor, f_error, 0.0 if g is None else of_g.error_in(g))
            self._watcher.see(Call(x, f, g, precision))


def _is_header(keys: list[str]) -> bool:
    return sum(bool(_X_KEY.fullmatch(key)) for key in keys) > 1


def _numbered(keys: list[str], pattern: re.Pattern[str]) -> list[int]:
    """The places of x1, x2 and so on, in the order of their numbers."""
    numbers = {at: int(match[1]) for at, key in enumerate(keys) if (match := pattern.fullmatch(key))}
    return sorted(numbers, key=numbers.__getitem__)


def _columns(header: list[str], rows: Iterable[TableRow], path: str) -> _Columns:
    keys = [column_key(cell) for cell in header]
    if _is_header(keys):
        x, g = _numbered(keys, _X_KEY), _numbered(keys, _G_KEY)
        f = next((keys.index(key) for key in _F_KEYS if key in keys), None)
        if len({keys[at] for at in x}) < len(x) or len(g) not in (0, len(x)) or (f is None and not g):
            found = f"{'no f' if f is None else 'f'}, {len(x):,} of x and {len(g):,} of g"
            raise InputError(f"{path}: the header must be {_HEADER}, each name once. It names {found}.")
        return _Columns(f, x, g, header, len(header))
    widths = {max(at for at, cell in enumerate(row.cells, start=1) if cell) for row in rows}
    # Between spaces, a call of f alone leaves 1 + n cells, and one of the gradient alone 2n.
    width = max(widths) + (widths == {max(widths), max(widths) / 2 + 1} and len(widths) == 2)
    if width < 5 or width % 2 == 0:
        raise InputError(
            f"{path} has {counted(width, 'column')}, and no header such as {_HEADER}. "
            "Without one, a row is f, then x, then g, which is 2n + 1 numbers for an n of 2 or more."
        )
    n = width // 2
    return _Columns(0, list(range(1, n + 1)), list(range(n + 1, width)), header, width)
