"""An exception from a user's code, told with the user's own frames."""

import os
import re
import sysconfig
import traceback
from collections.abc import Iterable
from pathlib import Path

from cgtui.namesakes import ROOT, SHARED_NAMES
from cgtui.text import printable

_OUR_FOLDERS = [ROOT / name for name in ("cgtui", *SHARED_NAMES)]
_LIBRARY_FOLDERS = [Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "purelib", "platlib")]


def user_traceback(error: BaseException) -> str:
    """Python's report of `error`, without our frames or libraries', and without terminal control characters.

    Recordings and results files keep it, and people share those, so it does not say where the user's files are.
    """
    report = traceback.TracebackException.from_exception(error)
    link: traceback.TracebackException | None = report
    files: list[str] = []
    while link is not None:
        link.stack = traceback.StackSummary.from_list(_users_frames(link.stack))
        files += [frame.filename for frame in link.stack] + [getattr(link, "filename", None) or ""]
        link = link.__cause__ or link.__context__
    text = "".join(report.format()).rstrip() + _clash_advice(error, report.stack)
    return printable(without_folders(text, [*map(os.path.dirname, files), *map(str, _LIBRARY_FOLDERS)]))


def without_folders(text: str, folders: Iterable[str]) -> str:
    """`text` with the paths in it made relative to these folders, and with ~ for the home folder."""
    # The shortest first, so that a package beside a model keeps its name.
    places = [(folder, "") for folder in sorted(set(folders), key=len)] + [(os.path.expanduser("~"), "~/")]
    for folder, instead in places:
        if os.path.isabs(folder) and os.path.dirname(folder) != folder:
            # A message that quotes a Windows path doubles its backslashes.
            parts = map(re.escape, re.split(r"[/\\]+", folder))
            text = re.sub(r"(?<![\w./\\])" + r"[/\\]+".join([*parts, ""]), instead, text)
    return text


def namesake_in(folder: Path, name: str) -> Path | None:
    """The user's module or package in `folder` that has the name of our package `name`, if there is one."""
    if folder == ROOT:
        return None
    if (folder / f"{name}.py").is_file():
        return folder / f"{name}.py"
    return folder / name if any((folder / name).glob("*.py")) else None


def _users_frames(stack: traceback.StackSummary) -> list[traceback.FrameSummary]:
    foreign = [frame for frame in stack if not (frame.filename.startswith("<frozen") or _is_in(frame, _OUR_FOLDERS))]
    # A user's function may itself be installed as a library.
    return [frame for frame in foreign if not _is_in(frame, _LIBRARY_FOLDERS)] or foreign


def _is_in(frame: traceback.FrameSummary, folders: list[Path]) -> bool:
    path = Path(frame.filename).resolve()
    return any(path.is_relative_to(folder) for folder in folders)


def _clash_advice(error: BaseException, stack: traceback.StackSummary) -> str:
    if isinstance(error, ImportError):
        module = error.name
    elif isinstance(error, AttributeError):
        module = getattr(error.obj, "__name__", None)
    else:
        return ""
    name = str(module).partition(".")[0]
    if name not in SHARED_NAMES:
        return ""
    for frame in stack:
        if namesake := namesake_in(Path(frame.filename).resolve().parent, name):
            # While a file loads, the name is the user's own, and an error in using it is no clash.
            if any(other.name == "<module>" for other in stack) and not _passes_through_us(error):
                return ""
            return (
                f"\n\nYour {namesake.name} clashes with cgtui's own package {name!r}, which an import made after "
                f"loading finds first. Rename {namesake.name}, or import it at the top of your file."
            )
    return ""


def _passes_through_us(error: BaseException) -> bool:
    """Whether the user's code called back into cgtui, which then met the user's module in place of its own."""
    return _is_in(traceback.extract_tb(error.__traceback__)[-1], _OUR_FOLDERS)
