"""Runs the commands of docs/panes.md, as they stand on the page."""

import re
import shlex
from pathlib import Path

import pytest

from cgtui.cli.main import main

PAGE = (Path(__file__).parents[2] / "docs" / "panes.md").read_text(encoding="utf-8")
SIGNATURES = {".pdf": b"%PDF", ".png": b"\x89PNG", ".svg": b"<?xml"}


@pytest.mark.parametrize("command", re.findall(r"^cgtui (run .*)", PAGE, re.MULTILINE))
def test_a_command_writes_its_figure(command, tmp_path, monkeypatch):
    pytest.importorskip("matplotlib")
    monkeypatch.chdir(tmp_path)
    assert main(shlex.split(command)) == 0
    (figure,) = tmp_path.iterdir()
    assert figure.read_bytes().startswith(SIGNATURES[figure.suffix])
