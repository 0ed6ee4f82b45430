"""`cgtui learn`: play a lesson."""

from typing import TYPE_CHECKING

from cgtui.cli.common.arguments import Parser
from cgtui.cli.screen import add_terminal_options, show
from cgtui.errors import InputError
from cgtui.inputs.spec import resolve
from cgtui.lessons.library import find_lesson, shipped_texts
from cgtui.session.runs.run import Run

if TYPE_CHECKING:
    from cgtui.ui.debugger.lessons import LessonKeys


def main(arguments: list[str]) -> int:
    parser = Parser("learn", "Play a lesson. Enter goes on to its next stop, and every other key works as usual.")
    parser.add_argument(
        "lesson",
        metavar="LESSON|FILE.toml",
        nargs="?",
        help=f"one of {', '.join(shipped_texts())}, or a file of your own (default: choose on the screen)",
    )
    add_terminal_options(parser)
    options = parser.read(arguments)
    lesson = find_lesson(next(iter(shipped_texts())) if options.lesson is None else options.lesson)
    first = lesson.stops[0]

    def prepare() -> Run:
        """The screen needs a run to open on. The stop is computed behind it, so that the first frame is early."""
        try:
            return Run.start(resolve(first.runs[first.active].choices))
        except InputError as error:
            raise InputError(f"{lesson.source}, line {first.line}: {error}") from None

    async def begin(debugger: "LessonKeys") -> None:
        debugger.holds_every_stop = options.paused
        await debugger.start_lesson(lesson)
        if options.lesson is None:
            debugger.action_lessons()

    return show(prepare, options, on_open=begin)
