"""The `cgtui` command: picks the subcommand, and turns errors into messages and exit statuses."""

import sys
from collections.abc import Sequence
from importlib import import_module

from cgtui.cli.common.output import BAD_INPUT, DONE, STOPPED_SHORT, complain, flush_results, prepare_streams
from cgtui.errors import InputError

COMMANDS = {
    "run": ("run", "solve without the screen"),
    "open": ("open", "bring back a recording"),
    "watch": ("watch", "single-step your own optimiser, and name its bug"),
    "learn": ("learn", "play a lesson"),
    "hunt": ("hunt", "look for a run that breaks a rule's claim"),
    "check": ("check", "is the gradient right?"),
    "list": ("listing", "problems, rules, searches, presets, suites or lessons"),
    "bench": ("bench", "race methods over a suite of problems"),
    "profile": ("profile", "performance profiles from a table of results"),
    "reproduce": ("reproduce", "set our counts beside a paper's"),
    "serve": ("serve", "the screen in a browser, for guests"),
}
"""Each command's module in this package, which has `main(arguments) -> exit status`, and what it does."""


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if arguments[:1] == ["help"]:
        arguments = [*arguments[1:], "--help"]
    module = COMMANDS[arguments.pop(0)][0] if arguments and arguments[0] in COMMANDS else "screen"
    prepare_streams()
    status: int = DONE
    try:
        try:
            status = import_module(f"cgtui.cli.{module}").main(arguments)
        finally:
            flush_results()
    except InputError as error:
        complain(str(error))
        return BAD_INPUT
    except MemoryError:
        complain("The machine ran out of memory.")
        return STOPPED_SHORT
    except KeyboardInterrupt:
        complain("Interrupted.")
        return STOPPED_SHORT
    except BrokenPipeError:
        pass  # The reader has all that it wants.
    return status
