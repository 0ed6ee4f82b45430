"""A profile and its summary as characters, for `cgtui profile` and for the screen."""

import math

import numpy as np

from cgtui.bench.reports.profiles import Profile
from cgtui.charts.axes import Axis
from cgtui.charts.chart import Chart
from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import SERIES_INKS, SERIES_MARKERS, Ink
from cgtui.text import number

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
    for column, row in enumerate(profile.standings()):
        marker, ink = series(column)
        grid.part(0, column + 1, left, 1).write(0, 0, f"{marker} {row.method}", ink)
        solved = f"{row.solved}/{len(profile.problems)}"
        grid.write(left, column + 1, f"{solved:>9}{row.best:6}{row.within_two:6}{row.area:7.3f}")


def picture(profile: Profile, width: int, height: int, last_tau: float | None = None) -> Grid:
    """The curves in `height` rows, and the summary under them."""
    grid = Grid.blank(width, height + len(profile.methods) + 2)
    draw_curves(grid.part(0, 0, width, height), profile, last_tau)
    draw_summary(grid.part(0, height + 1, width, grid.height), profile)
    return grid
