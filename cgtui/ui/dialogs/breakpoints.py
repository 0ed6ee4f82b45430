"""Sets and clears breakpoints."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.widgets import Input, OptionList

from cgtui.errors import InputError
from cgtui.session.playback.breakpoints import EVENTS, read_breakpoint
from cgtui.session.playback.player import Controls
from cgtui.text import one_line
from cgtui.ui.dialogs.prompt import Dialog, Plain, line_input
from solvers.columns import COLUMNS


class Breakpoints(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("down", "move(1)"), Binding("up", "move(-1)")]

    def __init__(self, controls: Controls) -> None:
        super().__init__()
        self._controls = controls
        self._texts = list(dict.fromkeys([*(condition.text for condition in controls.breakpoints), *EVENTS]))
        self._list = OptionList(compact=True)
        self._list.can_focus = False

    def compose(self) -> ComposeResult:
        numbers = ", ".join(name for name in COLUMNS if name not in EVENTS)
        with self.frame("Breakpoints", "enter add, or set or clear the marked one · ↑↓ move · esc close", "-wide"):
            yield line_input(placeholder="137, or trials > 5, or gnorm < 1e-3 and beta < 0")
            yield Plain(classes="explanation")
            yield self._list
            yield Plain(f"A condition may use these events, and {numbers}.", "hint")

    def on_mount(self) -> None:
        self._fill(0)

    def action_move(self, by: int) -> None:
        self._list.highlighted = ((self._list.highlighted or 0) + by) % len(self._texts)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._toggle(event.option_index)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        if not event.value.strip():
            self._toggle(self._list.highlighted or 0)
            return
        try:
            condition = read_breakpoint(event.value)
        except InputError as error:
            self.explain(str(error))
            return
        self._controls.breakpoints = tuple(dict.fromkeys([*self._controls.breakpoints, condition]))
        self.action_close()

    def _toggle(self, index: int) -> None:
        condition, held = read_breakpoint(self._texts[index]), self._controls.breakpoints
        self._controls.breakpoints = (
            tuple(other for other in held if other != condition) if condition in held else (*held, condition)
        )
        self._fill(index)

    def _fill(self, highlighted: int) -> None:
        held = {condition.text for condition in self._controls.breakpoints}
        self._list.set_options(
            Content.assemble(
                f"[{'x' if text in held else ' '}] {one_line(text):14} ",
                (COLUMNS[text].about if text in EVENTS else "", "dim"),
            )
            for text in self._texts
        )
        self._list.highlighted = highlighted
