"""The dialog that shows a hunt as it goes, and what it learned if it finds no counterexample."""

import time
from collections.abc import Awaitable, Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from cgtui import guest
from cgtui.errors import InputError
from cgtui.hunt import report
from cgtui.hunt.hunter import DEFAULT_SECONDS, Counterexample, Hunter
from cgtui.inputs.choices import Choices
from cgtui.text import one_line
from cgtui.ui.background import in_background
from cgtui.ui.dialogs.prompt import Dialog, Plain

_GUEST_SECONDS = 10.0
_REFRESH_SECONDS = 0.5


class HuntDialog(Dialog[None]):
    """Enter ends the hunt early and shows what it saw. Escape abandons it."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter", "go_on")]

    def __init__(
        self, choices: Choices, open_result: Callable[[Counterexample], Awaitable[None]], asks_first: bool
    ) -> None:
        super().__init__()
        self._choices, self._open_result, self._asks_first = choices, open_result, asks_first
        self._seconds = min(DEFAULT_SECONDS, _GUEST_SECONDS) if guest.is_guest() else DEFAULT_SECONDS
        self._began, self._is_over = time.monotonic(), False
        self._hunter: Hunter | None = None
        self._state = Plain("Looking for a run that breaks the claim.")

    def compose(self) -> ComposeResult:
        with self.frame("Hunt", "enter go on · esc close", "-wide"):
            yield Plain(one_line(self._choices.rule or "")[:300], "quoted")
            yield self._state
            yield Plain(classes="explanation")

    def on_mount(self) -> None:
        self._timer = self.set_interval(_REFRESH_SECONDS, self._show_progress)
        self._hunt = self.run_worker(self._hunt_and_tell())

    def on_unmount(self) -> None:
        self._is_over = True

    def action_go_on(self) -> None:
        if not self._hunt.is_finished:
            self._is_over = True
        elif found := self._hunter and self._hunter.found:
            self.attempt(lambda: self._open_result(found))
        else:
            self.action_close()

    async def _hunt_and_tell(self) -> None:
        try:
            self._hunter = hunter = await in_background(lambda: Hunter(self._choices))
            await in_background(lambda: hunter.hunt(lambda: self._is_over or self._spent() >= self._seconds))
        except InputError as error:
            self._state.say("")
            self.explain(str(error))
            return
        finally:
            self._timer.stop()
        if (found := hunter.found) is None:
            self._state.say("\n".join(report.nothing_found(hunter)))
        elif self._asks_first:
            lines = (
                report.headline(found),
                report.screen_command(found),
                "Enter opens it in place of your own function.",
            )
            self._state.say("\n\n".join(lines))
        else:
            self.attempt(lambda: self._open_result(found))

    def _spent(self) -> float:
        return time.monotonic() - self._began

    def _show_progress(self) -> None:
        if self._hunter is not None:
            clock = f"{min(self._spent(), self._seconds):.0f} of {self._seconds:g} s"
            self._state.say(f"{clock}   {report.progress(self._hunter)}\nEnter stops it and shows what it saw.")
