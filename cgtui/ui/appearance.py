"""Themes, and the filter that keeps a screen to ASCII."""

import os

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter
from textual.theme import Theme

from cgtui.ascii import one_cell
from cgtui.charts.ink import Palette

DARK = Theme(
    "cgtui-dark",
    primary="#7cb7ff",
    accent="#f2c66d",
    error="#ff7b86",
    success="#6fdc9a",
    foreground="#d5dae5",
    background="#11141c",
    surface="#191e2a",
    panel="#262d3d",
)
LIGHT = Theme(
    "cgtui-light",
    primary="#0550ae",
    accent="#a04100",
    error="#b3141f",
    success="#116329",
    foreground="#24292f",
    background="#ffffff",
    surface="#f3f5f8",
    panel="#dde2ea",
    dark=False,
)


def first_theme(colour_system: str | None, choice: str | None) -> str:
    """`choice` is "dark" or "light". With 16 colours or none it is the terminal's own theme, since ours would merge."""
    is_light = choice == "light" if choice else os.environ.get("COLORFGBG", "").rpartition(";")[2] in ("7", "15")
    if "NO_COLOR" in os.environ or colour_system not in ("truecolor", "256"):
        return "ansi-light" if is_light else "ansi-dark"
    return (LIGHT if is_light else DARK).name


def palette_of(theme: Theme) -> Palette:
    return "terminal" if theme.ansi else "dark" if theme.dark else "light"


class AsciiFilter(LineFilter):
    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            segment if segment.text.isascii() else segment._replace(text=_in_ascii(segment.text))
            for segment in segments
        ]


def _in_ascii(text: str) -> str:
    return "".join(one_cell(character) * cell_len(character) for character in text)
