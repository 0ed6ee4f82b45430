"""`cgtui run`: solve without the screen."""

import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from cgtui.cli.common.arguments import PROBLEM_HELP, Parser, add_run_options, read_choices
from cgtui.cli.common.destinations import check_destinations
from cgtui.cli.common.output import BAD_INPUT, DONE, STOPPED_SHORT, complain, prints_to_stderr
from cgtui.cli.common.run_report import report
from cgtui.errors import InputError
from cgtui.inputs.spec import resolve
from cgtui.session.export import write_csv, write_point
from cgtui.session.recording import recorded_checkpoints, save_recording
from cgtui.session.runs.run import Run
from cgtui.session.runs.solve import one_blas_thread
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
    options = parser.read(arguments)
    choices = read_choices(options)
    sources = [choices.problem, choices.rule, choices.search, choices.precondition]
    check_destinations([options.csv, options.save, options.x_out], sources)
    check_destinations([options.csv, options.save], sources=[choices.x0])  # --x-out may replace it, to go on from there

    with prints_to_stderr():
        spec = resolve(choices)
        with one_blas_thread():
            run = Run.start(spec, recorded_checkpoints(spec.target.n) if options.save else 0)
            _solve(run)
    outcome, x = run.so_far()
    writers: list[tuple[str | None, Callable[[str], None]]] = [
        (options.save, partial(save_recording, run)),
        (options.csv, partial(write_csv, run.trace)),
        (options.x_out, partial(write_point, x)),
    ]
    status = DONE if outcome.success else STOPPED_SHORT
    for path, write in writers:
        try:
            if path is not None:
                write(path)
        except BrokenPipeError:
            continue  # Its reader has left; the other files are still wanted.
        except InputError as error:
            complain(str(error))
            status = BAD_INPUT
    with suppress(BrokenPipeError):  # The status has to say how the run ended, whoever reads the report.
        report(run, as_object=options.json)
    return status


def _solve(run: Run) -> None:
    shows_progress, due = sys.stderr.isatty(), time.monotonic() + _PROGRESS_PERIOD
    try:
        with _deferred_interrupt() as interrupted:
            while run.outcome is None and not interrupted:
                run.advance()
                if shows_progress and time.monotonic() > due:
                    row, due = run.trace.last, time.monotonic() + _PROGRESS_PERIOD
                    line = f"k {run.newest:,}   f {number(row.f, 8)}   |g| {number(row.gnorm, 3)}"
                    print(f"{line:60}", end="\r", file=sys.stderr, flush=True)
    except KeyboardInterrupt:
        pass  # The run so far is still written and reported.
    if shows_progress:
        print(" " * 60, end="\r", file=sys.stderr, flush=True)
    run.end(Reason.INTERRUPTED)


@contextmanager
def _deferred_interrupt() -> Iterator[list[int]]:
    """The first Ctrl+C or SIGTERM lets the iteration finish. A second one does not wait."""
    received: list[int] = []

    def note(signal_number: int, frame: object) -> None:
        if received:
            raise KeyboardInterrupt
        received.append(signal_number)

    caught = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    previous = {which: signal.signal(which, note) for which in caught}
    try:
        yield received
    finally:
        for which, handler in previous.items():
            signal.signal(which, handler)
