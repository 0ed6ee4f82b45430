"""A lesson that was written for a release still plays."""

from pathlib import Path

from cgtui.lessons.reading import read_lesson
from cgtui.lessons.staging import stage


def test_a_lesson_with_every_key_of_0_2_0_reaches_each_stop():
    text = (Path(__file__).parent / "data" / "lesson-0.2.0.toml").read_text(encoding="utf-8")
    lesson = read_lesson(text, "the sample")
    assert [stage(stop).warning for stop in lesson.stops] == [""] * 3
