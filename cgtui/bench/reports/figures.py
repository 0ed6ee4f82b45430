"""A profile as a figure for a paper, with any sweep that it holds underneath."""

import warnings
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from cgtui.bench.reports.labels import fitted_labels
from cgtui.bench.reports.profiles import Profile
from cgtui.bench.reports.sweeps import Sweep, sweeps_in
from cgtui.errors import InputError
from cgtui.extras import require
from cgtui.session.safe_writing import replacing
from cgtui.text import counted, number, symbol

# Okabe and Ito's colours, which stay apart for colour-blind readers. The dashes do that in grey print.
_COLOURS = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000")
_DASHES = ("-", "--", "-.", ":")
_MARKERS = "os^Dv*PX"
_LONGEST_LABEL, _MOST_IN_LEGEND, _MOST_SWEEPS = 60, 16, 6
_WIDTH, _PROFILE_HEIGHT, _SWEEP_HEIGHT = 5.5, 3.8, 2.6
# No label is read as mathematics or by TeX, and fonts are embedded as publishers ask.
_STYLE = {"text.parse_math": False, "text.usetex": False, "pdf.fonttype": 42, "svg.fonttype": "none"}


def figure_writer(name: str) -> Callable[[Profile], None]:
    """Refuses now what could not be written later."""
    kind = Path(name).suffix.lower().removeprefix(".")
    if kind not in ("pdf", "png", "svg"):
        raise InputError(f"A figure is written as .pdf, .png or .svg, and {name} is none of them.")
    require("matplotlib", "figures", "--figure")
    return partial(_write, name, kind)


def _write(name: str, kind: str, profile: Profile) -> None:
    from matplotlib import style
    from matplotlib.figure import Figure

    sweeps = sweeps_in(profile)[:_MOST_SWEEPS]
    heights = [_PROFILE_HEIGHT] + [_SWEEP_HEIGHT] * len(sweeps)
    with style.context(["default", _STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = Figure(figsize=(_WIDTH, sum(heights)), layout="constrained")
        top, *rows = figure.subfigures(len(heights), 1, height_ratios=heights, squeeze=False)[:, 0]
        _draw_profile(top.subplots(), profile)
        for row, sweep in zip(rows, sweeps, strict=True):
            _draw_sweep(row, sweep)
        legends = [legend for axes in figure.axes if (legend := axes.get_legend())]
        with replacing(name) as stream:
            extras = [*figure.get_default_bbox_extra_artists(), *legends]
            figure.savefig(stream, format=kind, dpi=300, bbox_inches="tight", bbox_extra_artists=extras)


def _draw_profile(axes: Any, profile: Profile) -> None:
    curves = [axes.step(*profile.steps(at), where="post", **_line(at))[0] for at in range(len(profile.methods))]
    axes.set_xscale("log", base=2)
    axes.xaxis.set_major_formatter(lambda tau, _: number(tau, 6))
    axes.set(xlim=(1, profile.last_tau), ylim=(0, 1.02))
    axes.set_xlabel(f"τ, the ratio to the best method's {profile.measure}")
    axes.set_ylabel(f"share of the {len(profile.problems)} problems solved within τ")
    axes.grid(alpha=0.3)
    labels = fitted_labels(profile.methods, _LONGEST_LABEL)
    has_room = profile.share(profile.last_tau**0.5).min() > 0.04 + 0.07 * len(labels)  # under the curves' right half
    _legend(axes, curves, labels, is_beside=max(map(len, labels)) > 24 or not has_room)


def _draw_sweep(row: Any, sweep: Sweep) -> None:
    cost, solved = row.subplots(1, 2)
    row.suptitle(fitted_labels([sweep.family], _LONGEST_LABEL)[0], fontsize="medium")
    for axes, field in ((cost, "cost"), (solved, "solved")):
        for at, curve in enumerate(sweep.curves.values()):
            values, heights = [point.value for point in curve], [getattr(point, field) for point in curve]
            axes.plot(values, heights, marker=_MARKERS[at % len(_MARKERS)], markersize=4, **_line(at))
        axes.set(xscale="log" if sweep.is_logarithmic else "linear", xlabel=symbol(sweep.parameter))
        axes.xaxis.set_major_formatter(lambda value, _: number(value, 6))
        axes.xaxis.set_minor_formatter("")
        axes.grid(alpha=0.3)
    cost.set_xlim(solved.get_xlim())
    cost.set_ylabel(f"{sweep.measure}, geometric\nmean over {counted(sweep.shared, 'problem')}")
    solved.set(ylabel=f"problems solved, of {sweep.problems:,}", ylim=(0, 1.05 * sweep.problems))
    solved.yaxis.get_major_locator().set_params(integer=True)
    if len(sweep.curves) > 1:
        _legend(solved, solved.lines, list(sweep.curves), is_beside=len(sweep.curves) > 4)


def _line(at: int) -> dict[str, str]:
    return {"color": _COLOURS[at % len(_COLOURS)], "linestyle": _DASHES[at % len(_DASHES)]}


def _legend(axes: Any, curves: list[Any], labels: list[str], is_beside: bool) -> None:
    place = {"loc": "upper left", "bbox_to_anchor": (1, 1), "fontsize": "small"} if is_beside else {"loc": "best"}
    # A label that begins with an underscore would be left out, so the texts are set afterwards.
    legend = axes.legend(curves, ["-"] * len(curves), ncols=1 + (len(curves) - 1) // _MOST_IN_LEGEND, **place)
    legend.set_in_layout(False)  # It widens the figure, where it would otherwise squeeze the curves.
    for text, label in zip(legend.get_texts(), labels, strict=True):
        text.set_text(label)
