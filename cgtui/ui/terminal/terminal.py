"""What Textual leaves to us: is there a terminal, what can it show, and who else may write to it."""

import io
import locale
import os
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NoReturn, TextIO

from cgtui.errors import InputError
from cgtui.text import printable

_KEPT_LINES, _LONGEST_LINE = 12, 400
NO_TERMINAL = "The screen needs a terminal. Use `cgtui run` without one, or `ssh -t` over SSH."


def is_in_browser() -> bool:
    """Under `cgtui serve` the screen is drawn through a pipe, by a driver of Textual's."""
    return "web_driver" in os.environ.get("TEXTUAL_DRIVER", "")


def is_in_notebook() -> bool:
    """A notebook's kernel may have inherited its server's terminal, so having one proves nothing."""
    streams = type(sys.stdout).__module__
    return streams.startswith(("ipykernel", "google.colab", "marimo", "pyodide_kernel"))


def require_terminal() -> None:
    if is_in_browser():
        return
    if not (os.isatty(0) and sys.__stdout__ is not None and sys.__stdout__.isatty()):
        raise InputError(NO_TERMINAL)
    if os.environ.get("TERM") in ("dumb", "unknown"):
        raise InputError("This terminal cannot draw the screen (TERM is dumb). Use `cgtui run`, or `ssh -t` over SSH.")


def needs_ascii() -> bool:
    """Python writes UTF-8 in the C locale too, so ask the locale as well. The Linux console lacks braille."""
    if is_in_browser():
        return False
    encodings = [getattr(sys.__stdout__, "encoding", "")] + ([locale.getencoding()] if os.name == "posix" else [])
    return os.environ.get("TERM") == "linux" or any("utf8" not in name.lower().replace("-", "") for name in encodings)


class CapturedOutput:
    """The last lines that a user's code wrote to stdout or stderr. `stream` leads here too.

    `parting_notes` are ours, and are printed once the terminal has been given back.
    """

    def __init__(self, read_end: int, stream: TextIO) -> None:
        self.stream = stream
        self.lines: deque[str] = deque(maxlen=_KEPT_LINES)
        self.parting_notes: list[str] = []
        threading.Thread(target=self._drain, args=(read_end,), name="cgtui-prints", daemon=True).start()

    def _drain(self, read_end: int) -> None:
        with open(read_end, encoding="utf-8", errors="replace") as pipe:
            while line := pipe.readline(_LONGEST_LINE):
                self.lines.append(line.rstrip())


class _NoKeyboard(io.TextIOBase):
    """A prompt behind the screen would wait unseen, and take its keys."""

    def read(self, size: int | None = -1, /) -> NoReturn:
        raise InputError(
            "Your code asked for the keyboard, with input() or a debugger, and the screen has it. "
            "Use `cgtui run` or `cgtui.minimize` for that."
        )

    readline = read


_captures: list[CapturedOutput] = []


@contextmanager
def terminal_to_ourselves() -> Iterator[CapturedOutput]:
    """Textual draws through sys.__stderr__, which gets the terminal. Whatever else prints, even from C, gets a pipe.

    Entered a second time it gives the same capture, which so holds what a model printed while it was loading.
    """
    if _captures:
        yield _captures[0]
        return
    sys.stdout.flush()
    sys.stderr.flush()
    originals = sys.stdin, sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__
    descriptors = os.dup(1), os.dup(2)
    terminal = open(descriptors[0], "w", encoding=_encoding_of(sys.__stdout__), errors="replace", closefd=False)  # noqa: SIM115
    read_end, write_end = os.pipe()
    os.dup2(write_end, 1)
    os.dup2(write_end, 2)
    os.close(write_end)
    _keep_console_handle(descriptors[0])
    # On Windows the old sys.stdout can write to nothing but a console, so it is replaced too.
    sys.stdout = sys.stderr = stream = open(1, "w", buffering=1, encoding="utf-8", errors="replace", closefd=False)  # noqa: SIM115
    sys.__stdout__ = sys.__stderr__ = terminal  # type: ignore[misc]
    sys.stdin = _NoKeyboard()
    _captures.append(CapturedOutput(read_end, stream))
    try:
        yield _captures[0]
    finally:
        notes = _captures.pop().parting_notes
        stream.flush()
        sys.stdin, sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__ = originals  # type: ignore[misc]
        for target, descriptor in enumerate(descriptors, start=1):
            os.dup2(descriptor, target)
            os.close(descriptor)
        with suppress(OSError):  # the link has dropped
            for note in notes:
                print(printable(note), file=sys.stderr, flush=True)


def _encoding_of(stream: TextIO | None) -> str:
    return stream.encoding if stream is not None and not is_in_browser() else "utf-8"


def _keep_console_handle(console: int) -> None:
    """Windows is asked for the console's colours and size by its standard handle, which has just become the pipe."""
    if sys.platform == "win32":
        import ctypes
        import msvcrt

        standard_output = -11
        ctypes.windll.kernel32.SetStdHandle(standard_output, ctypes.c_void_p(msvcrt.get_osfhandle(console)))
