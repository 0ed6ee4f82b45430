"""The levels of f, with every run's path."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, LinearSegmentedColormap

from cgtui.errors import InputError
from cgtui.figures.style import add_legend, label_text, line_style, paper_figure
from cgtui.session.analysis.landscape.plane import Extent
from cgtui.session.analysis.landscape.survey import Landscape, LandscapeRequest, Survey
from cgtui.session.analysis.landscape.trails import Trail, step_arrows
from cgtui.session.analysis.notation import axis_names, rough
from cgtui.session.analysis.scene import Scene
from cgtui.session.analysis.summary import run_labels
from cgtui.session.analysis.viewer import finished_picture
from cgtui.session.runs.run import Run
from cgtui.text import number

_SAMPLES = (180, 250)
_BANDS = 14
_HIGHEST = 1e200  # matplotlib ends its outermost bands at 1e250
_GROUND = LinearSegmentedColormap.from_list("ground", ["#ffffff", "#e3ecef", "#a9bcd6"])
_MARKERS = "o^sDvP"
_MOST_MARKED = 150
_ARROW_COLOURS = {"gradient": "#8a5a00", "memory": "#b3141f", "direction": "black"}


def write_landscape(name: str, scene: Scene, runs: Sequence[Run], active: Run, k: int | None) -> None:
    """With a `k`, the paths end there, and its arrows are drawn."""
    target = active.spec.target
    if target.n == 1 or (target.n > 2 and active.newest == 0):
        raise InputError(
            f"There is no landscape to draw: {'f has one variable' if target.n == 1 else 'no step was taken'}."
        )
    order = (active, *(run for run in runs if run is not active))
    region, step = scene.region and Extent(*scene.region), k if scene.close_up else None
    lasts, can_sample = tuple(run.newest for run in order), not active.why_not_evaluate()
    request = LandscapeRequest(Survey(target), order, lasts, _SAMPLES, region, step, can_sample)
    landscape = finished_picture(active, request)
    assert isinstance(landscape, Landscape)
    with paper_figure(name, (6, 4)) as figure:
        axes = figure.subplots()
        _shade(axes, landscape)
        drawn = [(index, run) for index, run in enumerate(runs) if run in landscape.trails]
        curves = []
        for index, run in drawn:
            points = landscape.trails[run].points(0, None if k is None else k + 1)
            marker = _MARKERS[index % len(_MARKERS)] * (len(points) <= _MOST_MARKED)
            curves += axes.plot(*points.T, marker=marker, markersize=2.5, linewidth=1.1, **line_style(index))
        _name_ends(axes, landscape, landscape.trails[active])
        if k is not None:
            _draw_arrows(axes, active, landscape.trails[active], k, landscape.extent)
        axes.set(xlim=landscape.extent[:2], ylim=landscape.extent[2:], aspect="equal")
        if landscape.plane.description:
            axes.set_xlabel(f"distance in {landscape.plane.description}; paths are projected on it", size=9)
        else:
            axes.set(**dict(zip(("xlabel", "ylabel"), map(label_text, axis_names(target)), strict=True)))
        labels = run_labels(runs)
        add_legend(axes, curves, [labels[index] for index, _ in drawn], is_above=True)


def _shade(axes: Axes, landscape: Landscape) -> None:
    relief, (rows, columns) = landscape.relief, _SAMPLES
    if relief is None or (levels := np.unique(relief.levels(_BANDS).clip(-_HIGHEST, _HIGHEST))).size < 2:
        return
    heights = np.ma.masked_invalid(relief.heights).clip(-2 * _HIGHEST, 2 * _HIGHEST)
    left, right, bottom, top = landscape.extent
    places = np.linspace(left, right, 2 * columns + 1)[1::2], np.linspace(top, bottom, 2 * rows + 1)[1::2]
    norm = BoundaryNorm(levels, _GROUND.N, extend="both")
    filled = axes.contourf(*places, heights, levels, cmap=_GROUND, norm=norm, extend="both")
    axes.contour(*places, heights, levels, colors="#7f8fa6", linewidths=0.3, linestyles="solid")
    digits = next((d for d in range(2, 16) if len({number(level, d) for level in levels}) == levels.size), 16)
    scale = axes.figure.colorbar(filled, cax=axes.inset_axes((1.03, 0, 0.03, 1)))
    ticks = levels[::2].tolist()
    scale.set_ticks(ticks, labels=[rough(level, digits).replace("-", "−") for level in ticks], size=8)
    scale.set_label("f", rotation=0)


def _name_ends(axes: Axes, landscape: Landscape, trail: Trail) -> None:
    """Each name is on the side away from the middle, where the paths are not."""
    ends = [(trail.point(0), "start", "o")] if trail.first == 0 else []
    for point, label, marker in ends + ([(*landscape.goal, "+")] if landscape.goal else []):
        axes.plot(*point, marker=marker, color="black", fillstyle="none")
        offset, side = ((-6, 0), "right") if landscape.extent.shares(point)[0] < 0.5 else ((6, 0), "left")
        axes.annotate(label, tuple(point), offset, textcoords="offset points", size=9, ha=side, va="center")


def _draw_arrows(axes: Axes, run: Run, trail: Trail, k: int, extent: Extent) -> None:
    arrows, base = step_arrows(run, trail, k), trail.point(max(k - 1, 0))
    longest = max((float(np.hypot(*arrow.tip)) for arrow in arrows), default=1.0)
    length = min(max(longest if k else 0, 0.2 * extent.height), 0.6 * extent.height)
    for arrow in arrows:
        tail, tip = (base + end / longest * length for end in (arrow.tail, arrow.tip))
        colour = _ARROW_COLOURS[arrow.role]
        head = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", tuple(tip), tuple(tail), arrowprops=head)
        # Each name stands outside the triangle that the three arrows make.
        middle = (arrow.tail + arrow.tip) / 2
        along = (arrow.tip - arrow.tail) / longest
        side = np.array([-along[1], along[0]]) / np.hypot(*along)
        outwards = (
            side if side @ (middle - sum(one.tail + one.tip for one in arrows) / (2 * len(arrows))) >= 0 else -side
        )
        offset = tuple(11 * outwards)
        name = axes.annotate(arrow.label, tuple((tail + tip) / 2), offset, textcoords="offset points")
        name.set(color=colour, size=9, ha="center", va="center")
