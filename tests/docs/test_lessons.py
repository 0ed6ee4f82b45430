"""docs/lessons.md has a lesson that plays, and names every lesson and every key."""

import re
from pathlib import Path

from cgtui.lessons.library import shipped_texts
from cgtui.lessons.reading import STOP_KEYS, read_lesson
from cgtui.lessons.staging import stage

PAGE = (Path(__file__).parents[2] / "docs" / "lessons.md").read_text(encoding="utf-8")


def first_column(heading):
    rows = PAGE.split(f"| {heading} |")[1].split("\n\n")[0].splitlines()[2:]
    return {name for row in rows for name in re.findall(r"`(.+?)`", row.split("|")[1])}


def test_the_example_reaches_every_stop():
    lesson = read_lesson(re.search(r"```toml\n(.*?)```", PAGE, re.DOTALL)[1], "the page")
    assert [stage(stop).warning for stop in lesson.stops] == [""] * 3


def test_the_tables_are_complete():
    assert first_column("lesson") == set(shipped_texts())
    assert first_column("key of a stop") == set(STOP_KEYS)
