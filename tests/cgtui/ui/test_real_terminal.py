import re
import shlex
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
        terminal.wait_for("Iteration 2:")
        # Longer than the slowest of the screen's timers.
        assert any(terminal.read(1.2) == 0 for _ in range(25))
        terminal.resize(80, 24)
        terminal.wait_for("╭ Iteration Search")
        terminal.press("q")
        assert terminal.wait_for_exit() == 0
        assert terminal.echoes


def test_sending_only_changes_leaves_the_same_screen_as_a_full_repaint(tmp_path):
    (tmp_path / "模型.py").write_text("x0 = [-1.2, 1]\ndef f(x): return (1 - x[0])**2 + 100 * (x[1] - x[0]**2)**2\n")

    def cells():
        shown = (terminal.screen.buffer[y][x] for y in range(36) for x in range(120))
        return [(cell.data, cell.bg, cell.reverse, cell.data.strip() and (cell.fg, cell.bold)) for cell in shown]

    with Terminal(*CGTUI, "模型.py", "--speed", "50", cwd=tmp_path) as terminal:
        terminal.wait_for("Converged")
        # The status line is drawn after the panes, so news of the speed shows that a frame is whole.
        for keys, expected in [("N4N1xgnns+", "Speed: 100/s"), ("", "tangent"), ("-", "Speed: 50/s")]:
            terminal.press(keys)
            terminal.wait_for(expected)
        changed_bit_by_bit = cells()
        terminal.press("?")
        terminal.wait_for("Armijo")
        terminal.press("q+-")
        for _ in range(600):
            if terminal.read(0.05) == 0 and cells() == changed_bit_by_bit:
                break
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
        for keys, expected in [("1", "tangent"), ("?", "Armijo"), ("qo", "Problem")]:
            terminal.press(keys)
            terminal.wait_for(expected)
        assert terminal.output.isascii()
        codes = {code for style in re.findall(rb"\x1b\[([\d;]*)m", terminal.output) for code in style.split(b";")}
        assert {b"1", b"7"} <= codes <= {b"0", b"1", b"2", b"3", b"4", b"7", b"39", b"49"}


def test_explore_in_an_event_loop_keeps_prints_off_the_screen_and_quits_in_a_stuck_function(tmp_path):
    (tmp_path / "script.py").write_text(
        "import asyncio, os, time, cgtui\n"
        "def f(x):\n"
        "    print('from python'); os.write(2, b'from below\\n')\n"
        "    if x[0] < 0.5: open('stuck', 'w'); time.sleep(1000)\n"
        "    return x[0] ** 4 + 30 * x[1] ** 2\n"
        "async def main():\n"
        "    cgtui.explore(f, [30.0, 2.0], rule='sd')\n"
        "    print(await asyncio.sleep(0, 'back in the script'))\n"
        "asyncio.run(main())\n"
    )
    with Terminal(sys.executable, "script.py", cwd=tmp_path) as terminal:
        terminal.wait_for("central differences")
        assert any(terminal.read(0.05) == 0 and (tmp_path / "stuck").exists() for _ in range(600))
        assert not re.search(b"from (python|below)", terminal.output.partition(b"\x1b[?1049h")[2])
        terminal.press("6")
        terminal.wait_for("from below")
        terminal.press("q")
        assert terminal.wait_for_exit() == 0
        assert b"back in the script" in terminal.output


@pytest.mark.parametrize("prompt", ["breakpoint()", "input('well?')"])
def test_a_prompt_in_a_function_ends_the_run_and_leaves_the_keys(prompt, tmp_path):
    model = f"print('loading'.upper())\nx0 = [3, 4]\ndef f(x):\n    if x[0] < 2: {prompt}\n    return x @ x, 2 * x\n"
    (tmp_path / "asks.py").write_text(model)
    with Terminal(*CGTUI, "asks.py", cwd=tmp_path, PYTHONBREAKPOINT="") as terminal:
        terminal.wait_for("✗ Stopped short: Your code asked for the keyboard")
        terminal.wait_for("│ LOADING")
        terminal.press("3")
        terminal.wait_for("x[1]")
        terminal.press("q")
        assert terminal.wait_for_exit() == 0


def test_keys_in_one_write_act_in_order_and_ctrl_z_suspends_until_fg(tmp_path):
    with Terminal("sh", "-i", cwd=tmp_path, PS1="shell> ", ENV="") as terminal:
        terminal.wait_for("shell>")
        terminal.press(shlex.join([*CGTUI, "cube", "--paused"]) + "\r")
        terminal.wait_for("k 0/0")
        terminal.press("nnR\x1berun1\x7f2.csv\r")
        terminal.wait_for("Wrote")
        assert [path.name for path in tmp_path.iterdir()] == ["run2.csv"]
        terminal.press("\x1a")
        terminal.wait_for("Stopped")
        assert LEFT_THE_SCREEN in terminal.output
        terminal.screen.reset()
        terminal.press("fg\r")
        terminal.wait_for("k 2/2")
        terminal.wait_for("Iteration 2:")
        terminal.press("n")
        terminal.wait_for("k 3/3")
        terminal.screen.reset()
        terminal.press("q")
        terminal.wait_for("shell>")
