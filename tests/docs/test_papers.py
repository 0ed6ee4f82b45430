"""Runs the commands of docs/papers.md, and checks what the comment after each one says."""

import json
import re
import shlex
from pathlib import Path

import pytest

from cgtui.cli.main import main

PAGE = (Path(__file__).parents[2] / "docs" / "papers.md").read_text(encoding="utf-8")
COMMANDS = re.findall(r"^cgtui (run .*)", PAGE.replace("\\\n", ""), re.MULTILINE)
REMARKS = {
    r"(\d+) iterations?": lambda run, count: run["nit"] == count,
    r"(\d+) forced steps": lambda run, count: run["forced_steps"] == count,
    r"about ([\d,]+) iterations": lambda run, count: run["success"] and run["nit"] == pytest.approx(count, rel=0.02),
    r"broken claims": lambda run: run["broken_claims"] > 0,
    r"no broken claims": lambda run: run["broken_claims"] == 0,
    r"stopped short": lambda run: run["reason"] in ("small-change", "small-step") and not run["success"],
    r"‖g‖ above ([\d,]+)": lambda run, bound: run["gnorm"] > bound,
}


def is_true_of(run, remark):
    for pattern, check in REMARKS.items():
        if match := re.fullmatch(pattern, remark):
            return check(run, *(int(number.replace(",", "")) for number in match.groups()))
    pytest.fail(f"No check for the remark {remark!r}")


def test_no_command_is_passed_over():
    assert len(COMMANDS) == PAGE.count("cgtui run") > 0


@pytest.mark.parametrize("line", COMMANDS)
def test_a_command_does_what_the_page_says(line, capfd):
    command, _, remarks = line.partition("# ")
    main([*shlex.split(command), "--json"])
    run = json.loads(capfd.readouterr().out)
    if "iteration" in remarks:
        assert run["success"] == ("stopped short" not in remarks)
    for remark in remarks.split(", "):
        assert is_true_of(run, remark), remark
