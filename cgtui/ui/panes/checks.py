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
_ROOMY = 72
"""From this width on, the inequalities stand in one column, however long the names are."""

_USUAL_SIDES = {"descent": 14, "angle": 7}
"""Room is kept for the numbers whatever they are, so that lines do not come and go from one step to the next."""


def check_lines(
    check: Check, width: int, is_ascii: bool, is_brief: bool = False, is_selected: bool = False
) -> list[TextLine]:
    """The verdict and its numbers, and below them what does not fit. `is_brief` may leave out the inequality."""
    status = check.measured.status
    mark, ink = MARKS[status]
    remark = check.remark
    if not check.is_asked and status is Status.HOLDS:
        mark, ink, remark = "·", Ink.MUTED, f"{remark}; holds"
    elif not check.is_asked and status is Status.BROKEN:
        mark, ink, remark = "·", Ink.WARNING, f"{remark}; fails"
    if check.name == "angle" and not math.isnan(check.measured.left):
        mark, ink = ("!", Ink.WARNING) if remark else (" ", Ink.TEXT)
    body = Ink.MUTED if not (check.is_asked and check.text) else ink if status is Status.BROKEN else Ink.TEXT
    name: TextLine = [(f"{mark} ", ink), (check.name, Ink.SELECTED if is_selected else body)]
    name.append((" " * max((18 if width >= _ROOMY else 11) - len(check.name), 2), body))
    text = check.text.replace("≤", "<=").replace("≥", ">=") if is_ascii else check.text
    inequality: TextLine = [(text and f"{text}  ", Ink.MUTED)]
    said: TextLine = [(remark and f"{remark} ", ink)]
    sides: TextLine = [(_sides(check), body)]
    usual = max(_USUAL_SIDES.get(check.name, 21) * bool(text), width_of(sides))
    if width_of(name + inequality + said) + usual <= width and (check.is_asked or not is_brief):
        return [spread(name + inequality + said, sides, width)]
    if is_brief or check.name == "angle" or not text:
        if width_of(name + said + sides) <= width:
            return [spread(name + said, sides, width)]
        if not check.is_asked and width_of(name + said) <= width + 1:
            return [[*name, (remark, ink)]]
        text = ""
    lines = [spread(name, sides, width)] if width_of(name + sides) <= width else [name, spread([], sides, width)]
    if text and len(f"{_INDENT}{text}  {remark}") <= width:
        return [*lines, spread([(_INDENT + text, Ink.MUTED)], [(remark, ink)], width)]
    for words, own_ink in ((text, Ink.MUTED), (remark, ink)):
        lines += paragraph(words, width, own_ink, _INDENT, _INDENT)
    return lines


def _sides(check: Check) -> str:
    """With the relation that the numbers have, which is not the one that was asked for when the check fails."""
    status, left, right = check.measured
    if not check.text or check.remark == "unknown":
        return ""
    if check.name == "angle":
        return f"{number(left)}°"
    if math.isnan(left) or math.isnan(right):
        return "not a number"
    is_within_rounding = left > right or (" = " in check.text and left != right)
    if check.name == "claim" and status is Status.HOLDS and is_within_rounding:
        return f"{number(left)} ≈ {number(right)}"
    shown = told_apart(left, right)
    return f"{shown[0]} {'=' if left == right else '<' if left < right else '>'} {shown[1]}"
