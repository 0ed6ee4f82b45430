"""The keys that change which runs are on the screen: open, fork, race, restart, verify and drop."""

import asyncio

from cgtui.errors import InputError
from cgtui.inputs.choices import Choices
from cgtui.session.playback.lineup import Lineup
from cgtui.session.runs.race import read_race, suggested_entrants
from cgtui.session.runs.reruns import on_problem_of
from cgtui.session.runs.run import Run
from cgtui.session.runs.verification import verify_run
from cgtui.ui.debugger.commands import Commands
from cgtui.ui.dialogs.prompt import Prompt

_RACE_HINT = (
    "Methods to race against this run, with commas between them. A rule alone borrows this run's search. "
    "Add options as for `cgtui bench`: bza --search wolfe --set mu=1.5,4"
)


class Racing(Commands):
    def action_choose(self) -> None:
        from cgtui.ui.dialogs.chooser import Chooser

        self.app.push_screen(Chooser(self.view.run, None, self._open_with_rivals))

    def action_fork(self) -> None:
        from cgtui.ui.dialogs.chooser import Chooser

        session = self.view.session
        session.player.hold()

        async def fork(choices: Choices) -> None:
            await asyncio.wrap_future(session.fork(choices))
            self._compare()

        run, k, _ = session.player.position()
        self.app.push_screen(Chooser(run, k, fork, progress=session.progress))

    def action_race(self) -> None:
        session = self.view.session

        async def race(text: str) -> None:
            player = session.player
            is_paused = not (player.is_moving or player.is_at_end)
            await asyncio.wrap_future(session.race(read_race([text]), from_start=not is_paused))
            if not is_paused:
                self._compare()

        self.app.push_screen(Prompt("Race", _RACE_HINT, suggested_entrants(self.view.runs), race))

    def action_restart(self) -> None:
        session = self.view.session

        async def restart() -> None:
            if reloaded := await asyncio.wrap_future(session.restart()):
                session.player.notice = f"Reloaded {reloaded}, with your edits."
            session.player.start()

        self.attempt(restart())

    def action_verify(self) -> None:
        session, run = self.view.session, self.view.run

        async def verify() -> None:
            await asyncio.wrap_future(session.do(lambda: verify_run(run)))
            session.player.notice = ""
            self.open_pane(self.report)

        session.player.notice = "Measuring the curvature at the end of the run…"
        self.attempt(verify())

    def action_drop(self) -> None:
        self.attempt(asyncio.wrap_future(self.view.session.drop()))

    async def _open_with_rivals(self, choices: Choices) -> None:
        """The choices replace the active run. The other methods race on, on the new problem."""
        from cgtui.ui.dialogs.form import spec_of

        old, runs = self.view.run, self.view.runs
        left_out: list[str] = []

        def prepare() -> Lineup:
            new = Run.start(spec_of(choices, old.spec))
            kept: list[Run] = []
            for run in runs:
                try:
                    successor = new if run is old else on_problem_of(new.spec, run)
                except InputError:
                    left_out.append(run.spec.method.rule.id)
                    continue
                if successor is new or all(successor.spec.choices != other.spec.choices for other in (new, *kept)):
                    kept.append(successor)
            return Lineup(kept, kept.index(new))

        await self.open_lineup(prepare)
        self.leave_report()
        player = self.view.session.player
        if left_out:
            player.notice = f"Left out of the race, as it cannot run here: {', '.join(left_out)}."
        player.start()

    def _compare(self) -> None:
        if self.current_scene().pane != "path":
            self.open_pane(self.report)
        self.view.session.player.start()
