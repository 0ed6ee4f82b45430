"""A profile, its summary and a sweep as characters, for `cgtui profile` and for the screen."""

import math

import numpy as np

from cgtui.bench.reports.labels import fitted_labels
from cgtui.bench.reports.profiles import Profile
from cgtui.bench.reports.sweeps import Sweep
from cgtui.charts.axes import Axis, drawable, round_axis
from cgtui.charts.chart import Chart
from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import SERIES_INKS, SERIES_MARKERS, Ink
from cgtui.text import exact, number

_SHARES = Axis(0, 1, ((0, "0"), (0.5, "50%"), (1, "100%")))
_MORE_MARKERS = "abcdefghijklmnopqrstuvwxyz"
_HEADINGS = f"{'solved':>9}{'best':>6}{'≤2×':>6}{'area':>7}"


def series(column: int) -> Span:
    """A method's marker and ink."""
    markers = SERIES_MARKERS + _MORE_MARKERS
    return markers[column % len(markers)], SERIES_INKS[column % len(SERIES_INKS)]


def draw_curves(grid: Grid, profile: Profile, last_tau: float | None = None) -> None:
    """τ runs on a log scale. Curves that coincide cover each other, so each also carries its marker at intervals."""
    last = max(1, math.ceil(math.log2(last_tau or profile.last_tau)))
    stride = math.ceil(last / max(1, grid.width // 10))
    chart = Chart(grid, Axis(0, last, tuple((at, number(2.0**at)) for at in range(0, last + 1, stride))), _SHARES)
    count = len(profile.methods)
    for column in reversed(range(count)):
        taus, shares = profile.steps(column)
        corners = np.repeat(np.append(np.log2(taus), last), 2)[1:-1]
        chart.curve(corners, np.repeat(shares, 2), series(column)[1])
    period = max(2 * count, 16)
    for column in range(count):
        taus, shares = profile.steps(column)
        for cell in range(column * (period // count), chart.area.width, period):
            at = chart.x_at(chart.left + cell)
            chart.mark(at, shares[np.searchsorted(taus, 2.0**at, side="right") - 1], *series(column))


def draw_summary(grid: Grid, profile: Profile) -> None:
    """A heading and a row a method, which is also the legend. Long names are cut."""
    longest = max((width_of([(method, Ink.TEXT)]) for method in profile.methods), default=0)
    left = max(0, min(max(longest, 6) + 2, grid.width - len(_HEADINGS)))
    grid.write(2, 0, "method", Ink.MUTED)
    grid.write(left, 0, _HEADINGS, Ink.MUTED)
    names = fitted_labels(profile.methods, left - 2)
    for column, row in enumerate(profile.standings()):
        marker, ink = series(column)
        grid.part(0, column + 1, left, 1).write(0, 0, f"{marker} {names[column]}", ink)
        solved = f"{row.solved}/{len(profile.problems)}"
        grid.write(left, column + 1, f"{solved:>9}{row.best:6}{row.within_two:6}{row.area:7.3f}")


def picture(profile: Profile, width: int, height: int, last_tau: float | None = None) -> Grid:
    """The curves in `height` rows, and the summary under them."""
    grid = Grid.blank(width, height + len(profile.methods) + 2)
    draw_curves(grid.part(0, 0, width, height), profile, last_tau)
    draw_summary(grid.part(0, height + 1, width, grid.height), profile)
    return grid


def draw_sweep(grid: Grid, sweep: Sweep) -> None:
    """The mean cost on the left and the problems solved on the right. A grid's legend takes the last row."""
    is_grid, half = len(sweep.curves) > 1, grid.width // 2
    height, scale = grid.height - 1 - is_grid, math.log10 if sweep.is_logarithmic else float
    x = _value_axis([(scale(value), number(value)) for value in sweep.values], half - 8)
    costs = [point.cost for point in sweep.points if not math.isnan(point.cost)] or [0.0]
    counts = dict.fromkeys((0, sweep.problems // 2, sweep.problems))
    halves = (
        (sweep.measure, "cost", round_axis(min(costs), max(costs), height - 2)),
        ("problems solved", "solved", Axis(0, max(sweep.problems, 1), tuple((at, str(at)) for at in counts))),
    )
    for left, (title, field, y) in zip((0, half), halves, strict=True):
        part = grid.part(left, 0, half - 1, grid.height)
        part.write_spans(0, 0, [(title, Ink.STRONG), (f" against {sweep.parameter}", Ink.MUTED)])
        chart = Chart(part.part(0, 1, part.width, height), x, y)
        for at, curve in enumerate(sweep.curves.values()):
            ink = series(at)[1] if is_grid else Ink.MUTED
            chart.curve([scale(p.value) for p in curve], [getattr(p, field) for p in curve], ink)
        for at, curve in enumerate(sweep.curves.values()):
            for point in curve:
                chart.mark(scale(point.value), getattr(point, field), *series(at if is_grid else point.column))
    if is_grid:
        legend = [(f"{series(at)[0]} {name}  ", series(at)[1]) for at, name in enumerate(sweep.curves)]
        grid.write_spans(0, grid.height - 1, legend)


def _value_axis(ticks: list[tuple[float, str]], width: int) -> Axis:
    """A tick at each value whose label has room."""
    (low, _), (high, _), kept = ticks[0], ticks[-1], ticks[:1]
    for at, label in ticks[1:]:
        if (at - kept[-1][0]) * width >= (high - low) * (1 + max(len(label), len(kept[-1][1]))):
            kept.append((at, label))
    return Axis(*drawable(low, high), tuple(kept))


def sweep_lines(sweep: Sweep) -> list[str]:
    """The numbers that `draw_sweep` draws."""
    rows = [("", "solved", f"mean {sweep.measure}")]
    for others, curve in sweep.curves.items():
        for point in curve:
            name = f"{sweep.parameter}={exact(point.value)} {others}".strip()
            cost = "–" if math.isnan(point.cost) else number(point.cost)
            rows.append((name, f"{point.solved}/{sweep.problems}", cost))
    width = max(len(name) for name, _, _ in rows)
    return [f"{name:{width}}{solved:>9}  {cost:>{len(rows[0][2])}}" for name, solved, cost in rows]
