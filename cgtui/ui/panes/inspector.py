"""The iteration under the cursor: the rule with its numbers, and every check with both its sides."""

import math

from cgtui.charts.grid import width_of
from cgtui.charts.ink import Ink
from cgtui.inputs.rules.typed import Worked
from cgtui.session.analysis.inspection import Check, direction_checks, rule_was_used, step_checks, worked_rule
from cgtui.text import number, one_line, told_apart
from cgtui.ui.panes.pane import TextLine, TextPane, paragraph
from solvers.checks import Status
from solvers.columns import angle
from solvers.record import Flag, Row, products

_MARKS = {
    Status.HOLDS: ("✓", Ink.GOOD),
    Status.BROKEN: ("✗", Ink.BAD),
    Status.NOT_APPLICABLE: ("–", Ink.MUTED),
    Status.UNCLEAR: ("?", Ink.WARNING),
}
_SYMBOLS = {"beta": "β", "gamma": "γ", "theta": "θ"}
_WIDEST_CHECK = 80


class InspectorPane(TextPane):
    title, digit = "Iteration", "0"

    @property
    def name(self) -> str:
        return "inspector"

    def heading(self) -> str:
        return f"Iteration {self.view.k:,}" if self.view.k else "The start"

    def lines(self, width: int, height: int) -> list[TextLine]:
        run, k = self.view.run, self.view.k
        if k == 0:
            return self._start(width)
        row = run.trace[k]
        worked = worked_rule(run, k) if rule_was_used(k, row) else []
        heading = self._heading(worked, width)
        working = [line for step in worked for line in _worked(step, width)]
        checks = [*self._direction_checks(row, width), [], *self._step(row, width)]
        if len(working) < 3 or len(working) + len(checks) <= height + 1:
            return [heading, *working, *checks, [], *self._products(row, width)]
        # A long formula must not push the verdicts out of sight.
        results = [(_SYMBOLS[step.name], number(step.value)) for step in worked if step.name in _SYMBOLS]
        brief = [span for name, value in results for span in ((f"{name} = ", Ink.TEXT), (f"{value}   ", Ink.ACCENT))]
        return [heading, brief, *checks, [], *working, [], *self._products(row, width)]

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

    def _heading(self, worked: list[Worked], width: int) -> TextLine:
        if not worked:
            why = "the first direction" if self.view.k == 1 else "a restart"
            return _spread([("d = −g", Ink.STRONG)], [(why, Ink.MUTED)], width)
        rule, names = self.view.run.spec_at(self.view.k).method.rule, {step.name for step in worked}
        terms = ["−θ·g" if "theta" in names else "−g", "β·d", *["γ·y"] * ("gamma" in names)]
        source: TextLine = [("" if rule.basis == "yours" else f"{rule.id} · ", Ink.MUTED)]
        source.append((rule.basis, Ink.WARNING if rule.is_doubtful else Ink.MUTED))
        return _spread([(f"d = {' + '.join(terms)}", Ink.STRONG)], source, width)

    def _direction_checks(self, row: Row, width: int) -> list[TextLine]:
        run, k = self.view.run, self.view.k
        lines = [line for check in direction_checks(run, k) for line in self._check(check, width)]
        degrees = float(angle(run.trace[k - 1], row.rule_slope, row.rule_dd))
        lines.append([("  angle between d and −g  ", Ink.MUTED), (f"{number(degrees, 4)}°", Ink.TEXT)])
        return lines

    def _step(self, row: Row, width: int) -> list[TextLine]:
        run, k, trials = self.view.run, self.view.k, self.view.run.trace.trials(self.view.k)
        index = int(row.taken) if self.view.trial is None else self.view.trial
        index = index if 0 <= index < len(trials) else len(trials) - 1
        where: TextLine = [(f"{run.spec_at(k).method.search.id} · trial {index + 1} of {len(trials)}", Ink.MUTED)]
        lines = [_spread([(f"α = {number(trials[index].alpha, 6)}", Ink.STRONG)], where, width)]
        if row.has(Flag.FAILED | Flag.FORCED):
            fault = "The search found no acceptable step." if row.has(Flag.FAILED) else "The step was forced."
            lines.append([(f"✗ {fault}", Ink.BAD)])
        for check in step_checks(run, k, trials[index]):
            lines += self._check(check, width)
        return lines

    def _products(self, row: Row, width: int) -> list[TextLine]:
        run, k = self.view.run, self.view.k
        if not rule_was_used(k, row):
            return []
        v = products(run.trace[k - 2], run.trace[k - 1])
        given = "  ".join(f"{name}={number(value)}" for name, value in v._asdict().items())
        return paragraph(f"The rule was given  {given}", width, Ink.MUTED)

    def _check(self, check: Check, width: int) -> list[TextLine]:
        width = min(width, _WIDEST_CHECK)
        status, left, right = check.measured
        mark, ink = _MARKS[status]
        if not check.is_asked:
            mark, ink = "·", Ink.MUTED
        shown = told_apart(left, right)
        relation = "=" if left == right else "<" if left < right else ">" if left > right else "?"
        is_within_rounding = left > right or (" = " in check.text and left != right)
        if check.name == "claim" and status is Status.HOLDS and is_within_rounding:
            shown, relation = (number(left, 6), number(right, 6)), "≈"
        text = check.text.replace("≤", "<=").replace("≥", ">=") if self.view.is_ascii else check.text
        body = Ink.TEXT if check.is_asked else Ink.MUTED
        name: TextLine = [(f"{mark} ", ink), (f"{check.name:9} ", ink if status is Status.BROKEN else body)]
        sides: TextLine = [(f"{shown[0]} {relation} {shown[1]}", ink if status is Status.BROKEN else body)]
        remark = check.remark if check.is_asked else f"not asked; {'holds' if status is Status.HOLDS else 'fails'}"
        lines = [[*name, (text, Ink.MUTED)]]
        if width_of(lines[0]) > width:
            lines = [name, *paragraph(text, width, Ink.MUTED, "    ", "    ")]
        if check.is_asked and width_of(lines[-1] + sides) + 2 <= width:
            return [*lines[:-1], _spread(lines[-1], sides, width), *paragraph(remark, width, ink, "    ", "    ")]
        if width_of([*lines[-1], (remark, ink), *sides]) + 3 <= width:
            return [*lines[:-1], _spread([*lines[-1], (f"  {remark}", ink)], sides, width)]
        if len(remark) + width_of(sides) + 6 <= width:
            return [*lines, _spread([(f"    {remark}", ink)], sides, width)]
        return [*lines, _spread([], sides, width), *paragraph(remark, width, ink, "    ", "    ")]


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


def _spread(left: TextLine, right: TextLine, width: int) -> TextLine:
    return [*left, (" " * max(bool(left), width - width_of(left + right)), Ink.TEXT), *right]
