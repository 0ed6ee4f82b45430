"""The small dialogs: a line to type, a yes or no, and something to read."""

from collections.abc import Awaitable, Callable
from typing import ClassVar, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.content import Content
from textual.screen import ModalScreen
from textual.widgets import Input, Static
from textual.worker import Worker

from cgtui.errors import InputError
from cgtui.text import printable

Answer = TypeVar("Answer")


class Plain(Static):
    """Text that is never read as markup."""

    def __init__(self, text: str = "", classes: str = "") -> None:
        super().__init__(Content(printable(text)), classes=classes)

    def say(self, text: str) -> None:
        self.update(Content(printable(text)))


class Dialog(ModalScreen[Answer]):
    """Escape closes it, and abandons whatever it was waiting for."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "close")]
    _attempt: Worker[None] | None = None

    def frame(self, title: str, keys: str, classes: str = "") -> Vertical:
        box = Vertical(classes=f"dialog {classes}")
        box.border_title, box.border_subtitle = Content(title), Content(keys)
        return box

    def action_close(self) -> None:
        if self.is_active:
            self.dismiss()

    def explain(self, text: str, is_error: bool = True) -> None:
        line = self.query_one(".explanation", Plain)
        line.say(text)
        line.set_class(is_error, "-error")
        line.set_class(bool(text), "-shown")

    @property
    def is_waiting(self) -> bool:
        return self._attempt is not None and not self._attempt.is_finished

    def attempt(self, command: Callable[[], Awaitable[None]]) -> None:
        """Close once the action is done, or stay and explain why it was refused."""

        async def run() -> None:
            try:
                await command()
            except InputError as error:
                self.explain(str(error))
            else:
                self.action_close()

        if not self.is_waiting:
            self._attempt = self.run_worker(run())


class Prompt(Dialog[None]):
    def __init__(self, title: str, hint: str, text: str, submit: Callable[[str], Awaitable[None]]) -> None:
        super().__init__()
        self._title, self._hint, self._text, self._submit = title, hint, text, submit

    def compose(self) -> ComposeResult:
        with self.frame(self._title, "enter go · esc cancel"):
            yield Plain(self._hint, "hint")
            yield line_input(self._text)
            yield Plain(classes="explanation")

    def on_input_submitted(self, event: Input.Submitted) -> None:
        self.attempt(lambda: self._submit(event.value))


class Confirm(Dialog[bool]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("y,Y", "agree"), Binding("n,N", "close")]

    def __init__(self, question: str) -> None:
        super().__init__()
        self._question = question

    def compose(self) -> ComposeResult:
        with self.frame("Are you sure?", "y yes · n no"):
            yield Plain(self._question)

    def action_agree(self) -> None:
        if self.is_active:
            self.dismiss(True)


class Message(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("enter,q,y", "close")]

    def __init__(self, title: str, text: str, hint: str) -> None:
        super().__init__()
        self._title, self._text, self._hint = title, text, hint

    def compose(self) -> ComposeResult:
        with self.frame(self._title, "esc close", "-wide"):
            yield Plain(self._text, "quoted")
            yield Plain(self._hint, "hint")


def line_input(text: str = "", placeholder: str = "", id: str | None = None) -> Input:
    """A blinking cursor would keep an idle link busy."""
    field = Input(text, placeholder, id=id, compact=True)
    field.cursor_blink = False
    return field
