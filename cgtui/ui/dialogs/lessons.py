"""Offers the lessons."""

from collections.abc import Awaitable, Callable
from functools import partial
from typing import NamedTuple

from textual.app import ComposeResult
from textual.content import Content
from textual.widgets import OptionList

from cgtui.lessons.lesson import Lesson
from cgtui.lessons.library import describe_lessons, shipped_lesson
from cgtui.lessons.reading import read_lesson_file
from cgtui.text import one_line
from cgtui.ui.dialogs.prompt import Dialog, Plain


class _Offer(NamedTuple):
    title: str
    about: str
    read: Callable[[], Lesson | None]


class LessonChooser(Dialog[None]):
    """`choose` is given the lesson to play, or None to leave the one that is `playing`."""

    DEFAULT_CSS = "LessonChooser #about { height: 3; margin: 1 0 0 0; }"

    def __init__(
        self, playing: Lesson | None, own_file: str, choose: Callable[[Lesson | None], Awaitable[None]]
    ) -> None:
        super().__init__()
        self._choose = choose
        self._offers = [
            _Offer(one.headline, one.lines[0], partial(shipped_lesson, one.id)) for one in describe_lessons()
        ]
        if own_file:
            about = "The lesson that you are recording with M."
            self._offers.insert(0, _Offer(one_line(own_file), about, partial(read_lesson_file, own_file)))
        if playing:
            about = "The runs stay on the screen, and the caption goes."
            self._offers.append(_Offer(f"Leave “{playing.title}”", about, lambda: None))

    def compose(self) -> ComposeResult:
        with self.frame("Lessons", "↑↓ move · enter play · esc close", "-wide"):
            yield OptionList(*(Content(offer.title) for offer in self._offers), compact=True)
            about = Plain(classes="hint")
            about.id = "about"
            yield about
            yield Plain(classes="explanation")

    def on_option_list_option_highlighted(self, event: OptionList.OptionHighlighted) -> None:
        self.query_one("#about", Plain).say(self._offers[event.option_index].about)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self.attempt(lambda: self._choose(self._offers[event.option_index].read()))
