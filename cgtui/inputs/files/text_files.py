"""Users' text files, in whatever encoding their editor or spreadsheet chose."""

import codecs
import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from cgtui import guest
from cgtui.errors import InputError

# UTF-32 comes first because its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_SAMPLE_BYTES = 4096


@contextmanager
def open_bytes(path: str | Path, pipe_limit_bytes: int) -> Iterator[BinaryIO]:
    """A file or a pipe as a stream that can seek, or an InputError that says why not."""
    guest.refuse("read files")
    try:
        if Path(path).is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        with open(path, "rb") as file:
            if Path(path).is_file():
                yield file
            else:
                data = file.read(pipe_limit_bytes + 1)
                check_file_size(len(data), pipe_limit_bytes, path)
                yield io.BytesIO(data)
    except FileNotFoundError:
        raise InputError(f"There is no file {path}.") from None
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from None


def read_bytes(path: str | Path, limit_bytes: int) -> bytes:
    with open_bytes(path, limit_bytes) as stream:
        check_file_size(stream.seek(0, io.SEEK_END), limit_bytes, path)
        stream.seek(0)
        return stream.read()


def check_file_size(size: int, limit_bytes: int, path: str | Path) -> None:
    if size > limit_bytes:
        shown = f"{limit_bytes / 1e6:.0f} MB" if limit_bytes >= 1e6 else f"{limit_bytes:,} bytes"
        raise InputError(f"{path} is too large: the limit is {shown}.")


def is_utf8(data: bytes) -> bool:
    return data.decode(errors="replace").encode() == data


def decode_text(data: bytes, path: str | Path) -> str:
    """The text, with no byte-order mark and with "\\n" for every line end. `path` is for the messages.

    Text that is not Unicode is read as Windows-1252. Digits and punctuation are the same in the other legacy code
    pages, but their letters come out wrong.
    """
    if data.startswith(_WORKBOOK_SIGNATURES):
        raise InputError(f"{path} is a workbook or an archive, not text. Save it as CSV or plain text.")
    encoding = _evident_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(
                f"{path} begins as {encoding.upper()} text but is damaged at byte {error.start}."
            ) from None
        text = data.decode("cp1252", errors="replace")
    if _BINARY.search(text):
        raise InputError(f"{path} holds binary data, not text.")
    # Files that were joined have marks inside them, and old DOS programs end a file with Ctrl+Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    # On Windows, Python's csv module ends a line with two carriage returns unless it is told otherwise.
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _evident_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero byte that goes with each ASCII character.
    sample = data[:_SAMPLE_BYTES]
    even_zeros, odd_zeros = sample[0::2].count(0), sample[1::2].count(0)
    if len(data) % 2 or max(even_zeros, odd_zeros) <= max(len(sample) / 8, 10 * min(even_zeros, odd_zeros)):
        return None
    return "utf-16-le" if odd_zeros > even_zeros else "utf-16-be"
