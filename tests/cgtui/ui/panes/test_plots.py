import re

import pytest

from cgtui.charts.ink import Ink
from tests.cgtui.ui.panes.looking import drawn, grid_of, lines_of, opened, rosenbrock, run_on, taking


def tenfold():
    """Steepest descent on ‖x‖²/2 with steps of 0.9, so ‖g‖ is 10^(−k) and f is 10^(−2k)/2."""
    return run_on(lambda x: (float(x @ x) / 2, x.copy()), [0.6, 0.8], 0.0, rule="sd", search=taking(0.9), tol=2e-6)


def beside_cursors(ui):
    """The label of the axis on the row of the cursor, in each of the three plots."""
    grid, labels = grid_of(ui, "plots"), {}
    for y, x in zip(*((grid.inks == Ink.CURSOR) & (grid.characters == ord("●"))).nonzero(), strict=True):
        labels[x // 40] = grid.line(y)[x // 40 * 40 + 1 :][:5].strip()
    return [labels.get(place) for place in range(3)]


async def test_a_value_is_drawn_beside_its_own_label_and_large_is_up():
    async with opened([tenfold()], 0) as ui:
        labels = [line[1:6].strip() for line in lines_of(ui, "plots") if line[6] == "┤"]
        assert [float(label) for label in labels] == sorted(map(float, labels), reverse=True)
        hits = []
        for k in range(7):
            if label := beside_cursors(ui)[0]:
                hits.append(label)
                assert float(label) == pytest.approx(10.0**-k)
            await drawn(ui, "n")
        assert len(hits) >= 3


async def test_choosing_zooming_and_the_logarithmic_axis():
    runs = [run_on(rosenbrock, [-1.2, 1], rule="sd", max_iter=300)]
    async with opened(runs, 150) as ui:

        def ticks():
            return [int(tick) for tick in re.findall(r"\d+", lines_of(ui, "plots")[-2][:40])]

        assert ticks()[-1] == 300  # a finished run fills its axis
        await drawn(ui, ">", ">")
        assert 110 <= ticks()[0] < 150 < ticks()[-1] <= 190
        await drawn(ui, ")", ")")
        assert ticks()[0] >= 150
        await drawn(ui, "a", "X")
        assert ticks() == [1, 10, 100]
        await ui.press("P")
        await ui.type("angle, betta")
        await ui.press("enter")
        await ui.sees("There is no betta to plot", "beta")
        await ui.press("ctrl+u")
        await ui.type("angle, max(gp, 0)/gg")
        await ui.press("enter")
        await ui.sees("╭ ‖g‖ ", "╭ angle of d to −g ", "╭ max(gp, 0)/gg ")
