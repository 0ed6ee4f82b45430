"""The benchmark screen's profile, and its single lines of text."""

from collections.abc import Sequence

from textual.events import Click

from cgtui.bench.reports.drawing import draw_curves, draw_summary
from cgtui.bench.reports.profiles import Profile
from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import Ink
from cgtui.text import counted
from cgtui.ui.terminal.canvas import Canvas

_KEYS = (
    ("enter", "debug", "screen.debug"),
    ("o", "choose", "screen.choose"),
    ("s", "sort", "screen.sort"),
    ("/", "filter", "screen.filter"),
    ("c", "cost", "screen.cost"),
    ("e", "export", "screen.export"),
    ("x", "stop", "screen.stop"),
    ("esc", "back", "screen.back"),
    ("?", "help", "screen.help"),
    ("r", "reverse", "screen.reverse"),
    ("q", "quit", "app.quit"),
)


class ProfilePane(Canvas):
    profile: Profile | None = None

    def draw(self, grid: Grid) -> None:
        profile = self.profile
        if profile is None:
            grid.box([(" Profile ", Ink.STRONG)]).write_centred(["Press o to choose methods and a suite."])
            return
        title = [(" Share solved within τ times the least ", Ink.MUTED), (f"{profile.measure} ", Ink.STRONG)]
        inside = grid.box(title, [(f" {counted(len(profile.problems), 'problem')} ", Ink.MUTED)])
        longest = max(width_of([(method, Ink.TEXT)]) for method in profile.methods)
        summary = min(max(longest, 6) + 30, max(inside.width // 2, 42))
        draw_curves(inside.part(0, 0, inside.width - summary - 2, inside.height), profile)
        legend = inside.part(max(inside.width - summary - 1, 0), 0, summary, inside.height)
        if (hidden := len(profile.methods) + 1 - legend.height) > 0:
            legend.write(2, legend.height - 1, f"and {hidden + 1} more", Ink.MUTED)
            legend = legend.part(0, 0, legend.width, legend.height - 1)
        draw_summary(legend, profile)


class SpansBar(Canvas):
    _left: Sequence[Span] = ()
    _right: Sequence[Span] = ()

    def show(self, left: Sequence[Span], right: Sequence[Span] = ()) -> None:
        self._left, self._right = left, right
        self.redraw()

    def draw(self, grid: Grid) -> None:
        grid.part(0, 0, grid.write_right(0, self._right, margin=1) - 1, 1).write_spans(1, 0, self._left)


class Keys(SpansBar):
    """The keys that fit, each of which can be clicked."""

    _ends: tuple[tuple[int, str], ...] = ()

    def draw(self, grid: Grid) -> None:
        x, ends = 1, []
        for key, word, action in _KEYS:
            if x + len(key) + len(word) < grid.width:
                x = grid.write_spans(x, 0, [(key, Ink.ACCENT), (f" {word}", Ink.MUTED)]) + 2
                ends.append((x - 1, action))
        self._ends = tuple(ends)

    async def on_click(self, event: Click) -> None:
        if action := next((action for end, action in self._ends if event.x < end), None):
            await self.app.run_action(action)
