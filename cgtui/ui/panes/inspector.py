"""The iteration under the cursor: every check with both its sides, and then the rule with its numbers."""

import math
import re

from cgtui.charts.grid import Grid, width_of
from cgtui.charts.ink import Ink
from cgtui.inputs.rules.typed import Worked
from cgtui.session.analysis.explanations import explanation
from cgtui.session.analysis.inspection import (
    Check,
    direction_checks,
    rule_was_used,
    shown_trial,
    step_checks,
    worked_rule,
)
from cgtui.session.analysis.notation import indexed
from cgtui.text import number, one_line
from cgtui.ui.panes.checks import check_lines
from cgtui.ui.panes.pane import TextLine, TextPane, paragraph, spread
from solvers.record import Flag, products
from solvers.searches.line import Trial

_SYMBOLS = {"beta": "β", "gamma": "γ", "theta": "θ"}
_WIDEST = 84
_VECTOR = re.compile(r"(?<![a-z])[gd](?![a-z])")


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
        if self._rows:
            keys = "↑↓ pick a check" if self._selected is None else "? explains it"
            keys += " · i folds" if self.view.scene.unfolded else " · i unfolds"
            more = f"{self.remark[0]} · " if self.remark else ""
            self.remark = (more + keys, Ink.FAINT if self._selected is None and not more else Ink.ACCENT)

    def lines(self, width: int, height: int) -> list[TextLine]:
        width, self._rows = min(width, _WIDEST), ()
        if self.view.k == 0:
            return self._start(width)
        formula = self._formula(width)
        verdicts = self._verdicts(width, is_brief=False)
        if len(verdicts) + min(len(formula), 3) > height and not self.view.scene.unfolded:
            verdicts = self._verdicts(width, is_brief=True)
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

    def _start(self, width: int) -> list[TextLine]:
        spec, row = self.view.run.spec_at(0), self.view.run.trace[0]
        formula = spec.target.formula and f"f = {spec.target.formula}"
        rule = spec.method.rule
        return [
            *paragraph(formula or spec.target.name, width, Ink.STRONG, indent="    "),
            [(f"f(x₀) = {number(row.f, 8)}    ‖g‖ = {number(row.gnorm)}", Ink.TEXT)],
            [],
            *paragraph(f"{rule.id} ({rule.basis}). {rule.authors}", width, self.view.ink_of(self.view.run)),
            *paragraph(rule.formula, width),
            *paragraph(rule.about, width, Ink.MUTED),
            [],
            *paragraph("The first direction is −g. Press n to take a step, or space to run.", width, Ink.MUTED),
            *(line for note in spec.notes for line in paragraph(note, width, Ink.WARNING)),
        ]

    def _checks(self) -> tuple[list[Check], Trial | None, list[Check]]:
        run, k = self.view.run, self.view.k
        index = shown_trial(run, k, self.view.trial)
        trial = None if index is None else run.trace.trials(k)[index]
        return direction_checks(run, k), trial, [] if trial is None else step_checks(run, k, trial)

    def _verdicts(self, width: int, is_brief: bool) -> list[TextLine]:
        (direction, trial, step), k = self._checks(), self.view.k
        last, rows = len(direction) + len(step) - 1, []
        self._selected = None if self._selected is None else min(self._selected, last)
        lines = [self._direction_heading(width)]
        for place, check in enumerate([*direction, *step]):
            if place == len(direction):
                lines += self._step_heading(trial, width)
            shown = check._replace(text=_VECTOR.sub(lambda name: indexed(name[0], k - 1), check.text))
            own = check_lines(shown, width, self.view.is_ascii, is_brief, place == self._selected)
            rows.append(range(len(lines), len(lines) + len(own)))
            lines += own
        self._rows = tuple(rows)
        return lines if step else [*lines, *self._step_heading(trial, width)]

    def _direction_heading(self, width: int) -> TextLine:
        k, rule = self.view.k, self.view.run.spec_at(self.view.k).method.rule
        source: TextLine = [("" if rule.basis == "yours" else f"{rule.id} · ", Ink.MUTED)]
        source.append((rule.basis, Ink.WARNING if rule.is_doubtful else Ink.MUTED))
        if not rule_was_used(k, self.view.run.trace[k]):
            source = [("the first" if k == 1 else "a restart", Ink.MUTED)]
        return spread([(f"Direction {indexed('d', k - 1)}", Ink.STRONG)], source, width)

    def _step_heading(self, trial: Trial | None, width: int) -> list[TextLine]:
        run, k = self.view.run, self.view.k
        row, search = run.trace[k], one_line(run.spec_at(k).method.search.id)
        step: TextLine = [("No step" if trial is None else f"Step α = {number(trial.alpha)}", Ink.STRONG)]
        which = f"trial {(shown_trial(run, k, self.view.trial) or 0) + 1} of {len(run.trace.trials(k))}"
        where = "no trial" if trial is None else which
        where = f"{search} · {where}" if width_of(step) + len(search + where) + 4 <= width else where
        lines = [spread(step, [(where, Ink.MUTED)], width)]
        if row.has(Flag.FAILED | Flag.FORCED):
            fault = "The search found no acceptable step." if row.has(Flag.FAILED) else "The step was forced."
            lines.append([(f"✗ {fault}", Ink.BAD)])
        return lines

    def _formula(self, width: int) -> list[TextLine]:
        run, k = self.view.run, self.view.k
        d, g = indexed("d", k - 1), indexed("g", k - 1)
        if not rule_was_used(k, run.trace[k]):
            return [[(f"{d} = −{g}", Ink.STRONG)]]
        worked = worked_rule(run, k)
        names = {step.name for step in worked}
        terms = [f"−θ·{g}" if "theta" in names else f"−{g}", f"β·{indexed('d', k - 2)}", *["γ·y"] * ("gamma" in names)]
        heading: TextLine = [(f"{d} = {' + '.join(terms)}", Ink.STRONG)]
        if not self.view.scene.unfolded:
            steps = worked if len(worked) <= 3 else [step for step in worked if step.name in _SYMBOLS]
            return [heading, *(_folded(step) for step in steps)]
        given = products(run.trace[k - 2], run.trace[k - 1])._asdict()
        names_mean = f"Here g is {g}, p is {indexed('g', k - 2)}, d is {indexed('d', k - 2)} and y is g − p:"
        values = "  ".join(f"{name}={number(value)}" for name, value in given.items())
        working = [line for step in worked for line in _worked(step, width)]
        return [heading, *working, [], *paragraph(f"{names_mean}  {values}", width, Ink.MUTED)]


def _folded(step: Worked) -> TextLine:
    """`β = value`, and as much of its formula as fits on the line."""
    value: TextLine = [
        (f"{_SYMBOLS.get(step.name, step.name)} = ", Ink.TEXT),
        (f"{number(step.value):10}", Ink.ACCENT if math.isfinite(step.value) else Ink.BAD),
    ]
    return [*value, (step.expression and f" = {one_line(step.expression)}", Ink.MUTED)]


def _worked(step: Worked, width: int) -> list[TextLine]:
    """`β = formula = numbers = value`, over as few lines as it fits."""
    name = _SYMBOLS.get(step.name, step.name)
    value = number(step.value)
    stages = [
        one_line(stage) for stage in dict.fromkeys([step.expression, step.substituted]) if stage not in ("", value)
    ]
    result: TextLine = [(" = ", Ink.MUTED), (value, Ink.ACCENT if math.isfinite(step.value) else Ink.BAD)]
    lines: list[TextLine] = [[(name, Ink.TEXT)]]
    hanging = " " * len(name)
    for stage, ink in zip(stages, (Ink.TEXT, Ink.MUTED), strict=False):
        if width_of(lines[-1]) + len(stage) + 3 <= width:
            lines[-1].append((f" = {stage}", ink))
        elif len(lines) == len(lines[0]) == 1:
            lines = paragraph(f"{name} = {stage}", width, ink, indent=f"{hanging}   ")
        else:
            lines += paragraph(f"= {stage}", width, ink, f"{hanging} ", f"{hanging}   ")
    if width_of(lines[-1] + result) > width:
        lines.append([(hanging, Ink.TEXT)])
    lines[-1] += result
    return lines
