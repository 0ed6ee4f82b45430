"""The main screen's keys: each action gives the player or a pane one command."""

from collections.abc import Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType

from cgtui.session.playback.player import Motion, Player
from cgtui.ui.actions import ACTIONS
from cgtui.ui.appearance import DARK, LIGHT
from cgtui.ui.debugger.commands import Commands
from cgtui.ui.panes.pane import Pane


def _bindings() -> Iterable[Binding]:
    yield from (Binding(action.keys, f"perform({action.name!r})", action.title) for action in ACTIONS)
    yield from (Binding(digit, f"perform('pane({digit})')") for digit in "0123456")


class Debugger(Commands):
    BINDINGS: ClassVar[list[BindingType]] = [*_bindings()]

    @property
    def player(self) -> Player:
        return self.view.session.player

    async def action_perform(self, action: str) -> None:
        """Every key, click on the footer and palette command comes through here, and shows at once."""
        self.player.notice = ""
        await self.app.run_action(action, self)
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
        if self.tabs.pane is not self.inspector or self.player.trial is None:
            self.open_pane(self.search)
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

    def action_turn_pane(self, by: int) -> None:
        self.tabs.turn(by)

    def action_pane(self, digit: int) -> None:
        pane: Pane = next((pane for pane in self.tabs.panes if pane.digit == str(digit)), self.tabs.pane)
        self.open_pane(pane)

    def action_nudge(self, by: int) -> None:
        if not self.tabs.pane.nudge(by):
            self.inspector.nudge(by)

    def action_enlarge(self) -> None:
        self.toggle_class("-enlarged")

    def action_switch_axis(self) -> None:
        self.view.by_evaluations = not self.view.by_evaluations

    def action_switch_theme(self) -> None:
        theme = self.app.current_theme
        light, dark = ("ansi-light", "ansi-dark") if theme.ansi else (LIGHT.name, DARK.name)
        self.app.theme = light if theme.dark else dark

    def action_leave(self) -> None:
        self.view.session.viewer.give_up()
        self.player.trial = None

    def _go_on(self, motion: Motion) -> None:
        if self.player.is_at_end:
            self.player.notice = "The run is over. N steps back, g and space play it again, and r restarts it."
        else:
            self.player.move(motion)
