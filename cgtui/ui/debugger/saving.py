"""The keys that take runs off the screen and bring things onto it: recordings, CSV, the command line, a function."""

import asyncio
from functools import partial

from cgtui.session.export import repeat_command, write_csv
from cgtui.session.recording import save_recording
from cgtui.ui.debugger.commands import Commands
from cgtui.ui.dialogs.prompt import Message, Prompt
from cgtui.ui.terminal.clipboard import copy


class Saving(Commands):
    def action_save(self) -> None:
        run, runs = self.view.run, self.view.runs
        hint = f"`cgtui open FILE` brings {'it' if len(runs) == 1 else f'all {len(runs)} runs'} back."
        self.ask_file("Save a recording", hint, ".cgtui", lambda name: save_recording(run, name, runs))

    def action_export(self) -> None:
        hint = "Every iteration of the active run, at full precision."
        self.ask_file("Export", hint, ".csv", partial(write_csv, self.view.run.trace))

    def action_copy_command(self) -> None:
        runs = self.view.runs
        command, rest = repeat_command(runs)
        title = "To repeat this run" if len(runs) == 1 else "To repeat this race"
        self.app.push_screen(Message(title, command, f"{rest} {copy(self.app, command)}".strip()))

    def action_attach(self) -> None:
        async def attach(text: str) -> None:
            await asyncio.wrap_future(self.view.session.attach(text.strip()))

        hint = f"This run was of {self.view.run.spec.target.name}. Type its file, such as model.py. It will be run."
        self.app.push_screen(Prompt("Load the function", hint, "", attach))
