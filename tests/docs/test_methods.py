"""Runs the commands of docs/methods.md, and checks what the comment after each one says."""

import json
import re
import shlex
from pathlib import Path

import pytest

from cgtui.cli.main import main
from solvers.checks import Status
from solvers.directions.restarts import RESTARTS
from solvers.rules import RULES
from solvers.searches.line import PARAMETERS

PAGE = (Path(__file__).parents[2] / "docs" / "methods.md").read_text(encoding="utf-8")
COMMANDS = re.findall(r"^cgtui (run .*)", PAGE.replace("\\\n", ""), re.MULTILINE)
REMARKS = {
    r"(\d+) iterations": lambda run, count: run["success"] and run["nit"] == count,
    r"about ([\d,]+) iterations": lambda run, count: run["success"] and run["nit"] == pytest.approx(count, rel=0.02),
    r"broken claims": lambda run: run["broken_claims"] > 0,
    r"no broken claims": lambda run: run["broken_claims"] == 0,
    r"stopped short": lambda run: run["reason"] == "small-change" and not run["success"],
    r"‖g‖ above (\d+)": lambda run, bound: run["gnorm"] > bound,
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
    for remark in remarks.split(", "):
        assert is_true_of(run, remark), remark


def test_the_page_explains_every_basis_verdict_parameter_and_restart():
    terms = [f"- **{rule.basis}**" for rule in RULES.values()] + [f"| {status.value} |" for status in Status]
    terms += [f"| `{name}`" for name in (*PARAMETERS, *RESTARTS)]
    assert [term for term in terms if term not in PAGE] == []
