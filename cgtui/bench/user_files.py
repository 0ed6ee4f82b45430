"""Users' files, as they were when a benchmark began, so that every worker runs the same code."""

import os
import re
import sys
import sysconfig
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256
from pathlib import Path

from cgtui.inputs.files.python_files import load_file
from cgtui.inputs.files.table_reader import MAX_TABLE_BYTES
from cgtui.inputs.files.text_files import open_bytes, read_bytes
from cgtui.namesakes import ROOT, SHARED_NAMES

_NOT_THE_USERS = [
    *(ROOT / name for name in ("cgtui", *SHARED_NAMES)),
    *(Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "purelib", "platlib", "scripts")),
]


@dataclass(frozen=True)
class Source:
    """`contents` maps paths within `folder` to bytes. `main` is one of them, and `suffix` is ":name" or ""."""

    folder: str
    main: str
    suffix: str
    contents: Mapping[str, bytes]

    @cached_property
    def digest(self) -> str:
        return sha256(repr(sorted(self.contents.items())).encode()).hexdigest()

    @property
    def is_unchanged(self) -> bool:
        return all(_holds(Path(self.folder, name), data) for name, data in self.contents.items())

    def stamps(self) -> list[tuple[int, int] | None]:
        """These differ once any of the files has been written, replaced or removed."""
        return [_stamp(Path(self.folder, name)) for name in self.contents]

    def place(self, scratch: Path) -> str:
        """A reference to these very files: where they are, if this machine has them unchanged, or else in `scratch`."""
        folder = Path(self.folder)
        if not self.is_unchanged:
            folder = scratch
            for name, data in self.contents.items():
                (folder / name).parent.mkdir(parents=True, exist_ok=True)
                (folder / name).write_bytes(data)
        return f"{folder / self.main}{self.suffix}"


def data_source(name: str) -> Source:
    path = Path(os.path.expanduser(name.strip().strip("'\""))).resolve()
    with open_bytes(path, MAX_TABLE_BYTES) as stream:
        return Source(str(path.parent), path.name, "", {path.name: stream.read()})


def python_source(reference: str) -> Source:
    """Loads `file.py[:name]`, to learn which modules it imports from its own folder. Call it in a fresh worker."""
    file = load_file(reference)
    path = Path(str(file.module.__file__))
    names = [getattr(module, "__dict__", {}).get("__file__") for module in list(sys.modules.values())]
    found = {Path(name) for name in names if isinstance(name, str) and _is_beside(Path(name), path.parent)}
    # The loader hides a user's problems.py or solvers/ again once the file has loaded.
    text = b"".join(read_bytes(name, MAX_TABLE_BYTES) for name in {path, *found})
    for name in SHARED_NAMES:
        if path.parent != ROOT and re.search(rb"(import|from)\s+" + name.encode(), text):
            found |= {*path.parent.glob(f"{name}.py"), *path.parent.glob(f"{name}/**/*.py")}
    contents = {name.relative_to(path.parent).as_posix(): read_bytes(name, MAX_TABLE_BYTES) for name in {path, *found}}
    return Source(str(path.parent), path.name, f":{file.wanted}" if file.wanted else "", contents)


def _is_beside(path: Path, folder: Path) -> bool:
    return path.is_relative_to(folder) and not any(path.is_relative_to(other) for other in _NOT_THE_USERS)


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


def _holds(path: Path, data: bytes) -> bool:
    try:
        return path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False
