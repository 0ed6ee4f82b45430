"""Follows docs/new-rule.md from top to bottom, as a reader would."""

import re
import shlex
from pathlib import Path

from cgtui.cli.main import main

DOCS = Path(__file__).parents[2] / "docs"
PAGE = (DOCS / "new-rule.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"^```{language}\n(.*?)^```", PAGE, re.DOTALL | re.MULTILINE)


def test_the_commands_print_what_the_page_shows_and_make_its_files(tmp_path, monkeypatch, capfd):
    monkeypatch.chdir(tmp_path)
    (listing,) = blocks("python")
    Path("clipped.py").write_text(listing)
    sessions = [part.split("\n", 1) for block in blocks("console") for part in block.split("$ cgtui ")[1:]]
    for command, shown in sessions:
        status = main(shlex.split(command))
        printed = capfd.readouterr().out.replace('"', "'")  # Windows quotes its commands differently.
        pattern = ".*".join(re.escape(part.strip()) for part in " ".join(shown.split()).split("..."))
        assert re.fullmatch(pattern, " ".join(printed.split())), printed
        assert status == ("is false" in shown)
    assert Path("sweep.pdf").read_bytes()[:4] == Path("race.pdf").read_bytes()[:4] == b"%PDF"
    assert "NI & NF & ms & NI & NF & ms" in Path("race.tex").read_text(encoding="utf-8")
