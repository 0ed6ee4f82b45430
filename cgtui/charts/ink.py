"""What a cell is drawn with, by role, and the colours of each role."""

from enum import IntEnum, auto
from functools import cache
from typing import Literal, TypeAlias

import numpy as np
from rich.style import Style

Palette: TypeAlias = Literal["dark", "light", "terminal"]
"""`terminal` uses the terminal's own 16 colours, which suit its background whatever that is."""


class Ink(IntEnum):
    TEXT = 0
    STRONG = auto()
    MUTED = auto()
    FAINT = auto()
    ACCENT = auto()
    GOOD = auto()
    BAD = auto()
    WARNING = auto()
    SELECTED = auto()
    CURSOR = auto()
    GRADIENT = auto()
    MEMORY = auto()
    SERIES_1 = auto()
    SERIES_2 = auto()
    SERIES_3 = auto()
    SERIES_4 = auto()
    SERIES_5 = auto()
    SERIES_6 = auto()


SERIES_INKS = (Ink.SERIES_1, Ink.SERIES_2, Ink.SERIES_3, Ink.SERIES_4, Ink.SERIES_5, Ink.SERIES_6)
SERIES_MARKERS = "●▲■◆▼□"

SHADES = 14
FIRST_SHADE = len(Ink)
"""The shades of a landscape follow the named inks, from the lowest ground to the highest."""

_STYLES = {
    Ink.TEXT: ("#d5dae5", "#24292f", "none"),
    Ink.STRONG: ("bold #ffffff", "bold #000000", "bold"),
    Ink.MUTED: ("#939db3", "#57606a", "none"),
    Ink.FAINT: ("#566078", "#8c959f", "dim"),
    Ink.ACCENT: ("bold #7cb7ff", "bold #0550ae", "bold cyan"),
    Ink.GOOD: ("#6fdc9a", "#116329", "green"),
    Ink.BAD: ("bold #ff7b86", "bold #b3141f", "bold red"),
    Ink.WARNING: ("#f2c66d", "#8a5a00", "yellow"),
    Ink.SELECTED: ("bold reverse #7cb7ff", "bold reverse #0550ae", "reverse"),
    Ink.CURSOR: ("bold #f2c66d", "bold #000000", "bold yellow"),
    Ink.GRADIENT: ("bold #ffd75f", "bold #9a6700", "bold yellow"),
    Ink.MEMORY: ("bold #ff9a4d", "bold #c2410c", "bold red"),
    Ink.SERIES_1: ("#5fd0ff", "#0969da", "cyan"),
    Ink.SERIES_2: ("#ff9bd2", "#bf3989", "magenta"),
    Ink.SERIES_3: ("#9be36f", "#1a7f37", "green"),
    Ink.SERIES_4: ("#b9a3ff", "#6639ba", "bright_blue"),
    Ink.SERIES_5: ("#ffab70", "#bc4c00", "red"),
    Ink.SERIES_6: ("#6ff0d8", "#0b7a75", "yellow"),
}

# Paths run along the valleys, so the low ground is the colour that they stand out against best.
_GROUND = {
    "dark": ((7, 8, 18), (24, 27, 62), (33, 58, 98), (48, 96, 118)),
    "light": ((255, 255, 250), (228, 240, 232), (190, 216, 226), (158, 180, 216)),
}
_GREY_GROUND = {"dark": (8, 88), "light": (255, 168)}


@cache
def styles(palette: Palette, has_true_colour: bool = True) -> tuple[Style, ...]:
    """Indexed by ink. Of 256 colours only the greys are close enough together for shades."""
    column = ("dark", "light", "terminal").index(palette)
    named = tuple(Style.parse(_STYLES[ink][column]) for ink in Ink)
    if palette == "terminal":
        return named + (Style.null(),) * SHADES
    stops = np.array(_GROUND[palette] if has_true_colour else [(grey,) * 3 for grey in _GREY_GROUND[palette]])
    places = np.linspace(0, len(stops) - 1, SHADES)
    colours = np.column_stack([np.interp(places, range(len(stops)), channel) for channel in stops.T]).round()
    return named + tuple(Style(color=f"#{red:02x}{green:02x}{blue:02x}") for red, green, blue in colours.astype(int))
