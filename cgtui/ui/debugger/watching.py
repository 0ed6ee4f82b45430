"""The keys that mean something else while the runs are a watched program's."""

import asyncio
from concurrent.futures import Future

from cgtui.errors import InputError
from cgtui.inputs.method_texts import LabelledChoices
from cgtui.session.playback.player import Motion
from cgtui.session.runs.race import read_race
from cgtui.session.runs.run import Run
from cgtui.session.watched.record import shown_with
from cgtui.ui.debugger.keys import Debugger
from cgtui.ui.dialogs.prompt import Prompt
from cgtui.ui.panes.source import is_at_held_call
from cgtui.watching.held_program import HeldProgram, held_watcher, program_of
from cgtui.watching.rival import rival_of
from cgtui.watching.sources.log import CallLog

_RACE_HINT = (
    "Our methods to race against yours. A rule alone takes your steps for as long as its directions are yours, "
    "and the report says where the two part."
)
_MOTIONS = {"play_or_pause": Motion.PLAYING, "continue_on": Motion.CONTINUING}
_NOT_OURS_TO_CHANGE = ("pick_knob", "turn_knob", "shift_start", "type_start", "copy_command", "hunt", "mark_stop")


class WatchingDebugger(Debugger):
    """With no watched run on the screen, it is a plain Debugger."""

    _program: HeldProgram | None = None
    _motion = Motion.PLAYING
    """What the user last asked for. The player pauses by itself at the end of each run."""
    _runs_seen = 1
    _moving_on: Future[None] | None = None
    _is_restarting = False

    async def action_perform(self, action: str) -> None:
        if self.player.run.watched and action.startswith(_NOT_OURS_TO_CHANGE):
            self.player.notice = "That is for our own runs. Edit your program and press r, or fork with f."
            self.show_now()
        else:
            was_moving = self.player.is_moving
            await super().action_perform(action)
            if action in _MOTIONS and not (was_moving and action == "play_or_pause"):
                self._motion = _MOTIONS[action]
            elif not self.player.is_moving:
                self._motion = Motion.PAUSED

    def on_unmount(self) -> None:
        if self._program is not None:
            self._program.close()

    def frame(self) -> None:
        self._keep_up()
        super().frame()

    def action_step_trial(self, by: int) -> None:
        """In the present, `s` lets the program make one more call. In the past it walks the recorded trials."""
        self.view.update()
        view, run, watcher = self.view, self.view.run, held_watcher(self.view.run)
        is_leaving_past = view.k == run.newest and view.trial == len(run.trace.trials(view.k)) - 1
        if by < 0 or watcher is None or not (is_at_held_call(view) or is_leaving_past):
            if self.tabs.pane.name == "source":
                self.player.step_trial(by)
            else:
                super().action_step_trial(by)
            return
        self.player.pause_at(run.newest)
        view.change(pane="source")
        if not is_leaving_past and (program := program_of(run)) is not None:
            self.attempt(self._step_call(program, run))

    def action_switch_run(self, by: int) -> None:
        """A program's runs may be too many for the plots, or of different problems."""
        runs, run = self.player.runs, self.player.run
        siblings = run.watched.siblings if run.watched else []
        if 0 <= runs.index(run) + by < len(runs) or set(siblings) <= set(runs):
            super().action_switch_run(by)
        else:
            self._show(siblings[(siblings.index(run) + by) % len(siblings)], is_at_end=True)

    def action_restart(self) -> None:
        if not self.player.run.watched:
            super().action_restart()
        elif (program := program_of(self.player.run)) is None:
            raise InputError("The program behind this run is not here. Watch it again with `cgtui watch`.")
        else:
            self._restart(program, Motion.PLAYING)

    def action_fork(self) -> None:
        if obstacle := self.player.run.why_not_evaluate():
            raise InputError(obstacle)
        super().action_fork()

    def action_race(self) -> None:
        session, run = self.view.session, self.player.run
        if not run.watched:
            super().action_race()
            return
        if obstacle := run.why_not_evaluate():
            raise InputError(obstacle)

        async def race(text: str) -> None:
            methods = [LabelledChoices(label, rival_of(run, own)) for label, own in read_race([text])]
            await asyncio.wrap_future(session.race(methods))
            self.open_pane(self.report)
            session.player.start()

        self.app.push_screen(Prompt("Race", _RACE_HINT, run.spec.choices.rule or "prp+", race))

    async def _step_call(self, program: HeldProgram, run: Run) -> None:
        await asyncio.wrap_future(self.view.session.solver_thread.submit(program.one_call()))
        self.player.go_to(run.newest)
        if held_watcher(run) is not None:
            self.player.notice = f"Held in {program.watcher.latest_call()}."

    def _keep_up(self) -> None:
        """Follow the program into its next run, and read a log again if it grows after it had seemed over."""
        player, run = self.player, self.player.run
        if (program := program_of(run)) is None:
            return
        self._program, runs = program, program.watcher.runs
        is_busy = self._is_restarting or (self._moving_on is not None and not self._moving_on.done())
        if is_busy or run.outcome is None or player.cursor < run.newest or not self.is_active:
            return
        if len(runs) > self._runs_seen and run is runs[self._runs_seen - 1]:
            # A breakpoint that holds at the end of a run has left its notice.
            motion = Motion.PAUSED if player.notice.startswith("Breakpoint") else self._motion
            self._show(runs[self._runs_seen], is_at_end=False, motion=motion)
        elif program.watcher.is_over and isinstance(program.source, CallLog) and program.source.has_changed():
            self._restart(program, Motion.CONTINUING)

    def _show(self, run: Run, is_at_end: bool, motion: Motion = Motion.PAUSED) -> None:
        assert run.watched is not None
        session, place = self.view.session, run.watched.siblings.index(run) + 1
        self._runs_seen = max(self._runs_seen, place)

        def show() -> None:
            session.show(shown_with(run), run, run.newest if is_at_end else 0)
            session.player.move(motion)
            if motion is Motion.PAUSED:
                session.player.notice = f"This is the program's run {place:,}. [ and ] go through its runs."

        self._moving_on = session.do(show)

    def _restart(self, program: HeldProgram, motion: Motion) -> None:
        async def restart() -> None:
            try:
                await self.open_lineup(lambda: program.successor().first_run())
            except InputError as error:
                raise InputError(f"The program did not start again: {str(error).splitlines()[-1]}") from None
            finally:
                self._is_restarting = False
            self._runs_seen, self._motion = 1, motion
            self.leave_report()
            self.player.move(motion)

        if not self._is_restarting:
            self._is_restarting = True
            self.player.hold()
            self.attempt(restart())
