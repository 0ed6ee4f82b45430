"""Writes a paper's table, in Markdown or LaTeX."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path

from cgtui.bench.reports.profiles import Profile
from cgtui.bench.reports.tables.contents import CostCell, PaperTable, paper_table
from cgtui.bench.reports.tables.latex import latex
from cgtui.errors import InputError
from cgtui.session.safe_writing import replacing


def table_writer(name: str) -> Callable[[Sequence[Profile]], None]:
    """Refuses now a name whose ending gives no format. The writer takes the same runs' profiles by each cost."""
    render = {".md": markdown, ".markdown": markdown, ".tex": latex}.get(Path(name).suffix.lower())
    if render is None:
        raise InputError(f"A table is written as .md or .tex, and {name} is neither.")

    def write(profiles: Sequence[Profile]) -> None:
        with replacing(name) as stream:
            stream.write(render(paper_table(profiles)).encode())

    return write


def markdown(table: PaperTable) -> str:
    def line(problem: str, n: str, cells: list[str]) -> str:
        return f"| {' | '.join([problem, *[n] * table.has_sizes, *cells])} |\n"

    def text(cell: CostCell) -> str:
        return f"**{cell.text}**" if cell.is_least else cell.text or "–"

    names = [f"{method} {heading}".strip() for method in table.methods for heading in table.headings or [""]]
    lines = [line("Problem", "n", [*map(_markdown_text, names)]), line(":--", "--:", ["--:"] * len(names))]
    for row in (*table.body, *table.totals):
        cells = [text(cell) for own in row.cells for cell in own]
        lines.append(line(_markdown_text(row.problem) + " †" * row.minima_differ, _markdown_text(row.n), cells))
    return f"{''.join(lines)}\n{_markdown_text(table.caption)}\n"


def _markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$#!]", r"\\\g<0>", text)
