"""Plain `cgtui`: the explorer."""

import argparse
import gc
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from cgtui import guest
from cgtui.cli.common.arguments import PROBLEM_HELP, Parser, add_run_options, read_choices
from cgtui.cli.main import COMMANDS
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.method_texts import LabelledChoices
from cgtui.inputs.names import find, unknown
from cgtui.inputs.numbers import read_number
from cgtui.inputs.spec import resolve
from cgtui.session.analysis.scene import read_scene
from cgtui.session.playback.breakpoints import read_breakpoint
from cgtui.session.playback.lineup import Lineup, as_lineup
from cgtui.session.playback.pace import Pace, read_speed
from cgtui.session.playback.player import Controls
from cgtui.session.runs.checkpoints import DEFAULT_BUDGET
from cgtui.session.runs.race import check_room, read_race, rivals_of, start_all, with_shared
from cgtui.session.runs.run import Run
from cgtui.session.session import check_guest_limits
from cgtui.ui.terminal.terminal import require_terminal, terminal_to_ourselves
from cgtui.version import __version__

_EXAMPLE, _EXAMPLE_N = "extended-rosenbrock", 2
_EXAMPLE_RACE = ("bza", "ywl", "mtt")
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
    add_screen_options(parser)
    _refuse_mistyped_command(arguments)
    options = parser.read(arguments)
    choices = read_choices(options)
    is_first_screen = choices == Choices() and not options.race
    if is_first_screen:
        options.race, options.pane = list(_EXAMPLE_RACE), options.pane or "path"
    choices = _with_example(choices)
    if choices.rule is not None or choices.preset is not None or not options.race:
        return show(lambda: Run.start(resolve(choices)), options)
    # No run is named but those of the race, so they share the other options.
    methods = [LabelledChoices(label, with_shared(own, choices)) for label, own in read_race(options.race)]
    check_room(0, len(methods))
    options.race = []
    return show(lambda: Lineup(start_all(methods)), options, is_welcoming=is_first_screen)


def add_screen_options(parser: Parser) -> argparse._ArgumentGroup:
    """What to look at, and then how."""
    add = (group := parser.add_argument_group("screen options")).add_argument
    add(
        "--race",
        metavar="M",
        nargs="+",
        action="extend",
        default=[],
        help="methods to race, each as `bench --method` takes it, such as fr prp+ 'bza --set mu=3'",
    )
    add("--pane", metavar="PANE", help="the pane to open on: search, path, vectors, table, events, report or plots")
    add(
        "--plot",
        metavar="EXPRESSION",
        action="append",
        default=[],
        help="plot a column or an expression, such as beta or 'abs(gp)/gg' (up to three times)",
    )
    return add_terminal_options(parser, group)


def add_terminal_options(parser: Parser, group: argparse._ArgumentGroup | None = None) -> argparse._ArgumentGroup:
    """The screen options that do not say what to look at."""
    parser.set_defaults(race=[], pane=None, plot=[])
    group = group or parser.add_argument_group("screen options")
    add = group.add_argument
    add("--paused", action="store_true", help="open at the start, and wait")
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
    add("--theme", choices=("dark", "light"), help="the colours (default: dark, unless COLORFGBG says otherwise)")
    add("--guest", action="store_true", help="for an audience: load no Python, touch no file, and keep to limits")
    return group


def read_controls(options: argparse.Namespace) -> Controls:
    megabytes = read_number(options.memory, "--memory")
    if not 0 <= megabytes <= 1e9:
        raise InputError(f"--memory must be a number of megabytes, not {megabytes:g}.")
    budget = min(int(megabytes * 1e6), guest.VECTOR_BUDGET) if options.guest else int(megabytes * 1e6)
    pace = Pace(None if options.speed is None else read_speed(options.speed))
    return Controls(pace, tuple(map(read_breakpoint, options.breakpoints)), budget)


def show(
    prepare: Callable[[], Run | Lineup],
    options: argparse.Namespace,
    is_paused: bool = False,
    on_open: Callable[[Any], Awaitable[None]] | None = None,
    is_welcoming: bool = False,
) -> int:
    """Open the screen on what `prepare` gives, and on the rivals of --race. `on_open` is as in ScreenOptions.

    Bad input is refused first, with or without a terminal. With --guest, `prepare` is the last to read a file.
    """
    fps = read_number(options.fps, "--fps")
    if not 1 <= fps <= _MOST_FPS:
        raise InputError(f"--fps must be from 1 to {_MOST_FPS}, not {fps:g}.")
    controls, scene = read_controls(options), read_scene(options.pane, options.plot)
    rivals = read_race(options.race) if options.race else []
    with terminal_to_ourselves():
        # In a list that the session empties: a replaced run must not live on here.
        prepared = [_with_rivals(as_lineup(prepare()), rivals)]
        if options.guest:
            guest.become_guest()
            guest.cap_memory()
            check_guest_limits(prepared[0].runs)
        require_terminal()

        with _made_to_last():
            from cgtui.ui.app import ScreenOptions
            from cgtui.ui.launch import launch

        is_paused = is_paused or options.paused
        screen = ScreenOptions(is_paused, fps, options.ascii, on_open, scene, options.theme, is_welcoming)
        return launch(prepared.pop, controls, screen)


def _with_rivals(lineup: Lineup, methods: list[LabelledChoices]) -> Lineup:
    check_room(len(lineup.runs), len(methods))
    return replace(lineup, runs=[*lineup.runs, *start_all(rivals_of(lineup.run, methods), lineup.run.spec.target)])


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
