"""Checks the files that a command will write, before it does any work."""

import os
import re
from collections.abc import Iterable

from cgtui.errors import InputError
from cgtui.session.safe_writing import check_writable


def check_destinations(destinations: Iterable[str | None], sources: Iterable[str | None] = ()) -> None:
    """Each must be writable, and be neither another of them nor a file that the command reads."""
    names = (re.sub(r"(?<=\.py):\w+$", "", source) for source in sources if source)
    read = {os.path.realpath(os.path.expanduser(name)) for name in names}
    written: set[str] = set()
    for name in destinations:
        if name is None:
            continue
        path = check_writable(name)
        real = os.path.realpath(path)
        if real in read and path.is_file():
            raise InputError(f"{name} is one of this command's inputs. Write to another file.")
        if real in written and (path.is_file() or not path.exists()):
            raise InputError(f"{name} is named for two outputs. Give each its own file.")
        written.add(real)
