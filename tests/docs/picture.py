"""Redraws the README's picture from the real screen: python -m tests.docs.picture

Braille and half blocks are drawn as shapes and every other character is placed on its own, so no font is needed to fit.
"""

import itertools
from html import escape
from pathlib import Path

from tests.terminal import CGTUI, Terminal

CELL_WIDTH, CELL_HEIGHT = 9, 18
DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]
ARMS = {"─": "lr", "│": "ud", "╭": "rd", "╮": "ld", "╰": "ru", "╯": "lu", "└": "ru", "┤": "lud", "┬": "lrd"}
REACH = {"l": f"h{-CELL_WIDTH / 2}", "r": f"h{CELL_WIDTH / 2}", "u": f"v{-CELL_HEIGHT / 2}", "d": f"v{CELL_HEIGHT / 2}"}


def shapes(row, cells):
    """The SVG of one row of the screen."""
    top = row * CELL_HEIGHT
    for (ink, paper, is_bold), run in itertools.groupby(enumerate(cells), lambda item: style_of(item[1])):
        placed = [(column * CELL_WIDTH, cell.data) for column, cell in run]
        start, width = placed[0][0], len(placed) * CELL_WIDTH
        yield f'<path d="M{start} {top}h{width}v{CELL_HEIGHT}H{start}z" fill="#{paper}" shape-rendering="crispEdges"/>'
        dots, lines, halves, letters = "", "", "", []
        for left, character in placed:
            if "\u2800" <= character <= "\u28ff":
                set_dots = (dot for bit, dot in enumerate(DOTS) if ord(character) >> bit & 1)
                dots += "".join(f"M{left + 2.25 + 4.5 * x} {top + 2.25 + 4.5 * y}h0" for x, y in set_dots)
            elif character == "▀":
                halves += f"M{left} {top}h{CELL_WIDTH}v{CELL_HEIGHT // 2}H{left}z"
            elif character in ARMS:
                lines += "".join(
                    f"M{left + CELL_WIDTH / 2} {top + CELL_HEIGHT // 2}{REACH[arm]}" for arm in ARMS[character]
                )
            elif character.strip():
                letters.append((left, character))
        if halves:
            yield f'<path d="{halves}" fill="#{ink}" shape-rendering="crispEdges"/>'
        if dots:
            yield f'<path d="{dots}" stroke="#{ink}" stroke-width="2.8" stroke-linecap="round"/>'
        if lines:
            yield f'<path d="{lines}" stroke="#{ink}"/>'
        if letters:
            places, text = " ".join(str(left) for left, _ in letters), escape("".join(letter for _, letter in letters))
            weight = ' font-weight="bold"' * is_bold
            yield f'<text x="{places}" y="{top + 14}" fill="#{ink}"{weight}>{text}</text>'


def style_of(cell):
    return (cell.bg, cell.fg, cell.bold) if cell.reverse else (cell.fg, cell.bg, cell.bold)


def main():
    race = ("extended-rosenbrock", "-n", "2", "--race", "bza", "ywl", "mtt", "--pane", "path", "--speed", "max")
    with Terminal(*CGTUI, *race, size=(124, 40)) as terminal:
        terminal.wait_for("Converged")
        terminal.press("g" + "n" * 12)
        terminal.wait_for("Iteration 12")
        terminal.wait_for("βd")
        while terminal.read(2):
            pass
        screen = terminal.screen
    rows = [[screen.buffer[row][column] for column in range(screen.columns)] for row in range(screen.lines)]
    body = "\n".join(shape for row, cells in enumerate(rows) for shape in shapes(row, cells))
    size = f"{screen.columns * CELL_WIDTH} {screen.lines * CELL_HEIGHT}"
    paper = style_of(rows[1][0])[1]
    Path("docs/screen.svg").write_text(
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size}" style="background:#{paper}" font-size="14.5" '
        f'font-family="DejaVu Sans Mono, Menlo, Consolas, monospace">\n{body}\n</svg>\n',
        encoding="utf-8",
    )


if __name__ == "__main__":
    main()
