"""docs/watch.md says what happens."""

import re
import shlex
from pathlib import Path

from tests.cgtui.cli.conftest import cli
from tests.cgtui.watching.scripts import BUGGY, EXAMPLES, MENDED, written

__all__ = ["cli"]

PAGE = (EXAMPLES.parent / "watch.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


def without_counts(text):
    """How many steps a run takes depends on the processor's rounding."""
    return re.sub(r"\d+ of \d+", "", text.strip())


def test_the_listings_are_the_example_files():
    assert blocks("python")[0] == BUGGY
    assert blocks("python")[1] in MENDED
    assert blocks("matlab") + blocks("c") == [(EXAMPLES / f"log_call.{kind}").read_text() for kind in "mc"]


def test_the_bug_is_named_and_the_mended_loop_is_cleared(cli):
    finding, cleared = map(without_counts, blocks("text"))
    before, after = cli("watch", written(BUGGY)), cli("watch", written(MENDED))
    assert (before.status, finding in without_counts(before.out)) == (1, True)
    assert (after.status, cleared in without_counts(after.out)) == (0, True)


def test_the_homework_command(cli):
    _, *words = shlex.split(blocks("sh")[1])
    reply = cli(*(word.replace("docs/examples", str(EXAMPLES)) for word in words))
    assert [finding["kind"] for finding in reply.json["runs"][0]["findings"]] == ["direction-bug"]
    assert Path("homework.cgtui").exists()


def test_the_python_example():
    names = {}
    exec(blocks("python")[2], names)
    assert names["watched"].runs[-1].family == "cg"
