"""A preconditioner from a file: Python code, an array that NumPy or SciPy saved, or numbers in text."""

import io
import os
import zipfile
from pathlib import Path
from tokenize import TokenError

import numpy as np

from cgtui.errors import InputError
from cgtui.extras import require
from cgtui.inputs.expressions.messages import suggestion
from cgtui.inputs.files.python_files import LoadedFile, is_file_reference, load_file
from cgtui.inputs.files.text_files import read_bytes
from cgtui.inputs.objectives.starts import read_start
from cgtui.inputs.preconditioners.values import UserPreconditioner, user_preconditioner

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
    data = read_bytes(path, _MAX_BYTES)
    is_archive = Path(path).suffix.lower() == ".npz"
    if not (is_archive or data.startswith(np.lib.format.MAGIC_PREFIX)):
        return read_start(path).values
    try:
        return _array_in_archive(data, path) if is_archive else np.load(io.BytesIO(data), allow_pickle=False)
    except InputError:
        raise
    except (ValueError, KeyError, OSError, EOFError, MemoryError, SyntaxError, TokenError, zipfile.BadZipFile) as error:
        if "allow_pickle" in str(error):
            raise InputError(f"{path} holds Python objects, which are never loaded. Save an array of floats.") from None
        raise InputError(f"{path} is damaged or cut short.") from None


def _array_in_archive(data: bytes, path: str) -> object:
    """What `scipy.sparse.save_npz` writes, or `numpy.savez` with one array."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > _MAX_BYTES:
            raise InputError(f"{path} is too large: the limit is {_MAX_BYTES / 1e6:.0f} MB, once unpacked.")
    with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
        if len(arrays.files) == 1:
            return arrays[arrays.files[0]]
        if "format" not in arrays.files:
            raise InputError(f"{path} holds {len(arrays.files)} arrays. Save P alone, with numpy.save.")
    require("scipy", "peers", "A sparse preconditioner")
    from scipy.sparse import load_npz

    matrix = load_npz(io.BytesIO(data))
    if hasattr(matrix, "check_format"):
        matrix.check_format()  # SciPy trusts the indices, and a damaged one would crash its product.
    return matrix
