"""Cells to numbers. Whether a comma is a decimal mark is decided once, from all the cells together."""

import re
from typing import NamedTuple

from cgtui.errors import InputError

_EXPONENT = r"(?:[eEdD][-+]?\d+)?"
_WITH_POINT = re.compile(rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[, '’]\d{{3}})+)(?:\.\d*)?|\.\d+){_EXPONENT}")
_WITH_COMMA = re.compile(rf"[-+]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[. '’]\d{{3}})+)(?:,\d*)?|,\d+){_EXPONENT}")
_NOT_FINITE = re.compile(r"[-+]?(?:nan|inf|infinity)", re.IGNORECASE)
_FROM_POINT = str.maketrans("dD", "ee", ", '’")
_FROM_COMMA = str.maketrans("dD,", "ee.", ". '’")


class Cell(NamedTuple):
    line: int
    text: str


def is_number(text: str) -> bool:
    """Whether `text` is a number with either decimal mark, or NaN or an infinity."""
    return bool(_WITH_POINT.fullmatch(text) or _WITH_COMMA.fullmatch(text) or _NOT_FINITE.fullmatch(text))


def read_cells(cells: list[Cell], path: str, commas_are_decimal: bool) -> list[float]:
    """The cells' values. `commas_are_decimal` settles `1,234` where no other cell does."""
    needs_comma = next((cell for cell in cells if not _WITH_POINT.fullmatch(cell.text)), None)
    needs_point = next((cell for cell in cells if not _WITH_COMMA.fullmatch(cell.text)), None)
    if needs_comma:
        _refuse_other_text(cells, path)
    if needs_comma and needs_point:
        raise InputError(
            f"{path} mixes decimal marks: {needs_point.text[:40]!r} on line {needs_point.line}, "
            f"and {needs_comma.text[:40]!r} on line {needs_comma.line}."
        )
    unsettled = None if needs_comma or needs_point else next((cell for cell in cells if "," in cell.text), None)
    if unsettled and not commas_are_decimal:
        raise InputError(
            f"{path}, line {unsettled.line}: the comma in {unsettled.text[:40]!r} could mark decimals or thousands. "
            "Save the numbers with decimal points and no thousands separator."
        )
    spelling = _FROM_COMMA if needs_comma or unsettled else _FROM_POINT
    return [float(cell.text.translate(spelling)) for cell in cells]


def _refuse_other_text(cells: list[Cell], path: str) -> None:
    for place, cell in enumerate(cells, start=1):
        if not cell.text:
            raise InputError(f"{path}, line {cell.line}: value {place:,} is missing.")
        if _NOT_FINITE.fullmatch(cell.text):
            raise InputError(f"{path}, line {cell.line}: a start must be finite, and {cell.text} is not.")
        if not is_number(cell.text):
            raise InputError(f"{path}, line {cell.line}: {cell.text[:40]!r} is not a number.")
