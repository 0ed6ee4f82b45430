import re
import signal
import sys

import pytest

from tests.terminal import CGTUI, Terminal

LEFT_THE_SCREEN = b"\x1b[?1049l"
ENDLESS = ("cube", "--rule", "sd", "--tol", "0", "--max-iter", "1e9")


def test_plain_cgtui_runs_an_example_goes_quiet_steps_and_quits():
    with Terminal(*CGTUI) as terminal:
        terminal.wait_for("running")
        terminal.press("c")
        terminal.wait_for("Converged")
        terminal.press("gnn")
        terminal.wait_for("Iteration 2 ")
        terminal.wait_for("━━")
        while terminal.read(0.5):
            pass
        assert terminal.read(1.2) == 0
        terminal.resize(80, 24)
        terminal.wait_for("0 Iteration")
        terminal.press("q")
        assert terminal.wait_for_exit() == 0
        assert terminal.echoes


def test_sending_only_changes_leaves_the_same_screen_as_a_full_repaint(tmp_path):
    (tmp_path / "模型.py").write_text("x0 = [-1.2, 1]\ndef f(x): return (1 - x[0])**2 + 100 * (x[1] - x[0]**2)**2\n")

    def cells():
        while terminal.read(0.5):
            pass
        shown = (terminal.screen.buffer[y][x] for y in range(36) for x in range(120))
        return [(cell.data, cell.bg, cell.reverse, cell.data.strip() and (cell.fg, cell.bold)) for cell in shown]

    with Terminal(*CGTUI, "模型.py", "--speed", "50", cwd=tmp_path) as terminal:
        terminal.wait_for("Converged")
        terminal.press("N4N1xgnns")
        terminal.wait_for("━━")
        changed_bit_by_bit = cells()
        terminal.press("?")
        terminal.wait_for("Armijo")
        terminal.press("q")
        terminal.wait_for("bracket")
        assert cells() == changed_bit_by_bit


@pytest.mark.parametrize("ending", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_ends_it_and_restores_the_terminal(ending):
    with Terminal(*CGTUI, *ENDLESS, "-n", "1e6") as terminal:
        terminal.wait_for("running")
        terminal.process.send_signal(ending)
        assert terminal.wait_for_exit() == 128 + ending
        assert terminal.echoes
        assert LEFT_THE_SCREEN in terminal.output


def test_a_dropped_connection_leaves_no_process():
    with Terminal(*CGTUI, *ENDLESS, "--speed", "max") as terminal:
        terminal.wait_for("running")
        terminal.hang_up()
        assert terminal.wait_for_exit() != 0


def test_a_dumb_terminal_is_sent_no_escapes():
    with Terminal(*CGTUI, TERM="dumb") as terminal:
        assert terminal.wait_for_exit() == 2
        assert "cgtui run" in terminal.text
        assert b"\x1b" not in terminal.output


def test_an_ascii_locale_with_no_colour_gets_neither():
    with Terminal(*CGTUI, "--speed", "max", LC_ALL="C", NO_COLOR="1") as terminal:
        terminal.wait_for("Converged")
        for keys, expected in [("2", "against"), ("o", "Problem"), ("\x1b", "converged"), ("?", "Armijo")]:
            terminal.press(keys)
            terminal.wait_for(expected)
        assert terminal.output.isascii()
        codes = {code for style in re.findall(rb"\x1b\[([\d;]*)m", terminal.output) for code in style.split(b";")}
        assert {b"1", b"7"} <= codes <= {b"0", b"1", b"2", b"3", b"4", b"7", b"39", b"49"}


def test_explore_keeps_prints_off_the_screen_and_quits_in_a_stuck_function(tmp_path):
    (tmp_path / "script.py").write_text(
        "import os, time, cgtui\n"
        "def f(x):\n"
        "    print('from python'); os.write(2, b'from below\\n')\n"
        "    if x[0] < 0.5: time.sleep(1000)\n"
        "    return x[0] ** 4 + 30 * x[1] ** 2\n"
        "cgtui.explore(f, [30.0, 2.0], rule='sd')\n"
        "print('back in the script')\n"
    )
    with Terminal(sys.executable, "script.py", cwd=tmp_path) as terminal:
        terminal.wait_for("central differences")
        terminal.read(0.5)
        assert b"from" not in terminal.output[terminal.output.index(b"\x1b[?1049h") :].replace(b"comes from", b"")
        terminal.press("6")
        terminal.wait_for("from below")
        terminal.press("q")
        assert terminal.wait_for_exit() == 0
        assert b"back in the script" in terminal.output


@pytest.mark.parametrize("prompt", ["breakpoint()", "input('well?')"])
def test_a_prompt_in_a_function_ends_the_run_and_leaves_the_keys(prompt, tmp_path):
    (tmp_path / "asks.py").write_text(f"x0 = [3, 4]\ndef f(x):\n    if x[0] < 2: {prompt}\n    return x @ x, 2 * x\n")
    with Terminal(*CGTUI, "asks.py", cwd=tmp_path, PYTHONBREAKPOINT="") as terminal:
        terminal.wait_for("✗ Stopped short: Your code asked for the keyboard")
        terminal.press("3")
        terminal.wait_for("│  0   ")
        terminal.press("q")
        assert terminal.wait_for_exit() == 0
