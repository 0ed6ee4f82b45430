"""Choosing, playing and recording lessons by their keys."""

from cgtui.lessons.library import find_lesson
from cgtui.lessons.reading import read_lesson
from cgtui.lessons.staging import stage
from cgtui.lessons.writing import describe_stop
from cgtui.session.analysis.scene import Scene
from cgtui.session.playback.lineup import Lineup
from tests.cgtui.session.runs import started
from tests.cgtui.ui.driving import driving


async def answer(ui, title, text):
    await ui.sees(title)
    await ui.type(text)
    await ui.press("enter")


async def test_a_lecturer_records_stops_and_plays_them(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    caption = 'A "jam" [bold]here[/] \\ β'
    async with driving(started(n=2, rule="fr", search="exact"), "angle > 85", size=(80, 24)) as ui:
        await ui.sees("Breakpoint at iteration 4")
        await ui.press("4", "M")
        await answer(ui, "Record a lesson", "mine.toml")
        await answer(ui, "Add a stop", caption)
        await ui.sees("Stop 1 is in mine.toml")
        await ui.press("b", "enter", "escape", "f", *"prp+", "enter")
        await ui.until(lambda: len(ui.player.runs) == 2 and ui.player.is_at_end)
        cured = ui.player.run.trace.last.f
        await ui.press("M")
        await answer(ui, "Add a stop", "The cure")
        await ui.sees("Stop 2 is in mine.toml")

        await ui.press("L", "enter")
        await ui.sees("1/2 · mine", caption, "k 4/")
        await ui.press("enter")
        await ui.sees("2/2 · mine", "The cure")
        await ui.press("backspace")
        await ui.sees("1/2 · mine")
        await ui.press("n")
        await ui.sees("k 5/", caption)
        await ui.press("L", "end", "enter")
        await ui.until(lambda: ui.app.view.caption is None)
    first, second = find_lesson("mine.toml").stops
    assert (first.at.text, first.scene.pane) == ("angle > 85", "table")
    lineup = stage(second).lineup
    assert (lineup.active, lineup.run.legs[-1].after, lineup.run.trace[lineup.place].f) == (1, 4, cured)


async def test_recording_leaves_a_file_that_is_no_lesson_alone(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "other.toml").write_text('[project]\nname = "x"\n', encoding="utf-8")
    async with driving(started(n=2), is_paused=True) as ui:
        await ui.press("M")
        await answer(ui, "Record a lesson", "other.toml")
        await ui.sees("other.toml, line 1")
    assert (tmp_path / "other.toml").read_text(encoding="utf-8") == '[project]\nname = "x"\n'


async def test_a_stop_that_cannot_be_computed_names_its_line_and_the_lesson_goes_on():
    stops = [("log(x) + y^2", "\\u001b[2Jfirst"), ("booth", "\\u001b[2Jsecond")]
    text = 'title = "t"\n' + "".join(f'[[stop]]\nproblem = "{p}"\nx0 = -1\ncaption = "{c}"\n' for p, c in stops)
    lesson = read_lesson(text, "mine.toml")
    async with driving(started(n=2), on_open=lambda debugger: debugger.start_lesson(lesson)) as ui:
        await ui.sees("This stop cannot be shown. mine.toml, line 2")
        await ui.press("enter")
        await ui.sees("second")
        assert "\x1b" not in ui.text


def test_a_recorded_view_is_written_with_few_digits():
    scene = Scene("path", region=(0.184753746, 1.779753746, 1000.513160033, 1001.415990222))
    keys = describe_stop(Lineup([started(n=2)]), scene, ())
    assert keys["region"] == [0.1848, 1.7798, 1000.5132, 1001.416]
