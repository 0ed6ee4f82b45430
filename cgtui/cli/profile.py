"""`cgtui profile`: performance profiles from a table of results."""

from contextlib import suppress

from cgtui.bench.reports.costs import MEASURES, read_costs
from cgtui.bench.reports.figures import figure_writer
from cgtui.bench.reports.saved_runs import saved_runs
from cgtui.bench.reports.tables.writing import table_writer
from cgtui.bench.results_file import is_results_file
from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.benchmarking import show_profile, show_safeguards
from cgtui.cli.common.destinations import check_destinations
from cgtui.cli.common.output import DONE, say_wrapped
from cgtui.errors import InputError


def main(arguments: list[str]) -> int:
    parser = Parser("profile", "Draw Dolan–Moré performance profiles, with a summary table.")
    add = parser.add_argument
    add("file", metavar="FILE.csv", help="from `cgtui bench`, or your own, with the columns problem, method and cost")
    add("--cost", metavar="C", help=f"{', '.join(MEASURES)} or any column's name (default: cost, or else nfev)")
    figure_help = "write the profile, and any sweep in the results, as .pdf, .png or .svg"
    add("--figure", metavar="FILE", action="append", default=[], help=figure_help)
    table_help = "write iterations, evaluations and time side by side, or --cost alone, as .md or .tex"
    add("--table", metavar="FILE", action="append", default=[], help=table_help)
    options = parser.read(arguments)
    check_destinations([*options.figure, *options.table], sources=[options.file])
    figures, tables = [*map(figure_writer, options.figure)], [*map(table_writer, options.table)]

    costs = read_costs(options.file, options.cost)
    for write_figure in figures:
        write_figure(costs.profile)
    for write_table in tables:
        write_table(costs.for_table() if options.cost is None else [costs.profile])
    show_profile(costs.profile)
    if is_results_file(options.file):
        with suppress(InputError):  # Rows that a user added by hand have costs, and may have nothing else.
            show_safeguards(saved_runs(options.file))
    for note in costs.notes:
        say_wrapped(note)
    return DONE
