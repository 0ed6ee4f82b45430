"""Seeded random keys, clicks and resizes. Any exception in the app fails the test when it closes."""

import os
import random
from contextlib import suppress

import pytest
from textual import events
from textual.errors import NoWidget

from cgtui.ui.actions import ACTIONS
from tests.cgtui.session.runs import started
from tests.cgtui.ui.driving import driving

_LEAVING = ("app.quit", "bench")
KEYS = [key for action in ACTIONS if action.name not in _LEAVING for key in action.keys.split(",")]
KEYS += [*"0123456" * 2, *["enter", "escape"] * 8, "ctrl+e", "backspace", "n", "N", "s", "S"]
SIZES = [(80, 24), (120, 36), (200, 60), (60, 18), (111, 28), (30, 8), (1, 1)]
RUNS = [
    {"n": 2},
    {"rule": "sd", "n": 100, "max_iter": 500},
    {"problem": "x - 2y", "n": None},
    {"problem": "-exp(x^2) + log(y)", "n": None, "search": "armijo"},
    {"problem": "sum(x^2*1e-200 + abs(x))", "n": 3, "rule": "beta = 1e300*gg/pp", "preset": "ywl", "tol": 0.0},
]


@pytest.mark.parametrize("seed", range(int(os.environ.get("CGTUI_MONKEY_SEEDS", len(RUNS)))))
async def test_random_input_never_crashes_or_hangs_the_app(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    chance = random.Random(seed)
    async with driving(started(**RUNS[seed % len(RUNS)]), speed=200) as ui:
        app = ui.app
        for _ in range(80):
            roll = chance.random()
            if roll < 0.05:
                await ui.pilot.resize_terminal(*chance.choice(SIZES))
            elif roll < 0.15 and app.screen is app.debugger:
                # The footer ends in "quit".
                offset = chance.randrange(app.size.width), chance.randrange(max(app.size.height - 1, 1))
                with suppress(NoWidget):  # The pilot raises it if the layout has not yet caught up with a resize.
                    await ui.pilot.click(offset=offset)
            else:
                key = chance.choice(KEYS)
                app.post_message(events.Key(key, key if len(key) == 1 else None))
                await ui.pilot.pause(0.002)
        await ui.press(*["escape"] * 3)
        await ui.pilot.resize_terminal(120, 36)
        await ui.press("space", "N", "g")
        await ui.sees("k 0/")
        assert app.view.session.do(lambda: "awake").result(30) == "awake"
