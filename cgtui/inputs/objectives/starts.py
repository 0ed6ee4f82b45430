"""Starting points: typed as a list or a pattern, or kept in a file."""

import io
import math
import os
import re
from dataclasses import dataclass

import numpy as np

from cgtui import guest
from cgtui.errors import InputError
from cgtui.inputs.expressions.parser import parse_expression
from cgtui.inputs.expressions.scalars import compile_scalar, names_in
from cgtui.inputs.expressions.vocabulary import CONSTANTS
from cgtui.inputs.files.start_files import read_start_file
from cgtui.inputs.files.start_text import without_wrappers
from cgtui.inputs.objectives.memory_limit import check_dimension
from solvers.vectors import Vector

_FILE_NAME = re.compile(r".*\.[A-Za-z]\w+|.*[/\\][A-Za-z_.].*")
_BRACKETED = re.compile(r"(?:(?:np\.|numpy\.)?array)?\((?:\[(.*)\]|(.*))\)|\[(.*)\]|\{(.*)\}", re.DOTALL)


@dataclass(frozen=True, eq=False)
class Start:
    """Finite values, at least one. Typed ones are a pattern that may repeat; a file's are the whole start."""

    values: Vector
    from_file: bool = False
    notes: tuple[str, ...] = ()


def read_start(text: str, n: int | None = None) -> Start:
    """The start that `text` spells out, or the one in the file that it names. `n` settles a file that is in doubt."""
    try:
        return typed_start(text)
    except InputError:
        path = os.path.expanduser(_unquoted(text.strip()))
        if not ((not guest.is_guest() and os.path.exists(path)) or _FILE_NAME.fullmatch(path)):
            raise
    values, notes = read_start_file(path, n, lambda count: check_dimension(max(count, 1)))
    return Start(as_start_vector(values, path), from_file=True, notes=tuple(notes))


def typed_start(text: str) -> Start:
    """The start that `text` spells out, such as `-1.2, 1` or `[pi 1/3]`. It never looks for a file."""
    return Start(as_start_vector(_typed_values(without_wrappers(text).strip().removesuffix(";")), "The start"))


def fit_start(start: Start, n: int) -> Vector:
    """A new vector of n values. A typed pattern repeats; a file must hold exactly n."""
    count = start.values.size
    if start.from_file and count != n:
        raise InputError(f"The start file holds {_values(count)}, but n is {n:,}.")
    if count > n:
        raise InputError(f"The start has {_values(count)}, but n is only {n:,}.")
    return np.tile(start.values, math.ceil(n / count))[:n]


def format_start(x: Vector, suffix: str) -> bytes:
    """The contents of a file with that suffix, which `read_start` reads back bit for bit."""
    if suffix.lower() == ".npy":
        buffer = io.BytesIO()
        np.save(buffer, x, allow_pickle=False)
        return buffer.getvalue()
    # In pieces, since a Python float takes four times the room of a value in an array.
    pieces = np.array_split(x, x.size // 100_000 + 1)
    return b"".join("".join(f"{value!r}\n" for value in piece.tolist()).encode() for piece in pieces)


def as_start_vector(values: object, what: str) -> Vector:
    """A new float64 vector from a number, a row or a column of finite real numbers. `what` begins each message."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO" or values is None:
            raise TypeError
        vector = array.astype(np.float64).ravel()
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be a list of real numbers.") from None
    if vector.size == 0:
        raise InputError(f"{what} holds no values.")
    if array.ndim > 1 and vector.size != max(array.shape):
        raise InputError(f"{what} has shape {array.shape}. It must be one row or one column.")
    finite = np.isfinite(vector)
    if not finite[first := int(finite.argmin())]:
        raise InputError(f"{what} must be finite, but value {first + 1:,} is {vector[first]}.")
    return vector


def _typed_values(text: str) -> list[float]:
    if bracketed := _BRACKETED.fullmatch(text):
        text = "".join(bracketed.groups(""))
    text = text.removesuffix("...").removesuffix("…").strip().rstrip(",;")
    if not text:
        raise InputError("The start is empty. Give numbers, such as -1.2,1, or the name of a file.")
    if ";" in text:
        cells = text.replace(",", ".").split(";")
    elif "," in text:
        cells = text.split(",")
    else:
        cells = text.split()
    return [_typed_value(cell.strip(), place) for place, cell in enumerate(cells, start=1)]


def _typed_value(cell: str, place: int) -> float:
    if not cell:
        raise InputError(f"Value {place} of the start is missing.")
    # `1 -2` could be two values or a subtraction.
    if len(cell.split()) > 1:
        raise InputError(f"The start mixes separators, at {cell!r}. Write it as 1.5,2.5 or as 1,5;2,5.")
    try:
        return float(cell)
    except ValueError:
        return _constant(cell, place)


def _constant(cell: str, place: int) -> float:
    try:
        tree = parse_expression(cell)
        if all(use.name in CONSTANTS for use in names_in(tree)):
            return compile_scalar(cell, tree, lambda _: False)({})
    except InputError:
        pass  # The message below suits a list of numbers better than the parser's does.
    raise InputError(f"Value {place} of the start, {cell[:40]!r}, is not a number, and there is no such file.")


def _unquoted(text: str) -> str:
    """Terminals put quotes around the name of a file that is dropped on them."""
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text


def _values(count: int) -> str:
    return "1 value" if count == 1 else f"{count:,} values"
