"""The reference says what the product does today, and the manual's links lead somewhere."""

import json
import re
import shlex
from dataclasses import fields
from pathlib import Path

import pytest

import cgtui
from cgtui.api.result import PUBLIC_NAMES
from cgtui.api.watch import WatchedResult
from cgtui.bench import results_format
from cgtui.cli.main import main
from solvers.columns import COLUMNS
from tests.docs import reference

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text_of(path):
    return path.read_text(encoding="utf-8")


def section(heading):
    return text_of(reference.FOLDER / "outputs.md").split(f"\n## {heading}\n")[1].split("\n## ")[0]


def tabled(heading):
    cells = re.findall(r"^\| (`.*?) \|", section(heading), re.MULTILINE)
    return {name for cell in cells for name in re.findall(r"`(\w+)`", cell)}


def named(heading):
    return set(re.findall(r"`(\w+)`", section(heading)))


def printed(command, capfd):
    main([*shlex.split(command), "--json"])
    return json.loads(capfd.readouterr().out)


@pytest.mark.parametrize("name", reference.PAGES)
def test_a_generated_page_is_up_to_date(name):
    assert text_of(reference.FOLDER / name) == reference.page(name), "Run `python -m tests.docs.reference`."


def test_every_key_of_a_run_is_explained(capfd):
    assert tabled("run --json") == set(printed("run raydan-1", capfd))
    assert tabled("The result of minimize") <= set(PUBLIC_NAMES) <= named("The result of minimize")


def test_every_column_is_explained():
    assert tabled("The CSV of a run") == set(COLUMNS)
    assert tabled("The CSV of a benchmark") == set(results_format.COLUMNS)


def test_every_key_of_a_hunt_is_explained(capfd):
    found = printed("hunt --rule mtt-printed --time-limit 600", capfd)
    not_found = printed("hunt --rule hz --time-limit 0.05", capfd)
    assert tabled("hunt --json") == {*found, *not_found}


def test_every_key_of_a_watched_run_is_explained(capfd, tmp_path):
    problem = cgtui.problem("extended-rosenbrock", 2)
    watched = cgtui.watch(problem.value_and_gradient, jac=True)
    cgtui.minimize(watched.fun, problem.x0, jac=True, rule="fr", max_iter=8)
    watched.save(tmp_path / "run.cgtui")
    (run,) = printed(f"open {shlex.quote(str(tmp_path / 'run.cgtui'))}", capfd)["runs"]
    assert tabled("watch --json") <= set(run) <= named("watch --json")
    assert {field.name for field in fields(WatchedResult) if field.compare} <= named("watch --json")


def test_every_key_of_a_reproduction_is_explained(capfd):
    assert tabled("reproduce --json") == set(printed("reproduce aoaah --max-n 2", capfd))


def test_the_commands_of_the_page_on_run_work(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"^cgtui (run .*?) +#", text_of(ROOT / "docs" / "run.md"), re.MULTILINE)
    assert [main(shlex.split(command)) for command in commands] == [0] * 7
    assert {path.suffix for path in tmp_path.iterdir()} == {".csv", ".cgtui", ".pdf", ".npy"}


def without_code(text):
    return re.sub(r"^```.*?^```", "", text, flags=re.DOTALL | re.MULTILINE)


def anchors(path):
    headings = re.findall(r"^#+ (.*)", without_code(text_of(path)), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    prose = re.sub(r"`[^`]*`", "", without_code(text_of(page)))
    for file, anchor in re.findall(r"(?<!\\)\]\((?!https?:)([\w./-]*)#?([^)\s]*)\)", prose):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors(target), f"{file}#{anchor}"


def test_the_readme_leads_to_every_page():
    linked = {ROOT / file for file in re.findall(r"\]\((docs/[\w./-]+\.md)", text_of(PAGES[0]))}
    assert linked == set(PAGES[1:])
