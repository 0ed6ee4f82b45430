"""Writes a file whole or not at all."""

import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from cgtui import guest
from cgtui.errors import InputError


def check_writable(name: str | Path) -> Path:
    """Refuse now what would fail after a long run."""
    guest.refuse("write files")
    if not str(name).strip() or "\0" in str(name):
        raise InputError("Give the file a name.")
    path = Path(os.path.expanduser(name))
    try:
        if path.is_dir() or str(name).endswith("/"):
            raise InputError(f"Cannot write {name}: it is a folder.")
        if not path.parent.is_dir():
            raise InputError(f"Cannot write {name}: there is no folder {path.parent}.")
        if not os.access(path if path.exists() else path.parent, os.W_OK):
            raise InputError(f"Cannot write {name}: permission denied.")
    except OSError as error:
        raise InputError(f"Cannot write {name}: {error.strerror}.") from None
    return path


@contextmanager
def replacing(name: str | Path) -> Iterator[BinaryIO]:
    """A stream whose contents take the file's place once they are complete. On any failure the old file stays."""
    path = check_writable(name)
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as device:
                yield device
            return
        path = path.resolve()
        draft = path.with_name(f".cgtui-{secrets.token_hex(4)}.part")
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
        raise InputError(f"Cannot write {name}: {error.strerror or error}.") from None
