"""What a cell is drawn with, by role, and the colours of each role."""

from enum import IntEnum, auto
from functools import cache
from typing import Literal, TypeAlias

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
    SERIES_1 = auto()
    SERIES_2 = auto()
    SERIES_3 = auto()
    SERIES_4 = auto()
    SERIES_5 = auto()
    SERIES_6 = auto()


SERIES_INKS = (Ink.SERIES_1, Ink.SERIES_2, Ink.SERIES_3, Ink.SERIES_4, Ink.SERIES_5, Ink.SERIES_6)
SERIES_MARKERS = "●▲■◆○□"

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
    Ink.CURSOR: ("bold #f2c66d", "bold #a04100", "bold yellow"),
    Ink.SERIES_1: ("#5fd0ff", "#0969da", "cyan"),
    Ink.SERIES_2: ("#ff9bd2", "#bf3989", "magenta"),
    Ink.SERIES_3: ("#9be36f", "#1a7f37", "green"),
    Ink.SERIES_4: ("#ffab70", "#bc4c00", "red"),
    Ink.SERIES_5: ("#b9a3ff", "#6639ba", "bright_blue"),
    Ink.SERIES_6: ("#e8e6a0", "#6b6400", "yellow"),
}


@cache
def styles(palette: Palette) -> tuple[Style, ...]:
    """Indexed by ink."""
    column = ("dark", "light", "terminal").index(palette)
    return tuple(Style.parse(_STYLES[ink][column]) for ink in Ink)
