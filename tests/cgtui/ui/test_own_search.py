"""A user's line search on the screen."""

from pathlib import Path

from tests.cgtui.session.runs import started
from tests.cgtui.ui.driving import driving

EXAMPLE = str(Path(__file__).parents[3] / "docs" / "examples" / "backtracking.py")


async def test_its_trials_are_stepped_and_measured_and_it_serves_a_race_and_a_fork():
    async with driving(started(n=2, rule="bza", search=EXAMPLE, max_iter=20), is_paused=True) as ui:
        await ui.press("n", "n", "n")
        await ui.sees("k 3/3")
        await ui.press("s", "s")
        await ui.sees("trial 2 of", "not asked; fails")
        assert "✓ decrease" not in ui.text
        await ui.press("R")
        await ui.type("fr")
        await ui.press("enter")
        await ui.until(lambda: len(ui.player.runs) == 2 and ui.app.screen is ui.app.debugger)
        await ui.press("f", *"dy", "enter")
        await ui.until(lambda: len(ui.player.runs) == 3 and ui.player.run.outcome)
        methods = [run.spec.method for run in ui.player.runs]
        assert [method.rule.id for method in methods] == ["bza", "fr", "dy"]
        assert all(method.search.id.endswith("backtracking.py:search") for method in methods)
