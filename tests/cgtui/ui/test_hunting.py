from cgtui.inputs.choices import Choices
from cgtui.inputs.spec import resolve
from cgtui.session.runs.run import Run
from tests.cgtui.ui.driving import driving


def debugging(**method):
    return driving(Run.start(resolve(Choices("booth", **method))), is_paused=True)


async def test_the_key_opens_a_counterexample_at_its_broken_step():
    async with debugging(rule="beta = t*gy/pp; claim < 0 under Wolfe", parameters={"t": 2}) as user:
        await user.press("H")
        await user.sees("is false", "the claim is broken")
        assert user.player.run.spec.target.name != "booth"
        assert user.player.run.spec.method.rule_parameters == {"t": 2}


async def test_a_hunt_that_is_ended_early_says_what_it_saw_and_keeps_the_run():
    async with debugging(rule="hz") as user:
        run = user.player.run
        await user.press("H")
        await user.sees("worst −gᵀd/‖g‖²")
        await user.press("enter")
        await user.sees("No counterexample", "proof")
        await user.press("enter")
        await user.until(lambda: user.app.screen is user.app.debugger)
        assert user.player.run is run
