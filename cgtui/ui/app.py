"""The application: one debugger screen over one session."""

import os
import threading
from collections.abc import Awaitable, Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import PurePath
from typing import ClassVar

from textual.app import SystemCommand
from textual.binding import Binding, BindingType
from textual.filter import LineFilter
from textual.message import Message
from textual.screen import Screen

from cgtui.session.analysis.scene import Scene
from cgtui.session.playback.lineup import Lineup
from cgtui.session.playback.player import Controls
from cgtui.session.runs.run import Run
from cgtui.session.session import Session
from cgtui.ui.actions import ACTIONS, is_offered
from cgtui.ui.appearance import DARK, LIGHT, AsciiFilter, first_theme
from cgtui.ui.debugger.commands import WELCOME
from cgtui.ui.debugger.keys import Debugger
from cgtui.ui.debugger.watching import WatchingDebugger
from cgtui.ui.terminal.driver import direct_output_of
from cgtui.ui.terminal.ordered_keys import OrderedKeys
from cgtui.ui.view import View


@dataclass(frozen=True)
class ScreenOptions:
    """`on_open` is awaited once the screen is up, in place of starting to play. A lesson begins that way."""

    is_paused: bool = False
    fps: float = 10
    is_ascii: bool = False
    on_open: Callable[[Debugger], Awaitable[None]] | None = None
    scene: Scene = field(default_factory=Scene)
    theme: str | None = None
    is_welcoming: bool = False


class Explorer(OrderedKeys):
    TITLE = "cgtui"
    CSS_PATH: ClassVar[list[str | PurePath]] = ["explorer.tcss", "dialogs/dialogs.tcss"]
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+c", "interrupt", priority=True, show=False)]

    class SessionChanged(Message):
        """Posted from the solver thread."""

    def __init__(
        self,
        run: Run | Lineup,
        controls: Controls,
        options: ScreenOptions,
        screen_is_idle: threading.Event | None = None,
        on_start: Callable[["Explorer"], None] = lambda app: None,
    ) -> None:
        # Without the terminal's own colours, Textual answers NO_COLOR with shades of grey.
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self._options, self._on_start, self._ascii = options, on_start, [AsciiFilter()] * options.is_ascii
        self.animation_level = "none"
        self.register_theme(DARK)
        self.register_theme(LIGHT)
        self.theme = first_theme(self.console.color_system, options.theme)
        # The session must be the run's only owner, or a replaced run would keep its vectors.
        session = Session([run].pop, controls, self._post_change, screen_is_idle)
        try:
            session.ready.result()
        except BaseException:
            session.close()
            raise
        self.view = View(session, options.is_ascii)
        self.view.scene = options.scene
        self.debugger = WatchingDebugger(self.view, options.fps)

    def get_default_screen(self) -> Screen[None]:
        return self.debugger

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def get_system_commands(self, screen: Screen[object]) -> Iterable[SystemCommand]:
        if screen is self.debugger:
            for action in (action for action in ACTIONS if is_offered(action.name)):
                yield SystemCommand(action.title, action.shown, partial(self.debugger.action_perform, action.name))
        yield SystemCommand("Theme", "Choose among all the themes", self.action_change_theme)

    def on_mount(self) -> None:
        self._on_start(self)
        self.view.direct_output = direct_output_of(self)
        player = self.view.player
        if self._options.is_welcoming:
            self.debugger.call_later(self.debugger.show_caption, WELCOME)
        if self._options.on_open is not None:
            self.debugger.call_later(self.debugger.attempt, self._options.on_open(self.debugger))
        elif not (self._options.is_paused or player.is_at_end):
            player.start()

    def on_unmount(self) -> None:
        self.view.session.close()

    def on_explorer_session_changed(self) -> None:
        self.debugger.frame()

    def action_switch_theme(self) -> None:
        theme = self.current_theme
        light, dark = ("ansi-light", "ansi-dark") if theme.ansi else (LIGHT.name, DARK.name)
        self.theme = light if theme.dark else dark

    def action_interrupt(self) -> None:
        player = self.view.session.player
        if player.is_moving:
            player.hold()
            self.debugger.show_now()
        else:
            self.exit()

    def _post_change(self) -> None:
        if self.is_running:
            self.post_message(self.SessionChanged())
