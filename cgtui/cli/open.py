"""`cgtui open`: bring back a recording."""

from cgtui.bench.results_file import is_results_file
from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.destinations import check_destinations
from cgtui.cli.common.figure_options import add_figure_options, read_figure
from cgtui.cli.common.output import DONE
from cgtui.cli.common.run_report import report
from cgtui.cli.common.saved_benchmark import show_benchmark
from cgtui.cli.screen import add_screen_options, show
from cgtui.errors import InputError
from cgtui.session.export import write_csv
from cgtui.session.playback.lineup import Lineup
from cgtui.session.recording import attach_preconditioner, open_runs
from cgtui.session.session import attach_to_all
from cgtui.watching.export import write_watched_csv


def main(arguments: list[str]) -> int:
    parser = Parser(
        "open", "Open a recording or a benchmark on the screen, or print from a recording. It runs no code unasked."
    )
    parser.add_argument("file", metavar="FILE", help="written by `cgtui run --save`, the key w, or `cgtui bench`")
    parser.add_argument("--json", action="store_true", help="print the result as one JSON object")
    parser.add_argument("--csv", metavar="FILE", help="write every iteration at full precision")
    add = add_screen_options(parser).add_argument
    add("--function", metavar="FILE.py[:NAME]", help="your function again, to draw the curves of a recording of it")
    add("--precondition", metavar="FILE[:name]", help="your preconditioner again, for the same")
    add_figure_options(parser, has_screen=True)
    options = parser.read(arguments)
    if is_results_file(options.file):
        return show_benchmark(options)

    def prepare() -> Lineup:
        runs, active = open_runs(options.file)
        if options.function is not None:
            attach_to_all(runs, options.function)
        if options.precondition is not None:
            attach_preconditioner(runs, options.precondition)
        return Lineup(runs, runs.index(active), 0 if options.paused else active.newest)

    if not options.json and options.csv is None and options.figure is None and options.figure_at is None:
        return show(prepare, options)
    if options.race:
        raise InputError("--race needs the screen. Save the race there with w, and then print or draw from that file.")
    write_figure = read_figure(options)
    check_destinations([options.csv, options.figure], sources=[options.file])
    lineup = prepare()
    if options.csv is not None and lineup.run.watched:
        write_watched_csv(lineup.run.watched.siblings, options.csv)
    elif options.csv is not None:
        write_csv(lineup.run.trace, options.csv)
    if write_figure is not None:
        write_figure(lineup.runs, lineup.run)
    if options.json:
        report(lineup.run, as_object=True)
    return DONE
