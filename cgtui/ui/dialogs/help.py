"""The help: a list of topics, and one short page at a time."""

from collections.abc import Mapping
from typing import ClassVar, NamedTuple

from rich.console import Group
from rich.table import Column, Table
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Horizontal, VerticalScroll
from textual.widgets import OptionList, Static

from cgtui import guest
from cgtui.ascii import spelled_out
from cgtui.charts.ink import Ink, styles
from cgtui.ui.actions import GROUPS, is_offered
from cgtui.ui.appearance import palette_of
from cgtui.ui.dialogs.prompt import Dialog
from problems import NOTATION
from solvers.rules import BASES


class HelpPage(NamedTuple):
    """A paragraph, and then terms with their meanings."""

    lead: str
    terms: Mapping[str, str]


_START = HelpPage(
    "Each iteration picks a direction d by the rule, and then searches along it for a step that meets the Wolfe "
    "conditions: Armijo's on the decrease in f, and one on the slope. You can watch that, and step through it.",
    {
        "space": "Run or pause",
        "n  N": "Next iteration, or the previous one. A capital runs backwards.",
        "s  S": "Next trial of the line search, or the previous one",
        "tab": "The next pane",
        ",  .": "Turn a parameter, and see the run change",
        "R": "Race other methods",
        "L": "A lesson of two or three minutes",
        "o": "Open another problem or method",
        "ctrl+p": "Find any action by its name",
        "q": "Quit",
    },
)
_WOLFE = HelpPage(
    "A line search need not find the minimum along d. It looks at φ(α) = f(x + αd), and takes the first step α that is "
    "neither too long nor too short. The Wolfe conditions say what that means, with 0 < δ < σ < 1.",
    {
        "decrease": "φ(α) ≤ φ(0) + δ·α·φ′(0), Armijo's condition. f must fall by the share δ of what the first slope "
        "promised. A step that is too long fails it.",
        "curvature": "φ′(α) ≥ σ·φ′(0). The slope must have flattened. A step that is too short fails it.",
        "strong": "|φ′(α)| ≤ σ·|φ′(0)|. The strong Wolfe conditions also refuse a steep climb past the minimum. "
        "A small σ makes the search nearly exact, and costs more trials.",
        "YWL": "Yuan, Wei and Lu's forms of both conditions, each with an extra term.",
        "approximate": "Where the promised change is too small to see in f, slopes stand in for decrease.",
    },
)
_CHECKS = HelpPage(
    "The inspector measures these at every iteration, beside the Wolfe conditions of the search.",
    {
        "descent": "gᵀd < 0: f falls at first along d. A direction that fails is replaced by −g.",
        "claim": "What the rule's authors prove about every direction, measured here from the vectors.",
        "angle": "Between d and −g. Near 90°, the step can gain little.",
        "✓  ✗": "It holds, or it fails.",
        "–": "It does not apply, since its premise failed.",
        "?": "The answer is lost in rounding.",
        "·": "The search did not ask for it.",
    },
)
_NOTATION = HelpPage(
    "Iteration k is the step that produced xₖ, and iteration 0 is the start.",
    {
        "g p d": "The new gradient, the previous one, and the previous direction. y = g − p and s = α·d.",
        "gy, pp": "Two letters side by side are a dot product: gᵀy and ‖p‖².",
        "φ(α)": "f(x + αd), the function along the line. φ₀ and φ′₀ are its value and slope at α = 0.",
        "problems": NOTATION,
        "f*": "The known minimum. Where there is none, or the run ends elsewhere, f is drawn above its lowest value.",
    },
)
_GUEST = HelpPage(
    "This screen is shared with an audience. It loads no Python, and reads and writes no files. Formulas are fine.",
    {
        "n": f"At most {guest.MAX_N:,}",
        "iterations": f"At most {guest.MAX_ITERATIONS:,} in a run",
        "benchmarks": f"At most {guest.MAX_BENCHMARK_JOBS:,} runs, one at a time",
    },
)


def _pages() -> dict[str, HelpPage]:
    keys = {
        f"Keys: {name.lower()}": HelpPage(
            "", {action.shown: action.title for action in group if is_offered(action.name)}
        )
        for name, group in GROUPS.items()
    }
    return {
        "Start here": _START,
        **{name: page for name, page in keys.items() if page.terms},
        "The Wolfe conditions": _WOLFE,
        "The other checks": _CHECKS,
        "Notation": _NOTATION,
        "Where formulas stand": HelpPage("Each rule has a basis, which says how sure its formula is.", BASES),
        **({"Limits for guests": _GUEST} if guest.is_guest() else {}),
    }


class Help(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("q,question_mark,f1", "close"),
        Binding("down,right,tab", "turn(1)", priority=True),
        Binding("up,left,shift+tab", "turn(-1)", priority=True),
        Binding("space", "read_on", priority=True),
    ]

    def __init__(self, is_ascii: bool) -> None:
        super().__init__()
        self._spelled = spelled_out if is_ascii else str
        self._pages = _pages()
        self._topics = OptionList(*self._pages, id="topics", compact=True)
        self._topics.can_focus = False
        self._text = Static(self._drawn(_START))
        self._page = VerticalScroll(self._text, id="page")

    def compose(self) -> ComposeResult:
        with self.frame("Help", "↑↓ topic · space read on · esc close", "-full"):
            yield Horizontal(self._topics, self._page)

    def action_turn(self, by: int) -> None:
        self._topics.highlighted = ((self._topics.highlighted or 0) + by) % len(self._pages)

    def action_read_on(self) -> None:
        if self._page.scroll_y < self._page.max_scroll_y:
            self._page.scroll_page_down(animate=False)
        else:
            self.action_turn(1)

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self._text.update(self._drawn(list(self._pages.values())[event.option_index]))
        self._page.scroll_home(animate=False)

    def _drawn(self, page: HelpPage) -> Group:
        accent = styles(palette_of(self.app.current_theme))[Ink.ACCENT]
        table = Table.grid(Column(style=accent, no_wrap=True), Column(), padding=(0, 2, 0, 0))
        for term, meaning in page.terms.items():
            table.add_row(Text(term), Text(self._spelled(meaning)))
        return Group(*[Text(f"{self._spelled(page.lead)}\n")] * bool(page.lead), table)
