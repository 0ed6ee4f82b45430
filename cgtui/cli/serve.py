"""`cgtui serve`: the guest screen in a browser."""

import argparse
import asyncio
import os
import subprocess
import sys

from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.output import DONE, flush_results, say
from cgtui.cli.main import COMMANDS
from cgtui.errors import InputError
from cgtui.extras import require
from cgtui.inputs.numbers import read_count
from cgtui.text import counted, shell_command
from cgtui.ui.terminal.terminal import NO_TERMINAL

_SERVED_COMMANDS = ("learn", "open")
_HIGHEST_PORT = 65_535
_EXAMPLES = """\
Whatever else you give says what each visitor sees, as for plain cgtui:
  cgtui serve
  cgtui serve extended-beale --race fr prp+ --pane path
  cgtui serve learn wolfe
  cgtui serve open race.cgtui --paused"""


def main(arguments: list[str]) -> int:
    parser = Parser(
        "serve",
        "Put the screen in a browser. Each visitor gets one of their own, with the limits of --guest.",
        usage="cgtui serve [PROBLEM | learn [LESSON] | open FILE] [run and screen options] [options]",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--port", metavar="P", default="8000", help="the port to listen on (default 8000; 0 picks a free one)")
    add("--host", metavar="ADDRESS", default="127.0.0.1", help="the address to listen on (default: this machine only)")
    add("--visitors", metavar="N", default="10", help="how many screens may be open at once (default 10)")
    options, shown = parser.parse_known_args(arguments)
    host, port, seats = (
        options.host.strip(),
        read_count(options.port, "--port"),
        read_count(options.visitors, "--visitors"),
    )
    if not host:
        raise InputError("--host is empty. Give an address, or 0.0.0.0 for every network that this machine is on.")
    if not 0 <= port <= _HIGHEST_PORT:
        raise InputError(f"--port must be from 0 to {_HIGHEST_PORT}, not {port}.")
    if seats < 1:
        raise InputError(f"--visitors must be at least 1, not {seats}.")
    require("textual_serve", "web", "`cgtui serve`")
    command = _checked_command(shown)

    from cgtui.ui.web.server import GuestServer

    def announce(port: int) -> None:
        address = f"[{host}]" if ":" in host else host
        say(f"The screen is at http://{address}:{port}/ for {counted(seats, 'visitor')} at a time. Ctrl+C stops it.")
        flush_results()

    # Visitors' screens inherit the environment, where these describe the host's own terminal.
    for name in ("TERM", "NO_COLOR", "COLORFGBG", "LINES"):
        os.environ.pop(name, None)
    asyncio.run(GuestServer(command, seats).serve(host, port, announce))
    return DONE


def _checked_command(shown: list[str]) -> str:
    """The shell's line for one visitor. It is first tried with no terminal, so that the host sees any mistake."""
    if shown and shown[0] in COMMANDS and shown[0] not in _SERVED_COMMANDS:
        raise InputError(f"`cgtui {shown[0]}` cannot be served. Serve a problem, `learn` or `open`.")
    # -P keeps a file in the current folder from standing in for one of Python's modules.
    words = [sys.executable, "-P", "-m", "cgtui", *shown, "--guest"]
    trial = subprocess.run(words, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8", errors="replace")
    if NO_TERMINAL not in trial.stderr:
        raise InputError(trial.stderr.strip().removeprefix("cgtui: ") or "These options open no screen to serve.")
    return shell_command(words) if sys.platform == "win32" else f"exec {shell_command(words)}"
