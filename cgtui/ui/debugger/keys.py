"""The main screen's keys: each action gives the player or a pane one command."""

import string
from collections.abc import Iterable
from concurrent.futures import wait
from typing import ClassVar

from textual.binding import Binding, BindingType

from cgtui import guest
from cgtui.errors import InputError
from cgtui.session.playback.player import Motion, Player
from cgtui.ui.actions import ACTIONS, CLOSED_TO_GUESTS
from cgtui.ui.debugger.benchmarking import Benchmarking
from cgtui.ui.debugger.hunting import Hunting
from cgtui.ui.debugger.knobs import Knobs
from cgtui.ui.debugger.lessons import LessonKeys
from cgtui.ui.debugger.looking import Looking
from cgtui.ui.debugger.racing import Racing
from cgtui.ui.debugger.saving import Saving
from cgtui.ui.terminal.driver import suspend


def _bindings() -> Iterable[Binding]:
    yield from (Binding(action.keys, f"perform({action.name!r})", action.title) for action in ACTIONS)
    yield from (Binding(digit, f"perform('pane({digit})')") for digit in string.digits)


class Debugger(Racing, Knobs, Looking, Saving, Benchmarking, Hunting, LessonKeys):
    BINDINGS: ClassVar[list[BindingType]] = [*_bindings()]

    @property
    def player(self) -> Player:
        return self.view.session.player

    async def action_perform(self, action: str) -> None:
        """Every key, click on the footer and palette command comes through here, and shows at once."""
        self.player.notice = ""
        try:
            if action in CLOSED_TO_GUESTS:
                guest.refuse(CLOSED_TO_GUESTS[action])
            await self.app.run_action(action, self)
        except InputError as error:
            self.player.notice = str(error)
        self.show_now()

    def action_play_or_pause(self) -> None:
        if self.player.is_moving:
            self.player.move(Motion.PAUSED)
        else:
            self._go_on(Motion.PLAYING)

    def action_continue_on(self) -> None:
        self._go_on(Motion.CONTINUING)

    def action_continue_back(self) -> None:
        self.player.move(Motion.REWINDING)

    def action_step(self, by: int) -> None:
        self.player.step(by)

    def action_step_trial(self, by: int) -> None:
        self.show_trials()
        self.player.step_trial(by)

    def action_first(self) -> None:
        self.player.go_to(0)

    def action_newest(self) -> None:
        self.player.follow()

    def action_leap(self, by: int) -> None:
        self.player.go_to(self.player.cursor + by * max(self.player.run.newest // 10, 5))

    def action_faster(self) -> None:
        self.player.change_speed(faster=True)

    def action_slower(self) -> None:
        self.player.change_speed(faster=False)

    def action_switch_run(self, by: int) -> None:
        self.view.update()
        runs = self.view.runs
        self.player.activate(runs[(runs.index(self.view.run) + by) % len(runs)])

    def action_leave(self) -> None:
        self.view.session.viewer.give_up()
        self.inspector.unselect()
        self.player.trial, self.player.previous = None, ()
        self.view.session.controls.knob = None
        self.leave_welcome()

    def action_suspend(self) -> None:
        """Pause first, so that the time away does not count against a run's time limit."""
        motion, session = self.player.motion, self.view.session
        self.player.move(Motion.PAUSED)
        wait([session.do(lambda: None)], timeout=0.5)
        try:
            suspend(self.app)
        finally:
            if motion is not Motion.PAUSED:
                self.player.move(motion)

    def _go_on(self, motion: Motion) -> None:
        if self.player.is_at_end:
            self.player.notice = "The run is over. N steps back, g and space play it again, and r restarts it."
        else:
            self.player.move(motion)
