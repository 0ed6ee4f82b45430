"""Errors that point at their place in what the user typed."""

from collections.abc import Collection
from difflib import get_close_matches

from cgtui.errors import InputError

_CONTEXT = 34  # characters shown on each side of the place, so that the caret stays under it in 80 columns


def error_at(text: str, position: int, message: str) -> InputError:
    """An error of three lines: the message, the line of `text` that holds `position`, and a caret under it."""
    line_start = text.rfind("\n", 0, position) + 1
    line = text[line_start:].partition("\n")[0].rstrip("\r")
    column = position - line_start
    first = max(0, min(column - _CONTEXT, len(line) - 2 * _CONTEXT))
    last = first + 2 * _CONTEXT
    before = "…" if first else ""
    after = "…" if last < len(line) else ""
    shown = "".join(_visible(character) for character in line[first:last])
    return InputError(f"{message}\n  {before}{shown}{after}\n  {' ' * (len(before) + column - first)}^")


def suggestion(name: str, known: Collection[str]) -> str:
    """A sentence with the known names nearest to `name`, or with all of them when none is near."""
    by_lower_case = {candidate.lower(): candidate for candidate in known}
    nearest = [by_lower_case[match] for match in get_close_matches(name.lower(), by_lower_case, n=3)]
    if nearest:
        return f"Did you mean {' or '.join(nearest)}?"
    return f"Choose from: {', '.join(known)}."


def _visible(character: str) -> str:
    if character.isprintable():
        return character
    return " " if character.isspace() else "\N{REPLACEMENT CHARACTER}"
