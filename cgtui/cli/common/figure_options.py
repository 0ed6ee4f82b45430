"""--figure, and the options that choose what it shows."""

import argparse
from collections.abc import Callable, Sequence

from cgtui.cli.common.arguments import Parser
from cgtui.errors import InputError
from cgtui.session.playback.breakpoints import first_hit, read_breakpoint
from cgtui.session.runs.run import Run


def add_figure_options(parser: Parser, has_screen: bool = False) -> None:
    """A command that `has_screen` has --pane and --plot among its screen options already."""
    add = parser.add_argument_group("figure options").add_argument
    add("--figure", metavar="FILE", help="draw the plots, the path or a search as .pdf, .png or .svg")
    if not has_screen:
        add("--pane", metavar="plots|path|search", help="what the figure shows (default plots)")
        add("--plot", metavar="EXPRESSION", action="append", default=[], help="a column or an expression; up to three")
    add("--figure-at", metavar="K", help="the iteration whose search or arrows are drawn: a number or a condition")


def read_figure(options: argparse.Namespace) -> Callable[[Sequence[Run], Run], None] | None:
    """What writes the figure of some runs and the active one, or None. Refuses now what could not be written later."""
    if options.figure is None:
        if options.pane is not None or options.plot or options.figure_at is not None:
            raise InputError("--pane, --plot and --figure-at choose what --figure shows. Give --figure FILE too.")
        return None
    from cgtui.figures import figure_writer
    from cgtui.session.analysis.scene import read_scene

    scene = read_scene(options.pane, options.plot)
    write = figure_writer(options.figure, scene)
    if scene.plots and scene.pane not in (None, "plots"):
        raise InputError(f"A figure shows either --pane {scene.pane} or --plot, not both. Write two figures.")
    if options.figure_at is None:
        return write
    if scene.pane in (None, "plots"):
        raise InputError("--figure-at goes with --pane search or --pane path. The plots show every iteration.")
    condition = read_breakpoint(options.figure_at)

    def write_at(runs: Sequence[Run], active: Run) -> None:
        k = next((k for k in range(len(active.trace)) if first_hit([condition], active.trace, k)), None)
        if k is None:
            raise InputError(f"No figure was written: none of iterations 0 to {active.newest:,} has {condition.text}.")
        write(runs, active, k)

    return write_at
