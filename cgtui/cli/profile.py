"""`cgtui profile`: performance profiles from a table of results."""

from cgtui.bench.reports.costs import MEASURES, read_costs
from cgtui.bench.reports.figures import figure_writer
from cgtui.bench.reports.tables import table_writer
from cgtui.cli.common.arguments import Parser
from cgtui.cli.common.benchmarking import show_profile
from cgtui.cli.common.destinations import check_destinations
from cgtui.cli.common.output import DONE, say_wrapped


def main(arguments: list[str]) -> int:
    parser = Parser("profile", "Draw Dolan–Moré performance profiles, with a summary table.")
    add = parser.add_argument
    add("file", metavar="FILE.csv", help="from `cgtui bench`, or your own, with the columns problem, method and cost")
    add("--cost", metavar="C", help=f"{', '.join(MEASURES)} or any column's name (default: cost, or else nfev)")
    add("--figure", metavar="FILE", action="append", default=[], help="write the profile as .pdf, .png or .svg")
    add("--table", metavar="FILE", action="append", default=[], help="write the costs as a table, .md or .tex")
    options = parser.read(arguments)
    check_destinations([*options.figure, *options.table], sources=[options.file])
    writers = [*map(figure_writer, options.figure), *map(table_writer, options.table)]

    profile, notes = read_costs(options.file, options.cost)
    for write in writers:
        write(profile)
    show_profile(profile)
    for note in notes:
        say_wrapped(note)
    return DONE
