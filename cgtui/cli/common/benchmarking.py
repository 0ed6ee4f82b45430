"""What `bench`, `profile` and `reproduce` share: --jobs, the progress bar, and a profile in the terminal."""

import argparse
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from cgtui.ascii import one_cell
from cgtui.bench.reports.profiles import AREA_UP_TO, Profile
from cgtui.bench.running.pool import MAX_WORKERS
from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.output import say, say_wrapped
from cgtui.errors import InputError
from cgtui.inputs.numbers import read_count
from cgtui.text import counted

KEY = (
    "A curve is the share of problems solved within τ times the least cost. best: least cost, ties included. "
    f"≤2×: within twice the least. area: the curve's mean height for τ from 1 to {AREA_UP_TO}."
)
_MOST_NAMED = 20


def add_jobs_option(parser: Parser) -> None:
    parser.add_argument("--jobs", metavar="J", help="how many runs at a time (default: one for each core)")


def read_workers(options: argparse.Namespace) -> int | None:
    workers = None if options.jobs is None else read_count(options.jobs, "--jobs")
    if workers is not None and not 1 <= workers <= MAX_WORKERS:
        raise InputError(f"--jobs must be from 1 to {MAX_WORKERS}, not {workers}.")
    return workers


@contextmanager
def progress(total: int, done: int = 0) -> Iterator[Callable[[], None]]:
    """Gives a function to call after each run. The bar shows only on a terminal. SIGTERM acts as Ctrl+C meanwhile."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(), MofNCompleteColumn(), "runs", TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    task = bar.add_task("", total=total, completed=done)
    caught = (signal.SIGTERM,) if threading.current_thread() is threading.main_thread() else ()
    previous = {which: signal.signal(which, signal.default_int_handler) for which in caught}
    if not bar.disable:
        bar.start()
    try:
        yield lambda: bar.advance(task)
    finally:
        if not bar.disable:
            bar.stop()
        for which, handler in previous.items():
            signal.signal(which, handler)


def show_curves(profile: Profile, title: str, last_tau: float | None = None) -> None:
    from rich.console import Console
    from rich.segment import Segment, Segments

    from cgtui.bench.reports.drawing import picture
    from cgtui.charts.ink import styles

    say_wrapped(f"{title} by {profile.measure}, over {counted(len(profile.problems), 'problem')}")
    grid = picture(profile, min(max(shutil.get_terminal_size().columns, 40), 100), 15, last_tau)
    console = Console()
    spell = str if console.encoding.startswith("utf") else lambda text: "".join(map(one_cell, text))
    for y in range(grid.height):
        if console.is_terminal:
            pieces = [Segment(spell(text), style) for text, style, _ in grid.segments(y, styles("terminal"))]
            console.print(Segments([*pieces, Segment.line()]), crop=False)
        else:
            say(spell(grid.line(y).rstrip()))


def show_profile(profile: Profile) -> None:
    show_curves(profile, "Performance profile")
    say()
    say_wrapped(KEY)
    if flagged := profile.different_minima():
        more = f"; and {len(flagged) - _MOST_NAMED} more" * (len(flagged) > _MOST_NAMED)
        say_wrapped(f"The methods ended at different minima on: {'; '.join(flagged[:_MOST_NAMED])}{more}.")
