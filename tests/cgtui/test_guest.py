"""A process stays a guest for good, so these tests start their own."""

import json
import subprocess
import sys
from pathlib import Path

from tests.terminal import CGTUI, Terminal

_UNGUARDED_FEATURES = """
import json, os, subprocess, sys
from cgtui import guest
from cgtui.errors import InputError
guest.become_guest()
import problems, wave

def outcome(code):
    try:
        eval(code)
    except InputError as error:
        return str(error)

print(json.dumps([outcome(code) for code in sys.argv[1:]]))
"""


def test_code_that_knows_nothing_of_guests_is_stopped_too_but_may_import(tmp_path):
    (tmp_path / "notes.txt").write_text("kept")
    expected = {
        "open('notes.txt')": "read files",
        "open('notes.txt', 'w')": "write files",
        "os.remove('notes.txt')": "write files",
        "os.mkdir('new')": "write files",
        "subprocess.run([sys.executable, '-V'])": "start programs",
    }
    command = [sys.executable, "-c", _UNGUARDED_FEATURES, *expected]
    said = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout)
    assert said == [f"A guest cannot {what}." for what in expected.values()]
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"notes.txt": "kept"}


def test_a_guest_has_the_hosts_model_and_no_other_file(tmp_path):
    files = {
        "model.py": "x0 = [1, 2]\ndef f(x): return x @ x, 2 * x\n",
        "other.py": "open('loaded', 'w')\n",
        "start.txt": "3\n4\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    with Terminal(*CGTUI, "model.py", "--guest", "--speed", "max", cwd=tmp_path) as terminal:
        terminal.wait_for("Converged")
        for keys, expected in [
            ("w", "A guest cannot write files"),
            ("l", "A guest cannot load Python"),
            ("\x1a", "A guest cannot suspend"),
            ("M", "A guest cannot record"),
            ("mstart.txt\r", "A guest cannot read files"),
            ("\x155, 6\r", "The start is now (5, 6)"),
            ("Rother.py\r", "A guest cannot load Python"),
            ("\x1boother.py\r", "╭─ Open"),
            ("", "A guest cannot load Python"),
            ("\x15raydan-1\t10001\r", "n is at most 10,000"),
            ("\x1510\r", "raydan-1 n=10 "),
            ("B", "space tick"),
        ]:
            terminal.press(keys)
            terminal.wait_for(expected)
        terminal.press("\r")
        terminal.wait_for("converged")
        terminal.wait_for("A guest's rows are kept in no file")
    assert {path.name for path in tmp_path.rglob("*") if path.suffix not in (".pyc", "")} == set(files)
    assert not Path(tmp_path / "loaded").exists()
