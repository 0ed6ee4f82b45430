"""Measures the screen in a real pseudo-terminal while the solver runs flat out: python -m tests.benchmarks.screen

Output is only time-stamped while the app runs. The emulator reads it afterwards, so its cost is not in the figures.
"""

import asyncio
import compileall
import json
import random
import re
import statistics
import subprocess
import sys
import time

import numpy as np

from tests.cgtui.session.runs import started
from tests.cgtui.ui.driving import driving
from tests.terminal import CGTUI, Terminal

SIZE = (120, 40)
LINK = 32_000
SECONDS = 4
PROBLEM = "cube"  # its valley is so narrow that steepest descent never ends
ENDLESS = (PROBLEM, "--rule", "sd", "--tol", "0", "--max-iter", "1e9")
KEYS = [("4", "f      ‖g‖"), ("1", "curvature band"), ("x", "against evaluations"), ("x", "against iterations")]
ONE_LABEL = (
    "import numpy, plotext\nfrom textual.app import App\nfrom textual.widgets import Label\n"
    "class One(App):\n    def compose(self): yield Label('tolerance')\nOne().run()"
)


def listen(terminal, seconds):
    chunks, end = [], time.monotonic() + seconds
    while time.monotonic() < end:
        if data := terminal.take(end - time.monotonic()):
            chunks.append((time.monotonic(), data))
    return chunks


def iterations_a_second(terminal, chunks):
    seen = {}
    for at, data in chunks:
        terminal.show(data)
        seen.setdefault(int(re.search(r"/([\d,]+)", terminal.screen.display[0])[1].replace(",", "")), at)
    (first, began), *_, (last, ended) = list(seen.items())[1:]
    return (last - first) / (ended - began)


def key_delays(terminal):
    """To the screen directly, and through a link that queues whatever it cannot carry."""
    chance, presses = random.Random(0), []
    for key, shows in KEYS * 15:
        pressed = time.monotonic()
        terminal.press(key)
        presses.append((pressed, shows, listen(terminal, chance.uniform(0.4, 0.6))))
    direct, linked, link_free = [], [], 0.0
    for pressed, shows, chunks in presses:
        shown = None
        for at, data in chunks:
            link_free = max(link_free, at) + len(data) / LINK
            terminal.show(data)
            if shown is None and shows in terminal.text:
                shown = at - pressed, link_free - pressed
        direct.append(shown[0] if shown else np.inf)
        linked.append(shown[1] if shown else np.inf)
    return (1000 * np.quantile(delays, 0.95, method="higher") for delays in (direct, linked))


def timed_run(n, seconds):
    command, began = [*CGTUI, "run", *ENDLESS, "-n", n, "--time-limit", str(seconds), "--json"], time.monotonic()
    output = subprocess.run(command, capture_output=True, check=False).stdout
    return json.loads(output)["nit"], time.monotonic() - began


def speed_alone(n):
    """By the wall clock, as on the screen. A short run is subtracted, to leave out starting and ending."""
    (few, short), (many, long) = timed_run(n, 0.1), timed_run(n, SECONDS)
    return (many - few) / (long - short)


def flat_out(n):
    return Terminal(*CGTUI, *ENDLESS, "-n", n, "--speed", "max", size=SIZE)


def speed_on_screen(n):
    with flat_out(n) as terminal:
        terminal.wait_for("running")
        return iterations_a_second(terminal, listen(terminal, SECONDS))


def streaming(n):
    share = statistics.median(speed_on_screen(n) / speed_alone(n) for _ in range(11))
    with flat_out(n) as terminal:
        terminal.wait_for("running")
        chunks = listen(terminal, SECONDS)
        terminal.show(b"".join(data for _, data in chunks))
        direct, linked = key_delays(terminal)
        terminal.press(" ")
        terminal.wait_for("paused")
        while terminal.read(3):
            pass
        idle = terminal.read(3)
    rate = sum(len(data) for _, data in chunks) / SECONDS / 1000
    print(f"{n:>6} {direct:9.0f} ms {linked:11.0f} ms {share:11.0%} {rate:8.1f} kB/s {idle:8} B")


def first_frame(*command):
    began, output = time.monotonic(), b""
    with Terminal(*command, size=SIZE) as terminal:
        while b"tolerance" not in output:
            output += terminal.take(30)
        return time.monotonic() - began


def advanced(iterations):
    run = started(PROBLEM, 10, rule="sd", tol=0.0, max_iter=10**9)
    for _ in range(iterations):
        run.advance()
    return run


async def frame_cost(run):
    """CPU time to draw every pane and render what changed, after one more iteration."""
    costs = []
    async with driving(run, size=SIZE, is_paused=True) as ui:
        await ui.press("4")
        for _ in range(20):
            run.advance()
            ui.player.follow()
            began = time.process_time()
            ui.app.debugger.show_now()
            await asyncio.sleep(0.03)
            costs.append(time.process_time() - began)
    run.solver.objective = run.spec.target.objective  # the closed session had wrapped it
    return statistics.median(costs)


def main():
    for package in ("cgtui", "solvers", "problems"):
        compileall.compile_dir(package, quiet=1)  # as pip does for an installed copy
    print("     n      key p95  over the link  solver speed      output     paused")
    for n in ("10", "1000", "1e6"):
        streaming(n)
    pairs = [(first_frame(*CGTUI), first_frame(sys.executable, "-c", ONE_LABEL)) for _ in range(15)]
    ours, bare = map(statistics.median, zip(*pairs, strict=True))
    print(f"first frame: {ours:.2f} s, {ours / bare:.2f} × a one-label app")
    early, late = advanced(1_000), advanced(1_000_000)
    ratio = statistics.median(asyncio.run(frame_cost(late)) / asyncio.run(frame_cost(early)) for _ in range(9))
    print(f"a frame after 1,000,000 iterations: {ratio:.2f} × that after 1,000")


if __name__ == "__main__":
    main()
