"""Every pane as text, at two sizes. To rewrite the stored ones: python -m tests.cgtui.ui.panes.snapshots

That command first shakes f and g by some hundred units in their last place, and refuses if any picture moves. So what
is stored does not hang on a processor's rounding. Read the diff before you commit it.
"""

import asyncio
import os
import re
import sys
from pathlib import Path

import numpy as np

from cgtui.charts.ink import FIRST_SHADE
from tests.cgtui.ui.panes.looking import drawn, grid_of, lines_of, opened, rosenbrock, run_on

FOLDER = Path(__file__).parent / "stored"
SIZES = ((120, 36), (80, 24))
OF_A_RACE = (
    ("screen", "1", "screen"),
    ("inspector", "0", "inspector"),
    ("inspector, unfolded", "i", "inspector"),
    ("plots", "i", "plots"),
    ("plots of β and the angle, on a logarithmic x axis", "pX", "plots"),
    ("search", "1", "tabs"),
    ("path", "2", "tabs"),
    ("path, close-up", "i", "tabs"),
    ("table", "4", "tabs"),
    ("events", "5", "tabs"),
    ("report", "6", "tabs"),
)
OF_MANY_VARIABLES = (("vectors", "3", "tabs"), ("path, on a plane", "2", "tabs"))
"""A picture's name, the keys that lead to it from the one before, and the box that it is in."""


def shaken(share):
    def objective(x):
        f, g = rosenbrock(x)
        return f * (1 + share), g * (1 + share * np.resize([1.0, -1.0, 0.5], x.size))

    return objective


def picture(ui, box):
    if box == "screen":
        return ui.text.splitlines()
    grid = grid_of(ui, box if grid_of(ui, box).width else "tabs")
    lines = lines_of(ui, box if grid_of(ui, box).width else "tabs")
    if not grid.papers.any():
        return lines
    shades = ["".join(f"{paper - FIRST_SHADE:x}" if paper else " " for paper in row) for row in grid.papers.tolist()]
    return [*(line.replace("▀", " ") for line in lines), "Its shades, from 0 for the lowest f:", *shades[1:-1]]


async def pictures(size, shake=0.0):
    """One text for all the panes at this size."""
    valley, parts = shaken(shake), []
    method = {"restart": "powell", "parameters": {"delta": 0.2, "sigma": 0.3}}  # a δ whose line visibly slopes
    race = [run_on(valley, [-1.2, 1], 0.0, rule=rule, tol=0.05, **method) for rule in ("hz", "dy")]
    many = run_on(valley, np.linspace(-1.13, 0.57, 40), 0.0, rule="hz", max_iter=9)
    for runs, k, wanted in ((race, 6, OF_A_RACE), ([many], 5, OF_MANY_VARIABLES)):
        async with opened(runs, k, size=size) as ui:
            for name, keys, box in wanted:
                await drawn(ui, *keys)
                # A landscape keeps any earlier frame that will do, and which ones it has had depends on timing.
                ui.app.debugger.path.frame_afresh()
                ui.app.view.session.viewer.leave()
                await drawn(ui)
                parts += [f"=== {name}", *picture(ui, box), ""]
    return "\n".join(_without_seconds(line).rstrip() for line in parts)


def _without_seconds(line):
    timed = re.sub(r"[\d.e-]+ s\.", "… s.", line)
    return timed if timed == line else timed.rstrip(" │").ljust(len(line) - 1) + "│"


def stored(size):
    return FOLDER / "{}x{}.txt".format(*size)


def main():
    os.environ.pop("NO_COLOR", None)
    for size in SIZES:
        plain, *others = (asyncio.run(pictures(size, shake)) for shake in (0.0, 5e-14, -3e-14))
        for other in others:
            if moved := [
                pair for pair in zip(plain.splitlines(), other.splitlines(), strict=False) if len({*pair}) > 1
            ]:
                sys.exit("\n".join(["These lines hang on rounding:", *(line for pair in moved for line in pair)]))
        stored(size).write_text(plain, encoding="utf-8")
        print("wrote", stored(size))


if __name__ == "__main__":
    main()
