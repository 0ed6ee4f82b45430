"""Explains the keys, and what each check means."""

from collections.abc import Mapping
from typing import ClassVar

from rich.console import Group, RenderableType
from rich.table import Column, Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, VerticalScroll
from textual.widgets import Static

from cgtui.ascii import spelled_out
from cgtui.charts.ink import Ink, styles
from cgtui.ui.actions import GROUPS
from cgtui.ui.appearance import palette_of
from cgtui.ui.dialogs.prompt import Dialog, Plain
from problems import NOTATION
from solvers.rules import BASES

_TWO_COLUMNS = 116
_TOPICS = {
    "What the checks mean": {
        "descent": "gᵀd < 0: f falls at first along d. A direction that fails is replaced by −g.",
        "claim": "What the rule's authors prove about every direction, measured here from the vectors.",
        "angle": "Between d and −g. Near 90°, the step can gain little.",
        "decrease": "Armijo: f fell by the share δ of what the first slope promised. Fails when α is too long.",
        "curvature": "The slope has flattened to at most the share σ of the first one. Fails when α is too short.",
        "strong curv.": "The same for slopes of either sign, so it also fails far past the minimum.",
        "YWL": "Yuan, Wei and Lu's forms of decrease and curvature, each with an extra term.",
        "approximate": "Where the promised change is too small to see in f, slopes stand in for decrease.",
        "✓ ✗ – ? ·": "Holds, fails, not applicable (its premise failed), lost in rounding, not asked for.",
    },
    "Notation": {
        "g p d": "The new gradient, the previous one, and the previous direction. y = g − p and s = α·d.",
        "gy, pp": "Two letters side by side are a dot product: gᵀy and ‖p‖².",
        "φ(α)": "f(x + αd), the function along the line. φ₀ and φ′₀ are its value and slope at α = 0.",
        "problems": NOTATION,
        "f*": "The known minimum. Where there is none, or the run ends elsewhere, f is drawn above its lowest value.",
    },
    "How sure a rule's formula is": BASES,
}


class Help(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("q,question_mark", "close")]

    def __init__(self, is_ascii: bool) -> None:
        super().__init__()
        self._spelled = spelled_out if is_ascii else str

    def compose(self) -> ComposeResult:
        keys = {name: {action.shown: action.title for action in group} for name, group in GROUPS.items()}
        with self.frame("Help", "↑↓ scroll · esc close", "-full"), VerticalScroll():
            yield Plain("A capital runs backwards. Ctrl+P finds any action by name. The checks follow the keys.")
            with Container(id="help-columns", classes="-narrow" * (self.app.size.width < _TWO_COLUMNS)):
                yield Static(self._table(keys))
                yield Static(self._table(_TOPICS))

    def _table(self, sections: Mapping[str, Mapping[str, str]]) -> Group:
        accent = styles(palette_of(self.app.current_theme))[Ink.ACCENT]
        width = max(len(term) for entries in sections.values() for term in entries) + 1
        parts: list[RenderableType] = []
        for heading, entries in sections.items():
            table = Table.grid(Column(width=width, style=accent), Column())
            for term, meaning in entries.items():
                table.add_row(Text(term), Text(self._spelled(meaning)))
            parts += [Text(f"\n{heading}", "bold"), table]
        return Group(*parts)
