"""The keys that change one thing and redo the run at once: a parameter, or the start."""

import asyncio
import math
from collections.abc import Callable

import numpy as np

from cgtui import guest
from cgtui.errors import InputError
from cgtui.inputs.objectives.starts import fit_start, read_start
from cgtui.session.runs.adjustments import LONGEST_PATTERN, knobs_of
from cgtui.text import number, symbol
from cgtui.ui.background import in_background
from cgtui.ui.debugger.commands import Commands
from cgtui.ui.dialogs.prompt import Prompt
from solvers.vectors import Vector

_SHOWN_VALUES = 4


class Knobs(Commands):
    def on_mount(self) -> None:
        self.view.move_start = lambda x0: self.attempt(self._move_start(lambda _: x0))

    def action_pick_knob(self, by: int) -> None:
        controls, names = self.view.session.controls, self._knob_names()
        place = names.index(controls.knob) + by if controls.knob in names else min(by, 0)
        knob = controls.knob = names[place % len(names)]
        player = self.view.session.player
        value = number(knobs_of(player.run.spec.method)[knob])
        player.notice = f"{symbol(knob)} = {value}. The keys , and . turn it down and up, and k picks another."

    def action_turn_knob(self, by: int) -> None:
        session, names = self.view.session, self._knob_names()
        knob = session.controls.knob = session.controls.knob if session.controls.knob in names else names[0]
        self.attempt(asyncio.wrap_future(session.turn_knob(str(knob), by)))

    def action_shift_start(self, right: int, up: int) -> None:
        x0 = self.view.run.spec.target.x0
        size = float(np.abs(x0).max())
        step = 10.0 ** (math.floor(math.log10(max(size, 1.0))) - 1)
        in_view = self.path.moved_start(right, up) if self.is_on_landscape and x0.size <= LONGEST_PATTERN else None
        shift = np.resize([right * step, up * step], x0.size) if in_view is None else in_view - x0
        # Several keys may be waiting their turn, so each moves whatever the start has become by then.
        self.attempt(self._move_start(lambda start: _tidied(start + shift, shift)))

    def action_type_start(self) -> None:
        target = self.view.run.spec.target

        async def move(text: str) -> None:
            start = await in_background(lambda: read_start(text, target.n))
            x0 = fit_start(start, target.n)
            await self._move_start(lambda _: x0, text.strip())
            if start.notes:
                self.view.session.player.notice = " ".join(start.notes)

        hint = f"Values such as -1.2, 1, which repeat to fill n{'' if guest.is_guest() else ', or a file'}. "
        hint += "Shift and the arrow keys move the start too, as does a click on the landscape."
        now = ", ".join(number(value, 6) for value in target.x0) if target.n <= _SHOWN_VALUES else ""
        self.app.push_screen(Prompt("Move the start", hint, now, move))

    async def _move_start(self, moved: Callable[[Vector], Vector], text: str | None = None) -> None:
        session = self.view.session
        await asyncio.wrap_future(session.move_start(moved, text))
        x0 = session.player.run.spec.target.x0
        values = [number(value, 6) for value in x0[:_SHOWN_VALUES]] + ["…"] * (x0.size > _SHOWN_VALUES)
        session.player.notice = f"The start is now ({', '.join(values)})."

    def _knob_names(self) -> list[str]:
        if not (names := list(knobs_of(self.view.session.player.run.spec.method))):
            raise InputError("This method has no parameter to turn.")
        return names


def _tidied(x: Vector, shift: Vector) -> Vector:
    """Without the last digits that adding leaves, as in 0.30000000000000004. What did not move stays exact."""
    if not (longest := float(np.abs(shift).max())):
        return x
    return np.where(shift == 0, x, np.round(x, min(9 - math.floor(math.log10(longest)), 300)) + 0.0)
