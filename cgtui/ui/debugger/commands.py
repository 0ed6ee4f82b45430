"""What every group of keys builds on: replacing the runs, waiting for the solver thread, and asking for a file."""

import asyncio
import os
import re
from collections.abc import Awaitable, Callable
from functools import partial

from cgtui import guest
from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.inputs.numbers import read_count
from cgtui.inputs.spec import resolve
from cgtui.session.playback.lineup import Lineup
from cgtui.session.runs.run import Run
from cgtui.session.safe_writing import check_writable
from cgtui.session.session import Session
from cgtui.ui.debugger.layout import Layout
from cgtui.ui.dialogs.prompt import Confirm, Prompt
from cgtui.ui.view import Caption

WELCOME = Caption(
    "Three papers' rules race down a valley",
    "Press L for a lesson. Or click to move the start, and step with n and N.",
    "? help · esc hides this",
)


class Commands(Layout):
    """Dialogs are imported when first opened, which keeps the first frame early."""

    def action_breakpoints(self) -> None:
        from cgtui.ui.dialogs.breakpoints import Breakpoints

        self.app.push_screen(Breakpoints(self.view.session.controls))

    def action_help(self) -> None:
        from cgtui.ui.dialogs.help import Help

        self.app.push_screen(Help(self.view.is_ascii))

    def action_go_to(self) -> None:
        async def go(text: str) -> None:
            self.view.session.player.go_to(read_count(text, "The iteration"))

        self.app.push_screen(Prompt("Go to", f"An iteration from 0 to {self.view.run.newest:,}.", "", go))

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
        self.leave_welcome()
        self.show_now()

    async def open_choices(self, choices: Choices, pause_at: int | None = None) -> None:
        """One run in place of all. It plays, or is computed up to iteration `pause_at` and waits there."""
        own_function = None if choices.problem else self.view.run.spec.target
        await self.open_lineup(lambda: Lineup([Run.start(resolve(choices, own_function))], place=pause_at or 0))
        self.leave_report()
        if pause_at is None:
            self.view.session.player.start()

    def leave_report(self) -> None:
        """A run that has only begun has nothing to report."""
        if self.tabs.pane is self.report:
            self.open_pane(self.tabs.panes[0])

    def leave_welcome(self) -> None:
        if self.view.caption is WELCOME:
            self.show_caption(None)

    def attempt(self, command: Awaitable[None]) -> None:
        """Carry it out in the background. If it is refused, the status line says why."""

        async def report_refusal() -> None:
            try:
                await command
            except InputError as error:
                self.view.session.player.notice = str(error)
            self.show_now()

        self.run_worker(report_refusal())

    def ask_file(self, title: str, hint: str, suffix: str, write: Callable[[str], None]) -> None:
        """Ask for a name, and before overwriting. `write` is then called with the name, on the solver thread."""
        guest.refuse("write files")
        session, spec = self.view.session, self.view.run.spec

        async def save(name: str) -> None:
            path = check_writable(name := name.strip())
            if path.exists() and not await self.app.push_screen_wait(Confirm(f"{name} exists. Overwrite it?")):
                raise InputError("Nothing was written. Give another name, or press Escape.")
            await asyncio.wrap_future(session.do(partial(write, name)))
            session.player.notice = f"Wrote {os.path.abspath(path)}"

        subject = spec.method.rule.id[:20] if len(self.view.runs) == 1 else "race"
        stem = re.sub(r"[^\w+]+", "-", f"{os.path.basename(spec.target.name)[:40]} {subject}").strip("-")
        self.app.push_screen(Prompt(title, hint, stem + suffix, save))
