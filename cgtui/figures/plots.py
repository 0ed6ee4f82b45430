"""Quantities of every run, one above the other."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator, MultipleLocator

from cgtui.figures.style import add_legend, label_text, line_style, paper_figure, power_label
from cgtui.session.analysis.quantities import Quantity, read_quantity
from cgtui.session.analysis.scales import scale_of, tolerance_of
from cgtui.session.analysis.scene import Scene
from cgtui.session.analysis.summary import run_labels
from cgtui.session.runs.run import Run
from solvers.vectors import Vector

_FEW = 40
"""A run with no more iterations than this has a dot on each."""

_LARGEST = 1e300


def write_plots(name: str, scene: Scene, runs: Sequence[Run], active: Run) -> None:
    """Only the plots that the scene names, or the usual three if it names none."""
    quantities = [read_quantity(text) for text in scene.plots] or scene.quantities
    along = read_quantity("nfev" if scene.by_evaluations else "k")
    xs = {run: along.values(run.trace, 0, len(run.trace)) for run in runs}
    with paper_figure(name, (5.5, 1.6 + 1.6 * len(quantities))) as figure:
        column = figure.subplots(len(quantities), sharex=True, squeeze=False)[:, 0]
        curves = [_plot(axes, quantity, xs, active) for axes, quantity in zip(column, quantities, strict=True)]
        bottom = column[-1]
        if scene.log_x:
            bottom.set_xscale("symlog", linthresh=1, linscale=0.3)
            bottom.xaxis.set_major_formatter(power_label)
        else:
            bottom.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=(1, 2, 5, 10)))
        bottom.set_xlim(scene.x_range or (0, max(1, *(counts[-1] for counts in xs.values()))))
        bottom.set_xlabel("evaluations" if scene.by_evaluations else "iteration k")
        figure.align_ylabels(column)
        add_legend(column[0], curves[0], run_labels(runs), is_above=True)


def _plot(axes: Axes, quantity: Quantity, xs: dict[Run, Vector], active: Run) -> list[Line2D]:
    values = {run: quantity.values(run.trace, 0, counts.size) for run, counts in xs.items()}
    leasts = {run: float(np.fmin.reduce(own, initial=np.inf)) for run, own in values.items()}
    scale = scale_of(quantity, active, leasts, np.concatenate(list(values.values())))
    curves = []
    for index, (run, own) in enumerate(values.items()):
        heights = scale.heights(own)
        heights[~(np.abs(heights) < _LARGEST)] = np.nan
        dots = "." if own.size <= _FEW else ""
        curves += axes.plot(xs[run], heights, marker=dots, markersize=4, linewidth=1.2, **line_style(index))
    if (tolerance := tolerance_of(quantity, active)) > 0:
        axes.axhline(np.log10(tolerance), color="0.4", linewidth=0.7, linestyle=(0, (1, 3)))
        place = axes.get_yaxis_transform()
        axes.text(0.01, np.log10(tolerance), "tolerance", transform=place, va="bottom", size=8, color="0.3")
    if scale.is_logarithmic:
        # The exponents are plotted, since matplotlib's own logarithmic axis overflows on a run that diverges.
        low, high = axes.get_ylim()
        if high - low < 2:
            axes.set_ylim(np.floor(low), np.ceil(high))
        axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
        axes.yaxis.set_major_formatter(lambda exponent, _: power_label(10.0 ** min(max(exponent, -323), 308)))
    elif scale.unit:
        axes.yaxis.set_major_locator(MultipleLocator(30))
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:g}{scale.unit}")
    axes.set_ylabel(label_text(scale.title))
    axes.grid(alpha=0.3)
    return curves
