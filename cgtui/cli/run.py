"""`cgtui run`: solve without the screen."""

import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial

from cgtui.cli.common.arguments import PROBLEM_HELP, Parser, add_run_options, read_choices
from cgtui.cli.common.destinations import check_destinations
from cgtui.cli.common.figure_options import add_figure_options, read_figure
from cgtui.cli.common.output import BAD_INPUT, DONE, STOPPED_SHORT, complain, prints_to_stderr, to_stderr
from cgtui.cli.common.run_report import report
from cgtui.errors import InputError
from cgtui.inputs.spec import resolve
from cgtui.session.export import write_csv, write_point
from cgtui.session.recording import recorded_checkpoints, save_recording
from cgtui.session.runs.run import Run
from cgtui.session.runs.solve import one_blas_thread
from cgtui.session.safe_writing import is_device
from cgtui.signals import on_ending_signals
from cgtui.text import number
from solvers.stopping import Reason

_PROGRESS_PERIOD = 0.5


def main(arguments: list[str]) -> int:
    parser = Parser("run", "Solve without the screen. Exit status: 0 converged, 1 stopped short, 2 bad input.")
    parser.add_argument("problem", metavar="PROBLEM", help=PROBLEM_HELP)
    add_run_options(parser)
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    parser.add_argument("--csv", metavar="FILE", help="write every iteration at full precision")
    parser.add_argument("--save", metavar="FILE", help="write a recording, for `cgtui open`")
    parser.add_argument("--x-out", metavar="FILE", help="write x in a form that --x0 reads (.npy, or else text)")
    add_figure_options(parser)
    options = parser.read(arguments)
    choices, write_figure = read_choices(options), read_figure(options)
    sources = [choices.problem, choices.rule, choices.search, choices.precondition]
    outputs = [options.csv, options.save, options.figure]
    check_destinations([*outputs, options.x_out], sources)
    check_destinations(outputs, sources=[choices.x0])  # --x-out may replace it, to go on from there

    interruption = _Interruption()
    with ExitStack() as handlers:
        with prints_to_stderr():
            spec = resolve(choices)
            with one_blas_thread():
                run = Run.start(spec, recorded_checkpoints(spec.target.n) if options.save or options.figure else 0)
                handlers.enter_context(on_ending_signals(interruption.note))
                _solve(run, interruption)
        outcome, x = run.so_far()
        writers: list[tuple[str | None, Callable[[str], None]]] = [
            (options.save, partial(save_recording, run)),
            (options.csv, partial(write_csv, run.trace)),
            (options.x_out, partial(write_point, x)),
        ]
        written = [_write(path, write) for path, write in writers if path is not None and not is_device(path)]
    # A pipe's reader may never read, and a figure may call the user's function, so now a signal ends the command.
    written += [_write(path, write) for path, write in writers if path is not None and is_device(path)]
    if write_figure is not None:
        with prints_to_stderr():
            written.append(_write(options.figure, lambda path: write_figure([run], run)))
    with suppress(BrokenPipeError):  # The status has to say how the run ended, whoever reads the report.
        report(run, as_object=options.json)
    return BAD_INPUT if not all(written) else DONE if outcome.success else STOPPED_SHORT


class _Interruption:
    """The first signal lets the iteration finish, and a second does not wait. Once the run is over, none counts."""

    def __init__(self) -> None:
        self.is_asked, self.is_solving = False, True

    def note(self, signal_number: int, frame: object) -> None:
        if self.is_asked and self.is_solving:
            self.is_solving = False
            raise KeyboardInterrupt
        self.is_asked = True


def _solve(run: Run, interruption: _Interruption) -> None:
    shows_progress, due = sys.stderr.isatty(), time.monotonic() + _PROGRESS_PERIOD
    with suppress(KeyboardInterrupt):  # The run so far is still written and reported.
        while run.outcome is None and not interruption.is_asked:
            run.advance()
            if shows_progress and time.monotonic() > due:
                row, due = run.trace.last, time.monotonic() + _PROGRESS_PERIOD
                to_stderr(f"k {run.newest:,}   f {number(row.f, 8)}   |g| {number(row.gnorm, 3)}".ljust(60) + "\r")
        interruption.is_solving = False
    if shows_progress:
        to_stderr(" " * 60 + "\r")
    run.end(Reason.INTERRUPTED)


def _write(path: str, write: Callable[[str], None]) -> bool:
    """One file that fails does not cost the others."""
    try:
        with suppress(BrokenPipeError):  # Its reader has all that it wants.
            write(path)
    except InputError as error:
        complain(str(error))
        return False
    return True
