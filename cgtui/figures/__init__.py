"""The plots, the landscape or a line search as a figure for a paper."""

from collections.abc import Sequence
from typing import Protocol

from cgtui.errors import InputError
from cgtui.figures.style import figure_kind
from cgtui.session.analysis.scene import Scene
from cgtui.session.runs.run import Run

DRAWN_PANES = ("plots", "path", "search")


class FigureWriter(Protocol):
    def __call__(self, runs: Sequence[Run], active: Run, k: int | None = None, trial: int | None = None) -> None:
        """Of iteration `k`, or with None of the whole runs and the last search. It may evaluate the objective."""


def figure_writer(name: str, scene: Scene) -> FigureWriter:
    """Refuses now what could not be written later."""
    if scene.pane not in (None, *DRAWN_PANES):
        raise InputError(f"A figure shows the plots, the path or the search. The pane {scene.pane} has none.")
    figure_kind(name)

    def write(runs: Sequence[Run], active: Run, k: int | None = None, trial: int | None = None) -> None:
        from cgtui.figures.landscape import write_landscape
        from cgtui.figures.plots import write_plots
        from cgtui.figures.search import write_search

        if scene.pane == "path":
            write_landscape(name, scene, runs, active, k)
        elif scene.pane == "search":
            write_search(name, active, active.newest if k is None else k, trial)
        else:
            write_plots(name, scene, runs, active)

    return write
