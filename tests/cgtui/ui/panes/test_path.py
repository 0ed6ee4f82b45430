import threading

import numpy as np
import pytest

from cgtui.charts.ink import Ink
from tests.cgtui.session.runs import finished
from tests.cgtui.ui.driving import driving
from tests.cgtui.ui.panes.looking import drawn, grid_of, lines_of, opened, rosenbrock, run_on


def race():
    return [finished("extended-rosenbrock", 2, rule=rule, tol=0.05) for rule in ("hz", "prp+")]


def cell_of(ui, character):
    return next((line.index(character), y) for y, line in enumerate(lines_of(ui, "tabs")) if character in line)


def point_at(ui, x, y):
    """The middle of a cell of the box, which has a border and a row for the scale."""
    (left, right, bottom, top), grid = ui.app.debugger.path.region, grid_of(ui, "tabs")
    return np.array(
        [left + (x - 0.5) / (grid.width - 2) * (right - left), top - (y - 0.5) / (grid.height - 3) * (top - bottom)]
    )


async def test_the_runs_stand_where_they_are_and_the_mouse_and_keys_move_the_view_and_the_start():
    runs, iterates = race(), []
    for run in runs:
        replay = run.replay()
        list(replay.seek(9))
        iterates.append(replay.x)
    async with opened(runs, 9, "path") as ui:
        path = ui.app.debugger.path
        whole, row = path.region, path.region.height / (grid_of(ui, "tabs").height - 3)
        for marker, x in zip("●▲○", (*iterates, (-1.2, 1)), strict=True):
            assert np.abs(point_at(ui, *cell_of(ui, marker)) - x).max() < 1.6 * row
        await drawn(ui, ">")
        assert path.region.width == pytest.approx(whole.width / 2)
        assert path.region.at(0.5, 0.5) == pytest.approx(tuple(iterates[0]))
        before = path.region
        await ui.pilot.mouse_down("#tabs", (30, 8))
        ui.app.debugger.tabs.drag(9, 0)
        await drawn(ui)
        assert before.left - path.region.left == pytest.approx(before.width * 9 / (grid_of(ui, "tabs").width - 2))
        await drawn(ui, "a")
        assert path.region == whole
        clicked = point_at(ui, 30, 5)
        await ui.pilot.click("#tabs", (30, 5))
        await ui.sees("The start is now")
        for run in ui.player.runs:
            assert run.spec.target.x0 == pytest.approx(clicked, abs=row / 4)


@pytest.mark.parametrize("options", [{"theme": "ansi-dark"}, {"is_ascii": True}], ids=["16 colours", "ascii"])
async def test_without_shades_there_are_faint_contours_that_the_path_outshines(options):
    async with opened(race()[:1], 12, "path", size=(80, 24), **options) as ui:
        grid = grid_of(ui, "tabs")
        contours, path = grid.characters == ord("·"), grid.inks == Ink.SERIES_1
        assert not grid.papers.any()
        assert contours.sum() > 40
        assert (grid.inks[1:-1][contours[1:-1]] == Ink.FAINT).all()
        assert path.sum() > 15
        assert not (contours & path).any()
        assert (grid.characters[path] > 0x2800).any() != ui.text.isascii()
        assert "contours f = " in ui.text


async def test_keys_work_while_a_slow_function_is_being_shaded():
    is_slow, is_waiting, may_go = threading.Event(), threading.Event(), threading.Event()

    def slow(x):
        if is_slow.is_set():
            is_waiting.set()
            may_go.wait(60)
        return rosenbrock(x)

    async with driving(run_on(slow, [-1.2, 1], max_iter=5), is_paused=True) as ui:
        try:
            is_slow.set()
            await ui.press("2")
            await ui.until(is_waiting.is_set)
            await ui.press("x", ":", "3", "enter")
            await ui.sees("against evaluations", "Iteration 3:")
        finally:
            may_go.set()
