"""Opens a benchmark's results file on the screen, for `cgtui open`."""

import argparse
from typing import Any

from cgtui.bench.reports.standings import Standings
from cgtui.cli.screen import show
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.runs.run import Run

_BEHIND = Choices("extended-rosenbrock", n=2)
"""What the debugger holds until a run is opened."""


def show_benchmark(options: argparse.Namespace) -> int:
    for name in ("json", "csv", "figure", "function"):
        if getattr(options, name):
            raise InputError(
                f"{options.file} holds a benchmark's results, and --{name} is for a recording. "
                "`cgtui profile` makes figures and tables of results."
            )
    standings = Standings.from_file(options.file)

    async def open_bench(debugger: Any) -> None:
        debugger.open_bench(standings)

    return show(lambda: Run.start(resolve(_BEHIND)), options, is_paused=True, on_open=open_bench)
