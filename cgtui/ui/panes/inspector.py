"""The iteration under the cursor: every check with both its sides, and then the rule with its numbers."""

import math

from cgtui.charts.grid import Grid, width_of
from cgtui.charts.ink import Ink
from cgtui.session.analysis.direction_notes import downhill
from cgtui.session.analysis.explanations import explanation
from cgtui.session.analysis.inspection import (
    Check,
    direction_checks,
    rule_was_used,
    shown_trial,
    step_checks,
)
from cgtui.session.analysis.notation import indexed, with_indices
from cgtui.text import number, one_line
from cgtui.ui.panes.arithmetic import arithmetic_lines
from cgtui.ui.panes.checks import check_lines
from cgtui.ui.panes.pane import TextLine, TextPane, paragraph, spread
from solvers.record import Flag
from solvers.searches.line import Trial

_WIDEST = 84


class InspectorPane(TextPane):
    """↑ and ↓ select a check, and scroll once there is no further one."""

    title, digit = "Iteration", "0"
    _selected: int | None = None
    _rows: tuple[range, ...] = ()
    """The lines that each check is on."""

    @property
    def name(self) -> str:
        return "inspector"

    def heading(self) -> str:
        k = self.view.k
        return f"Iteration {k:,}: {indexed('x', k - 1)} → {indexed('x', k)}" if k else "The start"

    def draw(self, grid: Grid) -> None:
        super().draw(grid)
        if self.view.k == 0 and self.view.run.spec_at(0).method.rule.formula:
            self.remark = self.remark or ("i folds" if self.view.scene.unfolded else "i shows the rule", Ink.FAINT)
        elif self._rows:
            keys = "↑↓ pick a check" if self._selected is None else "? explains it"
            if not self.view.run.watched_at(self.view.k):
                keys += " · i folds" if self.view.scene.unfolded else " · i unfolds"
            more = f"{self.remark[0]} · " if self.remark else ""
            self.remark = (more + keys, Ink.FAINT if self._selected is None and not more else Ink.ACCENT)

    def lines(self, width: int, height: int) -> list[TextLine]:
        width, self._rows = min(width, _WIDEST), ()
        if self.view.k == 0:
            return self._start(width)
        lead, formula = self._rule(width)
        needed = len(formula if self.view.scene.unfolded else formula[:4])
        for is_brief, gap in ((False, 1), (False, 0), (True, 0)):
            verdicts = self._verdicts(lead, width, is_brief, gap)
            if len(verdicts) + gap * (1 + len(formula) - needed) + needed <= height:
                break
        return [*verdicts, [], *formula]

    def nudge(self, by: int) -> bool:
        wanted = (-1 if self._selected is None else self._selected) + by
        if wanted >= len(self._rows) or not self._rows:
            self.scroll(by)
        else:
            self._selected = wanted if wanted >= 0 else None
            self.reveal(self._rows[wanted] if wanted >= 0 else range(1))
        return True

    def click(self, y: int) -> None:
        self._selected = next((index for index, rows in enumerate(self._rows) if self.line_at(y) in rows), None)

    def unselect(self) -> None:
        self._selected = None

    def explained(self) -> tuple[Check, list[str]] | None:
        """The selected check, and what it means."""
        if self._selected is None or self.view.k == 0:
            return None
        direction, trial, step = self._checks()
        check = [*direction, *step][: self._selected + 1][-1]
        return check, explanation(self.view.run, self.view.k, trial, check)

    def _rule(self, width: int) -> tuple[list[TextLine], list[TextLine]]:
        """What goes above the checks, and below them. Of a watched program, which rule it has is itself a verdict."""
        run, k = self.view.run, self.view.k
        if run.watched_at(k) is None:
            return [], arithmetic_lines(run, k, width, self.view.scene.unfolded) if k else self._about_rule(width)
        from cgtui.ui.panes.watched import rule_lines, step_lines  # slow to import, and most runs are not watched

        return rule_lines(run, k, width), step_lines(run, k, width) if k else []

    def _about_rule(self, width: int) -> list[TextLine]:
        rule = self.view.run.spec_at(0).method.rule
        return [
            *paragraph(f"{rule.id} ({rule.basis}). {rule.authors}", width, self.view.ink_of(self.view.run)),
            *paragraph(rule.about, width, Ink.MUTED),
            *paragraph(rule.formula * self.view.scene.unfolded, width),
        ]

    def _start(self, width: int) -> list[TextLine]:
        spec, row = self.view.run.spec_at(0), self.view.run.trace[0]
        formula = spec.target.formula and f"f = {spec.target.formula}"
        f, gnorm = ("unknown" if math.isnan(value) else number(value, 8) for value in (row.f, row.gnorm))
        first = "" if self.view.run.watched_at(0) else f"The first direction is {downhill(spec.method)}. "
        return [
            *paragraph(formula or spec.target.name, width, Ink.STRONG, indent="    "),
            [(f"f(x₀) = {f}    ‖g₀‖ = {gnorm}", Ink.TEXT)],
            [],
            *paragraph(f"{first}n takes a step, and space runs.", width),
            *(line for note in spec.notes for line in paragraph(note, width, Ink.WARNING)),
            [],
            *(line for part in self._rule(width) for line in part),
        ]

    def _checks(self) -> tuple[list[Check], Trial | None, list[Check]]:
        run, k = self.view.run, self.view.k
        index = shown_trial(run, k, self.view.trial)
        trial = None if index is None else run.trace.trials(k)[index]
        return direction_checks(run, k), trial, [] if trial is None else step_checks(run, k, trial)

    def _verdicts(self, lead: list[TextLine], width: int, is_brief: bool, gap: int) -> list[TextLine]:
        (direction, trial, step), k = self._checks(), self.view.k
        last, rows = len(direction) + len(step) - 1, []
        self._selected = None if self._selected is None else min(self._selected, last)
        lines = [self._direction_heading(width), *lead]
        for place, check in enumerate([*direction, *step]):
            if place == len(direction):
                lines += [[]] * gap + self._step_heading(trial, width)
            shown = check._replace(text=with_indices(check.text, k - 1))
            is_aside = not check.is_asked and step[0].is_asked
            own = check_lines(shown, width, self.view.is_ascii, is_brief or is_aside, place == self._selected)
            rows.append(range(len(lines), len(lines) + len(own)))
            lines += own
        self._rows = tuple(rows)
        return lines if step else [*lines, *self._step_heading(trial, width)]

    def _direction_heading(self, width: int) -> TextLine:
        k, rule = self.view.k, self.view.run.spec_at(self.view.k).method.rule
        source: TextLine = [("" if rule.basis == "yours" else f"{rule.id} · ", Ink.MUTED)]
        source.append((rule.basis, Ink.WARNING if rule.is_doubtful else Ink.MUTED))
        if self.view.run.watched_at(k):
            source = [("inferred from the calls", Ink.MUTED)]
        elif not rule_was_used(k, self.view.run.trace[k]):
            source = [("the first" if k == 1 else "a restart", Ink.MUTED)]
        return spread([(f"Direction {indexed('d', k - 1)}", Ink.STRONG)], source, width)

    def _step_heading(self, trial: Trial | None, width: int) -> list[TextLine]:
        run, k = self.view.run, self.view.k
        row, method = run.trace[k], run.spec_at(k).method
        search = one_line(method.search.id)
        step: TextLine = [("No step" if trial is None else f"Step α = {number(trial.alpha)}", Ink.STRONG)]
        which = f"trial {(shown_trial(run, k, self.view.trial) or 0) + 1} of {len(run.trace.trials(k))}"
        where = "no trial" if trial is None else which
        where = f"{search} · {where}" if width_of(step) + len(search + where) + 4 <= width else where
        lines = [spread(step, [(where, Ink.MUTED)], width)]
        if row.has(Flag.FAILED | Flag.FORCED):
            fault = "The step fails the δ or σ that you set." if run.watched_at(k) else "A failing step was forced."
            fault = "The search found no acceptable step." if row.has(Flag.FAILED) else fault
            lines += paragraph(f"✗ {fault}", width, Ink.BAD, indent="  ")
        if trial is not None and not method.search.states_conditions:
            delta, sigma = number(method.settings.delta), number(method.settings.sigma)
            lines.append([(f"The Wolfe conditions, at δ={delta} σ={sigma}:", Ink.MUTED)])
        return lines
