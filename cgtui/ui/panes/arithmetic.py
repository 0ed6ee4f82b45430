"""How one iteration's direction was made: the rule with its numbers, folded or in full."""

import math
import re

from cgtui.charts.grid import width_of
from cgtui.charts.ink import Ink
from cgtui.inputs.rules.typed import Worked
from cgtui.session.analysis.direction_notes import MemoryFact, direction_formula, downhill, memory_facts
from cgtui.session.analysis.inspection import rule_was_used, worked_rule
from cgtui.session.analysis.notation import indexed, with_indices
from cgtui.session.runs.run import Run
from cgtui.text import number, one_line
from cgtui.ui.panes.pane import TextLine, paragraph
from solvers.record import products

_SYMBOLS = {"beta": "β", "gamma": "γ", "theta": "θ"}
_LAST_D = re.compile(r"(?<=β·)d")


def arithmetic_lines(run: Run, k: int, width: int, is_unfolded: bool) -> list[TextLine]:
    method = run.spec_at(k).method
    if not rule_was_used(k, run.trace[k]):
        return [[(with_indices(f"d = {downhill(method)}", k - 1), Ink.STRONG)]]
    worked = [] if method.has_memory else worked_rule(run, k)
    formula = _LAST_D.sub(indexed("d", k - 2), direction_formula(method, {step.name for step in worked}))
    heading: TextLine = [(with_indices(formula, k - 1), Ink.STRONG)]
    if method.has_memory:
        return [heading, *(line for fact in memory_facts(run, k) for line in _fact(fact, width))]
    if not is_unfolded:
        steps = worked if len(worked) <= 3 else [step for step in worked if step.name in _SYMBOLS]
        return [heading, *map(_folded, steps)]
    names = f"Here g is {indexed('g', k - 1)}, p is {indexed('g', k - 2)}, d is {indexed('d', k - 2)} and y is g − p"
    metric = "" if method.preconditioner is None else ", and products are taken in the metric P"
    given = products(run.trace[k - 2], run.trace[k - 1])._asdict()
    values = "  ".join(f"{name}={number(value)}" for name, value in given.items())
    working = [line for step in worked for line in _in_full(step, width)]
    return [heading, *working, [], *paragraph(f"{names}{metric}:  {values}", width, Ink.MUTED)]


def _fact(fact: MemoryFact, width: int) -> list[TextLine]:
    line: TextLine = [(f"{fact.name:11}", Ink.TEXT), (fact.value, Ink.ACCENT)]
    reason: TextLine = [(fact.reason and f"  {fact.reason}", Ink.MUTED)]
    return [line + reason] if width_of(line + reason) <= width else [line, [(" " * 9, Ink.TEXT), *reason]]


def _folded(step: Worked) -> TextLine:
    """`β = value`, and as much of its formula as fits on the line."""
    value: TextLine = [
        (f"{_SYMBOLS.get(step.name, step.name)} = ", Ink.TEXT),
        (f"{number(step.value):10}", Ink.ACCENT if math.isfinite(step.value) else Ink.BAD),
    ]
    is_constant = step.expression in ("", number(step.value))
    return value if is_constant else [*value, (f" = {one_line(step.expression)}", Ink.MUTED)]


def _in_full(step: Worked, width: int) -> list[TextLine]:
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
