"""A preconditioner from a file: Python code, an array that NumPy, SciPy or MATLAB saved, or numbers in text."""

import io
import os
import re
import zipfile
from itertools import islice
from pathlib import Path

import numpy as np

from cgtui.errors import InputError
from cgtui.extras import require
from cgtui.inputs.expressions.messages import suggestion
from cgtui.inputs.files.number_cells import Cell, decimal_mark, plain_number
from cgtui.inputs.files.python_files import LoadedFile, is_file_reference, load_file
from cgtui.inputs.files.start_files import read_start_file
from cgtui.inputs.files.table_reader import read_table
from cgtui.inputs.files.text_files import decode_text, read_bytes
from cgtui.inputs.preconditioners.values import UserPreconditioner, user_preconditioner
from solvers.vectors import Vector

_USUAL_NAMES = ("P", "precondition", "preconditioner")
_MAX_BYTES = 250_000_000


def preconditioner_in_file(reference: str) -> UserPreconditioner:
    if is_file_reference(reference):
        file = load_file(reference)
        name = _name_in(file)
        return user_preconditioner(f"{file.path}:{name}", vars(file.module)[name])
    path = os.path.expanduser(reference)
    if not (os.path.exists(path) or Path(path).suffix[1:].isalpha()):
        raise InputError(
            f"There is no preconditioner called {reference!r}. Give jacobi, or a file: P.py, P.npy, P.npz or P.csv."
        )
    return user_preconditioner(reference, _array_in(path))


def _name_in(file: LoadedFile) -> str:
    """P may be a function or a variable."""
    defined = vars(file.module)
    if file.wanted and file.wanted not in defined:
        public = [name for name in defined if not name.startswith("_")]
        raise InputError(f"{file.path} does not define {file.wanted}. {suggestion(file.wanted, public)}".strip())
    usual = [name for name in _USUAL_NAMES if name in defined]
    if file.wanted or len(usual) == 1:
        return file.wanted or usual[0]
    if usual:
        raise InputError(f"{file.path} defines {', '.join(usual)}. Say which to use, as in {file.path}:{usual[0]}")
    return file.function(_USUAL_NAMES, lambda name: name == "main")[0]


def _array_in(path: str) -> object:
    """A whole matrix in text or a sparse one is read here. The rest is read as a start's file is."""
    data = read_bytes(path, _MAX_BYTES)
    if data.startswith(b"PK") and b"format.npy" in data:
        return _sparse_matrix_in(data, path)
    if (matrix := _square_table(data, path)) is not None:
        return matrix
    try:
        return read_start_file(path, None, lambda count: _check_size(8 * count, path))[0]
    except InputError as error:
        raise InputError(re.sub(r"\b(a|A|the) start\b", r"\1 diagonal", str(error))) from None


def _square_table(data: bytes, path: str) -> Vector | None:
    """The numbers, if the file is text with as many rows as columns."""
    try:
        table = read_table(decode_text(data, path), path)
        rows = (row for row in table.rows if row.cells)
        grid = list(islice(rows, 1))
        size = len(grid[0].filled) if grid else 0
        grid += islice(rows, size)
    except InputError:
        return None
    if not (size > 1 and len(grid) == size and all(len(row.filled) == size for row in grid)):
        return None
    # Two short lines may as well be a diagonal with labels, row numbers or decimal commas.
    if size == 2 and grid[0].filled[1][:6] != grid[1].filled[0][:6]:
        return None
    cells = [Cell(row.line, text) for row in grid for text in row.filled]
    mark = decimal_mark(cells, path)
    return np.array([float(plain_number(cell, mark, path)) for cell in cells]).reshape(size, size)


def _sparse_matrix_in(data: bytes, path: str) -> object:
    """What `scipy.sparse.save_npz` writes."""
    require("scipy", "peers", "A sparse preconditioner")
    from scipy.sparse import load_npz

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_size(sum(member.file_size for member in archive.infolist()), path)
        matrix = load_npz(io.BytesIO(data))
    except InputError:
        raise
    except Exception:  # The reader raises errors of many kinds at a damaged file.
        raise InputError(f"{path} is damaged or cut short.") from None
    _check_size(8 * max(matrix.shape), path)
    return matrix


def _check_size(size: int, path: str) -> None:
    if size > _MAX_BYTES:
        raise InputError(f"{path} is too large: the limit is {_MAX_BYTES / 1e6:.0f} MB, once unpacked.")
