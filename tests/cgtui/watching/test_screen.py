"""A watched program on the screen, driven by its keys."""

import asyncio
import threading
from pathlib import Path

import pytest

from cgtui.session.recording import open_recording
from cgtui.session.runs.checkpoints import DEFAULT_BUDGET
from cgtui.watching.held_program import HeldProgram
from cgtui.watching.sources import log
from cgtui.watching.sources.script import Script
from tests.cgtui.ui.driving import driving
from tests.cgtui.watching.scripts import BUGGY, FUNCTIONS, LOOP, MENDED, edited, log_text, logged_calls, written

SHORT = ("range(200)", "range(12)")
COUNTING = edited(MENDED, SHORT, ("def f(x):\n", "def f(x):\n    print('.', end='', file=dots, flush=True)\n"))
COUNTING = "dots = open('dots', 'w')\ntry:\n" + "".join(f" {line}\n" for line in COUNTING.splitlines())
COUNTING += "finally:\n dots.close()\n"


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def watching(source, *breakpoints, budget=DEFAULT_BUDGET, **options):
    program = source if isinstance(source, log.CallLog) else Script(written(source), [], None, None)
    return driving(HeldProgram(program, {}, budget).first_run(), *breakpoints, **options)


def calls_of_f():
    return len(Path("dots").read_text())


def test_a_breakpoint_and_s_hold_the_script_inside_its_call_and_quitting_ends_it():
    calls = [g is None for _, _, g in logged_calls()]
    # Iteration 3 ends with the fourth gradient, and is known to have ended two calls later, at the next first trial.
    held_at = sum(calls[: [at for at, is_f in enumerate(calls) if not is_f][3] + 3])

    async def steps():
        async with watching(COUNTING, "k == 3") as screen:
            await screen.sees("Breakpoint at iteration 3", "may keep state")
            assert calls_of_f() == held_at
            await screen.press("s")
            await screen.sees("at trial 2 of iteration 4", "▶", "while f(x + alpha * d)", "alpha = 0.5")
            assert calls_of_f() == held_at + 1
            await screen.press("N", "N", "N")
            await screen.sees("the first call", "g = grad(x)")
            await screen.press("f")
            await screen.sees("Press c to let it finish")
            thread = screen.player.run.program._thread
        assert (thread.is_alive(), calls_of_f()) == (False, held_at + 1)

    asyncio.run(steps())


def test_the_manuals_story_from_the_finding_to_the_mended_script():
    async def steps():
        async with watching(edited(BUGGY, SHORT)) as screen:
            await screen.sees("direction-bug", "upside down", "A faulty Fletcher–Reeves")
            await screen.press("R", "enter")
            await screen.sees("Our fr parts from yours at iteration 2, in the")
            await screen.until(lambda: screen.player.is_at_end)
            await screen.press("g", "n", "n")
            await screen.sees("measured β", "Fletcher–Reeves gives β")
            written(edited(MENDED, SHORT))
            await screen.press("r")
            await screen.sees("Ended after 12 iterations", "your fr")
            assert not screen.player.run.outcome.findings
            await screen.press("R", "enter")
            await screen.sees("takes the same steps up to iteration 12")

    asyncio.run(steps())


def test_a_fork_goes_on_from_a_kept_iterate_and_the_others_are_said_to_be_gone():
    async def steps():
        async with watching(edited(MENDED, SHORT), budget=4000) as screen:
            await screen.sees("Ended after 12 iterations")
            watched = screen.player.run
            # The solver thread is kept busy, so that the pane is first drawn before its answer is known.
            screen.app.view.session.do((gate := threading.Event()).wait)
            await screen.press("3", "N")
            screen.app.debugger.frame()
            gate.set()
            await screen.sees("Iterate 11 was not kept")
            await screen.press("N", "N", "N", "f", "enter")
            await screen.sees("Converged")
            child = screen.player.run
            assert (child.trace[8].f, child.trace[9].beta) == (watched.trace[8].f, pytest.approx(watched.trace[9].beta))
            await screen.press("3", "N", "w", "enter")
            await screen.sees("Wrote")
        assert open_recording(next(Path().glob("*.cgtui"))).watched_at(8).assessment.identity.rules == ("fr",)

    asyncio.run(steps())


def test_the_screen_follows_a_script_into_its_next_run_and_shows_its_traceback():
    body = "".join(f"    {line}\n" for line in edited(LOOP, SHORT).splitlines())
    source = f"{FUNCTIONS}def solve():\n{body}solve()\nsolve()\nundefined\n"

    async def steps():
        async with watching(source) as screen:
            await screen.sees("run 1: your fr", "run 2: your fr", "NameError")
            assert [run.newest for run in screen.player.runs] == [12, 12]

    asyncio.run(steps())


def test_a_log_is_followed_while_it_grows_and_read_again_after_a_pause(monkeypatch):
    calls = logged_calls(edited(MENDED, SHORT))
    lines, gradients = (
        log_text(calls).splitlines(keepends=True),
        [at for at, call in enumerate(calls) if call[0] is None],
    )
    source = log.CallLog(written("".join(lines[: gradients[3] + 3]), "calls.csv"))
    source._quiet = 600

    def append(start, stop):
        with open("calls.csv", "a") as file:
            file.write("".join(lines[start:stop]))

    async def steps():
        async with watching(source) as screen:
            await screen.sees("k 3/3", "running")
            append(gradients[3] + 3, gradients[7] + 1)
            await screen.sees("k 6/6")
            source._quiet = 0
            await screen.sees("Ended after 7 iterations")
            monkeypatch.setattr(source, "again", lambda: None)
            append(gradients[7] + 1, None)
            await screen.sees("Ended after 12 iterations")

    asyncio.run(steps())
