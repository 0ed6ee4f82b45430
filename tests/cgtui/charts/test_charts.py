import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from cgtui.charts.axes import Axis, count_axis, decade_rows, linear_axis
from cgtui.charts.chart import Chart
from cgtui.charts.envelope import Envelope
from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink, styles
from cgtui.text import told_apart

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=100)


@seeded
@given(st.lists(st.tuples(st.floats(), st.floats())), st.floats(), st.floats(), st.integers(0, 50), st.integers(0, 12))
def test_any_series_stays_inside_its_chart(points, low, high, width, height):
    grid = Grid.blank(width + 2, height + 2)
    chart = Chart(grid.part(1, 1, width, height), count_axis(0, 30, 4), linear_axis(low, high, 3))
    for leaves in (False, True):
        chart.curve([x for x, _ in points], [y for _, y in points], Ink.TEXT, leaves=leaves)
    for x, y in points:
        chart.mark(x, y, "12", Ink.TEXT)
    assert not (grid.line(0) + grid.line(height + 1)).strip()
    assert all(grid.line(y)[0] == grid.line(y)[-1] == " " for y in range(height + 2))


@seeded
@given(st.floats(-320, 300), st.floats(0, 300), st.integers(3, 25))
def test_a_value_on_a_tick_is_drawn_beside_that_ticks_label(low, span, rows):
    grid, axis = Grid.blank(40, rows + 2), decade_rows(low, low + span, rows)
    assert axis.low <= low <= low + span <= axis.high
    chart = Chart(grid, Axis(0, 10, ((0, "0"),)), axis)
    for exponent, label in axis.ticks:
        assert grid.line(chart.row(exponent)).split("┤")[0].strip() == label


def test_an_envelope_keeps_a_lone_spike_among_a_million_points():
    envelope, values = Envelope(np.linspace(0, 1e6, 1025)), np.ones(1_000_000)
    values[[123_457, 876_543]] = 50, -7
    for start in range(0, values.size, 30_011):
        envelope.extend(np.arange(start, min(start + 30_011, values.size), dtype=float), values[start : start + 30_011])
    xs, ys = envelope.points()
    assert xs.size <= 2048
    assert (ys.max(), ys.min()) == (50, -7)
    assert abs(xs[ys.argmax()] - 123_457) < 1024


def test_text_on_a_grid_is_only_text_and_keeps_its_width():
    grid = Grid.blank(16, 1)
    grid.write(0, 0, "[b]\x1b[2J模型.py and more", Ink.SELECTED)
    segments = list(grid.segments(0, styles("dark")))
    assert "".join(segment.text for segment in segments) == "[b]\ufffd[2J模型.py …"
    assert sum(segment.cell_length for segment in segments) == 16


@seeded
@given(st.floats(-1e300, 1e300), st.integers(1, 10**6))
def test_two_sides_get_enough_digits_to_show_their_order(left, steps):
    right = left + steps * float(np.spacing(abs(left)))
    assert float(told_apart(left, right)[0]) < float(told_apart(left, right)[1])
