"""The README's examples do what it says of them."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from cgtui.cli.main import main
from cgtui.lessons.library import shipped_texts
from problems import CATALOGUE
from solvers.rules import RULES

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "README.md").read_text(encoding="utf-8")
COMMANDS = dict(re.findall(r"^\| \[(.+?)\].*? \| `cgtui (.+?)` \|", PAGE, re.MULTILINE))


@pytest.mark.parametrize(
    ("brought", "before", "after", "said"),
    [
        ("a CG loop", "", "", "Fletcher–Reeves upside down"),
        ("a function", "run", "", "Converged"),
        ("a model", "", "", "wrong-gradient"),
        ("a line search", "run", "", "Converged"),
        ("a new β and a theorem", "", "", "To check it by hand"),
        ("methods to compare", "", "--problem booth --jobs 1", "prp+"),
    ],
)
def test_a_command_gives_what_it_promises(brought, before, after, said, tmp_path, monkeypatch, capfd):
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples", copy_function=shutil.copy)
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(f"{before} {COMMANDS[brought]} {after}")) in (0, 1)
    assert said in " ".join(capfd.readouterr().out.split())


def test_the_call_from_python_converges():
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names := {})
    assert names["result"].success


def test_its_counts_are_the_real_ones():
    assert f"{len(CATALOGUE)} test problems and {len(RULES)} rules" in PAGE
    assert f"The {sum(rule.claim is not None for rule in RULES.values())} rules that claim descent" in PAGE
    assert (len(shipped_texts()), "nine short lessons" in PAGE) == (9, True)
