"""Sends changed cells straight to the terminal, and keeps count of the bytes.

Textual repaints a changed cell by sending its whole row from the widget's left edge, with both colours on every piece.
For live plots that is several times what a slow link carries.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache
from time import monotonic

from rich.color import ColorSystem
from rich.segment import Segment
from rich.style import Style

_RESET = "\x1b[0m"
_BYTES_A_SECOND, _BURST = 16_000, 2_000
"""What a moving run may send. A slow link falls behind on more, and then keys are slow to show."""


class DirectOutput:
    def __init__(self, write: Callable[[str], None], colours: ColorSystem) -> None:
        self._write, self._colours = write, colours
        self._allowance, self._counted_at = float(_BURST), monotonic()

    @property
    def has_room(self) -> bool:
        now = monotonic()
        self._allowance = min(_BURST, self._allowance + (now - self._counted_at) * _BYTES_A_SECOND)
        self._counted_at = now
        return self._allowance > 0

    def send(self, pieces: Iterable[tuple[int, int, Iterable[Segment]]]) -> None:
        """Each piece is a column and a row of the screen, and what to put there."""
        parts, current = [], Style.null()
        for x, y, segments in pieces:
            parts.append(f"\x1b[{y + 1};{x + 1}H")
            for text, style, _ in segments:
                wanted = style or Style.null()
                if text.strip() or wanted.reverse or current.reverse or wanted.bgcolor != current.bgcolor:
                    parts.append(_transition(current, wanted, self._colours))
                    current = wanted
                parts.append(text)
        data = "".join(parts) + _RESET
        self._allowance = max(self._allowance - len(data.encode(errors="replace")), -_BYTES_A_SECOND / 2)
        self._write(data)


@lru_cache(maxsize=4096)
def _transition(old: Style, new: Style, colours: ColorSystem) -> str:
    """The shortest escape that we know of from one style to the next."""
    change = Style(
        color=None if new.color == old.color else new.color,
        bgcolor=None if new.bgcolor == old.bgcolor else new.bgcolor,
        bold=True if new.bold and not old.bold else None,
    )
    if old + change == new:
        return _opening(change, colours)
    return _RESET + _opening(new, colours)


def _opening(style: Style, colours: ColorSystem) -> str:
    return style.render("|", color_system=colours).partition("|")[0]
