"""The user's own code around the line that called f, and the numbers in its variables."""

import os

from cgtui.charts.grid import Grid
from cgtui.charts.ink import Ink
from cgtui.session.analysis.inspection import shown_trial
from cgtui.session.watched.origins import Origin, SourcePlace
from cgtui.text import exact, number, one_line, printable
from cgtui.ui.panes.pane import Pane, TextLine
from cgtui.ui.view import View
from cgtui.watching.held_program import held_watcher

_SIDE_BY_SIDE = 96
_VARIABLES_WIDTH = 30


class SourcePane(Pane):
    """↑ and ↓ go out to the caller and back in, as in a debugger. The wheel scrolls."""

    title, digit = "Source", "7"
    _depth = _offset = 0
    _place: SourcePlace | None = None

    def draw(self, grid: Grid) -> None:
        record = self.view.run.watched_at(self.view.k)
        origin, what = _origin_at_cursor(self.view)
        self.remark = None
        if record is None or origin is None or not origin.places:
            why = "Our own solver made this iteration." if record is None else "These calls came with no source."
            grid.write_centred([why])
            return
        frames = origin.frames()
        self._depth = min(self._depth, len(frames) - 1)
        place = frames[self._depth][0]
        if place != self._place:
            self._place, self._offset = place, 0
        where = f"{os.path.basename(place.file)}:{place.line} in {place.function}"
        grid.write_spans(0, 0, [(one_line(where), Ink.STRONG), (f"  {what}", Ink.ACCENT)])
        is_wide = grid.width >= _SIDE_BY_SIDE
        variables = _variables(frames, self._depth, _VARIABLES_WIDTH if is_wide else grid.width)
        if is_wide:
            code = grid.part(0, 1, grid.width - _VARIABLES_WIDTH - 2, grid.height - 1)
            listing = grid.part(grid.width - _VARIABLES_WIDTH, 1, _VARIABLES_WIDTH, grid.height - 1)
        else:
            height = min(len(variables), max(grid.height // 3, 1))
            code = grid.part(0, 1, grid.width, grid.height - 1 - height)
            listing = grid.part(0, grid.height - height, grid.width, height)
        origins, is_recorded = record.origins, self.view.run.is_recorded
        self._draw_code(code, origins.sources.get(place.file, []) if is_recorded else origins.source(place.file), place)
        for y, line in enumerate(variables[: listing.height]):
            listing.write_spans(0, y, line)
        if len(frames) > 1:
            self.remark = (f"frame {self._depth + 1} of {len(frames)} · ↑ its caller", Ink.FAINT)

    def nudge(self, by: int) -> bool:
        self._depth = max(self._depth - by, 0)
        return True

    def scroll(self, by: int) -> None:
        self._offset += by

    def _draw_code(self, grid: Grid, lines: list[str], place: SourcePlace) -> None:
        centred = place.line - 1 - grid.height // 2
        top = max(min(centred + self._offset, len(lines) - grid.height), 0)
        if self._offset:
            self._offset = top - centred
        digits = len(str(top + grid.height))
        for y, text in enumerate(lines[top : top + grid.height]):
            is_calling = top + y + 1 == place.line
            ink = Ink.STRONG if is_calling else Ink.FAINT if text.lstrip().startswith("#") else Ink.TEXT
            gutter = (f"{'▶' if is_calling else ' '}{top + y + 1:{digits}} ", Ink.SELECTED if is_calling else Ink.FAINT)
            grid.write_spans(0, y, [gutter, (f" {printable(text[:500])}", ink)])


def is_at_held_call(view: View) -> bool:
    """Whether the cursor stands in the present, where the program is held, and not at a recorded trial."""
    return held_watcher(view.run) is not None and view.k == view.run.newest and view.trial is None


def _origin_at_cursor(view: View) -> tuple[Origin | None, str]:
    run, k = view.run, view.k
    if is_at_held_call(view) and (watcher := held_watcher(run)) is not None:
        return watcher.latest_origin, "running" if view.player.is_moving else f"held in call {watcher.calls:,}"
    if (record := run.watched_at(k)) is None:
        return None, ""
    if k == 0:
        return record.origins.at(0), "the first call"
    index = shown_trial(run, k, view.trial) or 0
    what = f"iteration {k:,}, trial {index + 1} of {len(run.trace.trials(k))}"
    return record.origins.at(1 + int(run.trace[k - 1].trials_end) + index), what


def _variables(frames: list[tuple[SourcePlace, dict[str, float]]], first: int, width: int) -> list[TextLine]:
    """From frame `first` outwards, each under its function's name."""
    lines: list[TextLine] = []
    for place, values in frames[first:]:
        used = width
        for position, (name, value) in enumerate(values.items()):
            if position == 0:
                lines.append([(f"{one_line(place.function)}:  ", Ink.MUTED)])
                used = len(place.function) + 3
            shown = exact(value) if value.is_integer() and abs(value) < 1e9 else number(value, 6)
            if used + len(name + shown) + 3 > width:
                lines.append([("  ", Ink.TEXT)])
                used = 2
            lines[-1] += [(f"{one_line(name)} = ", Ink.TEXT), (f"{shown}   ", Ink.ACCENT)]
            used += len(name + shown) + 6
    return lines
