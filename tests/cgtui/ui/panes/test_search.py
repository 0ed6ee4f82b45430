import pytest

from cgtui.charts.ink import Ink
from tests.cgtui.ui.panes.looking import grid_of, opened, rosenbrock, run_on


@pytest.mark.parametrize("size", [(60, 18), (120, 36)], ids=str)
async def test_both_edges_of_a_narrow_band_are_drawn_on_rows_of_their_own(size):
    run = run_on(rosenbrock, [-1.2, 1], rule="hz", search="strong-wolfe", parameters={"sigma": 0.009}, max_iter=5)
    async with opened([run], 4, "search", size=size) as ui:
        grid = grid_of(ui, "tabs")
        top, left = next((y, grid.line(y).index("φ′(α)")) for y in range(grid.height) if "φ′(α)" in grid.line(y))
        slopes = grid.part(left, top + 1, grid.width, grid.height)
        assert ((slopes.inks == Ink.WARNING).sum(axis=1) > 8).sum() == 2
        assert (slopes.inks == Ink.SERIES_1).any()
