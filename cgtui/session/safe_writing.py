"""Writes a file whole or not at all."""

import atexit
import os
import secrets
import shutil
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from cgtui import guest
from cgtui.errors import InputError
from cgtui.signals import postponed_signals

_writing = threading.RLock()


def check_writable(name: str | Path) -> Path:
    """Refuse now what would fail after a long run."""
    guest.refuse("write files")
    if not str(name).strip() or "\0" in str(name):
        raise InputError("Give the file a name.")
    path = Path(os.path.expanduser(name))
    try:
        if path.is_dir() or str(name).endswith(("/", os.sep)):
            raise InputError(f"Cannot write {name}: it is a folder.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {name}: there is no folder {path.parent}.")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"Cannot write {name}: permission denied.")
    except OSError as error:
        raise InputError(f"Cannot write {name}: {error.strerror}.") from None
    return path


def is_device(name: str | Path) -> bool:
    """Whether it is a pipe, a terminal or the like, to which a write may wait for ever."""
    path = os.path.expanduser(name)
    return os.path.exists(path) and not os.path.isfile(path)


def cannot_write(name: str | Path, error: OSError) -> str:
    is_held = sys.platform == "win32" and isinstance(error, PermissionError)
    return f"Cannot write {name}: {error.strerror or error}." + " If Excel has it open, close it there." * is_held


@contextmanager
def replacing(name: str | Path) -> Iterator[BinaryIO]:
    """A stream whose contents take the file's place once they are complete. On any failure the old file stays.

    Neither a signal nor the program's exit cuts the writing short.
    """
    path = check_writable(name)
    try:
        if is_device(path):
            with path.open("wb") as device:
                yield device
            return
        path = path.resolve()
        draft = path.with_name(f".cgtui-{secrets.token_hex(4)}.part")
        with postponed_signals(), _writing:
            try:
                with draft.open("xb") as stream:
                    yield stream
                    stream.flush()
                    os.fsync(stream.fileno())
                with suppress(FileNotFoundError):
                    shutil.copymode(path, draft)
                os.replace(draft, path)
            finally:
                draft.unlink(missing_ok=True)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(cannot_write(name, error)) from None


@atexit.register
def finish_writing() -> None:
    """Waits for the file that another thread is writing, and lets none begin. Call it only to exit."""
    _writing.acquire()
