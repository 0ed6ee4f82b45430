"""The header and the status line say no more and no less than the run did."""

import re

from cgtui.session.playback.lineup import Lineup
from cgtui.session.runs.checkpoints import capacity
from tests.cgtui.session.runs import finished, started
from tests.cgtui.ui.driving import driving


def at_its_end(run):
    return Lineup([run], place=run.newest)


async def test_a_broken_claim_gets_no_tick_and_a_failed_search_is_no_iteration():
    broken = finished("extended-beale", 2, rule="mtt-printed")
    failed = finished("abs(x - 0.3) + abs(y)", None, x0="1,2", rule="fr", search="strong-wolfe")
    assert broken.outcome.success
    k = failed.outcome.iterations
    assert k == failed.newest - 1
    async with driving(at_its_end(broken), size=(80, 24)) as ui:
        await ui.sees("Claims broken")
        assert re.search(r"^ ! .*Claims broken", ui.text, re.MULTILINE)
        await ui.app.debugger.open_lineup(lambda: at_its_end(failed))
        await ui.sees(f"k {k}/{k} + failed search")


async def test_a_budget_too_small_for_a_checkpoint_names_the_least_that_holds_one():
    n = 100_000
    async with driving(started(), size=(80, 24), is_paused=True) as ui:
        ui.app.view.session.controls.budget = 10**6
        await ui.app.debugger.open_lineup(lambda: started(n=n, rule="fr"))
        await ui.sees("No checkpoint fits")
        megabytes = int(re.search(r"--memory (\d+)", ui.text)[1])
    assert capacity(megabytes * 10**6, n, 1) > 0 == capacity((megabytes - 1) * 10**6, n, 1)


async def test_v_finds_a_saddle_and_the_screen_then_leads_with_the_doubt():
    async with driving(started("(x^2 - 1)^2 + y^2", None, x0="0,1"), is_paused=True) as ui:
        await ui.press("v")
        await ui.sees("has not ended")
        await ui.press("c")
        await ui.sees("✓ Converged")
        await ui.press("v")
        await ui.sees("doubtful", "? saddle")
