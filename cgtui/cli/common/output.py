"""Results go to stdout; progress and errors go to stderr."""

import codecs
import ctypes
import errno
import io
import json
import os
import shutil
import sys
import textwrap
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from typing import TextIO

from cgtui.ascii import spelled_out
from cgtui.errors import InputError
from cgtui.text import printable

DONE, STOPPED_SHORT, BAD_INPUT = 0, 1, 2


def prepare_streams() -> None:
    """Where a stream cannot carry a character, write its nearest ASCII."""
    codecs.register_error("cgtui-ascii", _spell_out)
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:  # the caller closed it
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="cgtui-ascii")


def say(text: str = "") -> None:
    with _writing_results():
        print(printable(text))


def say_wrapped(text: str, first: str = "", indent: int | None = None) -> None:
    """Wrap at the terminal's width, after the label `first`. Into a pipe, a paragraph stays one line."""
    width = min(shutil.get_terminal_size().columns, 120) if sys.stdout.isatty() else sys.maxsize
    hanging = " " * (len(first) if indent is None else indent)
    say(textwrap.fill(text, width, initial_indent=first, subsequent_indent=hanging, break_on_hyphens=False))


def say_json(value: object) -> None:
    say(json.dumps(value, allow_nan=False, indent=2))


def flush_results() -> None:
    with _writing_results():
        sys.stdout.flush()


def complain(message: str) -> None:
    to_stderr(f"cgtui: {printable(message)}\n")


def to_stderr(text: str) -> None:
    """A terminal that has gone, as when a connection drops, must not stop the work."""
    try:
        print(text, end="", file=sys.stderr, flush=True)
    except OSError:
        _discard(sys.stderr)


@contextmanager
def prints_to_stderr() -> Iterator[None]:
    """Keeps what a user's code prints, from Python or from C, out of our results."""
    flush_results()
    kept = os.dup(1)
    os.dup2(2, 1)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        # What still waits in a buffer would reach the real stdout later.
        with suppress(OSError):
            sys.stdout.flush()
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
        os.dup2(kept, 1)
        os.close(kept)


@contextmanager
def _writing_results() -> Iterator[None]:
    """BrokenPipeError passes through, since it only means that the reader has all that it wants."""
    try:
        yield
    except OSError as error:
        _discard(sys.stdout)
        # Windows reports a pipe with no reader as an invalid argument.
        if isinstance(error, BrokenPipeError) or (sys.platform == "win32" and error.errno == errno.EINVAL):
            raise BrokenPipeError from None
        raise InputError(f"Cannot write the results: {error.strerror}.") from None


def _discard(stream: TextIO) -> None:
    """Python would try the broken stream again, and complain, when it flushes on exit."""
    with open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    return spelled_out(error.object[error.start : error.end]), error.end
