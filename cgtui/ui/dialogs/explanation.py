"""One check, in plain words."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from cgtui.ui.dialogs.prompt import Dialog, Plain


class Explanation(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,q", "close"), Binding("question_mark,f1", "all_help")]

    def __init__(self, title: str, text: str, show_help: Callable[[], None]) -> None:
        super().__init__()
        self._title, self._text, self._show_help = title, text, show_help

    def compose(self) -> ComposeResult:
        with self.frame(self._title, "? all the help · esc close"):
            yield Plain(f"\n{self._text}\n")

    def action_all_help(self) -> None:
        self.action_close()
        self._show_help()
