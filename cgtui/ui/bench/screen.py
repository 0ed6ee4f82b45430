"""Choose methods and a suite, watch the profile and the table fill in, and open a run in the debugger."""

from collections.abc import Awaitable, Callable, Iterable
from pathlib import Path
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.screen import Screen

from cgtui import guest
from cgtui.bench.jobs import Case, Entrant, Terms
from cgtui.bench.reports.costs import MEASURES
from cgtui.bench.reports.safeguards import safeguard_sums
from cgtui.bench.reports.saved_runs import python_files
from cgtui.bench.reports.standings import ORDERS, Standings, StandingsRow
from cgtui.bench.results_format import HEADER
from cgtui.charts.grid import Span
from cgtui.charts.ink import Ink
from cgtui.errors import InputError
from cgtui.extras import is_installed
from cgtui.inputs.choices import Choices
from cgtui.inputs.method_texts import method_text
from cgtui.session.safe_writing import check_writable, replacing
from cgtui.text import counted, shell_command
from cgtui.ui.bench.captions import MEANINGS, detail_of, header_of, notes_of
from cgtui.ui.bench.live import LiveStandings
from cgtui.ui.bench.panes import Keys, SpansBar, SummaryPane
from cgtui.ui.bench.setup import Picks, Setup
from cgtui.ui.bench.table import RunTable
from cgtui.ui.dialogs.prompt import Confirm, Message, Prompt, line_input

_REFRESH_SECONDS = 0.4
_FILTER_HINT = "words of a problem, a method or a result; or failed, lost, minima, broken, uphill, forced"


class BenchScreen(Screen[None]):
    """Its benchmark goes on while it is out of sight.

    `debug` opens a run in the debugger, paused at an iteration if one is given. `parting_notes` gets what should be
    said once the program ends. `extra_method` is offered among the methods, and may be set before each push.
    """

    CSS_PATH = "bench.tcss"
    AUTO_FOCUS = "RunTable"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("escape,B", "back"),
        Binding("b", "broken_step"),
        Binding("v", "view"),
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

    def __init__(self, debug: Callable[[Choices, int | None], Awaitable[None]], parting_notes: list[str]) -> None:
        super().__init__()
        self._debug, self._parting_notes = debug, parting_notes
        self.extra_method: Choices | None = None
        self.standings: Standings | None = None
        self.table, self._summary = RunTable(), SummaryPane()
        self._header, self._detail = SpansBar("bench-header"), SpansBar("bench-detail")
        self._notes = SpansBar("bench-notes")
        self._filter = line_input("", _FILTER_HINT, "filter")
        self._picks = Picks([], ["default", "hz", "prp+", *["cg-descent-plain"] * is_installed("pycgdescent")])
        self._offered = ""
        self._said: tuple[int | None, list[Span]] = None, []
        self._measure, self._order, self._is_reversed = next(iter(MEASURES)), next(iter(ORDERS)), False

    def compose(self) -> ComposeResult:
        yield from (self._header, self._summary, self._notes, self.table)
        yield from (self._detail, self._filter, Keys("bench-keys"))

    def on_mount(self) -> None:
        self.set_interval(_REFRESH_SECONDS, self._collect)
        self._show()
        if self.standings is None:
            self.call_later(self.action_choose)

    def on_unmount(self) -> None:
        self._end_benchmark()

    def on_screen_resume(self) -> None:
        self._show()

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
        self.app.push_screen(Message("Reading the benchmark", MEANINGS, hint))

    def action_debug(self) -> None:
        if row := self.table.current:
            self._open(row, None)

    def action_broken_step(self) -> None:
        """Of the run under the cursor, or else of the first run in the table that has one."""
        rows = [*filter(None, [self.table.current]), *self.table.rows]
        if row := next((row for row in rows if row.result.first_broken is not None), None):
            self.table.action_move(self.table.rows.index(row) - self.table.rows.index(rows[0]))
            self._open(row, row.result.first_broken)
        else:
            checked = sum(row.result.checked_claims or 0 for row in self.table.rows)
            text = f"No claim broke in the {counted(checked, 'step')} checked." if checked else "No claim was checked."
            self._say(text, Ink.WARNING)

    def action_view(self) -> None:
        self._summary.turn()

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
        if isinstance(self.standings, LiveStandings):
            self.standings.stop()
            self._show()

    def action_export(self) -> None:
        if (standings := self.standings) is None:
            return
        if guest.is_guest():
            self._say("A guest cannot write files.", Ink.WARNING)
            return

        async def save(name: str) -> None:
            path = check_writable(name := name.strip())
            if standings.file and path.resolve() == Path(standings.file).resolve():
                raise InputError(f"{name} already holds these runs. Give another name, or press Escape.")
            if path.exists() and not await self.app.push_screen_wait(Confirm(f"{name} exists. Overwrite it?")):
                raise InputError("Nothing was written. Give another name, or press Escape.")
            with replacing(name) as stream:
                stream.write(HEADER + b"".join(run.encoded() for run in standings.in_order))
            self._say(f"Wrote {path.absolute()}", Ink.GOOD)

        hint = "The runs so far. `cgtui profile FILE` makes figures and tables of them."
        self.app.push_screen(Prompt("Export", hint, f"{standings.title}.csv", save))

    def _open(self, row: StandingsRow, pause_at: int | None) -> None:
        async def open_run(standings: Standings) -> None:
            try:
                choices = standings.to_debug(row)
                # A results file may come from anyone, so the code that it names is not run unasked.
                if not isinstance(standings, LiveStandings) and (files := python_files(choices)):
                    guest.refuse("load Python")
                    question = f"This will run {' and '.join(files)}, as it is now. Go on?"
                    if not await self.app.push_screen_wait(Confirm(question)):
                        return
                self._say("Opening it…", Ink.MUTED)
                await self._debug(choices, pause_at)
            except InputError as error:
                self._say(str(error), Ink.WARNING)
            else:
                self._say("", Ink.MUTED)
                if self.is_active:
                    self.dismiss()

        if self.standings is not None and self.is_active:
            self.table.hold()
            self.run_worker(open_run(self.standings), exclusive=True, group="open")

    def _start(self, title: str, cases: list[Case], entrants: list[Entrant]) -> None:
        standings = LiveStandings(title, cases, entrants, Terms())
        self._end_benchmark()
        self.standings, self._said = standings, (None, [])
        self.table.release()
        self._show()

    def _end_benchmark(self) -> None:
        if isinstance(standings := self.standings, LiveStandings):
            standings.stop()
            if standings.file:
                command = shell_command(["cgtui", "open", standings.file])
                self._parting_notes.append(f"The benchmark's rows are kept. To see them again: {command}")

    def _collect(self) -> None:
        if not (isinstance(standings := self.standings, LiveStandings) and standings.is_running):
            return
        try:
            if standings.collect() and self.is_current:
                self._show()
        except InputError as error:
            standings.stop()
            self._show()
            self._say(str(error), Ink.BAD)

    def _show(self) -> None:
        self._header.show(*header_of(self.standings))
        if (standings := self.standings) is None:
            self.table.show([], self._order, self._is_reversed, self._filter.value)
            return
        profile, sums = standings.profile(self._measure), safeguard_sums(standings.in_order)
        self._summary.show(profile, sums, is_final=not standings.is_running)
        self._notes.show(*notes_of(standings, sums))
        view, self.table.methods = (self._order, self._is_reversed, self._filter.value), standings.methods
        self.table.show(standings.rows(profile, *view), *view)
        self._show_detail()

    def _say(self, text: str, ink: Ink) -> None:
        """It stays, through arriving rows, until the cursor is on another run."""
        self._said = self._place(), [(text, ink)] * bool(text)
        self._show_detail()

    def _place(self) -> int | None:
        return None if self.table.current is None else self.table.current.place

    def _show_detail(self) -> None:
        place, said = self._said
        if place != self._place():
            self._said, said = (None, []), []
        self._detail.show(said or detail_of(self.table.current))


def _after(name: str, names: Iterable[str]) -> str:
    cycle = list(names)
    return cycle[(cycle.index(name) + 1) % len(cycle)]
