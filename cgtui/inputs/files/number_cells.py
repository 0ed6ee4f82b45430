"""Cells to numbers. Whether a comma is a decimal mark is decided once, from all the cells together."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from cgtui.errors import InputError

_EXPONENT = r"(?:[eEdD][-+]?\d+)?|(?i:[-+]?(?:nan|inf|infinity))"
_SPELLING = {
    ".": re.compile(rf"[-+−]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[, '’]\d{{3}})+)(?:\.\d*)?|\.\d+){_EXPONENT}"),
    ",": re.compile(rf"[-+−]?(?:(?:\d+|[1-9]\d{{0,2}}(?:[. '’]\d{{3}})+)(?:,\d*)?|,\d+){_EXPONENT}"),
}
_PLAIN = {".": str.maketrans("−dD", "-ee", ", '’"), ",": str.maketrans("−dD,", "-ee.", ". '’")}


class Cell(NamedTuple):
    line: int
    text: str


def is_number(text: str) -> bool:
    """Whether `text` is a number with either decimal mark, or NaN or an infinity."""
    return bool(_SPELLING["."].fullmatch(text) or _SPELLING[","].fullmatch(text))


def decimal_marks(cells: Iterable[Cell]) -> dict[str, Cell]:
    """The marks that the cells prove, each with the first cell that does. `0,5` proves a comma, and `1,234` nothing."""
    proofs: dict[str, Cell] = {}
    for cell in cells:
        if (
            not cell.text.isdigit()
            and len(fits := [mark for mark in ".," if _SPELLING[mark].fullmatch(cell.text)]) == 1
        ):
            proofs.setdefault(fits[0], cell)
    return proofs


def decimal_mark(cells: list[Cell], path: str, otherwise: str = "") -> str:
    """The one mark that the cells prove, or else `otherwise`. With neither, a comma in a number is refused."""
    proofs = decimal_marks(cells)
    if len(proofs) > 1:
        shown = ", and ".join(f"{cell.text[:40]!r} on line {cell.line}" for cell in proofs.values())
        raise InputError(f"{path} mixes decimal marks: {shown}.")
    if not (mark := next(iter(proofs), otherwise)):
        for cell in cells:
            if "," in cell.text and is_number(cell.text):
                raise ambiguous(cell, path)
    return mark or "."


def ambiguous(cell: Cell, path: str) -> InputError:
    return InputError(
        f"{path}, line {cell.line}: the {'comma' if ',' in cell.text else 'point'} in {cell.text[:40]!r} could mark "
        "decimals or thousands. Save the numbers with commas between the columns, and no thousands separator."
    )


def plain_number(cell: Cell, mark: str, path: str) -> str:
    """The cell as `float` reads it, with all its digits, or an InputError that names its line."""
    if not _SPELLING[mark].fullmatch(cell.text):
        raise InputError(f"{path}, line {cell.line}: {cell.text[:40]!r} is not a number.")
    return cell.text.translate(_PLAIN[mark])
