"""A profile's costs as a table for a paper, in Markdown or LaTeX."""

import math
import re
from collections.abc import Callable
from pathlib import Path

from cgtui.bench.reports.latex_text import latex_text
from cgtui.bench.reports.profiles import Profile
from cgtui.errors import InputError
from cgtui.session.safe_writing import replacing
from cgtui.text import number


def cost_text(cost: float, digits: int) -> str:
    """Whole numbers in full, and others to `digits` significant digits."""
    if 1 <= cost < 1e15:
        decimals = max(0, digits - len(str(int(cost))))
        return f"{cost:,.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{cost:,.0f}"
    return number(cost, digits)


def table_writer(name: str) -> Callable[[Profile], None]:
    """Refuses now a name whose ending gives no format."""
    render = {".md": markdown, ".markdown": markdown, ".tex": latex}.get(Path(name).suffix.lower())
    if render is None:
        raise InputError(f"A table is written as .md or .tex, and {name} is neither.")

    def write(profile: Profile) -> None:
        with replacing(name) as stream:
            stream.write(render(profile).encode())

    return write


def markdown(profile: Profile) -> str:
    header, body, footer = _cells(profile, _markdown_text, "**{}**", "–", " †")
    rows = [header, [":--", *["--:"] * len(profile.methods)], *body, *footer]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows) + f"\n{_caption(profile, _markdown_text, '†')}\n"


def latex(profile: Profile) -> str:
    header, body, footer = _cells(profile, latex_text, r"\textbf{{{}}}", "--", r"$^\dagger$")
    head, *rows = (" & ".join(row) + r" \\" for row in (header, *body, *footer))
    caption = _caption(profile, latex_text, r"$\dagger$")
    lines = [
        r"% Needs \usepackage{booktabs,longtable}.",
        rf"\begin{{longtable}}{{l{'r' * len(profile.methods)}}}",
        rf"\caption{{{caption}}} \\",
        *(r"\toprule", head, r"\midrule", r"\endfirsthead"),
        *(r"\toprule", head, r"\midrule", r"\endhead"),
        *rows[: len(body)],
        r"\midrule",
        *rows[len(body) :],
        *(r"\bottomrule", r"\end{longtable}"),
    ]
    return "\n".join(lines) + "\n"


def _cells(
    profile: Profile, text: Callable[[str], str], bold: str, failure: str, dagger: str
) -> tuple[list[str], list[list[str]], list[list[str]]]:
    digits = 3 if profile.measure == "time" else 6

    def cell(cost: float, ratio: float) -> str:
        return failure if math.isinf(cost) else (bold if ratio == 1 else "{}").format(cost_text(cost, digits))

    flagged, standings = set(profile.different_minima()), profile.standings()
    body = [
        [text(problem) + dagger * (problem in flagged), *map(cell, costs.tolist(), ratios.tolist())]
        for problem, costs, ratios in zip(profile.problems, profile.costs, profile.ratios, strict=True)
    ]
    footer = [
        [f"Solved, of {len(profile.problems)}", *(str(row.solved) for row in standings)],
        ["Best or tied", *(str(row.best) for row in standings)],
        ["Within twice the best", *(str(row.within_two) for row in standings)],
    ]
    return ["Problem", *map(text, profile.methods)], body, footer


def _caption(profile: Profile, text: Callable[[str], str], dagger: str) -> str:
    minima = f" {dagger} The methods ended at different minima." * bool(profile.different_minima())
    measure = text(profile.measure[:1].upper() + profile.measure[1:])
    return f"{measure} by problem and method. The least is in bold, and a dash is a failure.{minima}"


def _markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|&~$#!]", r"\\\g<0>", text)
