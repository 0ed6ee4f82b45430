"""What Textual leaves to us: is there a terminal, what can it show, and who else may write to it."""

import io
import locale
import os
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn, TextIO

from cgtui.errors import InputError

_KEPT_LINES, _LONGEST_LINE = 12, 400


def require_terminal() -> None:
    if not (os.isatty(0) and os.isatty(1)):
        raise InputError("The screen needs a terminal. Use `cgtui run` without one, or `ssh -t` over SSH.")
    if os.environ.get("TERM") in ("dumb", "unknown"):
        raise InputError("This terminal cannot draw the screen (TERM is dumb). Use `cgtui run`, or `ssh -t` over SSH.")


def needs_ascii() -> bool:
    """Python writes UTF-8 in the C locale too, so ask the locale as well. The Linux console lacks braille."""
    encodings = [getattr(sys.__stdout__, "encoding", "")] + ([locale.getencoding()] if os.name == "posix" else [])
    return os.environ.get("TERM") == "linux" or any("utf8" not in name.lower().replace("-", "") for name in encodings)


class CapturedOutput:
    """The last lines that a user's code wrote to stdout or stderr. `stream` leads here too."""

    def __init__(self, read_end: int, stream: TextIO) -> None:
        self.stream = stream
        self.lines: deque[str] = deque(maxlen=_KEPT_LINES)
        threading.Thread(target=self._drain, args=(read_end,), name="cgtui-prints", daemon=True).start()

    def _drain(self, read_end: int) -> None:
        with open(read_end, errors="replace") as pipe:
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


@contextmanager
def terminal_to_ourselves() -> Iterator[CapturedOutput]:
    """Textual draws through sys.__stderr__, which gets the terminal. Whatever else prints, even from C, gets a pipe."""
    sys.stdout.flush()
    sys.stderr.flush()
    originals, descriptors = (sys.__stdout__, sys.__stderr__), (os.dup(1), os.dup(2))
    terminal = open(descriptors[0], "w", encoding="utf-8", errors="replace", closefd=False)  # noqa: SIM115
    read_end, write_end = os.pipe()
    os.dup2(write_end, 1)
    os.dup2(write_end, 2)
    os.close(write_end)
    stream = open(1, "w", buffering=1, errors="replace", closefd=False)  # noqa: SIM115
    sys.__stdout__ = sys.__stderr__ = terminal  # type: ignore[misc]
    keyboard, sys.stdin = sys.stdin, _NoKeyboard()
    try:
        yield CapturedOutput(read_end, stream)
    finally:
        stream.flush()
        sys.stdin = keyboard
        sys.__stdout__, sys.__stderr__ = originals  # type: ignore[misc]
        for target, descriptor in enumerate(descriptors, start=1):
            os.dup2(descriptor, target)
            os.close(descriptor)
