"""The main screen's actions that ask something first, or wait for the solver thread."""

import asyncio
import os
import re
from collections.abc import Awaitable, Callable
from concurrent.futures import Future
from functools import partial

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.numbers import read_count
from cgtui.inputs.spec import resolve
from cgtui.session.export import repeat_command, write_csv
from cgtui.session.playback.lineup import Lineup
from cgtui.session.recording import save_recording
from cgtui.session.runs.race import read_entrants, suggested_entrants
from cgtui.session.runs.run import Run
from cgtui.session.safe_writing import check_writable
from cgtui.session.session import Session
from cgtui.ui.debugger.layout import Layout
from cgtui.ui.dialogs.prompt import Confirm, Message, Prompt


class Commands(Layout):
    """Dialogs are imported when first opened, which keeps the first frame early."""

    def action_choose(self) -> None:
        from cgtui.ui.dialogs.chooser import Chooser

        self.app.push_screen(Chooser(self.view.run, None, self.open_choices))

    def action_fork(self) -> None:
        from cgtui.ui.dialogs.chooser import Chooser

        session = self.view.session
        session.player.hold()

        async def fork(choices: Choices) -> None:
            await self._compare(session.fork(choices))

        run, k, _ = session.player.position()
        self.app.push_screen(Chooser(run, k, fork, progress=session.progress))

    def action_race(self) -> None:
        session, run = self.view.session, self.view.run

        async def race(text: str) -> None:
            await self._compare(session.race(read_entrants(text, run)))

        hint = "Rules to race against this run from the start, separated by commas. They use its search."
        self.app.push_screen(Prompt("Race", hint, suggested_entrants(self.view.runs), race))

    def action_breakpoints(self) -> None:
        from cgtui.ui.dialogs.breakpoints import Breakpoints

        self.app.push_screen(Breakpoints(self.view.session.controls))

    def action_help(self) -> None:
        from cgtui.ui.dialogs.help import Help

        self.app.push_screen(Help(self.view.is_ascii))

    def action_bench(self) -> None:
        from cgtui.ui.bench import BenchScreen

        if not self.app.is_screen_installed("bench"):
            self.app.install_screen(BenchScreen(), "bench")
        run = self.view.run
        self.app.get_screen("bench", BenchScreen).extra_method = None if run.is_recorded else run.spec.choices
        self.view.session.player.hold()
        self.app.push_screen("bench", self._open_from_bench)

    def action_go_to(self) -> None:
        async def go(text: str) -> None:
            self.view.session.player.go_to(read_count(text, "The iteration"))

        self.app.push_screen(Prompt("Go to", f"An iteration from 0 to {self.view.run.newest:,}.", "", go))

    def action_restart(self) -> None:
        session = self.view.session

        async def restart() -> None:
            await asyncio.wrap_future(session.restart())
            session.player.start()

        self.attempt(restart())

    def action_drop(self) -> None:
        self.attempt(asyncio.wrap_future(self.view.session.drop()))

    def action_save(self) -> None:
        run = self.view.run
        self._ask_file("Save a recording", "`cgtui open FILE` brings it back.", ".cgtui", partial(save_recording, run))

    def action_export(self) -> None:
        self._ask_file("Export", "Every iteration, at full precision.", ".csv", partial(write_csv, self.view.run.trace))

    def action_copy_command(self) -> None:
        command, rest = repeat_command(self.view.run)
        self.app.copy_to_clipboard(command)
        copied = "Sent to the clipboard. If your terminal does not take it, hold Shift and select it."
        self.app.push_screen(Message("To repeat this run", command, f"{rest} {copied}".strip()))

    def action_attach(self) -> None:
        async def attach(text: str) -> None:
            await asyncio.wrap_future(self.view.session.attach(text.strip()))

        hint = f"This run was of {self.view.run.spec.target.name}. Type its file, such as model.py. It will be run."
        self.app.push_screen(Prompt("Load the function", hint, "", attach))

    async def open_lineup(self, prepare: Callable[[], Run | Lineup]) -> None:
        """Replace what is on the screen, and stand paused at the lineup's place. `prepare` runs on the solver thread.

        If it raises, this raises InputError and the old runs stay.
        """
        old = self.view.session
        new: Session = old.successor(prepare)
        try:
            await asyncio.wrap_future(new.ready)
        except BaseException:
            new.close()
            raise
        old.close()
        self.view.session = new
        self.view.update()
        self.show_now()

    async def open_choices(self, choices: Choices) -> None:
        own_function = None if choices.problem else self.view.run.spec.target
        await self.open_lineup(lambda: Run.start(resolve(choices, own_function)))
        if self.tabs.pane is self.report:
            self.open_pane(self.tabs.panes[0])
        self.view.session.player.start()

    def _open_from_bench(self, choices: Choices | None) -> None:
        if choices is not None:
            self.attempt(self.open_choices(choices))

    async def _compare(self, added: Future[None]) -> None:
        await asyncio.wrap_future(added)
        self.open_pane(self.report)
        self.view.session.player.start()

    def attempt(self, command: Awaitable[None]) -> None:
        """Carry it out in the background. If it is refused, the status line says why."""

        async def report_refusal() -> None:
            try:
                await command
            except InputError as error:
                self.view.session.player.notice = str(error)
            self.show_now()

        self.run_worker(report_refusal())

    def _ask_file(self, title: str, hint: str, suffix: str, write: Callable[[str], None]) -> None:
        session, spec = self.view.session, self.view.run.spec

        async def save(name: str) -> None:
            path = check_writable(name := name.strip())
            if path.exists() and not await self.app.push_screen_wait(Confirm(f"{name} exists. Overwrite it?")):
                raise InputError("Nothing was written. Give another name, or press Escape.")
            await asyncio.wrap_future(session.do(partial(write, name)))
            session.player.notice = f"Wrote {os.path.abspath(path)}"

        stem = re.sub(r"[^\w+]+", "-", f"{os.path.basename(spec.target.name)[:40]} {spec.method.rule.id[:20]}").strip(
            "-"
        )
        self.app.push_screen(Prompt(title, hint, stem + suffix, save))
