"""The benchmark screen's summary of all runs, and its single lines of text."""

from bisect import bisect_left
from collections.abc import Sequence
from itertools import accumulate

from textual.events import Click

from cgtui.bench.reports.drawing import draw_curves, draw_summary, draw_sweep
from cgtui.bench.reports.labels import fitted_labels
from cgtui.bench.reports.leads import FEWEST_PROBLEMS, Lead, lead_of
from cgtui.bench.reports.profiles import Profile
from cgtui.bench.reports.safeguards import SafeguardSums, safeguard_lines
from cgtui.bench.reports.sweeps import Sweep, sweeps_in
from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import Ink
from cgtui.text import counted
from cgtui.ui.actions import is_offered
from cgtui.ui.terminal.canvas import Canvas

_KEYS = (
    ("enter", "debug", "screen.debug"),
    ("b", "broken step", "screen.broken_step"),
    ("v", "view", "screen.view"),
    ("o", "choose", "screen.choose"),
    ("s", "sort", "screen.sort"),
    ("?", "help", "screen.help"),
    ("esc", "back", "screen.back"),
    ("/", "filter", "screen.filter"),
    ("c", "cost", "screen.cost"),
    ("e", "export", "screen.export"),
    ("x", "stop", "screen.stop"),
    ("r", "reverse", "screen.reverse"),
    ("q", "quit", "app.quit"),
)


class SummaryPane(Canvas):
    """One view at a time of all the runs: the profile, each sweep, and the sums of the checks."""

    profile: Profile | None = None
    _sweeps: Sequence[Sweep] = ()
    _sums: Sequence[SafeguardSums] = ()
    _lead: Lead | None = None
    _view = 0
    _tab_ends: Sequence[int] = ()

    def show(self, profile: Profile, sums: Sequence[SafeguardSums], is_final: bool) -> None:
        """A lead is judged only at the end, since one that is judged again and again will look real at some point."""
        self.profile, self._sweeps, self._sums = profile, sweeps_in(profile), sums
        self._lead = lead_of(profile) if is_final else None
        self.redraw()

    def turn(self) -> None:
        self._view = (self._view + 1) % (len(self._sweeps) + 2)
        self.redraw()

    def on_click(self, event: Click) -> None:
        if event.y == 0 and (view := bisect_left(self._tab_ends, event.x)) < len(self._tab_ends):
            self._view = view
            self.redraw()

    def draw(self, grid: Grid) -> None:
        if self.profile is None:
            grid.box([(" Profile ", Ink.STRONG)]).write_centred(["Press o to choose methods and a suite."])
            return
        names = ["profile", *(f"sweep of {sweep.parameter}" for sweep in self._sweeps), "checks"]
        view = min(self._view, len(names) - 1)
        tabs = [(f" {name} ", Ink.SELECTED if at == view else Ink.MUTED) for at, name in enumerate(names)]
        self._tab_ends = list(accumulate(len(name) for name, _ in tabs))
        corner = [(" by ", Ink.MUTED), (self.profile.measure, Ink.STRONG)]
        inside = grid.box(tabs, [*corner, (f", {counted(len(self.profile.problems), 'problem')} ", Ink.MUTED)])
        grid.part(1, grid.height - 1, grid.width - 2, 1).write_right(0, _verdict(self._lead))
        inside = inside.part(1, 0, inside.width - 1, inside.height)
        if view == 0:
            self._draw_profile(inside, self.profile)
        elif view == len(names) - 1:
            self._draw_sums(inside)
        else:
            sweep = self._sweeps[view - 1]
            draw_sweep(inside.part(0, 0, inside.width, inside.height - 1), sweep)
            inside.write(0, inside.height - 1, f"{fitted_labels([sweep.family], 30)[0]}: {sweep.cost_note}", Ink.MUTED)

    def _draw_profile(self, grid: Grid, profile: Profile) -> None:
        longest = max(width_of([(method, Ink.TEXT)]) for method in profile.methods)
        summary = min(max(longest, 6) + 30, max(grid.width // 2, 42))
        draw_curves(grid.part(0, 0, grid.width - summary - 3, grid.height), profile)
        legend = grid.part(max(grid.width - summary - 1, 0), 0, summary, grid.height)
        draw_summary(_room_for(len(profile.methods), legend), profile)

    def _draw_sums(self, grid: Grid) -> None:
        if not self._sums:
            grid.write_centred(["These runs recorded no checks."])
            return
        heading, *lines = safeguard_lines(self._sums)
        grid = _room_for(len(lines), grid)
        grid.write(0, 0, heading, Ink.MUTED)
        for y, (row, line) in enumerate(zip(self._sums, lines, strict=False), start=1):
            line += f"   broken on {len(row.broken_runs)} of {counted(row.runs, 'problem')}" * bool(row.broken_runs)
            grid.write(0, y, line, Ink.BAD if row.broken else Ink.TEXT)
        grid.write(0, 1 + len(self._sums), "".join(lines[len(self._sums) :]), Ink.MUTED)


def _verdict(lead: Lead | None) -> list[Span]:
    if lead is None or lead.gap == 0:
        return [(" a tie for the lead ", Ink.MUTED)] if lead else []
    interval = f" (95%: {lead.low:.3f} to {lead.high:.3f})" * (lead.problems >= FEWEST_PROBLEMS)
    ahead = f" {fitted_labels([lead.first, lead.second], 14)[0]} leads by {lead.gap:.3f}{interval}: "
    return [(ahead, Ink.MUTED), (f"{lead.verdict} ", Ink.GOOD if lead.is_real else Ink.WARNING)]


def _room_for(rows: int, grid: Grid) -> Grid:
    """For a heading and `rows` rows. If they do not fit, the last line says how many are left out."""
    if (hidden := rows + 1 - grid.height) <= 0:
        return grid
    grid.write(2, grid.height - 1, f"and {hidden + 1} more", Ink.MUTED)
    return grid.part(0, 0, grid.width, grid.height - 1)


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
            if is_offered(word) and x + len(key) + len(word) < grid.width:
                x = grid.write_spans(x, 0, [(key, Ink.ACCENT), (f" {word}", Ink.MUTED)]) + 2
                ends.append((x - 1, action))
        self._ends = tuple(ends)

    async def on_click(self, event: Click) -> None:
        if action := next((action for end, action in self._ends if event.x < end), None):
            await self.app.run_action(action)
