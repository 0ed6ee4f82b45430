"""Measures the screen in a real pseudo-terminal: python -m tests.benchmarks.screen [landscape] [solver]

`landscape` has three runs on the Path pane, and takes 90 s. `solver` has one run flat out, and takes 10 minutes.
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
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from tests.cgtui.session.runs import started
from tests.cgtui.ui.driving import driving
from tests.terminal import CGTUI, Terminal

SIZE = (120, 40)
LINK = 32_000
SECONDS = 4
PROBLEM = "cube"  # its valley is so narrow that steepest descent never ends
ENDLESS = (PROBLEM, "--rule", "sd", "--tol", "0", "--max-iter", "1e9")
KEYS = [("4", "f      ‖g‖"), ("1", "curvature band"), ("x", "against evaluations"), ("x", "against iterations")]
AXIS_KEYS = KEYS[2:]
RACE = ("extended-rosenbrock", "-n", "2", "--pane", "path", "--race", "bza", "ywl", "mtt")
ENDLESS_RACE = (*ENDLESS, "-n", "2", "--pane", "path", "--race", *(f"sd --set sigma={s}" for s in (0.5, 0.9)))
SHIFTED_ARROWS = ["\x1b[1;2" + letter for letter in "CCAADDBB"]
SLOW_FUNCTION = """
import time
x0 = [-1.2, 1.0]
def fg(x):
    end = time.perf_counter() + 0.05
    while time.perf_counter() < end:  # busy, so that it competes with the screen for the interpreter
        pass
    a, b = x[1] - x[0] ** 2, 1 - x[0]
    return 100 * a * a + b * b, [-400 * x[0] * a - 2 * b, 200 * a]
"""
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


def key_delays(terminal, keys):
    """To the screen directly, and through a link that queues whatever it cannot carry."""
    chance, presses = random.Random(0), []
    for key, shows in keys:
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
    return 1000 * p95(direct), 1000 * p95(linked)


def p95(values):
    return np.quantile(values, 0.95, method="higher")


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
        direct, linked = key_delays(terminal, KEYS * 15)
        terminal.press(" ")
        terminal.wait_for("paused")
        while terminal.read(3):
            pass
        idle = terminal.read(3)
    rate = output_rate(chunks)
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


def until_quiet(terminal, quiet=0.25):
    """The chunks that arrive before a silence. A paused screen sends nothing, so the last of them ends a redraw."""
    chunks = []
    while data := terminal.take(quiet if chunks else 2):
        chunks.append((time.monotonic(), data))
    terminal.show(b"".join(data for _, data in chunks))
    return chunks


def redraws(terminal, name, keys):
    """From each key to the last byte that it causes."""
    delays, sizes, process = [], [], psutil.Process(terminal.process.pid)
    began = sum(process.cpu_times()[:2])
    for key in keys:
        pressed = time.monotonic()
        terminal.press(key)
        chunks = until_quiet(terminal)
        delays.append(1000 * (chunks[-1][0] - pressed))
        sizes.append(sum(len(data) for _, data in chunks) / 1000)
    times = f"median {statistics.median(delays):3.0f} ms, p95 {p95(delays):3.0f} ms"
    times += f";  mean CPU {1000 * (sum(process.cpu_times()[:2]) - began) / len(keys):3.0f} ms"
    print(f"{name:14} {times};  median {statistics.median(sizes):.1f} kB, most {max(sizes):.1f} kB")


def output_rate(chunks):
    return sum(len(data) for _, data in chunks) / SECONDS / 1000


def landscape():
    with Terminal(*CGTUI, *RACE, size=SIZE) as terminal:
        terminal.wait_for("Converged")
        terminal.press("g")
        until_quiet(terminal, 1)
        redraws(terminal, "a step", "n" * 20 + "N" * 20)
        terminal.press("G")
        until_quiet(terminal, 1)
        redraws(terminal, "a knob", "...,,,,,,..." * 2)
        redraws(terminal, "a moved start", SHIFTED_ARROWS * 3)
        print(f"at rest: {terminal.read(3)} B in 3 s")
        terminal.press("g ")
        print(f"playing the race: {output_rate(listen(terminal, SECONDS)):.1f} kB/s")
    with Terminal(*CGTUI, *ENDLESS_RACE, "--speed", "max", size=SIZE) as terminal:
        terminal.wait_for("start")
        chunks = listen(terminal, SECONDS)
        terminal.show(b"".join(data for _, data in chunks))
        direct, linked = key_delays(terminal, AXIS_KEYS * 20)
        print(f"flat out: {output_rate(chunks):.1f} kB/s, key p95 {direct:.0f} ms, over the link {linked:.0f} ms")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "slow.py").write_text(SLOW_FUNCTION)
        with Terminal(*CGTUI, "slow.py", "--pane", "path", "--paused", size=SIZE, cwd=folder) as terminal:
            terminal.wait_for("sampling")
            print(f"shading an f of 50 ms: key p95 {key_delays(terminal, AXIS_KEYS * 10)[0]:.0f} ms")


def solver():
    print("     n      key p95  over the link  solver speed      output     paused")
    for n in ("10", "1000", "1e6"):
        streaming(n)
    pairs = [(first_frame(*CGTUI), first_frame(sys.executable, "-c", ONE_LABEL)) for _ in range(15)]
    ours, bare = map(statistics.median, zip(*pairs, strict=True))
    print(f"first frame: {ours:.2f} s, {ours / bare:.2f} × a one-label app")
    early, late = advanced(1_000), advanced(1_000_000)
    ratio = statistics.median(asyncio.run(frame_cost(late)) / asyncio.run(frame_cost(early)) for _ in range(9))
    print(f"a frame after 1,000,000 iterations: {ratio:.2f} × that after 1,000")


def main():
    for package in ("cgtui", "solvers", "problems"):
        compileall.compile_dir(package, quiet=1)  # as pip does for an installed copy
    for part in sys.argv[1:] or ("landscape", "solver"):
        {"landscape": landscape, "solver": solver}[part]()


if __name__ == "__main__":
    main()
