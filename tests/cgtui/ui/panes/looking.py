"""Opens finished runs on the screen, and reads its panes."""

import itertools
from contextlib import asynccontextmanager

import numpy as np

from cgtui.inputs.choices import PythonValue
from cgtui.inputs.objectives.target import Target
from cgtui.session.analysis.scene import Scene
from cgtui.session.playback.lineup import Lineup
from tests.cgtui.session.runs import finished
from tests.cgtui.ui.driving import driving


def rosenbrock(x):
    a, b = x[1::2] - x[::2] ** 2, 1 - x[::2]
    return float(100 * a @ a + b @ b), np.column_stack((-400 * x[::2] * a - 2 * b, 200 * a)).ravel()


def run_on(objective, x0, minimum=None, **choices):
    target = Target("valley", "function", objective, np.array(x0, dtype=float), minimum=minimum)
    return finished(None, None, target=target, **choices)


def taking(*steps):
    """A user's search that takes these steps in turn, and then again, whatever they do to f."""
    endless = itertools.cycle(steps)

    def search(phi):
        phi(step := next(endless))
        return step

    return PythonValue.of(search)


@asynccontextmanager
async def opened(runs, k, pane=None, theme="cgtui-dark", **options):
    """Paused at iteration k, in the given theme whatever the terminal is."""
    async with driving(Lineup(list(runs), 0, k), is_paused=True, scene=Scene(pane), **options) as ui:
        ui.app.theme = theme
        await drawn(ui)
        yield ui


async def drawn(ui, *keys):
    """Press the keys, and wait until the layout stands and every picture has come."""
    await ui.press(*keys)
    debugger, viewer = ui.app.debugger, ui.app.view.session.viewer
    debugger.show_now()
    await ui.pilot.pause(0)
    await ui.until(lambda: debugger.show_now() or viewer.current is None or not viewer.current.is_pending)
    debugger.show_now()


def grid_of(ui, box):
    return ui.app.debugger.query_one(f"#{box}").grid


def lines_of(ui, box):
    grid = grid_of(ui, box)
    return [grid.line(y) for y in range(grid.height)]
