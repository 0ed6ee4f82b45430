import json
import subprocess
import sys

import pytest

from cgtui.text import command_words, shell_command

WORDS = ["(x-3)^4 + y^2", "x^2", "k>3", "a&b|c", "-1.2,1", "", "it's", 'say "a b"', "C:\\my models\\", "a\\b.py"]


def test_this_systems_shell_gives_the_words_back():
    line = shell_command([sys.executable, "-c", "import json, sys; print(json.dumps(sys.argv[1:]))", *WORDS])
    assert json.loads(subprocess.run(line, shell=True, capture_output=True, check=True).stdout) == WORDS


@pytest.mark.parametrize(
    ("platform", "line"),
    [("linux", "cgtui 'x^2' --x0 -1,2 --set mu=3"), ("win32", 'cgtui "x^2" --x0 "-1,2" --set mu=3')],
)
def test_each_system_gets_its_own_quotes(monkeypatch, platform, line):
    monkeypatch.setattr(sys, "platform", platform)
    assert shell_command(["cgtui", "x^2", "--x0", "-1,2", "--set", "mu=3"]) == line
    assert command_words(shell_command(WORDS)) == WORDS
