"""A start's file: NumPy's or MATLAB's binary forms, or text. What it holds decides, not its name."""

import io
import re
import zipfile
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

import numpy as np

from cgtui.errors import InputError
from cgtui.extras import require
from cgtui.inputs.files.start_text import read_start_text
from cgtui.inputs.files.table_reader import MAX_TABLE_BYTES
from cgtui.inputs.files.text_files import check_file_size, decode_text, open_bytes

_BINARY = re.compile(rb"\x93NUMPY|MATLAB \d\.\d MAT-file|PK\x03\x04.*\.npy", re.DOTALL)
_CHUNK_BYTES = 1 << 22


def read_start_file(path: str, n: int | None, check_size: Callable[[int], None]) -> tuple[object, list[str]]:
    """The values, and notes on how they were read. `check_size` may refuse a count of values before they are loaded."""
    with open_bytes(path, MAX_TABLE_BYTES) as stream:
        head, size = stream.read(128), stream.seek(0, io.SEEK_END)
        stream.seek(0)
        if _BINARY.match(head):
            check_size(size // 8)
            return _binary_values(stream, head, path, check_size), []
        column = _plain_column(stream, check_size)
        # One value too many may be the 0 with which pandas heads a column.
        if column is not None and column.size - 1 != n:
            return column, []
        stream.seek(0)
        check_file_size(size, MAX_TABLE_BYTES, path)
        data = stream.read()
    if Path(path).suffix.lower() == ".npy":
        raise InputError(f"{path} is not a .npy file. Write one with numpy.save.")
    return read_start_text(decode_text(data, path), path, n)


def _plain_column(stream: BinaryIO, check_size: Callable[[int], None]) -> np.ndarray | None:
    """One finite number a line, as --x-out writes. This may be far larger than other text, so it is read in pieces."""
    pieces, count = [np.empty(0)], 0
    while chunk := stream.read(_CHUNK_BYTES) + stream.readline(1000):
        try:
            pieces.append(np.array(list(map(float, chunk.removesuffix(b"\n").split(b"\n")))))
        except ValueError:
            return None
        if not np.isfinite(pieces[-1]).all():
            return None
        check_size(count := count + pieces[-1].size)
    return np.concatenate(pieces) if count else None


def _binary_values(stream: BinaryIO, head: bytes, path: str, check_size: Callable[[int], None]) -> object:
    if head.startswith(b"MATLAB 7"):
        raise InputError(f"{path} is in MATLAB's format 7.3, which is not read. Save it with the option -v7.")
    try:
        if head.startswith(b"MATLAB"):
            require("scipy", "peers", "A .mat file")
            from scipy.io import loadmat

            arrays = {name: value for name, value in loadmat(stream).items() if not name.startswith("__")}
        elif head.startswith(b"PK"):
            check_size(sum(member.file_size for member in zipfile.ZipFile(stream).infolist()) // 8)
            stream.seek(0)
            arrays = dict(np.load(stream, allow_pickle=False))
        else:
            return np.load(stream, allow_pickle=False)
    except InputError:
        raise
    except Exception as error:  # These readers raise errors of many kinds at a damaged file.
        if "allow_pickle" in str(error):
            raise InputError(f"{path} holds Python objects, which are never loaded. Save an array of floats.") from None
        raise InputError(f"{path} is damaged or cut short.") from None
    if len(arrays) != 1:
        raise InputError(f"{path} holds {len(arrays)} arrays ({', '.join(arrays)[:80]}). Save the start alone.")
    return next(iter(arrays.values()))
