"""Races, from the command line and by their keys."""

import itertools
import re
import shlex
from pathlib import Path

import pytest

from cgtui.cli.main import main
from cgtui.session.playback.lineup import Lineup, as_lineup
from cgtui.session.recording import open_runs
from cgtui.ui import launch
from tests.cgtui.session.runs import finished, numbers, run_out, started
from tests.cgtui.ui.driving import driving


@pytest.fixture
def opened(monkeypatch, tmp_path):
    """`opened("beale", "--paused")` gives the lineup and the options with which the command opens the screen."""
    monkeypatch.chdir(tmp_path)
    launched = []
    monkeypatch.setattr("cgtui.cli.screen.require_terminal", lambda: None)
    monkeypatch.setattr(launch, "launch", lambda prepare, _, options: launched.append((prepare(), options)) or 0)

    def command(*words):
        assert main(words) == 0
        prepared, options = launched.pop()
        return as_lineup(prepared), options

    return command


def rules(runs):
    return [run.spec.method.rule.id for run in runs]


async def test_bare_cgtui_races_the_papers_rules_on_the_landscape_and_offers_lessons(opened):
    lineup, options = opened("--paused")
    async with driving(lineup, size=(80, 24), **vars(options)) as ui:
        await ui.sees("bza", "ywl", "mtt", "start", "Press L for a lesson")
        await ui.press("L")
        await ui.sees("Wolfe")


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("extended-beale --race 'Fletcher Reeves' prp+", [{"rule": "fr"}, {"rule": "prp+"}]),
        ("extended-beale --preset bza --race hz", [{"preset": "bza"}, {"preset": "bza", "rule": "hz"}]),
        (
            "extended-beale --search wolfe --race 'bza --set mu=1.5,4'",
            [{"rule": "bza", "search": "wolfe", "parameters": {"mu": mu}} for mu in (1.5, 4)],
        ),
        (
            "extended-beale --set sigma=0.4 --race dy 'hz --search strong-wolfe'",
            [
                {"rule": "dy", "parameters": {"sigma": 0.4}},
                {"rule": "hz", "search": "strong-wolfe", "parameters": {"sigma": 0.4}},
            ],
        ),
    ],
)
def test_each_entrant_runs_as_it_would_alone(opened, command, expected):
    lineup, _ = opened(*shlex.split(command), "-n", "2", "--max-iter", "15")
    alone = [finished("extended-beale", 2, max_iter=15, **choices) for choices in expected]
    assert [numbers(run_out(run)) for run in lineup.runs] == [numbers(run) for run in alone]


async def test_a_race_is_copied_saved_reopened_and_taken_to_another_problem(opened):
    async with driving(started(n=2, rule="bza", max_iter=40), is_paused=True) as ui:
        await ui.press("n", "R")
        await ui.type("beta = max(0, gy/dy), dy --search wolfe --set sigma=0.3 --name mine")
        await ui.press("enter")
        await ui.sees("mine", "k 1/1")
        assert not ui.player.is_moving
        await ui.press("c")
        await ui.until(lambda: ui.player.is_at_end)
        raced = [numbers(run) for run in ui.player.runs]
        await ui.press("y", "escape", "w", "enter")
        await ui.sees("Wrote")
        command, before = ui.app.clipboard, rules(ui.player.runs)

        await ui.press("o")
        await ui.type("extended-beale")
        await ui.press("enter")
        await ui.sees("extended-beale", "mine")
        assert rules(ui.player.runs) == before
        assert {run.spec.target.name for run in ui.player.runs} == {"extended-beale"}

    repeated, _ = opened(*shlex.split(command)[1:])
    assert [numbers(run_out(run)) for run in repeated.runs] == raced
    assert [numbers(run) for run in open_runs("extended-rosenbrock-race.cgtui")[0]] == raced
    reopened, options = opened("open", "extended-rosenbrock-race.cgtui", "--paused", "--pane", "report")
    assert (len(reopened.runs), reopened.place, options.is_paused, options.scene.pane) == (3, 0, True, "report")


async def test_the_keys_turn_a_knob_and_move_the_start():
    run = finished(n=2, rule="bza")
    async with driving(Lineup([run], place=run.newest)) as ui:
        await ui.press("k", "k", "k", ".")
        await ui.sees("μ = 3", f"The faint run, at μ = 2: {run.newest} iterations")
        await ui.press("shift+right", "shift+right", "shift+up")
        await ui.sees("The start is now (-1, 1.1)")
        await ui.press("m")
        await ui.type("0, 2")
        await ui.press("enter")
        await ui.until(lambda: ui.player.is_at_end and ui.player.run.spec.target.x0[0] == 0)
        assert numbers(ui.player.run) == numbers(finished(n=2, rule="bza", x0="0,2", parameters={"mu": 3}))


@pytest.mark.parametrize("page", ["screen.md", "tour.md", "demos.md"])
def test_the_manuals_commands_open_the_screen(opened, page):
    text = (Path(__file__).parents[3] / "docs" / page).read_text(encoding="utf-8")
    commands = [shlex.split(line)[1:] for line in re.findall(r"^cgtui(?: .*)?$", text, re.MULTILINE)]
    assert commands
    for words in commands:
        # A process stays a guest for good, and serving has its own tests.
        own = itertools.takewhile(lambda word: word not in ("--guest", "--port"), words)
        assert opened(*(word for word in own if word != "serve"))[0].runs
