"""Choose methods and a suite, watch the profile and the table fill in, and open a run in the debugger."""

from collections.abc import Iterable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen

from cgtui.bench.jobs import Case, Entrant, Terms
from cgtui.bench.reports.costs import MEASURES
from cgtui.bench.reports.standings import ORDERS, Standings
from cgtui.bench.results_file import write_results
from cgtui.charts.grid import Span
from cgtui.charts.ink import Ink
from cgtui.errors import InputError
from cgtui.extras import is_installed
from cgtui.inputs.choices import Choices
from cgtui.inputs.method_texts import method_text
from cgtui.session.safe_writing import check_writable
from cgtui.text import number
from cgtui.ui.bench.panes import Keys, ProfilePane, SpansBar
from cgtui.ui.bench.setup import Picks, Setup
from cgtui.ui.bench.table import RunTable
from cgtui.ui.dialogs.prompt import Confirm, Message, Prompt, line_input

_REFRESH_SECONDS = 0.4
_FILTER_HINT = "words of a problem, a method or a result; or failed, lost, minima"
_MEANINGS = """\
profile  For each τ, the share of problems solved within τ times the least cost.
best     How many a method solved at the least cost, ties included.
≤2×      How many it solved within twice that.
area     The profile's mean height for τ from 1 to 16. Higher is better.
ratio    A run's cost over the least cost on its problem.
≠        The methods ended at different minima."""


class BenchScreen(Screen[Choices | None]):
    """Dismisses with the choices of the run to debug, or None. Its benchmark goes on while it is out of sight.

    `extra_method` is offered among the methods. Set it again before a later push, to offer another.
    """

    CSS_PATH = "bench.tcss"
    AUTO_FOCUS = "RunTable"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,B", "back"),
        Binding("o", "choose"),
        Binding("s", "sort"),
        Binding("r,S", "reverse"),
        Binding("slash", "filter"),
        Binding("c", "cost"),
        Binding("e", "export"),
        Binding("x", "stop"),
        Binding("question_mark,f1", "help"),
        Binding("q", "app.quit"),
    ]

    def __init__(self, extra_method: Choices | None = None) -> None:
        super().__init__()
        self.extra_method = extra_method
        self.standings: Standings | None = None
        self.table, self._profile = RunTable(), ProfilePane()
        self._header, self._detail = SpansBar("bench-header"), SpansBar("bench-detail")
        self._filter = line_input("", _FILTER_HINT, "filter")
        self._picks = Picks([], ["default", "hz", "prp+", *["cg-descent-plain"] * is_installed("pycgdescent")])
        self._offered = ""
        self._measure, self._order, self._is_reversed = next(iter(MEASURES)), next(iter(ORDERS)), False

    def compose(self) -> ComposeResult:
        yield from (self._header, self._profile, self.table, self._detail, self._filter, Keys("bench-keys"))

    def on_mount(self) -> None:
        self.set_interval(_REFRESH_SECONDS, self._collect)
        self._show()
        self.call_later(self.action_choose)

    def on_unmount(self) -> None:
        if self.standings is not None:
            self.standings.stop()

    def on_screen_resume(self) -> None:
        self._collect()

    def on_run_table_moved(self) -> None:
        self._show_detail()

    def on_input_changed(self) -> None:
        self._show()

    def on_input_submitted(self) -> None:
        self.remove_class("-filtering")
        self.table.focus()

    def action_choose(self) -> None:
        text = method_text(self.extra_method) if self.extra_method else ""
        if text and text != self._offered:
            picks, self._offered = self._picks, text
            picks.own = list(dict.fromkeys([text, *picks.own]))
            picks.ticked = list(dict.fromkeys([text, *picks.ticked]))
        self.app.push_screen(Setup(self._picks, self._start))

    def action_help(self) -> None:
        hint = "Sort by ratio with s, and press Enter on a run to see in the debugger why it lost."
        self.app.push_screen(Message("Reading the benchmark", _MEANINGS, hint))

    def action_debug(self) -> None:
        if (row := self.table.current) is None or not self.is_active:
            return
        try:
            choices = row.to_debug()
        except InputError as error:
            self._detail.show([(str(error), Ink.WARNING)])
        else:
            self.table.action_move(0)
            self.dismiss(choices)

    def action_back(self) -> None:
        if self.has_class("-filtering"):
            self._filter.value = ""
            self.on_input_submitted()
        elif self.is_active:
            self.dismiss(None)

    def action_sort(self, order: str = "") -> None:
        self._is_reversed = order == self._order and not self._is_reversed
        self._order = order or _after(self._order, ORDERS)
        self._show()

    def action_reverse(self) -> None:
        self._is_reversed = not self._is_reversed
        self._show()

    def action_filter(self) -> None:
        self.add_class("-filtering")
        self.set_focus(self._filter)

    def action_cost(self) -> None:
        self._measure = _after(self._measure, MEASURES)
        self._show()

    def action_stop(self) -> None:
        if self.standings is not None and self.standings.is_running:
            self.standings.stop()
            self._collect()
            self._show()

    def action_export(self) -> None:
        if (standings := self.standings) is None:
            return

        async def save(name: str) -> None:
            path = check_writable(name := name.strip())
            if path.exists() and not await self.app.push_screen_wait(Confirm(f"{name} exists. Overwrite it?")):
                raise InputError("Nothing was written. Give another name, or press Escape.")
            write_results(name, standings.results)
            self._detail.show([(f"Wrote {path.absolute()}", Ink.GOOD)])

        hint = "The runs so far. `cgtui profile FILE` makes figures and tables of them."
        self.app.push_screen(Prompt("Export", hint, f"{standings.title}.csv", save))

    def _start(self, title: str, cases: list[Case], entrants: list[Entrant]) -> None:
        if self.standings is not None:
            self.standings.stop()
        self.standings = Standings(title, cases, entrants, Terms())
        self.table.release()
        self._show()

    def _collect(self) -> None:
        if self.standings is None or not self.is_current:
            return
        try:
            if self.standings.collect():
                self._show()
        except InputError as error:
            self.standings.stop()
            self._show()
            self._detail.show([(str(error), Ink.BAD)])

    def _show(self) -> None:
        standings, name = self.standings, [("cgtui", Ink.ACCENT), ("  benchmark", Ink.STRONG)]
        if standings is None:
            self._header.show(name)
            self.table.show([], self._order, self._is_reversed, self._filter.value)
            return
        terms, done = standings.terms, len(standings.results)
        about = f"  {standings.title}  ‖g‖ ≤ {number(terms.tol)} in {terms.max_evals:,} evaluations"
        state = "running" if standings.is_running else "finished" if done == standings.total else "stopped"
        ink = {"running": Ink.ACCENT, "finished": Ink.GOOD, "stopped": Ink.WARNING}[state]
        self._header.show([*name, (about, Ink.MUTED)], [(state, ink), (f" {done}/{standings.total}", Ink.TEXT)])
        self._profile.profile = profile = standings.profile(self._measure)
        self._profile.redraw()
        view = self._order, self._is_reversed, self._filter.value
        self.table.show(standings.rows(profile, *view), *view)
        self._show_detail()

    def _show_detail(self) -> None:
        spans: list[Span] = []
        if row := self.table.current:
            spans += [("≠ The methods ended at different minima. ", Ink.WARNING)] * row.minima_differ
            spans.append((row.result.message or row.job.command(row.result), Ink.MUTED))
        self._detail.show(spans)


def _after(name: str, names: Iterable[str]) -> str:
    cycle = list(names)
    return cycle[(cycle.index(name) + 1) % len(cycle)]
