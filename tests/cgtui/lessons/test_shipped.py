"""Plays each shipped lesson on a screen of 80×24, and checks its captions against what was there."""

from typing import NamedTuple

import pytest

from cgtui.lessons.library import shipped_lesson, shipped_texts
from solvers.columns import table
from tests.cgtui.lessons import captions
from tests.cgtui.session.runs import started
from tests.cgtui.ui.driving import driving


class Shown(NamedTuple):
    caption: str
    scene: object
    runs: tuple
    run: object
    k: int
    selected: int | None

    @property
    def row(self):
        return self.run.trace[self.k]

    @property
    def trials(self):
        return self.run.trace.trials(self.k)

    @property
    def trial(self):
        return self.trials[self.selected]

    @property
    def slope_left(self):
        """The share of the first slope that remains at the selected trial."""
        return self.trial.slope / self.row.slope

    def column(self, name):
        return table(self.run.trace)[name]


async def play(lesson):
    shown = []
    async with driving(started(n=2), size=(80, 24), on_open=lambda debugger: debugger.start_lesson(lesson)) as screen:
        for number, stop in enumerate(lesson.stops, start=1):
            view, heading = screen.app.view, f"{number}/{len(lesson.stops)} · {lesson.title}"
            await screen.until(lambda view=view, heading=heading: view.caption and view.caption.title == heading)
            await screen.sees(heading, stop.caption.split()[-1])
            assert stop.caption in " ".join(screen.text.split())
            assert screen.player.notice == ""
            shown.append(Shown(stop.caption, view.scene, screen.player.runs, *screen.player.position()))
            await screen.press("enter")
        await screen.sees("That was the last stop")
    return shown


@pytest.mark.parametrize("id", shipped_texts())
async def test_a_lesson_plays_and_its_captions_are_true(id):
    shown, checked = await play(shipped_lesson(id)), set()

    def at(number, *phrases):
        checked.add(number)
        assert [phrase for phrase in phrases if phrase not in shown[number - 1].caption] == []
        return shown[number - 1]

    getattr(captions, id)(at)
    assert len(checked) == len(shown)
