"""The signals that ask a program to end: Ctrl+C, `kill`, and a dropped connection."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType

_ENDING = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]


@contextmanager
def on_ending_signals(handler: Callable[[int, FrameType | None], object]) -> Iterator[None]:
    """Inside, `handler` takes them. Under `nohup`, a dropped connection is still ignored.

    Python handles signals on the main thread alone, so on any other this does nothing.
    """
    previous = {}
    try:
        for number in _ENDING if threading.current_thread() is threading.main_thread() else ():
            before = signal.getsignal(number)  # None if it was set outside Python, and so could not be put back
            if before is not None and not (number.name == "SIGHUP" and before == signal.SIG_IGN):
                previous[number] = signal.signal(number, handler)
        yield
    finally:
        for number, before in previous.items():
            signal.signal(number, before)


@contextmanager
def postponed_signals() -> Iterator[None]:
    """A signal that comes inside takes effect at the end."""
    received: list[int] = []
    try:
        with on_ending_signals(lambda number, frame: received.append(number)):
            yield
    finally:
        for number in dict.fromkeys(received):
            signal.raise_signal(number)
