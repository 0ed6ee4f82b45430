"""Plain `cgtui`: the explorer."""

import argparse
import gc
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from cgtui.cli.common.arguments import PROBLEM_HELP, Parser, add_run_options, read_choices
from cgtui.cli.main import COMMANDS
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.names import find, unknown
from cgtui.inputs.numbers import read_number
from cgtui.inputs.spec import resolve
from cgtui.session.playback.breakpoints import read_breakpoint
from cgtui.session.playback.lineup import Lineup
from cgtui.session.playback.pace import Pace, read_speed
from cgtui.session.playback.player import Controls
from cgtui.session.runs.checkpoints import DEFAULT_BUDGET
from cgtui.session.runs.run import Run
from cgtui.ui.terminal.terminal import require_terminal, terminal_to_ourselves
from cgtui.version import __version__

_EXAMPLE, _EXAMPLE_N = "extended-rosenbrock", 2
_MOST_FPS = 60


def main(arguments: list[str]) -> int:
    commands = "\n".join(f"  {name:11}{about}" for name, (_, about) in COMMANDS.items())
    parser = Parser(
        "",
        "Watch a nonlinear conjugate gradient method run, and step through it both ways.",
        usage="cgtui [PROBLEM] [options]\n       cgtui COMMAND ...",
        epilog=f"commands, each with its own --help:\n{commands}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("problem", metavar="PROBLEM", nargs="?", help=PROBLEM_HELP)
    parser.add_argument("--version", action="version", version=f"cgtui {__version__}")
    add_run_options(parser)
    add_screen_options(parser).add_argument("--paused", action="store_true", help="open at the start, and wait")
    _refuse_mistyped_command(arguments)
    options = parser.read(arguments)
    choices = _with_example(read_choices(options))
    return show(lambda: Run.start(resolve(choices)), options, options.paused)


def add_screen_options(parser: Parser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("screen options")
    add = group.add_argument
    add("--speed", metavar="N|max", help="iterations a second (default: slow at first, then ever faster)")
    add(
        "--break",
        metavar="CONDITION",
        dest="breakpoints",
        action="append",
        default=[],
        help="pause at an iteration, an event such as broken_claim, or a condition such as 'trials > 5'",
    )
    add("--fps", metavar="N", default="10", help="frames a second at most (default 10)")
    add(
        "--memory",
        metavar="MB",
        default=str(DEFAULT_BUDGET // 10**6),
        help="the budget for vectors (default %(default)s)",
    )
    add("--ascii", action="store_true", help="draw with ASCII characters only")
    return group


def show(
    prepare: Callable[[], Run | Lineup],
    options: argparse.Namespace,
    is_paused: bool = False,
    on_open: Callable[[Any], Awaitable[None]] | None = None,
) -> int:
    """Bad input is refused first, with or without a terminal."""
    fps, megabytes = read_number(options.fps, "--fps"), read_number(options.memory, "--memory")
    if not 1 <= fps <= _MOST_FPS:
        raise InputError(f"--fps must be from 1 to {_MOST_FPS}, not {fps:g}.")
    if not 0 <= megabytes <= 1e9:
        raise InputError(f"--memory must be a number of megabytes, not {megabytes:g}.")
    pace = Pace(None if options.speed is None else read_speed(options.speed))
    controls = Controls(pace, tuple(map(read_breakpoint, options.breakpoints)), int(megabytes * 1e6))
    with terminal_to_ourselves():
        prepared = [prepare()]
    require_terminal()

    with _made_to_last():
        from cgtui.ui.app import ScreenOptions
        from cgtui.ui.launch import launch

    return launch(prepared.pop, controls, ScreenOptions(is_paused, fps, options.ascii, on_open))


@contextmanager
def _made_to_last() -> Iterator[None]:
    """Modules are never garbage. Looking through them delays the first frame, and later a key now and then."""
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()
        gc.enable()


def _with_example(choices: Choices) -> Choices:
    """In two variables, so that the path can be seen whole."""
    if choices.problem:
        return choices
    return replace(choices, problem=_EXAMPLE, n=_EXAMPLE_N if choices.n is None and choices.x0 is None else choices.n)


def _refuse_mistyped_command(arguments: list[str]) -> None:
    """Two plain words in a row are never a problem and its options."""
    first, second, *_ = [*arguments, "-", "-"]
    if find(first, COMMANDS) or (first.isalpha() and not second.startswith("-")):
        advice = " A problem whose name has spaces goes in quotes."
        raise InputError(f"{unknown(first, COMMANDS, 'command')}{advice}")
