"""Runs the worked examples of docs/development.md, as they stand on the page."""

import re
from pathlib import Path

import pytest

import cgtui
from cgtui.session.analysis import scene
from cgtui.ui.debugger import layout
from solvers.rules import RULES
from solvers.searches import SEARCHES
from tests.cgtui.session.runs import started
from tests.cgtui.ui.driving import driving

PAGE = (Path(__file__).parents[2] / "docs" / "development.md").read_text(encoding="utf-8")
ROSENBROCK = cgtui.problem("extended-rosenbrock", 2)


def example(heading):
    names = {}
    exec(re.search(rf"## {heading}\n.*?```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
    return names


def solved(**options):
    return cgtui.minimize(ROSENBROCK.value_and_gradient, ROSENBROCK.x0, jac=True, **options)


def test_the_rule_is_dai_yuan_scaled():
    try:
        example("Adding a rule")
        scaled = solved(rule="dy-scaled", params={"t": 0.8}, max_iter=2)
    finally:
        RULES.pop("dy-scaled", None)
    assert scaled.trace["beta"][2] == pytest.approx(0.8 * solved(rule="dy", max_iter=2).trace["beta"][2])


def test_the_search_meets_the_strong_wolfe_conditions(monkeypatch):
    search = example("Adding a search")["search"]
    monkeypatch.setitem(SEARCHES, search.id, search)
    result = solved(rule="prp+", search=search.id)
    assert result.success
    assert (abs(result.trace["end_slope"][1:]) <= -0.1 * result.trace["slope"][1:]).all()


async def test_the_pane_opens_by_its_digit(monkeypatch):
    monkeypatch.setattr(layout, "EventsPane", example("Adding a pane")["CostPane"])
    monkeypatch.setattr(scene, "PANES", (*scene.PANES, "cost"))
    async with driving(started("raydan-1")) as screen:
        await screen.sees("converged")
        await screen.press("g", "8")
        await screen.sees("Evaluations up to iteration 0: 1 ")
