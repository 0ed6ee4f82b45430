"""The peak of memory at n = 1,000,000, of whole processes, with Python and the libraries. It needs Linux.

    python -m tests.benchmarks.peaks [run] [screen]

On the screen the run goes on to a breakpoint, and then past iterations are replayed for each pane that draws vectors.
"""

import os
import re
import subprocess
import time
from pathlib import Path

from tests.benchmarks.judging import run_parts
from tests.terminal import CGTUI, Terminal

PRESETS = ("default", "memory")
ITERATIONS = 140
"""The preset memory has then taken two checkpoints, and the default has filled its room for them."""


def command(problem, preset):
    return problem, "-n", "1000000", "--preset", preset, "--tol", "0"


def run():
    for problem in ("tridia", "extended-rosenbrock"):
        for preset in PRESETS:
            child = subprocess.Popen(
                [*CGTUI, "run", *command(problem, preset), "--max-iter", "30"], stdout=subprocess.DEVNULL
            )
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            assert child.returncode in (0, 1)
            print(f"cgtui run {problem}, {preset}: {usage.ru_maxrss * 1024 / 1e6:.0f} MB", flush=True)


def wait_until_idle(terminal):
    """Until the process has used next to no CPU time for a second."""

    def ticks():
        return sum(map(int, Path(f"/proc/{terminal.process.pid}/stat").read_text().split()[13:15]))

    before, end = -100, time.monotonic() + 300
    while (now := ticks()) - before > 3:
        assert time.monotonic() < end
        before = now
        terminal.read(1)


def screen():
    for preset in PRESETS:
        options = ("--speed", "max", "--break", f"k == {ITERATIONS}")
        with Terminal(*CGTUI, *command("tridia", preset), *options) as terminal:
            terminal.wait_for("tridia")
            wait_until_idle(terminal)
            terminal.press("c")
            terminal.wait_for(f"{ITERATIONS}/{ITERATIONS}", timeout=300)
            for keys, k in (("N", ITERATIONS - 1), ("3:70\r", 70), ("2", 70)):
                terminal.press(keys)
                terminal.wait_for(f"{k}/{ITERATIONS}")
                wait_until_idle(terminal)
                assert "does not replay" not in terminal.text
                peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{terminal.process.pid}/status").read_text())[1]
                print(f"the screen, {preset}, after the keys {keys!r}: {int(peak) * 1024 / 1e6:.0f} MB", flush=True)


if __name__ == "__main__":
    run_parts(__doc__, {"run": run, "screen": screen})
