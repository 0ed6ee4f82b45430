"""A check as lines of text: its mark, its name, its inequality, and both sides."""

import math

from cgtui.charts.grid import width_of
from cgtui.charts.ink import Ink
from cgtui.session.analysis.inspection import Check
from cgtui.text import number, told_apart
from cgtui.ui.panes.pane import TextLine, paragraph, spread
from solvers.checks import Status

MARKS = {
    Status.HOLDS: ("✓", Ink.GOOD),
    Status.BROKEN: ("✗", Ink.BAD),
    Status.NOT_APPLICABLE: ("–", Ink.MUTED),
    Status.UNCLEAR: ("?", Ink.WARNING),
}
_INDENT = "    "


def check_lines(
    check: Check, width: int, is_ascii: bool, is_brief: bool = False, is_selected: bool = False
) -> list[TextLine]:
    """One line if it all fits. Otherwise more, or with `is_brief` less is said: first the inequality goes."""
    status = check.measured.status
    mark, ink = MARKS[status] if check.is_asked else ("·", Ink.MUTED)
    if check.name == "angle":
        mark, ink = ("!", Ink.WARNING) if check.remark else (" ", Ink.TEXT)
    body = ink if status is Status.BROKEN or not (check.is_asked and check.text) else Ink.TEXT
    name: TextLine = [(f"{mark} ", ink), (check.name, Ink.SELECTED if is_selected else body)]
    name.append((" " * max(10 - len(check.name), 1), body))
    text = check.text.replace("≤", "<=").replace("≥", ">=") if is_ascii else check.text
    remark = check.remark if check.is_asked else f"not asked; {'holds' if status is Status.HOLDS else 'fails'}"
    inequality: TextLine = [(text and f"{text}  ", Ink.MUTED)]
    said: TextLine = [(remark, ink)]
    sides: TextLine = [(_sides(check), body)]
    one_line = [(name + inequality + said, sides)]
    if is_brief:
        one_line += [(name + said, sides), *[(name, said)] * (not check.is_asked)]
    for left, right in one_line:
        if width_of(left + right) + bool(remark) <= width:
            return [spread(left, right, width)]
    below = paragraph(remark, width, ink, _INDENT, _INDENT)
    if check.is_asked and width_of(name + inequality + sides) <= width:
        return [spread(name + inequality, sides, width), *below]
    if is_brief and width_of(name + sides) <= width:
        return [spread(name, sides, width), *below]
    lines = [[*name, (text, Ink.MUTED)]]
    if width_of(lines[0]) > width:
        lines = [name, *paragraph(text, width, Ink.MUTED, _INDENT, _INDENT)]
    if len(_INDENT + remark) + width_of(sides) + 2 <= width:
        return [*lines, spread([(_INDENT + remark, ink)], sides, width)]
    return [*lines, spread([], sides, width), *below]


def _sides(check: Check) -> str:
    """With the relation that the numbers have, which is not the one that was asked for when the check fails."""
    status, left, right = check.measured
    if check.name == "angle":
        return "?" if math.isnan(left) else f"{number(left)}°"
    if not check.text:
        return ""
    is_within_rounding = left > right or (" = " in check.text and left != right)
    if check.name == "claim" and status is Status.HOLDS and is_within_rounding:
        return f"{number(left)} ≈ {number(right)}"
    shown = told_apart(left, right)
    return f"{shown[0]} {'=' if left == right else '<' if left < right else '>' if left > right else '?'} {shown[1]}"
