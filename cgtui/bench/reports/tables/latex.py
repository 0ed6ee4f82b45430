"""A paper's table in LaTeX, laid out to fit the narrowest page of the standard classes.

Names wrap, a long table runs over pages, and methods that do not fit side by side go into further tables.
"""

import math
from collections.abc import Sequence

from cgtui.bench.reports.tables.contents import CostCell, PaperRow, PaperTable
from cgtui.bench.reports.tables.latex_text import latex_text

# Widths are in points, in Computer Modern at 8 pt, which is wider than Times. A 10 pt article's text is 345 wide.
_PAGE, _PADDING, _LEAST_FOR_PROBLEMS, _MOST_FOR_PROBLEMS = 342.0, 6.0, 72.0, 140.0
_DIGIT, _POINT, _LETTER, _BOLD = 4.25, 2.4, 4.8, 1.16
_LEAST_FOR_METHOD = 36.0


def latex(table: PaperTable) -> str:
    widths = [_method_width(table, column) for column in range(len(table.methods))]
    sizes = (max(_width(row.n) for row in table.body) + _PADDING) * table.has_sizes
    longest_problem = max(_width(row.problem) + _LETTER for row in (*table.body, *table.totals))
    parts = _parts(widths, _PAGE - _LEAST_FOR_PROBLEMS - _PADDING - sizes)
    lines = [r"% Needs \usepackage{booktabs,longtable}.", r"\begingroup"]
    lines += [r"\fontsize{8}{10}\selectfont", rf"\setlength{{\tabcolsep}}{{{_PADDING / 2}pt}}"]
    for number, columns in enumerate(parts, start=1):
        caption = latex_text(table.caption) + f" Part {number} of {len(parts)}." * (len(parts) > 1)
        room = _PAGE - _PADDING - sizes - sum(widths[column] for column in columns)
        for_problems = min(room, _MOST_FOR_PROBLEMS, longest_problem)
        # What is left over goes to the methods whose names would wrap.
        wanted = {column: max(_width(table.methods[column]) + _PADDING - widths[column], 0) for column in columns}
        share = min(1, (room - for_problems) / (sum(wanted.values()) or 1))
        lines += _longtable(table, {at: widths[at] + share * wanted[at] for at in columns}, for_problems, caption)
    return "\n".join([*lines, r"\endgroup"]) + "\n"


def _parts(widths: Sequence[float], room: float) -> list[range]:
    """The fewest tables that hold the methods in order, with much the same number in each."""
    count = len(widths)
    for tables in range(1, count + 1):
        size = math.ceil(count / tables)
        parts = [range(start, min(start + size, count)) for start in range(0, count, size)]
        if all(sum(widths[column] for column in part) <= room for part in parts):
            break
    return parts


def _longtable(table: PaperTable, widths: dict[int, float], for_problems: float, caption: str) -> list[str]:
    span, before = len(table.headings) or 1, 1 + table.has_sizes

    def line(problem: str, n: str, cells: Sequence[str]) -> str:
        return " & ".join([problem, *[n] * table.has_sizes, *cells]) + r" \\"

    def row_line(row: PaperRow) -> str:
        name = _wrapped(row.problem, r"$^\dagger$" * row.minima_differ, for_problems, "t", r"\raggedright")
        return line(name, latex_text(row.n), [_cell(cell) for column in widths for cell in row.cells[column]])

    alignment = r"\centering" if table.headings else r"\raggedleft"
    names = [_wrapped(table.methods[at], "", width - _PADDING, "b", alignment) for at, width in widths.items()]
    head = [line("Problem", "$n$", names)]
    if table.headings:
        starts = range(before + 1, before + 1 + span * len(widths), span)
        head = [
            line("", "", [rf"\multicolumn{{{span}}}{{c}}{{{name}}}" for name in names]),
            " ".join(rf"\cmidrule(lr){{{start}-{start + span - 1}}}" for start in starts),
            line("Problem", "$n$", [*map(latex_text, table.headings)] * len(widths)),
        ]
    return [
        rf"\begin{{longtable}}{{l{'r' * (before - 1 + span * len(widths))}}}",
        rf"\caption{{{caption}}} \\",
        *(r"\toprule", *head, r"\midrule", r"\endfirsthead"),
        *(r"\toprule", *head, r"\midrule", r"\endhead"),
        *map(row_line, table.body),
        r"\midrule",
        *map(row_line, table.totals),
        *(r"\bottomrule", r"\end{longtable}"),
    ]


def _cell(cell: CostCell) -> str:
    return rf"\textbf{{{cell.text}}}" if cell.is_least else cell.text or "--"


def _wrapped(text: str, mark: str, width: float, anchor: str, alignment: str) -> str:
    """A name that may be too wide goes in a box of its own, where a long word can break at a sign or anywhere."""
    if _width(text) + _LETTER * bool(mark) <= width + 0.01:
        return latex_text(text) + mark
    room = width - _LETTER * bool(mark)
    words = (r"\allowbreak{}".join(map(latex_text, _pieces(word, room))) for word in text.split())
    return rf"\parbox[{anchor}]{{{int(width)}pt}}{{{alignment}\strut {' '.join(words)}{mark}\strut}}"


def _pieces(word: str, width: float) -> list[str]:
    pieces = [""]
    for character in word:
        if pieces[-1].endswith(tuple("-+*/),;_")) or _width(pieces[-1] + character) > width:
            pieces.append("")
        pieces[-1] += character
    return pieces


def _method_width(table: PaperTable, column: int) -> float:
    by_cost = zip(*(row.cells[column] for row in (*table.body, *table.totals)), strict=True)
    widths = [
        max(_width(heading), *(_width(cell.text) * (_BOLD if cell.is_least else 1) for cell in cells)) + _PADDING
        for heading, cells in zip(table.headings or [""], by_cost, strict=True)
    ]
    return max(sum(widths), min(_width(table.methods[column]), _LEAST_FOR_METHOD) + _PADDING)


def _width(text: str) -> float:
    """Rather too much than too little."""
    return sum(map(_character_width, text))


def _character_width(character: str) -> float:
    if character in ".,:; ()ijl":
        return _POINT * (1.4 if character in " ()" else 1)
    if character.isdigit():
        return _DIGIT
    if character in "MWm@%" or not character.isascii():
        return 1.85 * _LETTER
    return _LETTER if character in "-*/[]{}" or (character.islower() and character != "w") else 1.4 * _LETTER
