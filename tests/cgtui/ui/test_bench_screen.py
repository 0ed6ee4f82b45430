from pathlib import Path

import pytest

from cgtui.bench.jobs import Case
from cgtui.bench.reports.costs import read_costs
from cgtui.bench.suites import SUITES
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.runs.run import Run
from tests.cgtui.bench.waiting import is_gone, waiting_rule
from tests.cgtui.ui.driving import driving


@pytest.fixture(autouse=True)
def small_suite(monkeypatch, tmp_path):
    cases = [Case("extended-rosenbrock", 10), Case("booth", 2)]
    monkeypatch.setitem(SUITES, "quick", SUITES["quick"]._replace(cases=lambda: cases))
    monkeypatch.chdir(tmp_path)


def debugging(rule, **options):
    return driving(Run.start(resolve(Choices("matyas", rule=rule))), is_paused=True, **options)


async def filter_by(user, words):
    await user.press("slash")
    await user.type(words)
    await user.press("enter")


@pytest.mark.parametrize("size", [(120, 36), (80, 24)])
async def test_from_the_worst_run_to_the_debugger_and_back(size):
    async with debugging("beta = 0.01*gy/pp", size=size) as user:
        await user.press("B")
        await user.sees("[x] beta = 0.01*gy/pp", "[x] default")
        await user.press("enter")
        await user.sees("finished 10/10", "2 problems", "10 runs")
        await user.press("question_mark")
        await user.sees("mean height")
        await user.press("escape")
        await user.press("s")
        await user.sees("by ratio")
        worst = user.app.screen.table.current
        assert (worst.run.problem, worst.run.method) == ("extended-rosenbrock", "beta = 0.01*gy/pp")
        await user.press("enter")
        await user.until(lambda: user.player.run.outcome is not None)
        outcome = user.player.run.outcome
        assert (outcome.iterations, outcome.evaluations, outcome.f) == (*worst.result[1:3], worst.result.f)
        await user.press("B")
        await user.sees("finished 10/10", "by ratio")
        run = user.player.run
        await user.press("escape")
        assert user.app.screen is user.app.debugger
        assert user.player.run is run


async def test_choosing_filtering_and_exporting():
    Path("fatal.py").write_text("import os\ndef rule(v): os._exit(1)\n")
    async with debugging("fr") as user:
        await user.press("B")
        await user.sees("[x] fr")
        await user.press("space", "tab", "tab")
        await user.type("nowhere.py")
        await user.press("enter")
        await user.sees("There is no file nowhere.py", "[ ] fr")
        await user.press("ctrl+u")
        await user.type("fatal.py --name [red]mine")
        await user.press("enter")
        await user.sees("[x] fatal.py --name [red]mine")
        await user.press("enter")
        await user.sees("finished 10/10", "● [red]mine", "function evaluations")
        await user.press("c")
        await user.sees("gradient evaluations")
        await filter_by(user, "failed booth")
        await user.sees("1 run ", "Its process died")
        await user.press("enter")
        await user.sees("would take the debugger with it")
        await filter_by(user, "cg-descent")
        await user.sees("2 runs")
        await user.press("down", "enter")
        await user.sees("cg-descent-plain is not our loop")
        await user.press("slash", "escape")
        await user.sees("10 runs")
        await user.press("e", "enter")
        await user.sees("Wrote")
    assert read_costs("quick.csv").profile.costs.shape == (2, 5)


@pytest.mark.parametrize("key", ["x", "q"])
async def test_stopping_or_quitting_ends_the_workers(tmp_path, key):
    Path("slow.py").write_text(waiting_rule(tmp_path))
    async with debugging("slow.py") as user:
        await user.press("B")
        await user.sees("[x] slow.py")
        await user.press("enter")
        await user.sees("running")
        await user.until(Path("pid").exists)
        pid = int(Path("pid").read_text())
        await user.press(key)
        if key == "x":
            await user.sees("stopped")
            assert is_gone(pid)
    assert is_gone(pid)
