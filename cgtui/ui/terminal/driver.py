"""What we need of Textual's driver: to write past it, and to stop for Ctrl+Z."""

import os
import signal
import sys

from rich.color import ColorSystem
from textual.app import App, SuspendNotSupported

from cgtui import guest
from cgtui.errors import InputError
from cgtui.ui.terminal.direct_output import DirectOutput

_COLOURS = {"truecolor": ColorSystem.TRUECOLOR, "256": ColorSystem.EIGHT_BIT}


def direct_output_of(app: App[None]) -> DirectOutput | None:
    if app._driver is None or app.is_headless:
        return None
    return DirectOutput(app._driver.write, _COLOURS.get(app.console.color_system or "", ColorSystem.STANDARD))


def suspend(app: App[object]) -> None:
    """Give the terminal back to the shell, and return after `fg`.

    Textual's own way stops this process alone, and whether or not a shell is there to wake it. We send what the
    terminal would send for Ctrl+Z. That also stops a wrapper such as `uv run`, and the system ignores it where
    nothing could bring us back, as under `ssh -t host cgtui`.
    """
    guest.refuse("suspend the screen")
    if sys.platform == "win32":
        raise InputError("Windows cannot suspend a program.")
    try:
        with app.suspend():
            handlers = {number: signal.signal(number, signal.SIG_DFL) for number in (signal.SIGTSTP, signal.SIGCONT)}
            os.killpg(os.getpgrp(), signal.SIGTSTP)
            for number, handler in handlers.items():
                signal.signal(number, handler)
    except SuspendNotSupported:
        raise InputError("There is no shell here to go back to.") from None
