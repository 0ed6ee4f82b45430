"""Runs the examples of docs/your-own.md, as they stand on the page."""

import re
import shlex
import sys
from pathlib import Path

import pytest
from scipy.optimize import minimize

from cgtui.api.result import PUBLIC_NAMES
from cgtui.cli.main import COMMANDS, main
from cgtui.inputs.expressions.parser import MAX_LENGTH, MAX_NESTING
from cgtui.inputs.expressions.vocabulary import FUNCTIONS
from solvers import diagnosis
from solvers.diagnosis import audit
from solvers.stopping import Reason

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "your-own.md").read_text(encoding="utf-8")
PROSE = " ".join(PAGE.split())


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


def first_column(heading):
    rows = PAGE.split(f"\n\n| {heading} |")[1].split("\n\n")[0].splitlines()[2:]
    return {name for row in rows for name in re.findall(r"`(.+?)`", row.split("|")[1])}


SESSIONS = [part.split("\n", 1) for block in blocks("console") for part in block.split("$ cgtui ")[1:]]
WITHOUT_SCREEN = [(command, shown) for command, shown in SESSIONS if command.split()[0] in COMMANDS]
LISTINGS = [block for block in blocks("python") if block.startswith("# ")]


@pytest.fixture(autouse=True)
def _in_examples(monkeypatch):
    monkeypatch.chdir(DOCS / "examples")
    monkeypatch.syspath_prepend(DOCS / "examples")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield
    for name in ("logistic", "logistic_fixed"):
        sys.modules.pop(name, None)


@pytest.mark.parametrize(("command", "shown"), WITHOUT_SCREEN, ids=[command for command, _ in WITHOUT_SCREEN])
def test_a_command_prints_what_the_page_shows(command, shown, capfd):
    status = main(shlex.split(command))
    pattern = ".*".join(re.escape(part.strip()) for part in " ".join(shown.split()).split("..."))
    # Where a failed run ends depends on the last digits of its steps.
    pattern = re.sub(r"(slope\\ of|f\\ give)\\ (\\-)?[\d\\.]+", r"\1 \\S+", pattern)
    assert re.fullmatch(pattern, " ".join(capfd.readouterr().out.split()))
    assert status == (1 if "logistic.py" in command else 0)


@pytest.mark.parametrize("listing", LISTINGS)
def test_a_listing_is_part_of_its_file(listing):
    title, code = listing.split("\n", 1)
    assert code in Path(re.search(r"\w+\.py", title)[0]).read_text(encoding="utf-8")


def test_the_python_examples_run():
    names = {}
    for block in blocks("python"):
        if block not in LISTINGS and "cgtui.explore" not in block:
            exec(block, names)
    assert names["result"].status == 2


def test_scipy_blames_precision_for_the_bug():
    import logistic

    assert "precision loss" in minimize(logistic.loss, logistic.x0, jac=logistic.grad, method="CG").message


def test_the_tables_are_complete():
    assert first_column("`reason`") == set(Reason)
    assert first_column("`kind`") == set(diagnosis.KINDS)
    assert first_column("field") == set(PUBLIC_NAMES)
    assert set(re.search(r"the functions are `(.+?)`", PROSE)[1].split()) == set(FUNCTIONS)


def test_the_stated_limits_hold():
    check, run = (int(count.replace(",", "")) for count in re.findall(r"at most ([\d,]+) evaluations", PROSE))
    assert check > audit.MAX_EVALUATIONS
    assert run >= diagnosis.MAX_EVALUATIONS
    assert f"at most {MAX_LENGTH:,} characters and {MAX_NESTING} levels" in PROSE
    assert f"n ≤ {audit.EVERY_COMPONENT_UP_TO}" in PROSE
