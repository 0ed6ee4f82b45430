from pathlib import Path
from types import SimpleNamespace

import pytest

from cgtui.bench.jobs import Case
from cgtui.bench.reports.costs import read_costs
from cgtui.bench.reports.standings import Standings
from cgtui.bench.suites import SUITES
from cgtui.cli.main import main
from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.runs.run import Run
from tests.cgtui.bench.waiting import is_gone, rows_of, waiting_rule
from tests.cgtui.ui.driving import driving


@pytest.fixture(autouse=True)
def small_suite(monkeypatch, tmp_path):
    cases = [Case("extended-rosenbrock", 10), Case("booth", 2)]
    monkeypatch.setitem(SUITES, "quick", SUITES["quick"]._replace(cases=lambda: cases))
    monkeypatch.setattr("cgtui.ui.bench.screen.is_installed", lambda name: False)  # Not every machine has CG_DESCENT.
    monkeypatch.chdir(tmp_path)


def debugging(rule, **options):
    return driving(Run.start(resolve(Choices("matyas", rule=rule))), is_paused=True, **options)


async def filter_by(user, words):
    await user.press("slash")
    await user.type(words)
    await user.press("enter")


@pytest.mark.parametrize("size", [(120, 36), (80, 24)])
async def test_from_the_worst_run_to_the_debugger_and_back(size):
    async with debugging("beta = 0.9*gg/pp", size=size) as user:
        await user.press("B")
        await user.sees("[x] beta = 0.9*gg/pp", "[x] default")
        await user.press("enter")
        await user.sees("finished 8/8", "2 problems", "8 runs")
        await user.press("question_mark")
        await user.sees("mean height")
        await user.press("escape")
        await user.press("s")
        await user.sees("by ratio")
        worst = user.app.screen.table.current
        assert (worst.run.problem, worst.run.method) == ("extended-rosenbrock", "beta = 0.9*gg/pp")
        await user.press("enter")
        await user.until(lambda: user.player.run.outcome is not None)
        outcome = user.player.run.outcome
        assert (outcome.iterations, outcome.evaluations, outcome.f) == (*worst.result[1:3], worst.result.f)
        await user.press("B")
        await user.sees("finished 8/8", "by ratio")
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
        await user.type("scipy-cg")
        await user.press("enter")
        await user.sees("[x] scipy-cg")
        await user.press("enter")
        await user.sees("finished 10/10", "● [red]mine", "function evaluations")
        await user.press("c")
        await user.sees("gradient evaluations")
        await filter_by(user, "failed booth")
        await user.sees("1 run ", "Its process died")
        await user.press("enter")
        await user.sees("would take the debugger with it")
        await filter_by(user, "scipy")
        await user.sees("2 runs")
        await user.press("down", "enter")
        await user.sees("scipy-cg is not our loop")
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


async def run_only(user, method):
    await user.press("B")
    await user.sees("[x] default")
    picks = user.app.get_screen("bench")._picks
    picks.ticked.clear()
    await user.press("tab", "tab")
    await user.type(method)
    await user.press("enter")
    await user.sees("Added")
    await user.press("enter")
    await user.sees("benchmark")


async def test_rows_reach_a_new_file_while_the_debugger_is_in_front(tmp_path):
    Path("cgtui-bench-quick.csv").write_text("an earlier one")
    Path("slow.py").write_text(waiting_rule(tmp_path))
    kept = Path("cgtui-bench-quick-2.csv")
    async with debugging("fr") as user:
        await run_only(user, "slow.py")
        await user.until(Path("pid").exists)
        await user.press("escape")
        assert user.app.screen is user.app.debugger
        Path("go").touch()
        await user.until(lambda: kept.exists() and len(rows_of(kept)) == 2)
        await user.press("B")
        await user.sees("finished 2/2", f"rows in {kept}")
        await user.press("escape", "q")
    assert str(kept) in user.app.view.parting_notes[0]
    assert Path("cgtui-bench-quick.csv").read_text() == "an earlier one"


async def test_a_guests_rows_are_in_no_file(monkeypatch):
    monkeypatch.setattr("cgtui.ui.bench.live.guest", SimpleNamespace(is_guest=lambda: True))
    async with debugging("fr") as user:
        await run_only(user, "hz")
        await user.sees("finished 2/2", "kept in no file")
    assert not any(Path().iterdir())
    assert not user.app.view.parting_notes


async def test_a_results_file_shows_its_sweep_and_its_checks_and_opens_a_broken_step():
    Path("mine.py").write_text("open('ran', 'w').close()\ndef rule(v):\n    return v.gg / v.pp\n")
    methods = ["dhs --set mu=2,4", "mtt-printed", "mine.py"]
    main(["bench", "--problem", "denschnb", "--jobs", "1", "--out", "r.csv", "--method", *methods])
    Path("ran").unlink()

    async def open_bench(debugger):
        debugger.open_bench(Standings.from_file("r.csv"))

    async with debugging("fr", on_open=open_bench) as user:
        await user.sees("finished 4/4", "mtt-printed breaks its claim on 1 of 1 problem", "a tie for the lead")
        await user.press("v")
        await user.sees("problems solved against mu")
        await user.press("v")
        await user.sees("steps checked")
        await user.press("b")
        await user.sees("the claim is broken")
        assert user.player.cursor == int(rows_of("r.csv")[2]["first_broken"])
        await user.press("B")
        await filter_by(user, "mine")
        await user.press("b")
        await user.sees("No claim was checked")
        await user.press("enter")
        await user.sees("This will run mine.py")
        assert not Path("ran").exists()
        await user.press("y")
        await user.until(lambda: user.app.screen is user.app.debugger)
        assert user.player.run.spec.method.rule.id == "mine.py:rule"
