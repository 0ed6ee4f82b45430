"""`cgtui watch`: single-step someone's own optimiser, and name its bug."""

import argparse
import os
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from types import FrameType

from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.destinations import check_destinations
from cgtui.cli.common.output import BAD_INPUT, DONE, STOPPED_SHORT, complain, prints_to_stderr
from cgtui.cli.common.watch_report import report_watched
from cgtui.cli.screen import add_screen_options, read_controls, show
from cgtui.errors import InputError
from cgtui.inputs.numbers import read_assignments
from cgtui.session.recording import save_recording
from cgtui.session.runs.run import Run
from cgtui.signals import on_ending_signals
from cgtui.ui.terminal.terminal import require_terminal
from cgtui.watching.export import write_watched_csv
from cgtui.watching.held_program import HeldProgram
from cgtui.watching.report import has_fault
from cgtui.watching.sources.log import CallLog
from cgtui.watching.sources.script import Script
from cgtui.watching.watcher import Watcher, checked_parameters
from solvers.stopping import Reason

_ABOUT = (
    "Watch your own optimiser through its calls of f and the gradient: step through it, learn which rule it really "
    "implements, and have its bug named. With --json, --csv or --save, or with no terminal, there is no screen. "
    "Exit status without the screen: 0 no fault found, 1 a fault or the script failed, 2 bad input or no run seen."
)


def main(arguments: list[str]) -> int:
    parser = Parser("watch", _ABOUT, usage="cgtui watch SCRIPT.py|CALLS.csv [options] [-- ARGUMENTS]")
    add = parser.add_argument
    add("file", metavar="SCRIPT.py|CALLS.csv", help="a Python script, unedited, or a log with a row for each call")
    add("--f", metavar="NAME", help="the script's function, or one that returns f and g (default: found by its name)")
    add("--grad", metavar="NAME", help="the script's gradient (default: found by its name)")
    add(
        "--set",
        metavar="NAME=VALUE ...",
        action="append",
        default=[],
        help="the delta and sigma that your search asks for, to have them checked, or a parameter of your rule",
    )
    add("--json", action="store_true", help='print {"runs": [...]}; what the script prints goes to stderr')
    add("--csv", metavar="FILE", help="write every iteration at full precision")
    add("--save", metavar="FILE", help="write a recording, for `cgtui open`")
    add_screen_options(parser)
    ours = arguments.index("--") if "--" in arguments else len(arguments)
    options = parser.read(arguments[:ours])
    given, budget = checked_parameters(read_assignments(" ".join(options.set))), read_controls(options).budget
    check_destinations([options.csv, options.save], sources=[options.file])
    source = _source(options, arguments[ours + 1 :])
    if options.json or options.csv is not None or options.save is not None or not _has_terminal():
        return _without_screen(source, Watcher(source.name, given, budget), options)
    if isinstance(source, CallLog) and not source.has_calls():
        complain(f"Waiting for calls in {source.name}. Ctrl+C stops.")
        while not source.has_calls():
            time.sleep(0.1)
    with _off_the_main_thread():
        return show(partial(_first_run, [HeldProgram(source, given, budget)]), options)


def _first_run(programs: list[HeldProgram]) -> Run:
    return programs.pop().first_run()


def _source(options: argparse.Namespace, arguments: list[str]) -> Script | CallLog:
    name: str = options.file
    if name.lower().endswith((".py", ".pyw")):
        return Script(name, arguments, options.f, options.grad)
    if name.endswith(".cgtui"):
        raise InputError(f"{name} is a recording. `cgtui open` brings one back.")
    if name.endswith(".ipynb"):
        raise InputError("In a notebook, wrap your functions with cgtui.watch(f, jac=g).")
    if name.endswith((".m", ".jl", ".c", ".cpp", ".f90", ".R")):
        raise InputError(f"Only Python is run. Have {name} log its calls as f,x1,…,xn,g1,…,gn, and watch that file.")
    if options.f is not None or options.grad is not None or arguments:
        raise InputError(f"--f, --grad and arguments after -- are for a Python script, and {name} is read as a log.")
    return CallLog(name)


def _has_terminal() -> bool:
    try:
        require_terminal()
    except InputError:
        return False
    return True


def _without_screen(source: Script | CallLog, watcher: Watcher, options: argparse.Namespace) -> int:
    if options.race:
        raise InputError("--race needs the screen.")
    runs: Sequence[Run] = watcher.runs
    # The script may change the working folder.
    writers: dict[str, Callable[[str], None]] = {}
    if options.save is not None:
        writers[_absolute(options.save)] = lambda path: save_recording(runs[-1], path)
    if options.csv is not None:
        writers[_absolute(options.csv)] = partial(write_watched_csv, runs)
    with prints_to_stderr(), on_ending_signals(_interrupt):
        try:
            source.run(watcher, follows=False)
        except KeyboardInterrupt:
            watcher.finish(Reason.INTERRUPTED)
    if not runs:
        raise InputError(source.why_no_run(watcher))
    status = STOPPED_SHORT if any(map(has_fault, runs)) else DONE
    for path, write in writers.items():
        try:
            with suppress(BrokenPipeError):
                write(path)
        except InputError as error:
            complain(str(error))
            status = BAD_INPUT
    with suppress(BrokenPipeError):
        report_watched(runs, as_object=options.json)
    return status


def _absolute(path: str) -> str:
    return os.path.abspath(os.path.expanduser(path))


def _interrupt(signal_number: int, frame: FrameType | None) -> None:
    """A loop that never ends is a common bug, so `timeout` and Ctrl+C still get a report."""
    raise KeyboardInterrupt


@contextmanager
def _off_the_main_thread() -> Iterator[None]:
    """The screen has the main thread. Off it, Matplotlib's windows crash and `signal.signal` raises."""
    os.environ["MPLBACKEND"] = "Agg"
    install = signal.signal

    def on_main_thread_only(number: int, handler: object) -> object:
        if sys._getframe(1).f_globals.get("__name__") == "__main__":
            return signal.getsignal(number)
        return install(number, handler)  # type: ignore[arg-type]

    signal.signal = on_main_thread_only  # type: ignore[assignment]
    try:
        yield
    finally:
        signal.signal = install
