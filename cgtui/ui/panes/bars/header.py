"""The top line: what is running, and how far it is."""

from cgtui.charts.grid import Grid, Span, width_of
from cgtui.charts.ink import Ink
from cgtui.session.analysis.summary import rule_label, search_label
from cgtui.text import counted, one_line
from cgtui.ui.view import ViewCanvas

_LONGEST_NAME = 34


class Header(ViewCanvas):
    def draw(self, grid: Grid) -> None:
        view, run = self.view, self.view.run
        target, method = run.spec.target, run.spec.method
        word, ink = view.state_of(run)
        evaluations = int(run.trace[view.k].evaluations)
        # The failed search that ends a run has a row, but is no iteration.
        last = run.newest if run.outcome is None else run.outcome.iterations
        # Each part has a rank, and a narrow screen gives up the highest ranks first.
        left: list[tuple[int, Span]] = [
            (4, (" cgtui ", Ink.SELECTED)),
            (0, (f" {_shortened(target.name)}", Ink.STRONG)),
            (0, (f" n={target.n:,} ", Ink.MUTED)),
            (0, (f" {_shortened(method.rule.id)}", view.ink_of(run))),
            (3, (_shortened(rule_label(method).removeprefix(one_line(method.rule.id))), Ink.MUTED)),
            (1, (f"  {method.search.id}", Ink.TEXT)),
            (5, (search_label(method).removeprefix(method.search.id), Ink.MUTED)),
        ]
        right: list[tuple[int, Span]] = [
            (0, (f"  {word}", ink)),
            (0, (f"  k {min(view.k, last):,}", Ink.STRONG)),
            (0, (f"/{last:,}", Ink.MUTED)),
            (0, (" + failed search" * (view.k > last), Ink.BAD)),
            (2, (f"  {counted(evaluations, 'eval')}", Ink.MUTED)),
            (6, (f"  speed {view.session.controls.pace}", Ink.MUTED)),
        ]
        rank = next((r for r in range(6, 0, -1) if width_of(_kept(left + right, r)) < grid.width - 1), 0)
        begins = grid.write_right(0, _kept(right, rank), margin=1)
        grid.part(0, 0, begins, 1).write_spans(0, 0, _kept(left, rank))


def _kept(parts: list[tuple[int, Span]], highest: int) -> list[Span]:
    return [span for rank, span in parts if rank <= highest]


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_NAME else text[: _LONGEST_NAME - 1] + "…"
