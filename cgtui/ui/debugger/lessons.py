"""The keys that play a lesson, and the one that records a stop. Lessons are imported when first asked for."""

import asyncio
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from cgtui import guest
from cgtui.errors import InputError
from cgtui.session.playback.lineup import Lineup
from cgtui.session.safe_writing import check_writable
from cgtui.ui.debugger.commands import Commands
from cgtui.ui.dialogs.prompt import Prompt
from cgtui.ui.view import Caption

if TYPE_CHECKING:
    from cgtui.lessons.lesson import Lesson

_WORKERS = "lesson"


class LessonKeys(Commands):
    """A stop replaces the runs and the view. Until the next one, every other key works as it always does."""

    _lesson: "Lesson | None" = None
    _stop_index = 0
    _own_lesson_file = ""
    holds_every_stop = False
    """With --paused, a stop that would play waits for the space bar."""

    async def start_lesson(self, lesson: "Lesson") -> None:
        self._lesson = lesson
        self._turn_to(0)

    def action_lessons(self) -> None:
        from cgtui.ui.dialogs.lessons import LessonChooser

        self.app.push_screen(LessonChooser(self._lesson, self._own_lesson_file, self._change_lesson))

    def action_next_stop(self, by: int) -> None:
        player, index = self.view.session.player, self._stop_index + by
        if self._lesson is None:
            player.notice = "No lesson is playing. L offers them."
        elif index < len(self._lesson.stops):
            self._turn_to(max(index, 0))
        else:
            self._leave_lesson()
            player.notice = "That was the last stop. L offers the other lessons."

    def action_mark_stop(self) -> None:
        from cgtui.lessons.writing import describe_stop, lesson_so_far

        session = self.view.session
        session.player.hold()
        run, k, trial = session.player.position()
        lineup = Lineup(session.player.runs, session.player.runs.index(run), k, trial)
        try:
            guest.refuse("record a lesson")
            keys = describe_stop(lineup, self.current_scene(), session.controls.breakpoints)
        except InputError as error:
            session.player.notice = str(error)
            return

        async def choose_file(name: str) -> None:
            lesson_so_far(check_writable(name := name.strip()))
            self._own_lesson_file = name

        if self._own_lesson_file:
            self._ask_caption(keys)
        else:
            hint = "The file for your lesson. If it holds a lesson already, new stops go at its end."
            prompt = Prompt("Record a lesson", hint, "lesson.toml", choose_file)
            self.app.push_screen(prompt, lambda _: self._ask_caption(keys) if self._own_lesson_file else None)

    def _ask_caption(self, keys: dict[str, Any]) -> None:
        from cgtui.lessons.writing import add_stop

        name, session = self._own_lesson_file, self.view.session

        async def add(caption: str) -> None:
            lesson = await asyncio.to_thread(add_stop, name, keys, caption)
            session.player.notice = f"Stop {len(lesson.stops)} is in {name}. M adds another, and L plays them."

        self.app.push_screen(Prompt("Add a stop", f"What should {name} say here?", "", add))

    async def _change_lesson(self, lesson: "Lesson | None") -> None:
        if lesson is None:
            self._leave_lesson()
        else:
            await self.start_lesson(lesson)

    def _leave_lesson(self) -> None:
        self.workers.cancel_group(self, _WORKERS)
        self._lesson = None
        self.show_caption(None)
        self.show_scene(replace(self.current_scene(), enlarged=False, x_range=None, region=None, close_up=False))

    def _turn_to(self, index: int) -> None:
        """A key that comes while a stop is still being computed abandons that stop."""
        self._stop_index = index
        self.view.session.player.notice = f"Computing stop {index + 1}…"
        self.run_worker(self._show_stop, group=_WORKERS, exclusive=True)  # type: ignore[arg-type]

    async def _show_stop(self) -> None:
        from cgtui.lessons.staging import stage

        lesson, index = self._lesson, self._stop_index
        if lesson is None:
            return
        stop, trouble = lesson.stops[index], ""

        def prepare() -> Lineup:
            nonlocal trouble
            lineup, trouble = stage(stop)
            return lineup

        try:
            await self.open_lineup(prepare)
        except InputError as error:
            # The old runs are still there, and this stop's caption would be wrong about them.
            text = f"This stop cannot be shown. {lesson.source}, line {stop.line}: {error}"
        else:
            text, player = stop.caption, self.view.session.player
            player.hold()
            self.show_scene(stop.scene)
            if stop.play and not (player.is_at_end or self.holds_every_stop):
                player.start()
        self.view.session.player.notice = trouble and f"{lesson.source}, line {stop.line}: {trouble}"
        onwards = "next" if index + 1 < len(lesson.stops) else "finish"
        hint = f"enter {onwards}" + " · backspace back" * (index > 0)
        self.show_caption(Caption(f"{index + 1}/{len(lesson.stops)} · {lesson.title}", text, hint))
