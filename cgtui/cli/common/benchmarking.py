"""What `bench`, `profile` and `reproduce` share: --jobs, the progress bar, and a profile in the terminal."""

import argparse
import shutil
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from cgtui.ascii import one_cell
from cgtui.bench.reports.leads import lead_of
from cgtui.bench.reports.profiles import AREA_UP_TO, Profile
from cgtui.bench.reports.safeguards import safeguard_lines, safeguard_sums
from cgtui.bench.reports.sweeps import Sweep, sweeps_in
from cgtui.bench.results_format import StoredRun
from cgtui.bench.running.pool import MAX_WORKERS
from cgtui.charts.grid import Grid
from cgtui.charts.ink import styles
from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.output import say, say_wrapped
from cgtui.errors import InputError
from cgtui.inputs.numbers import read_count
from cgtui.signals import on_ending_signals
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
    """Gives a function to call after each run. The bar shows only on a terminal. Signals act as Ctrl+C meanwhile."""
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    columns = (BarColumn(), MofNCompleteColumn(), "runs", TimeElapsedColumn())
    bar = Progress(*columns, console=Console(stderr=True), transient=True, disable=not sys.stderr.isatty())
    task = bar.add_task("", total=total, completed=done)
    if not bar.disable:
        bar.start()
    try:
        with on_ending_signals(signal.default_int_handler):
            yield lambda: bar.advance(task)
    finally:
        if not bar.disable:
            bar.stop()


def show_curves(profile: Profile, title: str, last_tau: float | None = None) -> None:
    """The curves, the ranking, and whether its lead is real."""
    from cgtui.bench.reports.drawing import picture

    say_wrapped(f"{title} by {profile.measure}, over {counted(len(profile.problems), 'problem')}")
    _show_grid(picture(profile, _width(), 15, last_tau))
    if lead := lead_of(profile):
        say()
        say_wrapped(str(lead))


def show_profile(profile: Profile) -> None:
    show_curves(profile, "Performance profile")
    say()
    say_wrapped(KEY)
    if flagged := profile.different_minima():
        more = f"; and {len(flagged) - _MOST_NAMED} more" * (len(flagged) > _MOST_NAMED)
        say_wrapped(f"The methods ended at different minima on: {'; '.join(flagged[:_MOST_NAMED])}{more}.")
    for sweep in sweeps_in(profile):
        _show_sweep(sweep)


def show_safeguards(runs: Iterable[StoredRun]) -> None:
    """The sums of each method's checks, and the way to the first step that broke a claim."""
    if not (sums := safeguard_sums(runs)):
        return
    say()
    for line in safeguard_lines(sums):
        say(line)
    for row in [row for row in sums if row.broken_runs]:
        run, k = row.earliest, row.earliest.result.first_broken
        say_wrapped(f"{row.breaks()}, soonest at iteration {k} of {run.case_label}. To open it there:")
        say(f"  {run.command.replace(' run ', ' ', 1)} --break {k}")


def _show_sweep(sweep: Sweep) -> None:
    from cgtui.bench.reports.drawing import draw_sweep, sweep_lines

    say()
    say_wrapped(f"Sweep of {sweep.parameter}{f' in {sweep.family}' * bool(sweep.family)}")
    draw_sweep(grid := Grid.blank(_width(), 12 + (len(sweep.curves) > 1)), sweep)
    _show_grid(grid)
    for line in ("", *sweep_lines(sweep)):
        say(line)
    say_wrapped(sweep.cost_note)


def _width() -> int:
    return min(max(shutil.get_terminal_size().columns, 40), 100)


def _show_grid(grid: Grid) -> None:
    from rich.console import Console
    from rich.segment import Segment, Segments

    console = Console()
    spell = str if console.encoding.startswith("utf") else lambda text: "".join(map(one_cell, text))
    for y in range(grid.height):
        if console.is_terminal:
            pieces = [Segment(spell(text), style) for text, style, _ in grid.segments(y, styles("terminal"))]
            console.print(Segments([*pieces, Segment.line()]), crop=False)
        else:
            say(spell(grid.line(y).rstrip()))
