"""A rectangle of characters and inks. Text written on it is only ever text."""

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray
from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style

from cgtui.charts.ink import Ink
from cgtui.text import printable

Span: TypeAlias = tuple[str, Ink]
BLANK = ord(" ")
_SELECTED = int(Ink.SELECTED)
_RIGHT_HALF = "\0"
"""Fills the second cell of a wide character."""


class Grid:
    """Whatever falls outside is cut off. It prints with Rich once given `styles`: see `segments`.

    A cell's paper is the ink whose colour is its background, or 0 for none. Writing on a cell keeps its paper.
    """

    def __init__(self, characters: NDArray[np.uint32], inks: NDArray[np.uint8], papers: NDArray[np.uint8]) -> None:
        self.characters, self.inks, self.papers = characters, inks, papers
        self.height: int = characters.shape[0]
        self.width: int = characters.shape[1]

    @classmethod
    def blank(cls, width: int, height: int) -> "Grid":
        shape = (max(height, 0), max(width, 0))
        return cls(np.full(shape, BLANK, dtype="<u4"), np.zeros(shape, dtype=np.uint8), np.zeros(shape, dtype=np.uint8))

    def part(self, x: int, y: int, width: int, height: int) -> "Grid":
        """A view: drawing on it draws on this grid."""
        area = np.s_[max(y, 0) : max(y + height, 0), max(x, 0) : max(x + width, 0)]
        return Grid(self.characters[area], self.inks[area], self.papers[area])

    def copy_from(self, other: "Grid") -> None:
        self.characters[:], self.inks[:], self.papers[:] = other.characters, other.inks, other.papers

    def write(self, x: int, y: int, text: str, ink: Ink = Ink.TEXT) -> int:
        """Gives the column after the text. Text that does not fit ends in an ellipsis."""
        cells = _cells(text)
        room = self.width - x
        if 0 <= y < self.height and x >= 0 and room > 0 and cells:
            if len(cells) > room:
                cut = room - 1 - (cells[room - 1] == _RIGHT_HALF)
                cells = cells[:cut] + "…"
            self.characters[y, x : x + len(cells)] = np.frombuffer(cells.encode("utf-32-le"), "<u4")
            self.inks[y, x : x + len(cells)] = ink
        return x + len(cells)

    def write_spans(self, x: int, y: int, spans: Iterable[Span]) -> int:
        for text, ink in spans:
            x = self.write(x, y, text, ink)
        return x

    def write_right(self, y: int, spans: Sequence[Span], margin: int = 0) -> int:
        """Gives the column where the text begins."""
        x = max(0, self.width - margin - width_of(spans))
        self.write_spans(x, y, spans)
        return x

    def write_centred(self, lines: Sequence[str], ink: Ink = Ink.MUTED) -> None:
        for y, line in enumerate(lines, start=max(0, (self.height - len(lines)) // 2)):
            self.write(max(0, (self.width - cell_len(line)) // 2), y, line, ink)

    def write_wrapped(self, text: str) -> None:
        """A message in place of a picture."""
        self.write_centred(textwrap.wrap(text, max(self.width - 4, 10)))

    def box(self, title: Sequence[Span] = (), corner: Sequence[Span] = ()) -> "Grid":
        """Draw a border, with `title` at its top left and `corner` at its top right. Gives the inside."""
        if self.width < 2 or self.height < 2:
            return self.part(0, 0, 0, 0)
        self.characters[[0, -1], :], self.inks[[0, -1], :] = ord("─"), Ink.FAINT
        self.characters[:, [0, -1]], self.inks[:, [0, -1]] = ord("│"), Ink.FAINT
        self.characters[[0, 0, -1, -1], [0, -1, 0, -1]] = [ord(corner) for corner in "╭╮╰╯"]
        top = self.part(1, 0, self.width - 2, 1)
        end = top.write_spans(0, 0, title)
        if end + width_of(corner) <= top.width:
            top.write_right(0, corner)
        return self.part(1, 1, self.width - 2, self.height - 2)

    def differs_from(self, other: "Grid") -> NDArray[np.bool_]:
        """Cell by cell. Both halves of a wide character count if either does, and the ink of a blank does not."""
        shows_ink = (self.characters != BLANK) | (self.inks == Ink.SELECTED) | (other.inks == Ink.SELECTED)
        changed: NDArray[np.bool_] = (self.characters != other.characters) | (shows_ink & (self.inks != other.inks))
        changed |= self.papers != other.papers
        changed[:, :-1] |= changed[:, 1:] & (self.characters[:, 1:] == ord(_RIGHT_HALF))
        return changed

    def line(self, y: int) -> str:
        return str(self.characters[y].tobytes(), "utf-32-le").replace(_RIGHT_HALF, "")

    def segments(self, y: int, styles: Sequence[Style]) -> Iterator[Segment]:
        """One row, in as few pieces as may be: a blank joins the piece before it, if it would look the same there."""
        text = self.characters[y].tobytes().decode("utf-32-le")
        start, ink, paper = 0, None, 0
        cells = zip(text, self.inks[y].tolist(), self.papers[y].tolist(), strict=True)
        for x, (character, own_ink, own_paper) in enumerate(cells):
            shows_ink = character != " " or own_ink == _SELECTED or ink == _SELECTED
            if own_paper != paper or (shows_ink and own_ink != ink and (ink is not None or own_ink == _SELECTED)):
                if x > start:
                    yield _segment(text[start:x], styles[ink or 0], styles[paper] if paper else None)
                start, ink, paper = x, None, own_paper
            if character != " " or own_ink == _SELECTED:
                ink = own_ink
        if text:
            yield _segment(text[start:], styles[ink or 0], styles[paper] if paper else None)


def _segment(text: str, ink: Style, paper: Style | None) -> Segment:
    return Segment(text.replace(_RIGHT_HALF, ""), ink if paper is None else _on_paper(ink, paper))


@lru_cache(maxsize=2048)
def _on_paper(ink: Style, paper: Style) -> Style:
    return ink + Style(bgcolor=paper.color)


def width_of(spans: Iterable[Span]) -> int:
    return sum(len(_cells(text)) for text, _ in spans)


@lru_cache(maxsize=4096)
def _cells(text: str) -> str:
    """One character a cell."""
    if not text.isprintable():
        text = printable(text).replace("\n", " ")
    if text.isascii() or all(cell_len(character) == 1 for character in set(text)):
        return text
    return "".join((character + _RIGHT_HALF)[: cell_len(character)] for character in text)
