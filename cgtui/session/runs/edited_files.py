"""Notices that a Python file behind a run has been edited since it was loaded."""

import os
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from cgtui import guest
from cgtui.inputs.choices import PythonValue
from cgtui.inputs.files.python_files import is_file_reference
from cgtui.inputs.spec import RunSpec
from cgtui.namesakes import SHARED_NAMES
from cgtui.session.runs.run import Run


class EditedFiles:
    """Remembers the text of each file beside what was made from it, since two runs may hold two versions of a rule."""

    def __init__(self) -> None:
        self._texts: dict[object, dict[Path, bytes]] = {}

    def note(self, runs: Sequence[Run]) -> None:
        """Call it whenever runs have been added. The files that a recording names are not looked at."""
        if guest.is_guest():
            return
        self._texts = {
            made: self._texts[made] if made in self._texts else {} if run.is_recorded else _texts_behind(reference)
            for run in runs
            for _, reference, made in _sources(run.spec)
        }

    def of(self, spec: RunSpec) -> dict[str, list[str]]:
        """The names of the edited files, under the field of Choices that led to them, such as "problem" or "rule"."""
        edited = {
            field: [path.name for path, text in self._texts.get(made, {}).items() if _text_of(path) != text]
            for field, _, made in _sources(spec)
        }
        return {field: names for field, names in edited.items() if names}


def _sources(spec: RunSpec) -> Iterator[tuple[str, str, object]]:
    method = spec.method
    made = {
        "problem": spec.target.objective,
        "rule": method.rule,
        "search": method.search,
        "precondition": method.preconditioner,
    }
    for field, value in made.items():
        reference = getattr(spec.choices, field) or ""
        if is_file_reference(reference) and not isinstance(reference, PythonValue):
            yield field, reference, value


def _texts_behind(reference: str) -> dict[Path, bytes]:
    """The file, and the modules beside it that have been imported."""
    name = reference.strip()
    path = Path(os.path.expanduser(name[: name.lower().rindex(".py") + 3])).resolve()
    paths = [path]
    for module_name, module in list(sys.modules.items()):
        package, file = module_name.partition(".")[0], getattr(module, "__dict__", {}).get("__file__")
        if isinstance(file, str) and file.endswith(".py") and package not in ("cgtui", *SHARED_NAMES):
            stem = str(path.parent / package)
            if file == f"{stem}.py" or file.startswith(stem + os.sep):
                paths.append(Path(file))
    return {path: _text_of(path) for path in paths}


def _text_of(path: Path) -> bytes:
    try:
        return path.read_bytes() if path.is_file() else b""
    except OSError:
        return b""
