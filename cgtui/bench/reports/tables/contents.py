"""What a paper's table holds: one cost, or several side by side under each method."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cgtui.bench.reports.labels import split_case_label
from cgtui.bench.reports.profiles import Profile
from cgtui.text import number

_HEADINGS = {"iterations": "NI", "function evaluations": "NF", "time": "time", "time in ms": "ms"}


class CostCell(NamedTuple):
    """`text` is empty for a failure."""

    text: str
    is_least: bool = False


class PaperRow(NamedTuple):
    """`cells` has a list for each method, with a cell for each cost."""

    problem: str
    n: str
    cells: list[list[CostCell]]
    minima_differ: bool = False


class PaperTable(NamedTuple):
    """All its texts are plain. `headings` name the costs under each method, and there are none for a single cost."""

    methods: Sequence[str]
    headings: list[str]
    body: list[PaperRow]
    totals: list[PaperRow]
    caption: str

    @property
    def has_sizes(self) -> bool:
        return any(row.n for row in self.body)


def cost_text(cost: float, digits: int) -> str:
    """Whole numbers in full, and others to `digits` significant digits."""
    if 1 <= cost < 1e15:
        decimals = max(0, digits - len(str(int(cost))))
        return f"{cost:,.{decimals}f}".rstrip("0").rstrip(".") if decimals else f"{cost:,.0f}"
    return number(cost, digits)


def paper_table(profiles: Sequence[Profile]) -> PaperTable:
    first, columns = profiles[0], range(len(profiles[0].methods))
    flagged, body = set(first.different_minima()), []
    for at, label in enumerate(first.problems):
        problem, n, start = split_case_label(label)
        cells = [[_cell(profile, at, column) for profile in profiles] for column in columns]
        body.append(PaperRow(f"{problem} x0={start}" if start else problem, n, cells, label in flagged))
    scores = list(zip(*(profile.standings() for profile in profiles), strict=True))
    totals = [
        PaperRow(title, "", [[CostCell(str(getattr(score, count))) for score in own] for own in scores])
        for title, count in (
            (f"Solved, of {len(first.problems)}", "solved"),
            ("Best or tied", "best"),
            ("Within twice the best", "within_two"),
        )
    ]
    headings = [_HEADINGS.get(profile.measure, profile.measure) for profile in profiles] if len(profiles) > 1 else []
    return PaperTable(first.methods, headings, body, totals, _caption(profiles, headings, bool(flagged)))


def _cell(profile: Profile, at: int, column: int) -> CostCell:
    if math.isinf(cost := float(profile.costs[at, column])):
        return CostCell("")
    text = f"{cost:,.1f}" if profile.measure == "time in ms" else cost_text(cost, 3 if profile.measure == "time" else 6)
    return CostCell(text, bool(profile.ratios[at, column] == 1))


def _caption(profiles: Sequence[Profile], headings: list[str], minima_differ: bool) -> str:
    names = [profile.measure for profile in profiles]
    for at, heading in enumerate(headings):
        names[at] += f" ({heading})" * heading.isupper()
    costs = " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))
    text = f"{costs[:1].upper()}{costs[1:]} by problem and method. The least is in bold, and a dash is a failure."
    return text + " † The methods ended at different minima." * minima_differ
