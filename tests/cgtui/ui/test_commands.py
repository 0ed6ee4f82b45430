import csv
import io
import shlex
import sys
from pathlib import Path

import pytest

import cgtui
from cgtui.cli.common.arguments import Parser, add_run_options, read_choices
from cgtui.session.playback.breakpoints import read_breakpoint
from cgtui.session.playback.lineup import Lineup
from cgtui.session.recording import open_recording, save_recording
from tests.cgtui.session.runs import finished, numbers, started
from tests.cgtui.ui.driving import driving


async def test_the_chooser_filters_shows_formulas_and_starts_the_run():
    async with driving(started(), size=(80, 24)) as ui:
        old = ui.app.view.session
        await ui.press("o", *"rayd")
        await ui.sees("raydan-2", "exp(x[i])-x[i])/10")
        assert "diagonal-1" not in ui.text
        await ui.press("down", "tab", *"1e3", "tab", "tab", *"npr")
        await ui.sees("basis: matched")
        await ui.press("enter")
        await ui.sees("raydan-2 n=1,000", "nprp", "converged")
        await ui.until(lambda: not old.solver_thread.thread.is_alive())


async def test_a_value_that_is_not_allowed_is_explained_in_place():
    async with driving(started(preset="bza"), is_paused=True) as ui:
        run = ui.player.run
        await ui.press("o", "tab", "7", "enter")
        await ui.sees("nearest allowed size is 6")
        await ui.press("backspace", "8", *["tab"] * 6)
        await ui.type("mu=0.5")
        await ui.press("enter")
        await ui.sees("needs mu > 1")
        await ui.press("escape")
        await ui.sees("n=10", "k 0/0")
        assert ui.player.run is run


async def test_a_formula_and_an_edited_rule_run_from_the_chooser():
    async with driving(started(rule="hs"), is_paused=True) as ui:
        await ui.press("o")
        await ui.type("(1-x)² + 100(y-x²)²")
        await ui.press("ctrl+e")
        await ui.sees("beta = gy/dy")
        await ui.press(*"*1", "enter")
        await ui.sees("n=2", "beta = gy/dy*1", "converged")


async def test_the_tour_breaks_on_a_false_claim_forks_and_compares():
    async with driving(started("extended-beale", 100, rule="mtt-printed"), "broken_claim") as ui:
        await ui.sees("Breakpoint at iteration 2", "✗ claim", "-1218 > -1278", "= -6.934e5")
        parent = ui.player.run
        await ui.press("b", "enter", "escape", "g", "n", "f")
        await ui.sees("Fork from iteration 1")
        await ui.press(*"mtt", "enter")
        await ui.sees("mtt from k 1", "converged", "▲", "0 broken claims")
        await ui.until(lambda: parent.outcome)
        await ui.sees("● broke its claim on")
        assert 150 < parent.newest < 250
        assert ui.player.run.newest < 15
        assert ui.player.runs[0] is parent
        await ui.press("x", "left_square_bracket")
        await ui.sees("against evaluations", "Claims broken")
        await ui.press("d")
        await ui.until(lambda: parent not in ui.player.runs)


async def test_a_race_takes_two_keys_stays_paused_and_steps_together():
    async with driving(started(), is_paused=True) as ui:
        await ui.press("R", "enter")
        await ui.sees("▲ bza", "■ hz", "◆ prp+", " fr ")
        assert not ui.player.is_moving
        await ui.press("n", "n")
        await ui.until(lambda: [run.newest for run in ui.player.runs] == [2] * 5)
        await ui.press("space")
        await ui.until(lambda: all(run.outcome for run in ui.player.runs))


async def test_saving_asks_before_it_overwrites_and_says_why_it_failed(tmp_path):
    path = tmp_path / "run.cgtui"
    path.write_text("precious")
    async with driving(finished(), is_paused=True) as ui:
        await ui.press("w")
        await ui.type(str(tmp_path / "none" / "run.cgtui"))
        await ui.press("enter")
        await ui.sees("Cannot write")
        await ui.press("ctrl+u")
        await ui.type(str(path))
        await ui.press("enter")
        await ui.sees("Are you sure?")
        await ui.press("n")
        await ui.sees("Nothing was written")
        assert path.read_text() == "precious"
        await ui.press("enter")
        await ui.sees("Are you sure?")
        await ui.press("y")
        await ui.sees("Wrote")
        assert numbers(open_recording(path)) == numbers(ui.player.run)


async def test_export_and_the_command_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = finished("sum((x - i)^4)", 3, x0="-1,2", rule="bza", parameters={"mu": 2.5}, tol=1e-7)
    async with driving(run, is_paused=True) as ui:
        await ui.press("e", "enter")
        await ui.sees("Wrote")
        await ui.press("y")
        await ui.sees("--set mu=2.5")
        parser = Parser("", "")
        parser.add_argument("problem")
        add_run_options(parser)
        assert read_choices(parser.read(shlex.split(ui.app.clipboard)[1:])) == run.spec.choices
    rows = csv.DictReader(next(tmp_path.glob("*.csv")).read_text().splitlines())
    assert [float(row["f"]) for row in rows] == run.trace.column("f").tolist()


async def test_a_recording_of_a_file_draws_curves_only_once_the_file_is_named(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("model.py").write_text("open('loaded', 'w').close()\nx0 = [1, 2]\ndef f(x): return x[0]**4 + x[1]**2\n")
    save_recording(finished("model.py", None), "run.cgtui")
    Path("loaded").unlink()
    async with driving(open_recording("run.cgtui"), is_paused=True) as ui:
        await ui.sees("converged", "✓ descent", "holds no code")
        await ui.press("r", "o", "enter")
        await ui.sees("holds no code")
        assert not Path("loaded").exists()
        await ui.press("escape", "l", *"model.py", "enter")
        await ui.sees("━━")


async def test_a_lineup_replaces_the_runs_and_stands_paused_at_its_place():
    place, alone = read_breakpoint("f < 1"), finished(n=2, rule="fr")
    k = next(k for k, f in enumerate(alone.trace.column("f")) if f < 1)
    async with driving(started()) as ui:
        await ui.app.debugger.open_lineup(lambda: Lineup([started(n=2, rule=rule) for rule in ("sd", "fr")], 1, place))
        await ui.sees(f"k {k}/{k}", "paused", "sd")
        assert [run.newest for run in ui.player.runs] == [k, k]
        await ui.app.debugger.open_lineup(lambda: Lineup([started(n=2, max_iter=3)], place=50))
        await ui.sees("k 3/3", "ended before the place")


async def test_a_fork_takes_a_rules_full_name_a_users_search_and_a_preconditioner(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("mine.py").write_text("def search(phi, step=1e-3):\n    phi(step)\n    return step\n")
    async with driving(Lineup([started(n=2, rule="hz", max_iter=4)], place=2), is_paused=True) as ui:
        await ui.press("f")
        for text, tabs in [("Fletcher–Reeves", 1), ("mine.py", 3), ("step=1e-6", 3), ("jacobi", 0)]:
            await ui.type(text)
            await ui.press(*["tab"] * tabs)
        await ui.press("enter")
        await ui.until(lambda: len(ui.player.runs) == 2 and ui.player.is_at_end)
        method = ui.player.run.spec.method
        assert (method.rule.id, method.search.id, method.preconditioner.name) == ("fr", "mine.py:search", "jacobi")
        assert ui.player.run.trace[3].alpha == 1e-6


def test_explore_in_a_notebook_points_to_minimize(monkeypatch):
    monkeypatch.setattr(sys, "stdout", type("OutStream", (io.StringIO,), {"__module__": "ipykernel.iostream"})())
    with pytest.raises(ValueError, match=r"a notebook is not one\. cgtui\.minimize takes"):
        cgtui.explore(lambda x: x @ x, [1.0, 2.0])
