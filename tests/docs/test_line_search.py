"""Runs the examples of docs/line-search.md, as they stand on the page."""

import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from cgtui.cli.main import main
from solvers.searches.functions import MAX_CALLS

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "line-search.md").read_text(encoding="utf-8")
LISTING, CALL = re.findall(r"^```python\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


@pytest.fixture(autouse=True)
def _beside_the_example(monkeypatch, tmp_path):
    shutil.copy(DOCS / "examples" / "backtracking.py", tmp_path)
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    yield
    sys.modules.pop("backtracking", None)


def test_the_listing_is_the_file_and_the_limit_is_the_real_one():
    assert Path("backtracking.py").read_text(encoding="utf-8") == LISTING
    assert f"makes {MAX_CALLS:,} trials" in PAGE


@pytest.mark.parametrize("command", re.findall(r"^cgtui (.*)", PAGE, re.MULTILINE))
def test_a_command_succeeds(command, capfd):
    assert main(shlex.split(command)) == 0
    assert "failed" not in capfd.readouterr().out


def test_the_call_from_python_converges():
    exec(CALL, names := {})
    assert names["result"].success
