"""Chooses a problem and a method, or only a method for a fork."""

from collections.abc import Awaitable, Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal
from textual.content import Content
from textual.events import DescendantFocus
from textual.widgets import Input, OptionList, Static

from cgtui.inputs.choices import Choices
from cgtui.inputs.descriptions import Description
from cgtui.inputs.names import find
from cgtui.inputs.rules.typed import editable_formula
from cgtui.session.runs.run import Run
from cgtui.ui.dialogs import form
from cgtui.ui.dialogs.prompt import Dialog, Plain, line_input
from solvers.rules import RULES

_PROBLEM_ROWS = ({"problem": "Problem"}, {"n": "n", "x0": "Start"})
_METHOD_ROWS = (
    {"rule": "Rule"},
    {"search": "Search", "preset": "Preset", "restart": "Restart"},
    {"parameters": "Set"},
    {"tol": "Tolerance", "max_iter": "Iterations", "precondition": "Precondition"},
)


class Chooser(Dialog[None]):
    """The list under the fields belongs to the focused one. Leaving a field, or Enter, takes the marked entry."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down", "move(1)"),
        Binding("up", "move(-1)"),
        Binding("pagedown", "move(10)"),
        Binding("pageup", "move(-10)"),
        Binding("tab", "next_field(1)", priority=True),
        Binding("shift+tab", "next_field(-1)", priority=True),
        Binding("ctrl+e", "edit_formula", priority=True),
    ]

    def __init__(
        self,
        run: Run,
        fork_at: int | None,
        submit: Callable[[Choices], Awaitable[None]],
        progress: Callable[[], str] = lambda: "",
    ) -> None:
        super().__init__()
        # Not the run: a closed dialog lingers, and would keep the vectors of the run that it replaced.
        self._spec, self._fork_at, self._submit, self._progress = run.spec, fork_at, submit, progress
        self._rows = _METHOD_ROWS if fork_at is not None else _PROBLEM_ROWS + _METHOD_ROWS
        self._inputs = {name: line_input(text, id=name) for name, text in form.first_texts(run).items()}
        self._settled = self._texts()
        self._edited: set[str] = set()
        self._field, self._has_moved = next(iter(self._rows[0])), False
        self._options: list[Description] = []
        self._listed_for = ""
        self._list, self._detail = OptionList(compact=True), Static(id="detail")
        self._list.can_focus = False

    def compose(self) -> ComposeResult:
        title = "Open" if self._fork_at is None else f"Fork from iteration {self._fork_at:,}"
        with self.frame(title, "enter run · tab field · ↑↓ pick · ctrl+e edit the rule · esc cancel", "-full"):
            for row in self._rows:
                with Horizontal(classes="fields"):
                    for name, label in row.items():
                        yield Plain(label, "label")
                        yield self._inputs[name]
            yield Plain(classes="explanation")
            yield Horizontal(self._list, self._detail, id="choices")

    def on_mount(self) -> None:
        self._show_placeholders()
        self._fill()
        self.set_interval(0.25, self._show_progress)

    def on_descendant_focus(self, event: DescendantFocus) -> None:
        if event.widget.id in self._inputs and event.widget.id != self._field:
            self._settle()
            self._field = str(event.widget.id)
            self._fill()

    def on_input_changed(self, event: Input.Changed) -> None:
        if event.input.id == self._field and self._typed != self._listed_for:
            self._has_moved = False
            self.explain("")
            self._fill()

    def on_input_submitted(self) -> None:
        self._settle()
        self._fill()

        async def submit() -> None:
            await self._submit(form.read_form(self._texts(), self._spec))

        self.attempt(submit)

    def on_option_list_option_highlighted(self) -> None:
        self._describe()

    def on_option_list_option_selected(self) -> None:
        self._has_moved = True
        self._settle()

    def action_next_field(self, by: int) -> None:
        names = [name for row in self._rows for name in row]
        self._enter(names[(names.index(self._field) + by) % len(names)])

    def action_move(self, by: int) -> None:
        if self._options:
            start = self._list.highlighted
            self._list.highlighted = 0 if start is None else min(max(start + by, 0), len(self._options) - 1)
            self._has_moved = True

    def action_edit_formula(self) -> None:
        """Put the rule's formula in its field, keeping the preset that went with it."""
        self._enter("rule")
        field = self._inputs["rule"]
        if rule := find(field.value or field.placeholder, RULES):
            if not field.value:
                self._inputs["preset"].value = self._inputs["preset"].value or "default"
            field.value, field.select_on_focus = editable_formula(rule), False
            self._settled = self._texts()
            self._edited.add("rule")
            self._fill()
        field.action_end()

    def _enter(self, name: str) -> None:
        self._settle()
        self._field = name
        self._fill()
        self._inputs[name].select_all()
        self.set_focus(self._inputs[name])

    def _texts(self) -> dict[str, str]:
        return {name: field.value for name, field in self._inputs.items()}

    @property
    def _typed(self) -> str:
        """What has been typed into the field since it was last settled."""
        text = self._inputs[self._field].value
        return "" if text == self._settled[self._field] else text.strip()

    def _settle(self) -> None:
        name, field = self._field, self._inputs[self._field]
        if self._typed != self._listed_for:
            self._fill()
        if self._list.highlighted is not None and (self._has_moved or self._typed):
            field.value = self._options[self._list.highlighted].id
        self._has_moved = False
        if field.value != self._settled[name]:
            self._edited.add(name)
            for other, text in form.consequences(name, self._texts(), self._spec).items():
                if other not in self._edited:
                    self._inputs[other].value = text
        self._settled = self._texts()
        self._show_placeholders()

    def _fill(self) -> None:
        field, typed = self._inputs[self._field], self._typed
        self._listed_for, self._options = typed, form.options(self._field, typed)
        ids = [entry.id for entry in self._options]
        self._list.set_options(map(Content, ids))
        self._list.display = bool(ids)
        current = field.value or field.placeholder
        self._list.highlighted = 0 if typed and ids else ids.index(current) if current in ids else None
        self._describe()

    def _describe(self) -> None:
        if self._list.highlighted is None:
            self._detail.update(Content(form.HINTS[self._field]))
            return
        entry = self._options[self._list.highlighted]
        lines = "\n".join(line.replace("   ", "\n") for line in entry.lines)
        hint = (f"\n\n{form.HINTS[self._field]}", "dim") if self._field in ("problem", "rule", "search") else ""
        self._detail.update(Content.assemble((entry.headline, "bold"), "\n\n", lines, hint))

    def _show_placeholders(self) -> None:
        for name, text in form.placeholders(self._texts(), self._spec).items():
            self._inputs[name].placeholder = text

    def _show_progress(self) -> None:
        if self.is_waiting:
            self.explain(self._progress() or "Starting. Escape leaves it.", is_error=False)
