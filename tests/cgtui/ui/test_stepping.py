import re

import numpy as np
import pytest

from cgtui.inputs.objectives.functions import function_target
from tests.cgtui.session.runs import finished, started
from tests.cgtui.ui.driving import driving


async def test_a_run_converges_on_screen_and_can_be_stepped_through():
    async with driving(started(n=1000, preset="bza")) as ui:
        await ui.sees("converged", "Converged: ‖g‖", "tolerance", "step α")
        last = ui.player.run.newest
        await ui.press("N", "left")
        await ui.sees(f"Iteration {last - 2}", "= dy + mu*abs(gd)", "✓ descent", "✓ claim", "✓ decrease")
        await ui.press("g", "n", "right")
        await ui.sees(f"k 2/{last}", "d₁ to −g₁")
        assert len(re.findall("●", ui.text)) == 3
        await ui.press("G", "space")
        await ui.sees(f"k {last}/{last}", "The run is over")


@pytest.mark.parametrize("preset", ["ywl", "aoaah", "mtt", "nprp"])
async def test_each_preset_runs_and_says_why_it_ended(preset):
    expected = finished("raydan-1", preset=preset).outcome
    async with driving(started("raydan-1", preset=preset), size=(80, 24)) as ui:
        await ui.sees(expected.message[:40], "converged" if expected.success else "stopped")
        await ui.press("0")
        await ui.sees(f"{preset} ·")


async def test_pause_step_resume_restart_and_speed():
    async with driving(started(rule="sd"), speed=50, is_paused=True) as ui:
        await ui.sees("paused", "k 0/0", "The start")
        await ui.press("n", "n")
        await ui.sees("k 2/2")
        await ui.press("plus", "space")
        await ui.sees("running", "speed 100/s")
        await ui.until(lambda: ui.player.cursor > 10)
        await ui.press("ctrl+c")
        await ui.sees("paused")
        old = ui.player.run
        await ui.press("minus", "r")
        await ui.sees("running", "speed 50/s")
        assert ui.player.run is not old


async def test_s_walks_the_trials_and_says_why_each_was_rejected():
    run = started("x^2", None, x0="1", rule="sd", search="bisection")
    async with driving(run, is_paused=True) as ui:
        await ui.press("s")
        await ui.sees("trial 1 of 2 · bracket (0, ∞)", "α=1 ", "✗ decrease: too long", "1 > 0.96", "━━")
        await ui.press("s")
        await ui.sees("trial 2 of 2 · bracket (0, 1)", "α=0.5", "bisection", "✓ accepted", "0 < 0.98")
        await ui.press("S", "S")
        await ui.sees("k 0/1")


async def test_breakpoints_and_events():
    async with driving(started(rule="prp", restart="5"), is_paused=True) as ui:
        await ui.press("b")
        await ui.type("k =< ")
        await ui.press("enter")
        await ui.sees("^")
        await ui.press("ctrl+u", "down", "down", "enter")
        await ui.sees("[x] restart")
        await ui.press("3", "enter", "c")
        await ui.sees("Breakpoint at iteration 3: k == 3")
        await ui.press("c")
        await ui.sees("Breakpoint at iteration 6: restart", "k 6/6")
        await ui.press("C")
        await ui.sees("k 3/6")
        await ui.press("5", "down")
        await ui.sees("k 6/6", "• restart")


async def test_the_table_reaches_any_of_many_rows_by_key_and_by_mouse():
    async with driving(finished("extended-powell", 4, rule="sd", tol=0.0, max_iter=3000), is_paused=True) as ui:
        await ui.press("4", "G", "up")
        await ui.sees("k 2,999/3,000", "2,990")
        await ui.press("colon", *"1500", "enter")
        await ui.sees("Iteration 1,500", "1,501")
        await ui.pilot.click("#tabs", offset=(10, 4))
        await ui.sees("Iteration 1,502")
        await ui.pilot.click("#plots", offset=(7, 4))
        await ui.sees("k 0/3,000")


@pytest.mark.parametrize(
    ("n", "caption", "component"), [(2, "f* = 0", "-1.2"), (20_000, "The plane through x₀", "-1.2 at x1")]
)
async def test_the_path_and_the_components(n, caption, component):
    async with driving(finished(n=n), is_paused=True) as ui:
        await ui.press("3")
        await ui.sees(component)
        await ui.press("n", "2")
        await ui.sees(caption, "○")


async def test_the_layout_follows_a_resize_and_a_tiny_window_says_so():
    async with driving(finished(), is_paused=True) as ui:
        for size, expected in [
            ((80, 24), "0 Iteration"),
            ((40, 10), "too small"),
            ((200, 60), "╭ Table"),
            ((120, 36), "╭ The start"),
        ]:
            await ui.pilot.resize_terminal(*size)
            await ui.sees(expected)
        assert "too small" not in ui.text


async def test_the_table_is_shown_once_and_any_pane_fills_the_screen():
    async with driving(finished(n=2), size=(200, 50), is_paused=True) as ui:
        await ui.sees("╭ Table")
        await ui.press("4")
        await ui.until(lambda: "╭ Table" not in ui.text)
        await ui.press("z")
        for digit, expected in [("0", "The first direction"), ("2", "start"), ("6", "Converged")]:
            await ui.press(digit)
            await ui.sees(expected)
            await ui.until(lambda: ui.text.count("╭") == 1)


async def test_help_and_the_palette():
    async with driving(finished(), is_paused=True) as ui:
        await ui.press("question_mark")
        await ui.sees("Next trial of the line search", "Armijo")
        await ui.press("escape", "ctrl+p")
        await ui.type("Newest iteration")
        await ui.sees("follow the run")
        await ui.press("enter")
        await ui.until(lambda: ui.player.cursor == ui.player.run.newest)


async def test_an_exception_keeps_the_run_and_shows_the_users_own_traceback():
    def fragile(x):
        if x @ x < 0.01:
            raise RuntimeError("[bold]too near[/bold]")
        return x[0] ** 4 + 30 * x[1] ** 2, np.array([4 * x[0] ** 3, 60 * x[1]])

    # With this file's own path, where the line wraps would depend on the checkout's folder.
    fragile.__code__ = fragile.__code__.replace(co_filename="model.py")
    async with driving(started(target=function_target(fragile, [3, 2], True)), size=(160, 40)) as ui:
        await ui.sees("stopped", "RuntimeError: [bold]too near[/bold]", "Traceback")
        assert ui.player.run.newest > 0
        assert re.findall(r'File "(.+)", line \d+, in (\w+)', ui.text) == [("model.py", "fragile")]
        assert ui.text.count('File "') == 1


@pytest.mark.parametrize(("formula", "finding"), [("x - 2y", "unbounded"), ("sqrt(x) + (y-1)^2", "domain-edge")])
async def test_a_run_that_diverges_or_meets_nan_is_explained_and_drawn(formula, finding):
    async with driving(started(formula, None, x0="1,0")) as ui:
        await ui.sees("stopped", finding)
        await ui.press("1", "S")
        await ui.sees("✗", "φ′(α)", "bracket")
