import re

import pytest

from tests.cgtui.session.runs import finished
from tests.cgtui.ui.driving import driving

pytest.importorskip("matplotlib")

VALLEY = ("run", "extended-rosenbrock", "-n", 2, "--rule", "fr")


def words(path):
    return re.findall(r">([^<>]+)</text>", path.read_text(encoding="utf-8"))


def test_a_search_at_a_condition(cli, tmp_path):
    assert cli(*VALLEY, "--figure", "line.svg", "--pane", "search", "--figure-at", "k > 3").status == 0
    assert {"tangent", "acceptable steps", "α at iteration 4, approx-wolfe δ=1e-4 σ=0.1"} <= {
        *words(tmp_path / "line.svg")
    }


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--figure", "a.jpg"], ".pdf, .png or .svg"),
        (["--figure", "a.svg", "--pane", "table"], "table has none"),
        (["--figure", "a.svg", "--plot", "betta"], "no betta"),
        (["--figure", "a.svg", "--pane", "path", "--plot", "f"], "not both"),
        (["--figure", "a.svg", "--pane", "search", "--figure-at", "0"], "made no trial"),
        (["--figure", "a.svg", "--pane", "path", "--figure-at", "f < -1"], "none of iterations"),
        (["--plot", "beta"], "Give --figure"),
    ],
)
def test_a_figure_that_cannot_be_drawn_is_refused_with_its_cause(cli, tmp_path, arguments, cause):
    reply = cli(*VALLEY, *arguments)
    assert (reply.status, cause in reply.err, list(tmp_path.iterdir())) == (2, True, [])


async def test_the_key_writes_the_landscape_and_a_name_stays_text(tmp_path):
    run = finished("extended-rosenbrock", 2, max_iter=5)
    run.name = r"_mine $\frac$"
    async with driving(run, is_paused=True) as ui:
        await ui.press("2", "F")
        await ui.type(str(tmp_path / "valley.svg"))
        await ui.press("enter")
        await ui.sees("Wrote")
    assert {"start", "f* = 0", run.name} <= {*words(tmp_path / "valley.svg")}
