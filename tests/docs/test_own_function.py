"""Runs the examples of the pages on a user's own function, as they stand there."""

import re
import shlex
import sys
from pathlib import Path

import pytest
from scipy.optimize import minimize

from cgtui.api.result import PUBLIC_NAMES
from cgtui.cli.main import COMMANDS, main
from cgtui.extras import is_installed
from cgtui.inputs.expressions.parser import MAX_LENGTH, MAX_NESTING
from cgtui.inputs.expressions.vocabulary import FUNCTIONS
from solvers import diagnosis
from solvers.diagnosis import audit
from solvers.diagnosis.minimum.curvature import WHOLE_UP_TO
from solvers.stopping import Reason

DOCS = Path(__file__).parents[2] / "docs"
PAGE = "\n".join((DOCS / f"{name}.md").read_text(encoding="utf-8") for name in ("your-own", "findings", "networks"))
PROSE = " ".join(PAGE.split())


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


def first_column(heading):
    tables = PAGE.split(f"\n\n| {heading} |")[1:]
    rows = [row for table in tables for row in table.split("\n\n")[0].splitlines()[2:]]
    return {name for row in rows for name in re.findall(r"`(.+?)`", row.split("|")[1])}


def with_its_library(text, *values):
    """A test case that is skipped if `text` uses a library that is not installed."""
    needed = [name for name in ("jax", "torch") if f"network_{name}" in text]
    skips = [pytest.mark.skipif(not is_installed(name), reason=f"needs {name}") for name in needed]
    return pytest.param(text, *values, marks=skips + [pytest.mark.frameworks] * len(needed), id=text[:60])


SESSIONS = [part.split("\n", 1) for block in blocks("console") for part in block.split("$ cgtui ")[1:]]
WITHOUT_SCREEN = [with_its_library(*session) for session in SESSIONS if session[0].split()[0] in COMMANDS]
LISTINGS = [block for block in blocks("python") if block.startswith("# ")]


@pytest.fixture(autouse=True)
def _in_examples(monkeypatch):
    monkeypatch.chdir(DOCS / "examples")
    monkeypatch.syspath_prepend(DOCS / "examples")
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    yield
    for name in ("logistic", "logistic_fixed", "network_torch"):
        sys.modules.pop(name, None)


@pytest.mark.parametrize(("command", "shown"), WITHOUT_SCREEN)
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
        if block not in LISTINGS and "cgtui.explore" not in block and "network_" not in block:
            exec(block, names)
    assert names["result"].status == 2


@pytest.mark.parametrize("code", [with_its_library(code) for code in blocks("python") if "import network_" in code])
def test_the_network_is_trained(code):
    names = {}
    exec(code, names)
    assert (names["result"].success, names["result"].findings) == (True, [])


def test_scipy_blames_precision_for_the_bug():
    import logistic

    assert "precision loss" in minimize(logistic.loss, logistic.x0, jac=logistic.grad, method="CG").message


def test_the_tables_are_complete():
    assert first_column("`reason`") == set(Reason)
    assert first_column("`kind`") == set(diagnosis.KINDS)
    assert first_column("field") == set(PUBLIC_NAMES)
    assert set(re.search(r"the functions are `(.+?)`", PROSE)[1].split()) == set(FUNCTIONS)


def test_the_stated_limits_hold():
    check, run, verifying = (
        int(count.replace(",", "")) for count in re.findall(r"at most ([\d,]+) evaluations", PROSE)
    )
    assert check > audit.MAX_EVALUATIONS
    assert verifying == diagnosis.MAX_VERIFYING
    assert f"n ≤ {WHOLE_UP_TO}" in PROSE
    assert run >= diagnosis.MAX_EVALUATIONS
    assert f"at most {MAX_LENGTH:,} characters and {MAX_NESTING} levels" in PROSE
    assert f"n ≤ {audit.EVERY_COMPONENT_UP_TO}" in PROSE
