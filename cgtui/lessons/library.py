"""The lessons that come with cgtui, and the look-up of a lesson by its name or its file."""

import os
import tomllib
from collections.abc import Iterator
from functools import cache
from importlib.resources import files

from cgtui.inputs.descriptions import Description
from cgtui.inputs.names import find, unknown
from cgtui.lessons.lesson import Lesson
from cgtui.lessons.reading import read_lesson, read_lesson_file
from cgtui.text import counted


@cache
def shipped_texts() -> dict[str, str]:
    """By id, in the order in which to take them. A file's name is its number in that order, a hyphen and its id."""
    found = sorted((files("cgtui.lessons") / "shipped").iterdir(), key=lambda file: file.name)
    return {
        file.name.removesuffix(".toml").partition("-")[2]: file.read_text(encoding="utf-8")
        for file in found
        if file.name.endswith(".toml")
    }


def shipped_lesson(id: str) -> Lesson:
    return read_lesson(shipped_texts()[id], id)


def find_lesson(name: str) -> Lesson:
    """One of ours by its id, or else the one in a file."""
    if id := find(name, {id: id for id in shipped_texts()}):
        return shipped_lesson(id)
    path = os.path.expanduser(name)
    if path.lower().endswith(".toml") or os.path.exists(path):
        return read_lesson_file(path)
    raise unknown(name, shipped_texts(), "lesson")


def describe_lessons() -> Iterator[Description]:
    for id, text in shipped_texts().items():
        table = tomllib.loads(text)
        title, about, stops = table["title"], table["about"], len(table["stop"])
        facts = {"title": title, "about": about, "stops": stops}
        yield Description(id, title, [f"{about} ({counted(stops, 'stop')})"], facts)
