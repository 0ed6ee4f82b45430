"""Running a user's Python file, so that it can import its neighbours whatever they are called."""

import importlib
import io
import linecache
import os
import re
import sys
import tokenize
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import Any

from cgtui import guest
from cgtui.errors import InputError
from cgtui.inputs.expressions.messages import suggestion
from cgtui.inputs.files.text_files import decode_text, read_bytes
from cgtui.inputs.files.tracebacks import namesake_in, user_traceback
from cgtui.namesakes import SHARED_NAMES

MAX_SOURCE_BYTES = 10_000_000

_REFERENCE = re.compile(r"(?P<path>.+\.py)(?::(?P<name>[^:/\\]*))?", re.IGNORECASE)

# Each folder that a file was loaded from, with the modules that had been imported before that.
_imported_before: dict[Path, frozenset[str]] = {}


@dataclass(frozen=True)
class LoadedFile:
    """`path` is as the user typed it, and `wanted` is the name after the colon, or ""."""

    path: str
    wanted: str
    module: ModuleType

    def function(self, usual_names: Collection[str], ignored: Callable[[str], bool]) -> tuple[str, Callable[..., Any]]:
        """The function that was asked for; else the only one with a usual name; else the only one not `ignored`."""
        callables = {name: value for name, value in vars(self.module).items() if callable(value)}
        own = [name for name, value in callables.items() if self._defines(value) and not name.startswith("_")]
        if self.wanted:
            if self.wanted not in callables:
                raise InputError(f"{self.path} has no function {self.wanted}. {suggestion(self.wanted, own)}".strip())
            return self.wanted, callables[self.wanted]
        usual = [name for name in usual_names if name in callables]
        candidates = usual or [name for name in own if not ignored(name)]
        if not candidates:
            example = next(iter(usual_names))
            raise InputError(f"{self.path} defines no function to use. Define one, such as {example}.")
        if len(candidates) > 1:
            raise InputError(
                f"{self.path} defines {', '.join(candidates)}. Say which to use, as in {self.path}:{candidates[-1]}"
            )
        return candidates[0], callables[candidates[0]]

    def _defines(self, value: object) -> bool:
        return not isinstance(value, type) and getattr(value, "__module__", None) == self.module.__name__


def is_file_reference(text: str) -> bool:
    """Whether `text` has the form `file.py` or `file.py:name`. The file need not exist."""
    return _REFERENCE.fullmatch(text.strip()) is not None


def load_file(reference: str) -> LoadedFile:
    """Runs the file afresh, with its neighbours. If it raises, the InputError holds the user's traceback."""
    guest.refuse("load Python")
    match = _REFERENCE.fullmatch(reference.strip())
    if match is None:
        raise InputError(f"{reference!r} does not name a Python file. Write file.py or file.py:name.")
    typed_path = match["path"]
    source = read_source(os.path.expanduser(typed_path))
    path = Path(os.path.expanduser(typed_path)).resolve()
    module = ModuleType(f"_cgtui_file_{path.stem.replace('.', '_')}")
    module.__file__ = str(path)
    # Dataclasses and pickle look a module up by its name.
    sys.modules[module.__name__] = module
    # Tracebacks then show the lines that ran, even after an edit, and in any encoding.
    linecache.cache[str(path)] = (len(source), None, [f"{line}\n" for line in source.split("\n")], str(path))
    with reporting_failure(f"{typed_path} failed while it was loading"), importing_from(path.parent):
        exec(compile(source, path, "exec", dont_inherit=True), vars(module))
    return LoadedFile(typed_path, (match["name"] or "").strip(), module)


@contextmanager
def reporting_failure(what: str) -> Iterator[None]:
    """Turns what a user's code raises into an InputError that begins with `what` and holds their traceback."""
    try:
        yield
    except InputError:
        raise
    except SystemExit as error:
        raise InputError(f'{what}: it called exit. Put its script under `if __name__ == "__main__":`.') from error
    except Exception as error:  # A user's code may raise anything.
        raise InputError(f"{what}:\n{user_traceback(error)}") from error


def read_source(path: str) -> str:
    data = read_bytes(path, MAX_SOURCE_BYTES)
    with suppress(SyntaxError, UnicodeDecodeError):  # No usable `coding:` line, so the bytes have to tell.
        declared, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        if not declared.startswith("utf-8"):
            data = data.decode(declared).encode()
    return decode_text(data, path)


@contextmanager
def importing_from(folder: Path) -> Iterator[None]:
    """Inside, `folder` comes first, as a script's does. Afterwards it comes last, for imports inside functions."""
    _forget_neighbours()
    _imported_before.setdefault(folder, frozenset(sys.modules))
    clashing = [name for name in SHARED_NAMES if namesake_in(folder, name)]
    ours = _take_modules(clashing)
    for name in clashing:
        _claim_plain_folder(folder / name)
    wrote_no_bytecode = sys.dont_write_bytecode
    # Cached bytecode is dated to the second, so it could hide a quick edit.
    sys.dont_write_bytecode = True
    sys.path.insert(0, str(folder))
    importlib.invalidate_caches()
    try:
        yield
    finally:
        sys.dont_write_bytecode = wrote_no_bytecode
        _take_modules(clashing)
        sys.modules.update(ours)
        with suppress(ValueError):  # The file may have changed sys.path.
            sys.path.remove(str(folder))
        if str(folder) not in sys.path:
            sys.path.append(str(folder))


def _claim_plain_folder(package: Path) -> None:
    """A folder with no __init__.py would lose to our package wherever it stood on sys.path."""
    if not (package.with_suffix(".py").exists() or (package / "__init__.py").exists()):
        sys.modules[package.name] = ModuleType(package.name)
        sys.modules[package.name].__path__ = [str(package)]


def _take_modules(packages: Collection[str]) -> dict[str, ModuleType]:
    return {name: sys.modules.pop(name) for name in list(sys.modules) if name.partition(".")[0] in packages}


def _forget_neighbours() -> None:
    """Drops the modules that earlier files imported from beside them, so that edits and other folders count."""
    for folder, before in _imported_before.items():
        neighbours = [
            name
            for name in sys.modules.keys() - before
            if name.isidentifier()
            and name not in ("cgtui", *SHARED_NAMES)
            and _is_from(sys.modules[name], folder / name)
        ]
        _take_modules(neighbours)


def _is_from(module: object, stem: Path) -> bool:
    attributes = getattr(module, "__dict__", {})
    return attributes.get("__file__") == f"{stem}.py" or str(stem) in attributes.get("__path__", ())
