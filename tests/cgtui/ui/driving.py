"""Drives the app by its keys, and reads what is on its screen."""

import asyncio
import math
import time
from contextlib import asynccontextmanager

from textual.events import Key
from textual.keys import _character_to_key, key_to_character

from cgtui.ui.app import Explorer, ScreenOptions
from tests.cgtui.session.runs import controls


class Driver:
    def __init__(self, app, pilot):
        self.app, self.pilot = app, pilot

    @property
    def player(self):
        return self.app.view.session.player

    @property
    def text(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())

    async def press(self, *keys):
        """All at once, as keys arrive over SSH. Returns when the last has been dealt with."""
        for key in keys:
            character = key if len(key) == 1 else {"space": " "}.get(key) or key_to_character(key)
            self.app.post_message(Key(_character_to_key(key) if len(key) == 1 else key, character))
        arrived = asyncio.Event()
        self.app.call_later(arrived.set)
        await self.until(lambda: not self.app.is_running or (arrived.is_set() and not self.app.has_keys_under_way))
        if self.app.is_running:
            await self.pilot.pause(0)

    async def type(self, text):
        """Paste it: a key at a time is slow, and means the same to a field."""
        field = self.app.focused
        field.replace(text, *field.selection)
        await self.pilot.pause()

    async def sees(self, *texts):
        await self.until(lambda: all(text in self.text for text in texts), texts)

    async def until(self, condition, wanted=""):
        end = time.monotonic() + 25
        while not condition():
            assert time.monotonic() < end, f"{wanted} did not appear in\n{self.text}"
            await asyncio.sleep(0.01)


@asynccontextmanager
async def driving(run, *breakpoints, size=(120, 36), speed=math.inf, **options):
    app = Explorer(run, controls(*breakpoints, speed=speed), ScreenOptions(**options))
    async with app.run_test(size=size) as pilot:
        yield Driver(app, pilot)
