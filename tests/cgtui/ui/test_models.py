"""A model gives the same answer on the screen as it does from Python."""

import numpy as np

import cgtui
from cgtui.inputs.choices import Choices
from cgtui.inputs.objectives.functions import function_target
from cgtui.inputs.spec import resolve
from cgtui.session.runs.run import Run
from tests.cgtui.ui.driving import driving


def loss(p):
    return np.float32(1e6 + np.sum([[1, 5], [2, 1e-4]] * (p["W"] - 3) ** 2))


async def test_precision_counts_and_names_are_the_same():
    x0 = {"W": np.zeros((2, 2))}
    expected = cgtui.minimize(loss, x0)
    async with driving(Run.start(resolve(Choices(), function_target(loss, x0)))) as ui:
        await ui.until(lambda: ui.player.run.outcome)
        await ui.press("6")
        await ui.sees("W[1,1]")
        outcome = ui.player.run.outcome
    assert (outcome.message, list(outcome.findings)) == (expected.message, expected.findings)
    assert 9 * outcome.evaluations + outcome.extra_calls == expected.nfev
