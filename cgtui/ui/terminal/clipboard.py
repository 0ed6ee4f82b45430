"""Copies text, and says no more than is known about where it went."""

import os
import subprocess
from contextlib import suppress

from textual.app import App

from cgtui import guest


def copy(app: App[object], text: str) -> str:
    """Gives a sentence for the user. A terminal never answers a request to copy, and by default tmux drops it."""
    app.copy_to_clipboard(text)
    if "TMUX" in os.environ and not guest.is_guest() and _copy_in_tmux(text):
        return "It is in tmux's paste buffer: the prefix key and ] paste it."
    return "Your terminal was asked to copy it. If it did not, hold Shift and select it."


def _copy_in_tmux(text: str) -> bool:
    # With -w, tmux also offers it to the terminal's clipboard. Versions before 3.2 refuse that flag.
    for flags in (["-w"], []):
        with suppress(OSError, subprocess.SubprocessError):
            subprocess.run(
                ["tmux", "load-buffer", *flags, "-"], input=text.encode(), capture_output=True, timeout=2, check=True
            )
            return True
    return False
