"""Runs the examples of docs/memory.md, and holds its limits to the code's."""

import re
import shlex
from pathlib import Path

import pytest

from cgtui.cli.main import main
from solvers.directions.memory_rule import DROP_PERIOD, LONG_VECTORS, MOST_PAIRS
from solvers.directions.preconditioners import JACOBI_LIMIT

PAGE = (Path(__file__).parents[2] / "docs" / "memory.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("command", re.findall(r"^cgtui (run .*)", PAGE, re.MULTILINE))
def test_a_command_converges(command):
    assert main(shlex.split(command)) == 0


def test_the_python_example_converges_at_once():
    names = {}
    exec(re.search(r"```python\n(.*?)```", PAGE, re.DOTALL)[1], names)
    assert abs(names["result"].x).max() < 1e-9


def test_the_limits_are_those_of_the_code():
    prose = " ".join(PAGE.split())
    assert f"from 1 to {MOST_PAIRS}." in prose
    assert f"n = {LONG_VECTORS:,} the pairs are dropped every {DROP_PERIOD} steps" in prose
    assert f"at most {JACOBI_LIMIT:,}." in prose
