"""`cgtui run` keeps its work when it is told to end."""

import os
import signal
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from cgtui.session.recording import open_recording
from tests.cgtui.bench.waiting import rows_of

ENDING = [name for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
OUTPUTS = ("--csv", "steps.csv", "--x-out", "x.txt", "--save", "run.cgtui")
on_unix = pytest.mark.skipif(sys.platform == "win32", reason="Windows has neither SIGHUP nor pseudo-terminals")


@pytest.fixture
def hang_up():
    """Sets what SIGHUP does, which the tests' own parent may have changed."""
    number = getattr(signal, "SIGHUP", signal.SIGTERM)
    before = signal.signal(number, signal.SIG_DFL)
    yield lambda action: signal.signal(number, action)
    signal.signal(number, before)


def write_model(statement):
    Path("model.py").write_text(
        "import os, pathlib, signal, time\nx0 = [-1.2, 1.0]\ncalls = 0\n"
        f"def f(x):\n    global calls\n    calls += 1\n    {statement}\n"
        "    a = x[1] - x[0]**2\n    return 100 * a**2 + (1 - x[0])**2, [2 * x[0] - 2 - 400 * x[0] * a, 200 * a]\n"
    )


def saved():
    assert sorted(os.listdir()) == ["model.py", "run.cgtui", "steps.csv", "x.txt"]
    run = open_recording("run.cgtui")
    assert len(rows_of("steps.csv")) == len(run.trace) > 1
    return run.outcome.reason


@pytest.mark.parametrize("name", ENDING)
def test_signals_during_the_save_cost_nothing(cli, monkeypatch, hang_up, name):
    write_model("pass")
    monkeypatch.setattr(os, "fsync", lambda _: [signal.raise_signal(getattr(signal, name)) for _ in range(2)])
    assert cli("run", "model.py", *OUTPUTS).status == 0
    assert saved() == "converged"


@on_unix
def test_a_dropped_connection_saves_the_run(cli, hang_up):
    from tests.terminal import CGTUI, Terminal

    waiting = "while calls == 15 and not os.path.exists('go'): time.sleep(0.01)"
    write_model(f"if calls == 15: print('waiting')\n    {waiting}")
    with Terminal(*CGTUI, "run", "model.py", *OUTPUTS) as terminal:
        terminal.wait_for("waiting", 60)
        terminal.hang_up()
        Path("go").touch()
        terminal.wait_for_exit(60)
    Path("go").unlink()
    assert saved() == "interrupted"


@on_unix
def test_under_nohup_the_run_goes_on(cli, hang_up):
    hang_up(signal.SIG_IGN)
    write_model("if calls == 15: signal.raise_signal(signal.SIGHUP)")
    assert cli("run", "model.py", *OUTPUTS).status == 0


@pytest.mark.parametrize(
    "program",
    [
        "write(lambda: signal.raise_signal(signal.SIGTERM))\nos.remove('out')",
        "begun = threading.Event()\n"
        "def outlive_the_main_thread(): begun.set(); threading.main_thread().join()\n"
        "threading.Thread(target=write, args=[outlive_the_main_thread], daemon=True).start()\nbegun.wait()",
    ],
    ids=["a signal", "an exit"],
)
def test_any_file_is_finished_before_the_program_ends(tmp_path, program):
    start = (
        "import os, signal, threading\nfrom cgtui.session.safe_writing import replacing\n"
        "def write(meanwhile):\n    with replacing('out') as stream:\n"
        "        meanwhile()\n        stream.write(bytes(10_000_000))\n"
    )
    subprocess.run([sys.executable, "-c", start + program], cwd=tmp_path, timeout=60)
    assert {path.name: path.stat().st_size for path in tmp_path.iterdir()} == {"out": 10_000_000}


def test_a_recording_of_a_run_that_raised_does_not_say_where_the_model_is(cli, tmp_path):
    write_model("if calls == 15: open(os.path.join(os.path.dirname(__file__), 'data.csv'))")
    assert "'data.csv'" in cli("run", "model.py", *OUTPUTS).err
    assert 'File "model.py", line 7' in open_recording("run.cgtui").failure
    with zipfile.ZipFile("run.cgtui") as archive:
        assert not any(tmp_path.name.encode() in archive.read(name) for name in archive.namelist())
